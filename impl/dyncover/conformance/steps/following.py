"""The full form, and the light form of the algorithms whose levels fix their state."""

from dataclasses import replace
from typing import Any

from dyncover.conformance.headers import Header
from dyncover.conformance.steps.expectations import Expectations
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.errors import InputError, Violation
from dyncover_spec.events import (
    EdgeDeleted,
    EdgeInserted,
    Entered,
    Event,
    Left,
    LevelSet,
    Routine,
    UpdateFinished,
)
from dyncover_spec.monitor.judge import Coverage, Judge
from dyncover_spec.monitor.levels.bch import BchMonitor

_KEPT_JUDGES = 16  # the constants of bhi follow the costs
_judges: dict[tuple[str, Any], Judge] = {}


def _shared_judge(parameters: Parameters[Any]) -> Judge:
    """One program's logs follow each other, and their rulings and compiled clauses carry over."""
    key = (parameters.algorithm, parameters.constants)
    if key not in _judges:
        if len(_judges) == _KEPT_JUDGES:
            _judges.clear()
        _judges[key] = Judge(parameters)
    return _judges[key]


class FullSteps:
    """`take` and `close` raise ViolationError at a step after which nothing can be followed."""

    has_cover = True  # whether the log fixes the paper's cover

    def __init__(self, header: Header) -> None:
        parameters = header.parameters
        self.monitor = header.reference.monitor_type(parameters, judge=_shared_judge(parameters))
        self._expectations = Expectations(self.monitor)
        self._is_explained = False

    @property
    def violations(self) -> list[Violation]:
        return list(self.monitor.violations.values())

    def coverage(self) -> Coverage:
        return self.monitor.coverage()

    def take(self, line: int, event: Event) -> None:
        monitor = self.monitor
        monitor.line = line
        if type(event) in self._expectations.heeded:
            self._expectations.note(event)
        try:
            monitor.__call__(event)  # sooner than a call of the object
        finally:
            if monitor.violations:
                self._explain(event)

    def close(self) -> None:
        """Another update begins, or the log ends."""

    def _explain(self, step: Event) -> None:
        if not self._is_explained:
            self._is_explained = True
            violations = self.monitor.violations
            key, first = next(iter(violations.items()))
            violations[key] = replace(first, **self._expectations.about(first, step))


class LightSteps(FullSteps):
    def take(self, line: int, event: Event) -> None:
        self.monitor.line = line
        if type(event) in self._expectations.heeded:
            self._expectations.note(event)
        for step in self._in_full(event):
            self._follow(step)

    def close(self) -> None:
        if self.monitor.is_mid_update:
            self._follow(UpdateFinished())

    def _follow(self, step: Event) -> None:
        try:
            self.monitor(step)
        finally:
            if self.monitor.violations:
                self._explain(step)

    def _in_full(self, event: Event) -> list[Event]:
        monitor = self.monitor
        if isinstance(event, UpdateFinished):
            return [event] * monitor.is_mid_update
        if isinstance(event, EdgeInserted | EdgeDeleted):
            return [event]
        if not isinstance(event, LevelSet):
            raise InputError("the light form has only insert, delete, level, finish and cover")
        if not isinstance(monitor, BchMonitor):
            return [event]
        node = monitor.mirror.nodes.get(event.node)
        falls = node and event.level < node.level
        routine = Routine.FIX_DOWN_DIRTY if falls else Routine.FIX_UP_DIRTY
        return [Entered(routine, event.node), event, Left(routine)]
