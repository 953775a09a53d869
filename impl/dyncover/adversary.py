"""An adaptive adversary. It watches a few hubs and pushes them to and across their thresholds."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from dyncover.bhn import BHN
from dyncover.choices import Option
from dyncover.streams.updates import Update
from dyncover.structure import AnyCover
from dyncover_spec.bhn.table import threshold

Edge = tuple[int, ...]
Leaves = Callable[[int, int], Edge]  # so many other ends for a new edge of this hub


class Scene(NamedTuple):
    hubs: int
    degree: int  # no hub is pushed beyond it
    linking: float  # the chance that a new edge leads to another hub, not to a new leaf
    updates: int


def scenes_for(structure: AnyCover) -> list[Scene]:
    """Sized by the degrees at which a star's hub changes level."""
    if isinstance(structure, BHN):
        low, beta = min(structure.c.beta**structure.c.K, 2000), structure.c.beta
        high = min(low * beta, 4000)
        return [
            Scene(1, low + beta, 0, 8 * low),
            Scene(2, low + beta, 0.2, 12 * low),
            Scene(2, high + beta, 0.2, 8 * high),
            Scene(3, high + beta, 0.3, 12 * high),
            Scene(1, high + beta, 0, 4 * high),
            Scene(6, high + beta, 0.5, 20 * high),
            Scene(2, high + beta, 0.5, 12 * high),
            Scene(min(high, 130), high, 1, 8000),
        ]
    return [
        Scene(3, 4, 0.5, 40),
        Scene(2, 12, 0.2, 150),
        Scene(6, 6, 0.9, 200),
        Scene(4, 40, 0.3, 600),
        Scene(12, 12, 1, 600),
        Scene(3, 250, 0.2, 2000),
        Scene(40, 45, 0.9, 3000),
    ]


class Adversary:
    """Hubs are the nodes 0 to hubs − 1. Unless `leaves` are supplied, each is new."""

    def __init__(
        self, structure: AnyCover, scene: Scene, rng: Random, leaves: Leaves | None = None
    ) -> None:
        self.rng = rng
        self._structure = structure
        self._scene = scene
        self._rank = min(structure.parameters.edge_sizes[-1], 4)
        self._edges: list[list[Edge]] = [[] for _ in range(scene.hubs)]
        fresh = itertools.count(scene.hubs)
        self._leaves = leaves or (lambda hub, count: tuple(itertools.islice(fresh, count)))
        self._hubs = frozenset(range(scene.hubs))
        self._hub_bias = rng.choice((0, 0.5, 1))

    def choose(self, options: Sequence[Option]) -> int:
        """Edges between hubs are where the chains and undos happen, so they are often preferred."""
        if self.rng.random() < self._hub_bias:
            hubs = [i for i, option in enumerate(options) if option.label in self._hubs]
            if hubs:
                return self.rng.choice(hubs)
        return self.rng.randrange(len(options))

    def updates(self) -> Iterator[Update]:
        rng, hubs = self.rng, range(self._scene.hubs)
        if rng.random() < 0.6:
            yield from self._raise_all()
        while True:
            tactic = rng.random()
            if tactic < 0.35:
                yield from self._push(
                    rng.choice(hubs), rng.random() < 0.5, rng.choice((1, 1, 2, 3))
                )
            elif tactic < 0.45:
                yield from self._drain_or_fill(rng.choice(hubs))
            else:
                hub = min(rng.choices(hubs, k=2), key=self._distance_to_threshold)
                if tactic < 0.55:
                    yield from self._approach_level_change(hub)
                growing = rng.choice((0.1, 0.5, 0.5, 0.9))
                for _ in range(rng.choice((1, 3, 10))):
                    yield self._step(hub, rng.random() < growing)

    def _raise_all(self) -> Iterator[Update]:
        """Bring every hub up a level, or as far as the scene allows."""
        levels = [self._structure.level(hub) for hub in range(self._scene.hubs)]
        for hub, level in enumerate(levels):
            while len(self._edges[hub]) < self._scene.degree and (
                self._structure.level(hub) == level or not isinstance(self._structure, BHN)
            ):
                yield self._step(hub, growing=True)

    def _push(self, hub: int, growing: bool, crossings: int) -> Iterator[Update]:
        """Keep on until the hub's level or state has changed so many times."""
        state = self._structure.node_state(hub)
        while crossings and len(self._edges[hub]) != (self._scene.degree if growing else 0):
            yield self._step(hub, growing)
            crossings -= state != self._structure.node_state(hub)
            state = self._structure.node_state(hub)

    def _approach_level_change(self, hub: int) -> Iterator[Update]:
        """Go until the hub has hardly an edge left to mark, and unsettle it there."""
        structure, few = self._structure, self.rng.choice((0, 0, 1, 2))
        if not isinstance(structure, BHN):
            return
        growing = structure.level(hub) == structure.c.K or self.rng.random() < 0.3
        while len(self._edges[hub]) != (self._scene.degree if growing else 0):
            node = structure.stored(hub)
            if len(node.markable) <= few and (node.up or node.down):
                break
            yield self._step(hub, growing)
        for _ in range(self.rng.randint(2, 8)):
            yield self._step(hub, self.rng.random() < 0.3)

    def _drain_or_fill(self, hub: int) -> Iterator[Update]:
        target = self.rng.randint(0, self._scene.degree)
        while len(self._edges[hub]) != target:
            yield self._step(hub, len(self._edges[hub]) < target)

    def _distance_to_threshold(self, hub: int) -> int:
        """In edges of the hub's own level. A hub with marks counts as being there."""
        structure = self._structure
        if not isinstance(structure, BHN):
            return structure.distance_to_dirty(hub)
        node = structure.cached_node(hub)
        gap = min(abs(node.weight - threshold(structure.c, bands)) for bands in (1, 2))
        return 0 if node.up_marks or node.down_marks else gap // node.unit

    def _step(self, hub: int, growing: bool) -> Update:
        own = self._edges[hub]
        if not own or (growing and len(own) < self._scene.degree):
            edge = self._new_edge(hub)
        else:
            edge, growing = self._old_edge(hub), False
        growing = growing or not own
        for end in edge:
            if end < self._scene.hubs:
                (self._edges[end].append if growing else self._edges[end].remove)(edge)
        return Update(growing, edge)

    def _new_edge(self, hub: int) -> Edge:
        rng, hubs = self.rng, self._scene.hubs
        size = rng.randint(min(2, self._rank), self._rank)
        if rng.random() < self._scene.linking and hubs >= size:
            for _ in range(8):
                edge = tuple(sorted({hub, *rng.sample(range(hubs), size - 1)}))
                if len(edge) == size and edge not in self._structure.edges:
                    return edge
            for other in range(hubs) if self._scene.linking == 1 and size == 2 else ():
                if other != hub and (hub, other) not in self._structure.edges:
                    return (min(hub, other), max(hub, other))
        return (hub, *self._leaves(hub, size - 1))

    def _old_edge(self, hub: int) -> Edge:
        rng, structure = self.rng, self._structure
        if isinstance(structure, BHN) and rng.random() < 0.5:
            node = structure.stored(hub)
            if special := rng.choice((node.up or node.down, node.at_level)):
                other = rng.choice(special).label
                return next(edge for edge in self._edges[hub] if other in edge)
        if rng.random() < 0.7:  # spare the edges between hubs, which are few
            return max(rng.choices(self._edges[hub], k=2), key=max)
        return rng.choice(self._edges[hub])
