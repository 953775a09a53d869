"""A summary of a run over time, of bounded size however long the run."""

from dataclasses import dataclass

from dyncover.structure import AnyCover

_MOST_POINTS = 400


@dataclass
class Point:
    update: int
    cost: float
    lower_bound: float
    work: int  # in all, so far
    worst_work: int  # of one update, since the point before


class History:
    """Keeps evenly spaced points, and drops every other one when there are too many."""

    def __init__(self) -> None:
        self.points: list[Point] = []
        self._stride = 1
        self._work = self._worst = 0

    def note(self, structure: AnyCover) -> None:
        self._worst = max(self._worst, structure.work - self._work)
        self._work = structure.work
        if structure.updates % self._stride == 0:
            self.mark(structure)
        if len(self.points) == _MOST_POINTS:
            for dropped, kept in zip(self.points[::2], self.points[1::2], strict=True):
                kept.worst_work = max(kept.worst_work, dropped.worst_work)
            self.points, self._stride = self.points[1::2], 2 * self._stride

    def mark(self, structure: AnyCover) -> None:
        if not self.points or self.points[-1].update != structure.updates:
            cost, dual, _ = structure.certificate()
            self.points.append(
                Point(structure.updates, float(cost), float(dual), self._work, self._worst)
            )
            self._worst = 0


class Slowest:
    """The most steps in one update, by the cost model."""

    def __init__(self) -> None:
        self.steps = self._so_far = 0

    def note(self, structure: AnyCover) -> None:
        if count := structure.inspector.cached_count():
            so_far = count.steps
            if so_far - self._so_far > self.steps:
                self.steps = so_far - self._so_far
            self._so_far = so_far
