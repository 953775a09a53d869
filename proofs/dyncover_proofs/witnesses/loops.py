"""Notices when a repair loop comes back to a state that it has been in."""

from collections.abc import Hashable

from dyncover.structure import AnyCover
from dyncover_spec.errors import Violation, ViolationError
from dyncover_spec.events import Event, UpdateFinished
from dyncover_spec.monitor.base import OUT_OF_ORDER, Monitor
from dyncover_spec.monitor.judge import Coverage

CLAUSE = "repair-loop-ends"


class LoopWatch:
    """It compares states once an update has made `patience` repairs for each node."""

    def __init__(self, structure: AnyCover, patience: int = 0) -> None:
        self._structure = structure
        listener = structure.emit or structure.inspector.monitor
        # A bound method is quicker to call than an object.
        self._pass_on = listener.__call__ if isinstance(listener, Monitor) else listener
        self._patience = patience
        self._repairs = 0
        self._path: set[Hashable] = set()

    def listen(self, event: Event) -> None:
        self._pass_on(event)
        structure = self._structure
        if structure.is_turn(event):
            self._repairs += 1
            if self._repairs > self._patience * len(structure.node_table):
                arrive(structure, structure.inspector.whole_state(), self._path)
        elif type(event) is UpdateFinished:
            self._repairs = 0
            self._path.clear()


def arrive(structure: AnyCover, place: Hashable, path: set[Hashable]) -> None:
    """Add the place to those that this update has been in, of which it must not be one."""
    if place in path:
        monitor = structure.inspector.monitor
        says = "The repair loop is back in a state that it has been in, so it need not end."
        violation = Violation(monitor.grammar, CLAUSE, says, monitor.updates, monitor.steps)
        monitor.record(violation)
        raise ViolationError(violation)
    path.add(place)


def abandoned_runs(coverage: Coverage) -> str | None:
    """No goal is judged on the rest of a run that loops or that the monitor cannot follow."""
    keys = [key for key in coverage.failed if key.partition("/")[2] in (CLAUSE, OUT_OF_ORDER)]
    return f"some runs could not be finished, since {' and '.join(keys)} failed" if keys else None
