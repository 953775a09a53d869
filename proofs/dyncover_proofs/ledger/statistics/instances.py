"""The streams of updates after which the rounding is judged.

The paper wants c large, and the size of a graph that H_S samples grows with c. At a c that can be
run, a node at the very threshold of Lemma 4.12, 4.14 or 4.15 fails it by chance. So the streams
end well clear of those thresholds, where a failure means a fault.
"""

import itertools
from collections.abc import Iterable, Mapping
from random import Random
from typing import NamedTuple

from dyncover.bmatching import BMatching
from dyncover.streams.updates import Update
from dyncover_spec.events import Label
from dyncover_spec.readings import Reading


class Instance(NamedTuple):
    name: str
    reading: str
    capacities: Mapping[Label, int]  # 1 if not listed
    phases: list[list[Update]]  # edges of different phases are counted apart
    c: str = "9/8"

    def start(self, seed: int) -> BMatching:
        return BMatching(
            capacities=self.capacities,
            reading=self.reading,
            epsilon="1/5",
            n=4096,
            c=self.c,
            seed=seed,
        )

    def run(self, structure: BMatching) -> BMatching:
        for update in itertools.chain(*self.phases):
            structure.apply(update)
        return structure


def _spokes(inserts: bool, hub: str, leaves: Iterable[int]) -> list[Update]:
    return [Update(inserts, (hub, leaf)) for leaf in leaves]


def _rise_and_fall(risen: int, peak: int, trough: int, refilled: int) -> list[list[Update]]:
    """Two hubs on the same leaves, with these degrees. The last move of one is up, and of the
    other down, so that no later redrawing hides a fault in either."""
    return [
        _spokes(True, "rises", range(risen)),
        _spokes(True, "falls", range(peak)),
        _spokes(False, "falls", range(trough, peak)),
        _spokes(True, "falls", range(trough, refilled)),
    ]


def _light_hubs(reading: str) -> Instance:
    """Hubs of capacity 1, whose edges are light enough for H_S to sample them."""
    # The printed λ is smaller. This c makes up for it, and keeps cλ log n/ε near 600.
    c = "5/2" if reading == Reading.PRINTED else "9/8"
    return Instance("light hubs", reading, {}, _rise_and_fall(460, 475, 105, 460), c)


def _heavy_hubs(reading: str) -> Instance:
    """Hubs that are big by capacity, as is every other leaf."""
    capacities: dict[Label, int] = {leaf: 620 if leaf % 2 else 3 for leaf in range(520)}
    capacities |= {"rises": 620, "falls": 620}
    return Instance("heavy hubs", reading, capacities, _rise_and_fall(520, 420, 90, 320))


def _tides(reading: str) -> Instance:
    """A random graph that fills, drains and fills again, so that degrees cross c log n."""
    nodes, rng = range(20), Random(0)
    present: list[tuple[int, int]] = []
    absent = list(itertools.combinations(nodes, 2))
    phases = []
    for size in (150, 20, 150, 130):
        inserts = size > len(present)
        source, target = (absent, present) if inserts else (present, absent)
        moved = [source.pop(rng.randrange(len(source))) for _ in range(abs(size - len(present)))]
        target += moved
        phases.append([Update(inserts, edge) for edge in moved])
    return Instance("tides", reading, {node: 1 + node % 3 for node in nodes}, phases)


def instances(reading: str) -> list[Instance]:
    return [_light_hubs(reading), _heavy_hubs(reading), _tides(reading)]
