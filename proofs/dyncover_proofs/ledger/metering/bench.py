"""A structure under the meter. Its updates are filed by kind, so that no kind drowns another."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Generic, NamedTuple, TypeVar

from dyncover.structure import AnyCover
from dyncover_proofs.ledger.metering.meter import usage_of
from dyncover_spec.events import Label

Structure = TypeVar("Structure", bound=AnyCover)

HUB = 0
REPEATS = 16  # of an update that can be had again cheaply


class WorkloadError(Exception):
    """A workload did not do what it is for, so its figures would prove nothing."""


class Sample(NamedTuple):
    """One update."""

    lines: int
    bytes: int
    steps: int
    called: frozenset[str]
    degree: int  # the hub's


class Bench(Generic[Structure]):
    """What is done to `structure` directly is not metered."""

    def __init__(self, structure: Structure, degree: int) -> None:
        self.structure, self.degree = structure, degree
        self.samples: dict[str, list[Sample]] = {}
        self.neighbours: list[Label] = []  # the hub's
        self._labels = count(1000)  # Python shares the small integers

    def fresh(self) -> int:
        return next(self._labels)

    def resize(self, degree: int) -> None:
        """Give the hub new leaves, or take its newest away."""
        while len(self.neighbours) < degree:
            self.neighbours.append(self.fresh())
            self.structure.insert(HUB, self.neighbours[-1])
        while len(self.neighbours) > degree:
            self.structure.delete(HUB, self.neighbours.pop())

    def grow(self) -> Sample:
        self.neighbours.append(self.fresh())
        return self.insert(HUB, self.neighbours[-1])

    def shrink(self, index: int = -1) -> Sample:
        return self.delete(HUB, self.neighbours.pop(index))

    def insert(self, u: Label, v: Label) -> Sample:
        return self._meter(partial(self.structure.insert, u, v))

    def delete(self, u: Label, v: Label) -> Sample:
        return self._meter(partial(self.structure.delete, u, v))

    def _meter(self, update: Callable[[], None]) -> Sample:
        before = self.structure.cached_count()
        lines, moved, called = usage_of(update)
        after = self.structure.cached_count()
        steps = after.steps + after.by_chance - before.steps - before.by_chance
        return Sample(lines, moved, steps, called, len(self.neighbours))

    def file(self, kind: str, sample: Sample, *calls: str, did: bool = True) -> None:
        """The update must have called these functions, and `did` says that it had its effect."""
        missed = [f"called {name}" for name in calls if name not in sample.called]
        missed += ["had its effect"] * (not did) + ["counted a step"] * (sample.steps < 1)
        missed += ["met a hub of that degree"] * (2 * sample.degree < self.degree)
        if missed:
            raise WorkloadError(f"{kind} has not {missed[0]}")
        self.samples.setdefault(kind, []).append(sample)

    def require(self, *kinds: str) -> None:
        for kind in kinds:
            if kind not in self.samples:
                raise WorkloadError(f"{kind} never happened")
