"""The events of bch and of the stepwise algorithms, as steps of their models."""

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

from dyncover_proofs.following.recording import Judged
from dyncover_proofs.following.script import Script
from dyncover_spec import events
from dyncover_spec.bch.views import CALL
from dyncover_spec.bhi.parameters import capacity_of
from dyncover_spec.bhi.views import STATIC_EDGE, STATIC_NODE
from dyncover_spec.events import Routine
from dyncover_spec.models.evaluation.execution import NotARunError
from dyncover_spec.monitor.levels.bmatching import CANDIDATES

Handlers = Mapping[type, Callable[[Any, Any], None]]


class StepwiseScript(Script):
    reported: ClassVar[tuple[str, ...]] = ("live", "level")

    def start(self) -> None:
        pass

    def meanings(self) -> dict[str, Any]:
        return {}

    def inserted(self, event: events.EdgeInserted) -> None:
        self.meet(event.nodes)
        self.act("insert", e=(edge := self.edge(event.nodes, event.name)))
        self.expect("live", True, edge)

    def deleted(self, event: events.EdgeDeleted) -> None:
        self.act("delete", e=(edge := self.edge(event.nodes, event.name)))
        self.expect("live", False, edge)

    def level_set(self, event: events.LevelSet, step: str = "move") -> None:
        self.act(step, u=(node := self.node(event.node)), k=event.level)
        self.expect("level", event.level, node)

    handlers: ClassVar[Handlers] = {
        events.EdgeInserted: inserted,
        events.EdgeDeleted: deleted,
        events.LevelSet: level_set,
        events.UpdateFinished: Script.finished,
    }


class BchScript(StepwiseScript):
    """A call of a FIX subroutine is one step."""

    def start(self) -> None:
        self._call: events.Entered | None = None
        self._judged_call: list[Judged] = []

    def judged(self, entry: Judged) -> None:
        """A call is judged before its jump shows which step it is."""
        if entry.moment is CALL:
            self._judged_call = [entry]
        else:
            super().judged(entry)

    def _entered(self, event: events.Entered) -> None:
        self._call = event

    def _jumped(self, event: events.LevelSet) -> None:
        call, self._call = self._call, None
        if not call or call.node != event.node:
            raise NotARunError(f"update {self.updates}: no step accounts for {event}")
        self.level_set(event, "rise" if call.routine is Routine.FIX_UP_DIRTY else "fall")
        if self._judged_call:
            super().judged(self._judged_call.pop())

    def _left(self, event: events.Left) -> None:
        if self._call:
            raise NotARunError(f"update {self.updates}: no step accounts for {self._call}")

    handlers: ClassVar[Handlers] = {
        **StepwiseScript.handlers,
        events.Entered: _entered,
        events.LevelSet: _jumped,
        events.Left: _left,
    }


class BhiScript(StepwiseScript):
    def meanings(self) -> dict[str, Any]:
        return {"capacity": [capacity_of(self.parameters, x) for x in self.labels].__getitem__}

    def judged(self, entry: Judged) -> None:
        """Figure 1 has no events, so its views tell that an audit has run it."""
        if entry.moment in (STATIC_NODE, STATIC_EDGE) and self.acts[-1].step != "end_static":
            passes = ["static_pass"] * (self.parameters.constants.L - 1)
            for step in ("begin_static", *passes, "end_static"):
                self.act(step)
            self.acts[-1].ends_update = True
        super().judged(entry)


class BMatchingScript(StepwiseScript):
    _SETS = ("in_h_b", "in_h_s", "in_m_s")
    reported = (*StepwiseScript.reported, *_SETS, "answer")

    def meanings(self) -> dict[str, Any]:
        costs, usual = self.parameters.costs, self.parameters.settings["capacity"]
        return {"whole_capacity": [costs.get(x, usual) for x in self.labels].__getitem__}

    def _inserted(self, event: events.EdgeInserted) -> None:
        self.inserted(event)
        for name in self._SETS:
            self.expect(name, False, self.edge(event.nodes))

    def _rounded(self, event: events.EdgeRounded) -> None:
        edge, (i, j, k) = self.edge((event.node, event.neighbour)), map(int, event[2:])
        self.act("round", e=edge, i=i, j=j, k=k)
        for name, is_in in zip(self._SETS, event[2:], strict=True):
            self.expect(name, is_in, edge)
        # The code reports a batch in any order. The model makes room in M_S before it fills it.
        acts, at = self.acts, len(self.acts) - 1
        while not k and acts[at - 1].step == "round" and acts[at - 1].choices["k"]:
            if acts[at - 1].choices["e"] == edge:
                break
            acts[at - 1], acts[at], at = acts[at], acts[at - 1], at - 1

    def _answer_set(self, event: events.AnswerSet) -> None:
        self.act("announce", k=(answer := CANDIDATES.index(event.candidate)))
        self.expect("answer", answer)

    handlers: ClassVar[Handlers] = {
        **StepwiseScript.handlers,
        events.EdgeInserted: _inserted,
        events.EdgeRounded: _rounded,
        events.AnswerSet: _answer_set,
    }
