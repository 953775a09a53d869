"""What every paper's monitor shares: judging, reporting and the schedule of audits."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import Any, ClassVar, Generic, NamedTuple, Protocol, TypeVar

from dyncover_spec.errors import Violation, ViolationError
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Event, Label, UpdateFinished
from dyncover_spec.exact import Weight
from dyncover_spec.judge import Coverage, Judge, Ruling, exact_values
from dyncover_spec.parameters import C, Parameters
from dyncover_spec.statements import Moment

V = TypeVar("V")


class Check(StrEnum):
    STEP = "step"
    UPDATE = "update"
    FINAL = "final"
    OFF = "off"


class Totals(NamedTuple):
    edges: int
    cover: int
    matching: Weight


class Output(NamedTuple):
    """What a user is told about one node."""

    level: int
    in_cover: bool


class EdgeOutput(NamedTuple):
    weight: Weight


class Agreement(NamedTuple):
    derived: object
    cached: object


class Cache(Protocol):
    """The implementation's own bookkeeping. The monitor compares with it and never relies on it."""

    def cached_node(self, label: Label) -> object: ...
    def cached_output(self, label: Label) -> Output: ...
    def cached_edge(self, nodes: tuple[Label, ...]) -> EdgeOutput: ...
    def cached_totals(self) -> Totals: ...


class IllegalStepError(Exception):
    """An event that makes no sense where it stands, so the monitor cannot follow any further."""


class Monitor(ABC, Generic[C]):
    """Follows an implementation's events in a state of its own, and judges each step.

    A failed statement is recorded and the run goes on. An event that cannot be followed raises.
    """

    grammar: str  # the statement that such an event breaks
    agreement: Moment[Agreement]
    handlers: ClassVar[Mapping[type, Callable[[Any, Any], None]]]  # a method for each kind of event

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
        self.violations: dict[str, Violation] = {}  # the first for each clause
        self.fresh_violations: list[Violation] = []  # since the current update began
        self._judge = judge or Judge(parameters)
        self.tally: defaultdict[Ruling, int] = defaultdict(int)
        self._updating = False
        self._next_audit = 1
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

    def __call__(self, event: Event) -> None:
        kind = type(event)
        starts = kind is EdgeInserted or kind is EdgeDeleted
        if starts and not self._updating:
            self.updates += 1
            self.steps = 0
            self.fresh_violations = []
        self.steps += 1
        try:
            if starts == self._updating:
                raise IllegalStepError("updates follow one another, and every step lies in one")
            self._updating = True
            if kind is UpdateFinished:
                self._finish_update()
            elif kind in self.handlers:
                self.handlers[kind](self, event)
            else:
                raise IllegalStepError(f"{self.parameters.algorithm} has no such step")
        except IllegalStepError as error:
            says, values = f"The step is not allowed here: {error}.", {"event": repr(event)}
            node = getattr(event, "node", None)
            violation = Violation(
                self.grammar, "order-of-steps", says, self.updates, self.steps, node, values
            )
            self.record(violation)
            raise ViolationError(violation) from None

    def _finish_update(self) -> None:
        self.finish_update()
        self._updating = False
        if self.check is not Check.FINAL and self.updates >= self._next_audit:
            self._next_audit *= 2
            self.audit()

    def judge(self, moment: Moment[V], view: V, node: Label = None) -> Ruling:
        ruling = self._judge.rule(moment, view)
        self.tally[ruling] += 1
        for clause in ruling.failed:
            if all(known.key != clause.key for known in self.fresh_violations):
                values = dict(exact_values(view, self.c.one))
                place = (self.updates, self.steps, node)
                self.record(Violation(clause.statement, clause.name, clause.says, *place, values))
        return ruling

    def compare(self, derived: object, cached: object, node: Label = None) -> None:
        # Equal pairs all get one ruling, so there is no need to remember each.
        view = _AGREED if derived == cached else Agreement(derived, cached)
        self.judge(self.agreement, view, node)

    def require_edge_size(self, nodes: tuple[Label, ...]) -> None:
        if len(set(nodes)) != len(nodes) or len(nodes) not in self.parameters.edge_sizes:
            raise IllegalStepError("the edge repeats a node, or has too few or too many")

    def record(self, violation: Violation) -> None:
        self.fresh_violations.append(violation)
        self.violations.setdefault(violation.key, violation)

    def coverage(self) -> Coverage:
        return self._judge.coverage(self.tally)


_AGREED = Agreement(None, None)
