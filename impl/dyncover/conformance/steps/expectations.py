"""Puts a violation in an implementer's words: what was due, what came, and a likely cause."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from dyncover_spec.errors import Violation
from dyncover_spec.events import Entered, Event, Label, Left, LevelSet, UpdateFinished
from dyncover_spec.monitor import Monitor, log
from dyncover_spec.monitor.levels.bch import BchMonitor
from dyncover_spec.monitor.levels.bhi15 import Bhi15Monitor
from dyncover_spec.monitor.levels.due import due_level
from dyncover_spec.monitor.levels.mirror import MirrorNode
from dyncover_spec.monitor.levels.rest import LevelMonitor
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor
from dyncover_spec.monitor.ties import are_tied, fails_at_a_tie

_TIE = (
    "The weight ties with a threshold, so floating point is a likely cause, or else < for ≤. "
    "Scale the weights to integers."
)
_SCALE = (
    "If your nodes may weigh up to αβ, as in the original paper, "
    'add "scale": "original" to the parameters.'
)


def quoted(event: Event) -> str:
    if isinstance(event, UpdateFinished):
        return "the end of the update"
    return json.dumps(log.encode(event), ensure_ascii=False)


def tie_in_cover(monitor: Monitor[Any] | None, labels: Iterable[Label]) -> str | None:
    """The hint for a cover that is wrong about one of these nodes, if that lies on its floor."""
    if not isinstance(monitor, StepwiseMonitor):
        return None
    nodes = filter(None, map(monitor.mirror.nodes.get, labels))
    return _TIE if any(are_tied(monitor.c, node.weight, node.floor) for node in nodes) else None


def _move(node: MirrorNode, start: int, end: int | None) -> str:
    if end is None:
        return f"node {node.label!r} stays at level {start}"
    return f"node {node.label!r} moves from level {start} to level {end}"


class Expectations:
    def __init__(self, monitor: Monitor[Any]) -> None:
        self._monitor = monitor
        self._mover: tuple[MirrorNode, int] | None = None  # with the level that it had
        self._target: int | None = None
        self.heeded = (LevelSet, Entered) if isinstance(monitor, LevelMonitor) else ()

    def note(self, event: Any) -> None:
        """Call it before the monitor sees an event of a kind that is `heeded`."""
        node = self._monitor.mirror.nodes.get(event.node)  # type: ignore[attr-defined]
        self._mover = (node, node.level) if node else None
        self._target = event.level if type(event) is LevelSet else None

    def about(self, violation: Violation, step: Event) -> dict[str, Any]:
        """Call it right after the step at which the statement failed."""
        monitor, expected, came = self._monitor, None, quoted(step)
        if isinstance(monitor, LevelMonitor) and isinstance(step, UpdateFinished):
            expected = _next_move(monitor)
        elif (
            isinstance(monitor, LevelMonitor)
            and isinstance(step, Entered | LevelSet | Left)
            and self._mover
        ):
            node, start = self._mover
            due = due_level(monitor, node, start)
            expected = _move(node, start, due)
            if isinstance(step, Entered) and due is not None and due < start:
                expected = _next_move(monitor)  # it may not be this node's turn
            if self._target is not None:
                came = _move(node, start, self._target)
        hint = " ".join(self._hints(violation)) or None
        return {"expected": None if expected == came else expected, "came": came, "hint": hint}

    def _hints(self, violation: Violation) -> Iterator[str]:
        monitor, c = self._monitor, self._monitor.c
        view = monitor.failed_views.get(violation.key)
        if view is None:
            return
        clause = next(x for x in monitor.rules.clauses if x.key == violation.key)
        if fails_at_a_tie(clause, c, view):
            yield _TIE
        is_at_rest = isinstance(monitor, Bhi15Monitor) and clause.moment is monitor.node_at_rest
        if is_at_rest and view.level == 0 and view.weight <= c.slack * c.one:
            yield _SCALE


def _next_move(monitor: LevelMonitor[Any]) -> str | None:
    """A move that is due. In bch, rises go first."""
    moves = [
        (node, due)
        for node in monitor.mirror.touched
        if (due := due_level(monitor, node, node.level)) is not None
    ]
    if isinstance(monitor, BchMonitor):
        moves.sort(key=lambda move: move[1] < move[0].level)
    return _move(moves[0][0], moves[0][0].level, moves[0][1]) if moves else None
