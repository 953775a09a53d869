"""The page that `run --report` writes. Its size does not grow with the run."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dyncover.runs.history import History
from dyncover.structure import AnyCover
from dyncover_cli.site.rendering import render

_WIDTH, _HEIGHT, _MOST_BARS = 640, 200, 80


class Chart(NamedTuple):
    title: str
    lines: dict[str, str]  # name: points
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    x_label: str
    bars: Sequence[tuple[float, float, float, str]] = ()  # x, width, height, caption


def _round_ticks(top: float) -> list[float]:
    power = 10 ** math.floor(math.log10(top))
    step = next(power * x for x in (0.2, 0.5, 1, 2) if top / (power * x) <= 5)
    return [step * i for i in range(math.ceil(top / step) + 1)]


def _label(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= value < 1e7 else f"{value:.3g}"


def _chart(
    title: str, xs: Sequence[int], series: Mapping[str, Sequence[float]], log: bool = False
) -> Chart:
    top, end = (
        max((max(values, default=0) for values in series.values()), default=0) or 1,
        max(xs, default=1),
    )
    decades = max(1, math.ceil(math.log10(top)))
    ticks = [10.0**k for k in range(0, decades + 1, 1 + decades // 7)] if log else _round_ticks(top)

    def height(value: float) -> float:
        share = math.log10(max(value, 0.1) * 10) / (decades + 1) if log else value / ticks[-1]
        return round(_HEIGHT * (1 - share), 1)

    lines = {
        name: " ".join(
            f"{_WIDTH * x / end:.1f},{height(y)}" for x, y in zip(xs, values, strict=True)
        )
        for name, values in series.items()
    }
    x_ticks = [(_WIDTH * x / end, _label(x)) for x in _round_ticks(end) if x <= end]
    return Chart(title, lines, x_ticks, [(height(y), _label(y)) for y in ticks], "updates")


def _level_chart(structure: AnyCover) -> Chart:
    levels = Counter(map(structure.level, structure.nodes))
    low, high = min(levels, default=0), max(levels, default=0)
    group = (high - low) // _MOST_BARS + 1
    counts = Counter[int]()
    for level, count in levels.items():
        counts[(level - low) // group] += count
    ticks, slots = _round_ticks(max(counts.values(), default=1)), (high - low) // group + 1
    width = _WIDTH / slots
    bars = [
        (i * width, width * 0.85, _HEIGHT * n / ticks[-1], f"level {low + i * group}: {n:,} nodes")
        for i, n in counts.items()
    ]
    x_ticks = [((i + 0.42) * width, str(low + i * group)) for i in range(0, slots, 1 + slots // 12)]
    y_ticks = [(_HEIGHT * (1 - y / ticks[-1]), _label(y)) for y in ticks]
    return Chart("Nodes on each level, at the end", {}, x_ticks, y_ticks, "level", bars)


def run_page(title: str, summary: list[str], structure: AnyCover, history: History) -> str:
    if structure.updates:
        history.mark(structure)
    points, bounds = history.points, structure.parameters.bounds
    xs = [point.update for point in points]
    quality = {
        "cover cost": [x.cost for x in points],
        "lower bound": [x.lower_bound for x in points],
    }
    work: dict[str, Sequence[float]] = {
        "worst update": [point.worst_work for point in points],
        "mean so far": [point.work / point.update for point in points],
    }
    if bounds.work is not None:
        kind = "worst-case" if bounds.worst_case else "amortized"
        work[f"the paper's {kind} bound"] = [float(bounds.work)] * len(points)
    charts = [
        _chart("Cover against lower bound", xs, quality),
        _level_chart(structure),
        _chart("Work per update", xs, work, log=True),
    ]
    return render("run.html", title=title, summary=summary, charts=charts)
