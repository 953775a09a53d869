"""Which figure and line of a paper a step executes."""

from collections.abc import Mapping
from typing import Any

from dyncover_proofs.witnesses.export.timeline import Frame
from dyncover_spec import events
from dyncover_spec.bhn.fixes import FIGURE_FOR, FIX_FOR
from dyncover_spec.events import Label, Routine

_FIGURES = {
    Routine.PIVOT_UP: 3,
    Routine.MOVE_UP: 4,
    Routine.PIVOT_DOWN: 5,
    Routine.MOVE_DOWN: 6,
    Routine.FIX_DIRTY_NODE: 7,
    **{FIX_FOR[state]: figure for state, figure in FIGURE_FOR.items()},
}
# For each figure, the line on which it takes each step. Figure 5 has two: for UP and for DOWN-B.
_LINES: dict[int, dict[object, str]] = {
    3: {
        Routine.MOVE_UP: "01",
        events.DirtySet: "03",
        Routine.UPDATE_STATUS: "04",
        events.Left: "05",
    },
    5: {Routine.MOVE_DOWN: "01", Routine.MOVE_UP: "05 18", events.DirtySet: "09 22"},
    7: {
        **{Routine.FIX_UP: "02", Routine.FIX_DOWN_B: "04", Routine.FIX_DOWN: "06"},
        **{Routine.FIX_UP_B: "08", Routine.UPDATE_STATUS: "09"},
    },
    8: {events.DirtySet: "01", Routine.PIVOT_UP: "03"},
    9: {events.DirtySet: "01", Routine.PIVOT_UP: "07"},
    10: {events.DirtySet: "01", Routine.PIVOT_DOWN: "07"},
    11: {events.DirtySet: "01", Routine.PIVOT_DOWN: "07"},
}
_OUTSIDE_FIGURES: dict[object, str] = {
    events.RoundTaken: "Assumption 6.2",
    events.QuietRounds: "Assumption 6.2",
    events.DirtySet: "Rules 3.9 to 3.11",
    events.ResidualSet: "Lemma 3.2",
    Routine.FIX_DIRTY_NODE: "Figure 12",
    Routine.UPDATE_STATUS: "Section 4.1",
}
_LOOPS = {
    "bhi": "Figure 2, line 0{}",
    "bmatching": "Figure 2, line 0{}",
    "bhi15": "Figure 1, line 0{}",
    "bk": "Figure 1",
}


def location_of(algorithm: str, frame: Frame, nodes: Mapping[Label, Any]) -> str:
    """`nodes` has the latest view of each node."""
    event = frame.event
    if algorithm == "bhn":
        return _in_bhn(frame, nodes)
    if algorithm == "bch":
        return "Figure 1 and section 3" if frame.stack else "Section 3"
    if isinstance(event, events.LevelSet):
        falls = any(x.field == "level" and int(x.old or 0) > event.level for x in frame.changes)
        return _LOOPS[algorithm].format(3 + 2 * falls + (algorithm == "bhi15"))
    return "Section 4.4" if isinstance(event, events.EdgeRounded | events.AnswerSet) else ""


def _in_bhn(frame: Frame, nodes: Mapping[Label, Any]) -> str:
    event = frame.event
    step = event.routine if isinstance(event, events.Entered) else type(event)
    running = frame.stack[:-1] if isinstance(event, events.Entered) else frame.stack
    node = nodes.get(getattr(event, "node", None))
    if not running or running[-1] is Routine.UPDATE_STATUS:
        where = _OUTSIDE_FIGURES.get(running[-1] if running else step, "Section 6")
        is_call = step is Routine.UPDATE_STATUS and node is not None
        return f"{where}, case {1 if node and node.dirty else 2}" if is_call else where
    figure = _FIGURES[running[-1]]
    lines = _LINES.get(figure, {}).get(step, "").split()
    if isinstance(event, events.MarkSet):
        had_up_mark = any(x.field == "up_marks" and x.node == event.node for x in frame.changes)
        is_wiped = figure == 4 and event.mark == 0 and had_up_mark
        lines = ["08" if is_wiped else "06" if event.mark else "04 or 09" if figure == 4 else "04"]
    elif isinstance(event, events.Left) and figure in (4, 6):
        lines = [{4: ("11", "20"), 6: ("08", "17")}[figure][bool(event.returned)]]
    if not lines:
        return f"Figure {figure}"
    return f"Figure {figure}, line {lines[-1 if node and node.state == 'DOWN-B' else 0]}"
