"""The light form of bhn: marks and levels, from which the other steps follow.

Each pivot sets a mark, which tells the edge that was picked. Our implementation makes the same
picks and must arrive at the same marks and levels. The monitor then judges its steps, so the log
passes only if it is part of a full log that would.
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from dyncover.bhn import BHN
from dyncover.bhn.graph import Node
from dyncover.choices import Option
from dyncover.conformance.headers import Header
from dyncover.conformance.steps.expectations import quoted
from dyncover.conformance.steps.following import FullSteps
from dyncover.errors import UpdateError
from dyncover.streams.updates import Update
from dyncover.structure import instrumented
from dyncover_spec.bhn import partition, views
from dyncover_spec.errors import InputError, Violation, ViolationError
from dyncover_spec.events import (
    EdgeDeleted,
    EdgeInserted,
    Entered,
    Event,
    Label,
    Left,
    LevelSet,
    MarkSet,
    ResidualSet,
    UpdateFinished,
)
from dyncover_spec.monitor import Check
from dyncover_spec.monitor.judge import Coverage
from dyncover_spec.statements import Clause

_ON_RESIDUALS: tuple[Clause[Any], ...] = (
    *views.LOADED_EDGE.clauses,
    *views.TOTALS.clauses,
    partition.load_is_feasible,
)

Change = MarkSet | LevelSet


class _Logged(NamedTuple):
    """One update as the log tells it."""

    update: Update
    changes: Sequence[Change]
    first: Label  # the endpoint that takes its rounds first


class _DepartureError(Exception):
    def __init__(self, matched: int, expected: str) -> None:
        self.matched, self.expected = matched, expected


class _Understudy(BHN):
    def play(self, logged: _Logged) -> list[Event]:
        """The update in full. Raises _DepartureError where the log has something else."""
        self._logged, self._matched, self._had_choice = logged, 0, False
        self._steps: list[Event] = []
        self._calls: list[Entered] = []
        self.emit, self.chooser = self._compare, self._pick
        with suppress(ViolationError):  # a HALT, which the monitor will see too
            self.apply(logged.update)
        return self._steps

    def first_to_learn(self, u: Node, v: Node, change: int) -> Node:
        return u if u.label == self._logged.first else v

    def _upcoming(self) -> Change | None:
        changes = self._logged.changes
        return changes[self._matched] if self._matched < len(changes) else None

    def _pick(self, options: Sequence[Option]) -> int:
        wanted = getattr(self._upcoming(), "neighbour", None)
        index = next((i for i in range(len(options)) if options[i].label == wanted), None)
        self._had_choice = index is None
        return index or 0

    def _compare(self, event: Event) -> None:
        self._steps.append(event)
        if isinstance(event, Entered):
            self._calls.append(event)
        elif isinstance(event, Left):
            self._calls.pop()
        elif isinstance(event, Change):
            if event != self._upcoming():
                calls = " > ".join(f"{x.routine}({x.node!r})" for x in self._calls)
                choice = ", or on another edge that it may pick" * self._had_choice
                raise _DepartureError(self._matched, f"{quoted(event)} in {calls}{choice}")
            self._matched += 1
        elif isinstance(event, UpdateFinished) and self._upcoming():
            raise _DepartureError(self._matched, quoted(event))


class BhnLightSteps(FullSteps):
    def __init__(self, header: Header) -> None:
        super().__init__(header)
        self._history: list[_Logged] = []
        self._understudy = self._caught_up()
        self._update: tuple[int, EdgeInserted | EdgeDeleted] | None = None  # each with its line
        self._changes: list[tuple[int, Change]] = []
        self._residuals: list[tuple[int, ResidualSet]] = []
        self._marks: dict[Label, dict[Label, int]] = {}  # as the log has set them
        self._last_line = 0

    def coverage(self) -> Coverage:
        coverage = super().coverage()
        if not self.has_cover:  # the residual weights were our own
            for clause in _ON_RESIDUALS:
                coverage.premises[clause.key] = 0
            for name in views.LOADED_EDGE.sightings:
                coverage.reached[name] = 0
        return coverage

    def take(self, line: int, event: Event) -> None:
        self._last_line = line
        if isinstance(event, EdgeInserted | EdgeDeleted):
            self._update, self._changes, self._residuals = (line, event), [], []
            for node, neighbour in zip(event.nodes, reversed(event.nodes), strict=True):
                self._marks.get(node, {}).pop(neighbour, None)
        elif isinstance(event, UpdateFinished):
            self.close()
        elif not isinstance(event, Change | ResidualSet):
            raise InputError(
                "the light form of bhn has only insert, delete, mark, level, residual, finish "
                "and cover"
            )
        elif self._update is None:
            super().take(line, event)  # which refuses it
        elif isinstance(event, ResidualSet):
            self._residuals.append((line, event))
        elif isinstance(event, LevelSet):
            self._marks.pop(event.node, None)
            self._changes.append((line, event))
        elif self._marks.get(event.node, {}).get(event.neighbour, 0) != event.mark:
            self._marks.setdefault(event.node, {})[event.neighbour] = event.mark
            self._changes.append((line, event))

    def close(self) -> None:
        if self._update is None:
            return
        (line, event), self._update = self._update, None
        if not self._history:  # a lone edge needs residual weight
            self.has_cover = bool(self._residuals)
        if self._residuals and not self.has_cover:
            self._refuse(*self._residuals[0], "residual weights from the first update on, or none")
        try:
            steps = self._in_either_order(Update(isinstance(event, EdgeInserted), event.nodes))
        except UpdateError as error:
            self._refuse(line, event, f"a valid update, but {error}")
        except _DepartureError as error:
            rest = [*self._changes[error.matched :], (self._last_line, UpdateFinished())]
            self._refuse(*rest[0], error.expected)
        for step in steps:
            for residual in self._residuals if isinstance(step, UpdateFinished) else ():
                super().take(*residual)
            if not (self.has_cover and isinstance(step, ResidualSet)):
                super().take(line, step)

    def _in_either_order(self, update: Update) -> list[Event]:
        """The log does not say which endpoint went first. It is nearly always the first to act."""
        changes = [change for _, change in self._changes]
        acts = changes[0].node if changes else None
        first, *others = sorted(update.nodes, key=lambda node: node != acts) or [None]
        try:
            return self._play(_Logged(update, changes, first))
        except _DepartureError as departure:
            self._understudy = self._caught_up()
            try:
                return self._play(_Logged(update, changes, others[0]))
            except _DepartureError as other:
                raise max(departure, other, key=lambda x: x.matched) from None

    def _play(self, logged: _Logged) -> list[Event]:
        steps = self._understudy.play(logged)
        self._history.append(logged)
        return steps

    def _caught_up(self) -> _Understudy:
        understudy = instrumented(_Understudy, self.monitor.parameters, Check.OFF)
        for logged in self._history:
            understudy.play(logged)
        return understudy

    def _refuse(self, line: int, came: Event, expected: str) -> NoReturn:
        monitor = self.monitor
        monitor.line, monitor.updates = line, monitor.updates + 1
        violation = Violation(
            monitor.grammar,
            "marks-follow-the-figures",
            "The marks and levels are those that the figures set, for some free choices.",
            monitor.updates,
            node=getattr(came, "node", None),
            expected=expected,
            came=quoted(came),
        )
        monitor.record(violation)
        raise ViolationError(violation)
