"""Follows the events of a bhn run, and refuses those that are out of place."""

from typing import ClassVar

from dyncover_spec import events
from dyncover_spec.bhn import views
from dyncover_spec.events import Label, Routine
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.bhn.calls import MOVES, PIVOTS, EdgeCall, FixCall, StatusCall, Step
from dyncover_spec.monitor.bhn.mirror import MirrorEdge, MirrorNode
from dyncover_spec.monitor.bhn.subroutines import SubroutineMonitor
from dyncover_spec.statements import Moment


class BhnMonitor(SubroutineMonitor):
    grammar = "bhn.section-6"

    def start(self) -> None:
        super().start()
        self._newcomer = self.mirror.view(MirrorNode(None, self.c.K))
        self._woken: MirrorNode | None = None  # by the latest round
        self._dirty_nodes = 0

    def _inserted(self, event: events.EdgeInserted) -> None:
        self.require_edge_size(event.nodes)
        before = self._views_of(event.nodes)
        edge = self.mirror.insert(event.nodes)
        self._activate_ends(edge, views.INSERTION, before)
        self._edge_changed(edge)

    def _deleted(self, event: events.EdgeDeleted) -> None:
        before = self._views_of(event.nodes)
        self._activate_ends(self.mirror.delete(event.nodes), views.DELETION, before)

    def _views_of(self, labels: tuple[Label, ...]) -> dict[Label, views.Node]:
        known = self.mirror.nodes if self._stepwise else {}
        return {label: self.mirror.view(known[label]) for label in labels if label in known}

    def _activate_ends(
        self, edge: MirrorEdge, moment: Moment[views.Change], before: dict[Label, views.Node]
    ) -> None:
        for end in edge.ends if self._stepwise else ():
            change = views.Change(before.get(end.label, self._newcomer), self.mirror.view(end))
            self.judge(moment, change, end.label)
        self._endpoints = edge.ends
        self._touched = dict.fromkeys(edge.ends)
        self._touched_edges = {}
        self._woken = None
        self._rounds = self._fixes = self._probes = self._tried = self._rematched = 0
        self._filled.clear()

    def _steps_in_calls(self) -> int:
        """Of this update, so far."""
        return self._fixes + self._probes + self._tried

    def _admit(self, step: Step, node: MirrorNode, edge: MirrorEdge | None = None) -> None:
        if self._stack:
            self._stack[-1].admit(step, node, edge)
        elif self._open_round:
            if node is not self._open_round[0] or step not in _WITHIN_ROUND:
                raise IllegalStepError("a round ends with UPDATE-STATUS of its node")
        elif step not in _ANYWHERE and (step not in _ON_ENDPOINTS or node not in self._endpoints):
            raise IllegalStepError("no subroutine that takes this step is running")

    def _round_taken(self, event: events.RoundTaken) -> None:
        node, units = self.mirror.node(event.node), self.mirror.units
        self._admit(events.RoundTaken, node)
        self._wake(node, rounds=1)
        self._open_round = (node, self.mirror.view(node))
        self.mirror.pass_on(node, units[event.exponent] if 0 <= event.exponent < len(units) else 0)

    def _quiet_rounds(self, event: events.QuietRounds) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.QuietRounds, node)
        self._wake(node, event.rounds)
        before = self.mirror.view(node)
        self.mirror.pass_on(node, event.rounds * min(node.round, abs(node.pending)))
        if self._stepwise:
            self.judge(views.QUIET, views.Change(before, self.mirror.view(node)), node.label)

    def _wake(self, node: MirrorNode, rounds: int) -> None:
        if self._stepwise:
            latest = self._woken or node
            half_done = latest is not node and latest.pending != 0
            self.judge(views.ROUND, views.Round(self._dirty_nodes, half_done), node.label)
        self._woken = node
        self._rounds += rounds
        self._chain = []

    def _mark_set(self, event: events.MarkSet) -> None:
        node, edge = self.mirror.node(event.node), self.mirror.edge((event.node, event.neighbour))
        self._admit(events.MarkSet, node, edge)
        self.mirror.set_mark(node, edge, event.mark)
        self._touch(edge)

    def _level_set(self, event: events.LevelSet) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.LevelSet, node)
        self._tried += max(event.level - node.level, 0)
        for edge in self.mirror.set_level(node, event.level):
            self._edge_changed(edge)

    def _state_set(self, event: events.StateSet) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.StateSet, node)
        if event.state not in _STATES:
            raise IllegalStepError("Table 1 has no such state")
        self.mirror.set_state(node, _STATES[event.state])

    def _dirty_set(self, event: events.DirtySet) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.DirtySet, node)
        self._dirty_nodes += event.dirty - node.dirty
        self.mirror.set_dirty(node, event.dirty)

    def _residual_set(self, event: events.ResidualSet) -> None:
        edge = self.mirror.edge((event.node, event.neighbour))
        self._admit(events.ResidualSet, edge.ends[0])
        self._rematched += 1
        if event.copies * self.c.gap > edge.residual:
            self._filled.update(edge.ends)
        self.mirror.set_residual(edge, event.copies * self.c.gap)
        self._touch(edge)

    def _edge_changed(self, edge: MirrorEdge) -> None:
        self._touch(edge)
        if self._stepwise:
            self._judge_edge(edge)

    def _entered(self, event: events.Entered) -> None:
        routine, node = event.routine, self.mirror.node(event.node)
        on_edge = routine in PIVOTS or routine in MOVES
        edge = self.mirror.edge((event.node, event.neighbour)) if on_edge else None
        self._admit(routine, node, edge)
        before, steps = self.mirror.view(node), self._steps_in_calls()
        if edge:
            other = self.mirror.view(edge.other(node))
            self._stack.append(
                EdgeCall(routine, node, before, steps, edge, edge.seen_from(node), other)
            )
        elif routine is Routine.UPDATE_STATUS:
            above = min([level for level in node.edges if level > node.level], default=0)
            below = len(node.edges.get(node.level - 1, ()))
            if self._stepwise:
                self._judge_status_call(node, before)
            self._stack.append(StatusCall(routine, node, before, steps, above, below))
        else:
            self._stack.append(FixCall(routine, node, before, steps))
            if routine is Routine.FIX_DIRTY_NODE:
                self._fixes += 1
                if self._stepwise:
                    self._judge_link(node, before)

    def _left(self, event: events.Left) -> None:
        if not self._stack or self._stack[-1].routine is not event.routine:
            raise IllegalStepError("that subroutine is not the one running")
        call = self._stack.pop()
        if isinstance(call, StatusCall):
            if self._stepwise:
                self._judge_status(call)
            if not self._stack:
                self._open_round = None
        elif isinstance(call, EdgeCall):
            if call.routine in MOVES:
                self._edge_changed(call.edge)
            else:
                self._probes += 1
            if self._stepwise:
                self._judge_edge_call(call, bool(event.returned))
        elif isinstance(call, FixCall) and self._stepwise:
            self._judge_fix(call)
        if self._stepwise and call.routine not in MOVES:
            steps = self._steps_in_calls() - call.steps_before
            self.judge(views.SPENT, views.Spent(call.routine, steps), call.node.label)

    def finish_update(self) -> None:
        if self._stack or self._open_round:
            raise IllegalStepError("a subroutine or a round is unfinished")
        super().finish_update()

    handlers: ClassVar = {
        events.EdgeInserted: _inserted,
        events.EdgeDeleted: _deleted,
        events.RoundTaken: _round_taken,
        events.QuietRounds: _quiet_rounds,
        events.Entered: _entered,
        events.Left: _left,
        events.MarkSet: _mark_set,
        events.LevelSet: _level_set,
        events.StateSet: _state_set,
        events.DirtySet: _dirty_set,
        events.ResidualSet: _residual_set,
    }


_STATES = {state.value: state for state in views.State}
_WITHIN_ROUND: set[Step] = {events.DirtySet, Routine.UPDATE_STATUS}
_ON_ENDPOINTS: set[Step] = {events.RoundTaken, events.QuietRounds, Routine.UPDATE_STATUS}
_ANYWHERE: set[Step] = {events.ResidualSet, Routine.FIX_DIRTY_NODE}
