"""The events of bhn as steps of its model.

The code leaves two things unsaid. Which end of an edge goes first shows only in what comes next.
And it skips UPDATE-STATUS on the blind end of a deletion if that would change nothing.
"""

from collections import defaultdict
from typing import Any, ClassVar

from dyncover_proofs.following.recording import Judged
from dyncover_proofs.following.script import Script
from dyncover_spec import events
from dyncover_spec.bhn.fixes import FIX_FOR
from dyncover_spec.bhn.views import LOOK, State
from dyncover_spec.events import Routine
from dyncover_spec.models.evaluation.execution import NotARunError

_POSITIONS = {state.value: i for i, state in enumerate(State)}
_PIVOTS = (Routine.PIVOT_UP, Routine.PIVOT_DOWN)
_FIXES = set(FIX_FOR.values())
_MOVES = (Routine.MOVE_UP, Routine.MOVE_DOWN)


class BhnScript(Script):
    reported = ("live", "level", "mark", "state", "dirty", "pending", "copies")

    def start(self) -> None:
        lowest = self.parameters.constants.K
        self._level: dict[int, int] = defaultdict(lambda: lowest)
        self._state: dict[int, int] = defaultdict(lambda: _POSITIONS[State.SLACK])
        self._marks: dict[int, dict[int, int]] = defaultdict(dict)  # by node, then by edge
        self._pending: dict[int, int] = {}
        self._round: dict[int, int] = {}
        self._is_unordered = False  # the latest step is an update, and lacks its first end
        self._is_answer_due = False
        self._status_due: int | None = None  # the node whose call has begun, with no step yet

    def meanings(self) -> dict[str, Any]:
        tails, heads = zip(*self.ends, strict=True)
        pointers = {f"any_{x}": 0 for x in ("first", "blind", "focus", "fixer", "probed")}
        return {"tail": tails.__getitem__, "head": heads.__getitem__, **pointers}

    # Updates and rounds

    def _begin(self, step: str, edge: int, change: int) -> None:
        self.act(step, e=edge)
        self.expect("live", change > 0, edge)
        self.expect("copies", 0, edge)
        for end in self.ends[edge]:
            self._pending[end], self._round[end] = (
                change,
                self.parameters.units[self._level[end] + 1],
            )
            self.expect("pending", change, end)
        self._is_unordered = True

    def _inserted(self, event: events.EdgeInserted) -> None:
        self.meet(event.nodes)
        ends = self.ends[edge := self.edge(event.nodes)]
        self._begin("insert", edge, self.parameters.units[max(self._level[x] for x in ends)])
        for end in ends:
            self._marks[end].pop(edge, None)
            self.expect("mark", 0, edge, end)

    def _deleted(self, event: events.EdgeDeleted) -> None:
        ends = self.ends[edge := self.edge(event.nodes)]
        height = max(self._level[x] + self._marks[x].get(edge, 0) for x in ends)
        self._begin("delete", edge, -self.parameters.units[height])

    def _order(self, node: int, is_first: bool) -> None:
        update, self._is_unordered = self.acts[-1], False
        tail, head = self.ends[update.choices["e"]]
        other = head if node == tail else tail
        update.choices["u"] = node if is_first else other
        if is_first and update.step == "delete":
            self._status_due = other
            self._take_status()

    def _pass_on(self, node: int, amount: int) -> None:
        self._pending[node] -= amount if self._pending[node] > 0 else -amount
        self.expect("pending", self._pending[node], node)

    def _round_taken(self, event: events.RoundTaken) -> None:
        node = self.node(event.node)
        if self._is_unordered:
            self._order(node, is_first=True)
        self.act("take_round", u=node)
        self._pass_on(node, self.parameters.units[event.exponent])

    def _quiet_rounds(self, event: events.QuietRounds) -> None:
        node = self.node(event.node)
        if self._is_unordered:
            self._order(node, is_first=True)
        self.act("quiet_rounds", u=node, k=event.rounds)
        self._pass_on(node, event.rounds * min(self._round[node], abs(self._pending[node])))

    def _residual_set(self, event: events.ResidualSet) -> None:
        edge = self.edge((event.node, event.neighbour))
        self.act("match_copies", e=edge, k=event.copies)
        self.expect("copies", event.copies, edge)

    def _finished(self, event: events.UpdateFinished) -> None:
        self.act("finish")
        self.finished(event)

    def judged(self, entry: Judged) -> None:
        """A look for partners has no event, so the monitor's view of it tells of it."""
        if entry.moment is LOOK:
            finish = self.acts.pop()
            self.act("look", u=self.node(entry.node))
            super().judged(entry)
            self.acts.append(finish)
        else:
            super().judged(entry)

    # Calls

    def _take_answer(self) -> None:
        """Whatever follows a pivot's first MOVE belongs to the other end's answer."""
        if self._is_answer_due:
            self._is_answer_due = False
            self.act("answer")

    def _take_status(self) -> None:
        """Not at the call itself, for a call that halts is no step."""
        node, self._status_due = self._status_due, None
        if node is not None:
            self.act("update_status", i=self._state[node], k=self._level[node])
            self.expect("focus", node)

    def _entered(self, event: events.Entered) -> None:
        node = self.node(event.node)
        self._take_answer()
        if event.routine is Routine.UPDATE_STATUS:
            if self._is_unordered:
                self._order(node, is_first=False)
            self.expect("focus", node)
            self._status_due = node
        elif event.routine in _FIXES:
            self.act("fix", u=node)
        elif event.routine in _PIVOTS:
            self.act("move", e=self.edge((event.node, event.neighbour)))
            self.expect("fixer", node)

    def _left(self, event: events.Left) -> None:
        if event.routine is Routine.UPDATE_STATUS:
            self._take_status()
        elif event.routine in _MOVES:
            self._is_answer_due = self.acts[-1].step == "move"
        elif event.routine in _PIVOTS:
            self.expect("succeeded", event.returned)
        elif event.routine in _FIXES:
            self.act("stop")

    # What the calls change

    def _mark_set(self, event: events.MarkSet) -> None:
        node, edge = self.node(event.node), self.edge((event.node, event.neighbour))
        self._marks[node][edge] = event.mark
        self.expect("mark", event.mark, edge, node)

    def _dirty_set(self, event: events.DirtySet) -> None:
        self._take_answer()
        self.expect("dirty", event.dirty, self.node(event.node))

    def _choose_status(self, event: events.LevelSet | events.StateSet, **choice: int) -> int:
        self._take_status()
        if self.acts[-1].step != "update_status":
            raise NotARunError(f"update {self.updates}: no step accounts for {event}")
        self.acts[-1].choices |= choice
        return self.node(event.node)

    def _level_set(self, event: events.LevelSet) -> None:
        node = self._choose_status(event, k=event.level)
        self._level[node] = event.level
        self.expect("level", event.level, node)
        for edge in self._marks.pop(node, ()):
            self.expect("mark", 0, edge, node)

    def _state_set(self, event: events.StateSet) -> None:
        node = self._choose_status(event, i=_POSITIONS[event.state])
        self._state[node] = _POSITIONS[event.state]
        self.expect("state", self._state[node], node)

    handlers: ClassVar = {
        events.EdgeInserted: _inserted,
        events.EdgeDeleted: _deleted,
        events.RoundTaken: _round_taken,
        events.QuietRounds: _quiet_rounds,
        events.ResidualSet: _residual_set,
        events.UpdateFinished: _finished,
        events.Entered: _entered,
        events.Left: _left,
        events.MarkSet: _mark_set,
        events.DirtySet: _dirty_set,
        events.LevelSet: _level_set,
        events.StateSet: _state_set,
    }
