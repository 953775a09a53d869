"""What every paper's monitor shares: judging, reporting and the schedule of audits."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from enum import StrEnum
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

from dyncover_spec.common.exact import Weight
from dyncover_spec.common.parameters import C, Parameters
from dyncover_spec.common.views import Agreement
from dyncover_spec.cost.clock import Clocks, Count
from dyncover_spec.errors import Violation, ViolationError
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Event, Label, UpdateFinished
from dyncover_spec.monitor.judge import Coverage, Judge, Ruling, exact_values
from dyncover_spec.statements import Moment

V = TypeVar("V")

OUT_OF_ORDER = "order-of-steps"  # the clause that a step breaks if it cannot be followed
ODD_EDGE = "the edge repeats a node, or has too few or too many"


class Check(StrEnum):
    STEP = "step"
    UPDATE = "update"
    FINAL = "final"
    OFF = "off"


class Output(NamedTuple):
    """What a user is told about one node."""

    level: int
    in_cover: bool


class EdgeOutput(NamedTuple):
    weight: Weight


class Cache(Protocol):
    """The implementation's own bookkeeping. The monitor compares with it and never relies on it."""

    def cached_node(self, label: Label) -> tuple[Any, ...]: ...
    def cached_output(self, label: Label) -> tuple[int, bool]: ...
    def cached_edge(self, key: Hashable) -> tuple[int]: ...
    def cached_totals(self) -> tuple[int, ...]: ...


class IllegalStepError(Exception):
    """An event that makes no sense where it stands, so the monitor cannot follow any further."""


class Monitor(ABC, Generic[C]):
    """Follows an implementation's events in a state of its own, and judges each step.

    A failed statement is recorded and the run goes on. An event that cannot be followed raises.
    """

    # With these in its dict too, a monitor would have more attributes than Python reads quickly.
    __slots__ = (
        *("parameters", "c", "check", "cache", "updates", "steps", "line", "is_mid_update"),
        *("violations", "failed_views", "fresh_violations", "rules", "tally", "agreed"),
        *("_next_audit", "_counter", "_count_before"),
    )
    grammar: str  # the statement that such an event breaks
    agreement: Moment[Agreement]
    handlers: ClassVar[
        Mapping[type, Callable[[Any, Any], object]]
    ]  # a method for each kind of event

    def __init__(
        self,
        parameters: Parameters[C],
        check: Check = Check.STEP,
        cache: Cache | None = None,
        judge: Judge | None = None,
    ) -> None:
        self.parameters = parameters
        self.c = parameters.constants
        self.check = check
        self.cache = cache
        self.updates = 0
        self.steps = 0  # within the current update
        self.line: int | None = None  # where the events come from a log
        self.violations: dict[str, Violation] = {}  # the first for each clause
        self.failed_views: dict[str, Any] = {}  # what each of those was about
        self.fresh_violations: list[Violation] = []  # since the current update began
        is_watched = type(self).judge is not Monitor.judge  # a subclass that is to see every view
        self.rules = judge or Judge(parameters, is_open=is_watched)
        if is_watched:
            self.rules = self.rules.opened()
        self.tally: defaultdict[Ruling, int] = defaultdict(int)
        self.agreed = self.rules.benches[self.agreement].rule(Agreement(None, None))
        self.is_mid_update = False
        self._next_audit = 1
        self._counter: Any = cache if hasattr(cache, "cached_count") else None
        self._count_before: Count | None = None
        self.start()

    @abstractmethod
    def start(self) -> None:
        """Set up the state of an empty graph."""

    @abstractmethod
    def finish_update(self) -> None:
        """Judge what the update touched, if asked to, and forget its traces."""

    @abstractmethod
    def audit(self) -> None:
        """Recompute every weight from the edges and levels, and judge the whole graph."""

    @abstractmethod
    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        """The nodes and the live edges that the current update has touched, for a step viewer."""

    def covers(self, label: Label) -> bool:
        """Whether the node is in the paper's cover, between updates."""
        raise NotImplementedError

    def may_cover(self, label: Label) -> bool:
        """Whether the paper's ratio still follows with the node in the cover."""
        return self.covers(label)

    def __call__(self, event: Event) -> None:
        kind = type(event)
        self.steps += 1
        try:
            if kind is EdgeInserted or kind is EdgeDeleted:
                if self.is_mid_update:
                    raise IllegalStepError("the previous update has not finished")
                self.is_mid_update = True
                self.updates += 1
                self.steps = 1
                self.fresh_violations = []
                if self._counter:
                    self._count_before = self._counter.cached_count()
            elif not self.is_mid_update:
                raise IllegalStepError("no update is under way")
            if kind is UpdateFinished:
                self.finish_update()
                self.is_mid_update = False
                if self.updates >= self._next_audit and self.check is not Check.FINAL:
                    self._next_audit *= 2
                    self.audit()
            elif handle := self.handlers.get(kind):
                handle(self, event)
            else:
                raise IllegalStepError(f"{self.parameters.algorithm} has no such step")
        except IllegalStepError as error:
            says, values = f"The step is not allowed here: {error}.", {"event": repr(event)}
            node = getattr(event, "node", None)
            violation = Violation(
                self.grammar, OUT_OF_ORDER, says, self.updates, self.steps, node, values
            )
            self.record(violation)
            raise ViolationError(violation) from None

    def judge_count(self, at: Clocks, derived: tuple[int, int, int]) -> int | None:
        """Compares what the update cost, as a `Count`, with the implementation's own count.

        Returns the steps that it took by chance. None for a log, or for code that does not count.
        """
        before = self._count_before
        if before is None or (now := self._counter.cached_count()) is None:
            return None
        by_chance: int = now[2] - before[2]
        cached = (now[0] - before[0], now[1] - before[1], by_chance)
        self.rules.hear[at.tallies](self, None, derived, cached)
        return by_chance

    def judge(self, moment: Moment[V], view: V, node: Label = None) -> Ruling:
        ruling = self.rules.benches[moment].rule(view)
        self.tally[ruling] += 1
        if ruling.failed:
            self._report(ruling, view, node)
        return ruling

    def _report(self, ruling: Ruling, view: object, node: Label) -> None:
        for clause in ruling.failed:
            if all(known.key != clause.key for known in self.fresh_violations):
                values = dict(exact_values(view, self.c))
                self.failed_views.setdefault(clause.key, view)
                place = (self.updates, self.steps, node)
                self.record(Violation(clause.statement, clause.name, clause.says, *place, values))

    def compare(
        self, kind: type, derived: tuple[Any, ...], cached: tuple[Any, ...], node: Label = None
    ) -> None:
        """The hottest check of all, so the fields get the names of `kind` only for a report."""
        if derived == cached:
            self.tally[self.agreed] += 1
        else:
            self.judge(self.agreement, Agreement(kind(*derived), kind(*cached)), node)

    def require_edge_size(self, nodes: tuple[Label, ...]) -> None:
        if len({*nodes}) != len(nodes) or len(nodes) not in self.parameters.edge_sizes:
            raise IllegalStepError(ODD_EDGE)

    def record(self, violation: Violation) -> None:
        violation = replace(violation, line=self.line)
        self.fresh_violations.append(violation)
        self.violations.setdefault(violation.key, violation)

    def coverage(self) -> Coverage:
        return self.rules.coverage(self.tally)
