"""Plays a list of updates, with the free choices to take, through the real implementation."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from dyncover.bhn import BHN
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
from dyncover_spec.monitor.bhn.following import BhnMonitor
from dyncover_spec.monitor.judge import Judge

_REPAIRS_BEFORE_SUSPICION = 100


class Step(NamedTuple):
    update: Update
    choices: tuple[Label, ...] = ()  # the node picked, or the far end of the edge picked
    counted: tuple[tuple[Label, int], ...] = ()  # in bhn: leaves that a new end has beforehand

    @property
    def inserts(self) -> bool:
        return self.update.inserts

    @property
    def nodes(self) -> tuple[Label, ...]:
        return self.update.nodes

    def renamed(self, names: Mapping[Label, Label]) -> "Step":
        choices = tuple(names.get(x, x) for x in self.choices)
        counted = tuple((names.get(x, x), count) for x, count in self.counted)
        return Step(self.update.renamed(names), choices, counted)

    def to_json(self) -> dict[str, Any]:
        step = {"op": "+" if self.update.inserts else "-", "nodes": list(self.update.nodes)}
        rest = {"choices": list(self.choices), "counted": list(map(list, self.counted))}
        return step | {key: items for key, items in rest.items() if items}

    @classmethod
    def from_json(cls, item: object, where: str) -> "Step":
        step = typed(item, dict, where)
        if step.get("op") not in ("+", "-"):
            raise InputError(f'{where}: "op" must be "+" or "-"')
        nodes, choices = (
            tuple(label(x, f"{where}: a node") for x in typed(items, list, f"{where}: {key}"))
            for key, items in (("nodes", step.get("nodes")), ("choices", step.get("choices", [])))
        )
        pairs = typed(step.get("counted", []), list, f"{where}: counted")
        counted = tuple((node, typed(count, int, f"{where}: a count")) for node, count in pairs)
        if counted and (step["op"] != "+" or any(node not in nodes for node, _ in counted)):
            raise InputError(f"{where}: counted leaves go to an end of an inserted edge")
        return cls(Update(step["op"] == "+", nodes), choices, counted)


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
            self.structure.emit = LoopWatch(self.structure, patience).listen
        self.steps = steps or []  # those that led to the structure, at first
        self.halted = False
        self.improvise: Chooser | None = None
        # A crash ends the run as a HALT does, if the violation in question came before it.
        self.explains_crash: Callable[[AnyCover], object] = lambda structure: None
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
        for node, count in step.counted:
            self._count_leaves(node, count)
        try:
            self.structure.apply(step.update)
            if self.structure.monitor and self.structure.monitor.rules.wants_audits:
                self.structure.audit()
        except ViolationError:
            self.halted = True
        except Exception:
            if not self.explains_crash(self.structure):
                raise
            self.halted = True
        self.steps.append(Step(step.update, tuple(self._taken), step.counted))

    def _count_leaves(self, node: Label, count: int) -> None:
        structure, monitor = self.structure, self.structure.monitor
        if not isinstance(structure, BHN) or not isinstance(monitor, BhnMonitor):
            raise InputError("only bhn takes counted leaves")
        monitor.mirror.count_leaves(node, count)
        structure.count_leaves(node, count)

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
