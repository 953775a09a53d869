"""Plays a list of updates, with the free choices to take, through the real implementation."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from dyncover.choices import Chooser, Option
from dyncover.errors import UpdateError
from dyncover.streams.updates import Update
from dyncover.structure import AnyCover, instrumented
from dyncover_proofs.campaigns.stored import label, typed
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.loops import LoopWatch
from dyncover_spec.errors import InputError, ViolationError
from dyncover_spec.events import Label, Listener
from dyncover_spec.monitor import Check
from dyncover_spec.monitor.judge import Judge

_REPAIRS_BEFORE_SUSPICION = 100


class Step(NamedTuple):
    update: Update
    choices: tuple[Label, ...] = ()  # the node picked, or the far end of the edge picked

    @property
    def inserts(self) -> bool:
        return self.update.inserts

    @property
    def nodes(self) -> tuple[Label, ...]:
        return self.update.nodes

    def renamed(self, names: Mapping[Label, Label]) -> "Step":
        return Step(self.update.renamed(names), tuple(names.get(x, x) for x in self.choices))

    def to_json(self) -> dict[str, Any]:
        step = {"op": "+" if self.update.inserts else "-", "nodes": list(self.update.nodes)}
        return {**step, "choices": list(self.choices)} if self.choices else step

    @classmethod
    def from_json(cls, item: object, where: str) -> "Step":
        step = typed(item, dict, where)
        if step.get("op") not in ("+", "-"):
            raise InputError(f'{where}: "op" must be "+" or "-"')
        nodes, choices = (
            tuple(label(x, f"{where}: a node") for x in typed(items, list, f"{where}: {key}"))
            for key, items in (("nodes", step.get("nodes")), ("choices", step.get("choices", [])))
        )
        return cls(Update(step["op"] == "+", nodes), choices)


class Player:
    """Records every step that it takes. A wished-for choice that is not on offer is passed over."""

    def __init__(
        self,
        subject: Subject,
        judge: Judge | None = None,
        listener: Listener | None = None,
        structure: AnyCover | None = None,
        expect_cycle: bool = False,
        steps: list[Step] | None = None,
        check: Check = Check.STEP,
    ) -> None:
        self.structure: AnyCover = structure or instrumented(
            subject.algorithm, subject.parameters, check, judge=judge, listener=listener
        )
        self.structure.chooser = self._choose
        if self.structure.monitor:
            patience = 0 if expect_cycle else _REPAIRS_BEFORE_SUSPICION
            self.structure.emit = LoopWatch(self.structure, patience)
        self.steps = steps or []  # those that led to the structure, at first
        self.halted = False
        self.improvise: Chooser | None = None
        self._wishes: list[Label] = []
        self._taken: list[Label] = []

    def _choose(self, options: Sequence[Option]) -> int:
        if self._wishes:
            offered = [option.label for option in options]
            for wish in self._wishes:
                if wish in offered:
                    self._wishes.remove(wish)
                    self._taken.append(wish)
                    return offered.index(wish)
        index = self.improvise(options) if self.improvise else len(options) - 1
        self._taken.append(options[index].label)
        return index

    def take(self, step: Step) -> None:
        """Raises UpdateError, with nothing changed, if the update is not valid here."""
        self._wishes, self._taken = list(step.choices), []
        try:
            self.structure.apply(step.update)
            if self.structure.monitor and self.structure.monitor.rules.wants_audits:
                self.structure.audit()
        except ViolationError:
            self.halted = True
        self.steps.append(Step(step.update, tuple(self._taken)))

    def take_valid(self, steps: Iterable[Step], until: Callable[["Player"], bool]) -> bool:
        """Play what can be played, and say whether `until` came true."""
        for step in steps:
            try:
                self.take(step)
            except UpdateError:
                continue
            if until(self):
                return True
            if self.halted:
                break
        return False
