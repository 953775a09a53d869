"""Where things go in the dependency graph and in the diagram of Table 1."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import igraph

from dyncover_spec.bhn.status import TRANSITIONS
from dyncover_spec.bhn.table import TABLE, Marks

_COLUMN, _ROW, _BOX_WIDTH = 178, 32, 118
_BAND, _STATE_RADIUS = 190, 36


class Box(NamedTuple):
    name: str
    x: float
    y: float
    width: float = _BOX_WIDTH


class Arrow(NamedTuple):
    path: str
    label: str = ""
    x: float = 0
    y: float = 0
    ends: tuple[str, ...] = ()


class Picture(NamedTuple):
    width: float
    height: float
    boxes: list[Box]
    arrows: list[Arrow]


def dependency_graph(uses: Mapping[str, list[str]]) -> Picture:
    """A statement stands right of what it uses. Those that cite each other share a column."""
    pairs = [(used, user) for user, items in uses.items() for used in items if used in uses]
    names = [name for name in uses if any(name in pair for pair in pairs)]
    graph = igraph.Graph(
        len(names), [(names.index(a), names.index(b)) for a, b in pairs], directed=True
    )
    group = graph.connected_components(mode="strong").membership
    column = dict.fromkeys(group, 0)
    for _ in names:
        for a, b in graph.get_edgelist():
            if group[a] != group[b]:
                column[group[b]] = max(column[group[b]], column[group[a]] + 1)
    columns: dict[int, list[str]] = defaultdict(list)
    for index, name in enumerate(names):
        columns[column[group[index]]].append(name)
    height = max(map(len, columns.values()), default=0) * _ROW
    boxes: dict[str, Box] = {}
    for index, members in sorted(columns.items()):
        heights = {x: [boxes[y].y for y in uses[x] if y in boxes] or [0] for x in members}
        members.sort(key=lambda name: sum(heights[name]) / len(heights[name]))
        for row, name in enumerate(members):
            boxes[name] = Box(name, 30 + index * _COLUMN, height * (row + 0.5) / len(members))
    arrows = [Arrow(_curve(boxes[a], boxes[b]), ends=(a, b)) for a, b in pairs]
    return Picture(len(columns) * _COLUMN, height, list(boxes.values()), arrows)


def _curve(a: Box, b: Box) -> str:
    if a.x == b.x:
        return f"M{a.x},{a.y:.0f} C{a.x - 28},{a.y:.0f} {b.x - 28},{b.y:.0f} {b.x},{b.y:.0f}"
    start = a.x + a.width
    return f"M{start},{a.y:.0f} C{start + 34},{a.y:.0f} {b.x - 34},{b.y:.0f} {b.x},{b.y:.0f}"


def state_diagram(reached: Mapping[str, int]) -> Picture:
    """Each state stands in its band of weight, higher with up-marks and lower with down-marks."""
    boxes = {
        state: Box(
            state,
            (3.5 - row.high) * _BAND,
            190 + 135 * ((row.down_marks is Marks.SOME) - (row.up_marks is Marks.SOME)),
        )
        for state, row in TABLE.items()
    }
    arrows = []
    for source, targets in TRANSITIONS.items():
        for target in targets:
            a, b = boxes[source], boxes[target]
            length = math.hypot(b.x - a.x, b.y - a.y)
            dx, dy = (b.x - a.x) / length, (b.y - a.y) / length
            x1, y1 = a.x + dx * _STATE_RADIUS + dy * 8, a.y + dy * _STATE_RADIUS - dx * 8
            x2, y2 = b.x - dx * _STATE_RADIUS + dy * 8, b.y - dy * _STATE_RADIUS - dx * 8
            count = f"{reached[f'bhn.transition.{source}.{target}']:,}"
            middle = ((x1 + x2) / 2 + dy * 22, (y1 + y2) / 2 - dx * 13)
            arrows.append(Arrow(f"M{x1:.0f},{y1:.0f} L{x2:.0f},{y2:.0f}", count, *middle))
    return Picture(4 * _BAND, 400, list(boxes.values()), arrows)
