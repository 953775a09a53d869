"""The hubs and their leaves: which edge a node gains or loses next."""

import itertools
from collections.abc import Callable
from random import Random
from typing import Any

from dyncover.adversary.scenes import Scene
from dyncover.streams.updates import Update
from dyncover.structure import AnyCover

Edge = tuple[int, ...]
Leaves = Callable[[int, int], Edge]  # so many other ends for a new edge of this node


class Cast:
    """Hubs are the nodes 0 to hubs − 1. Each update that is returned must be applied."""

    def __init__(
        self, structure: AnyCover, scene: Scene, rng: Random, leaves: Leaves | None
    ) -> None:
        self.hubs = range(scene.hubs)
        self._structure, self._scene, self._rng = structure, scene, rng
        self._rank = min(structure.parameters.edge_sizes[-1], 4)
        self._edges: dict[int, list[Edge]] = {hub: [] for hub in self.hubs}
        for edge in structure.edges:
            self._noted(True, edge)
        self._fresh = itertools.count(max(self._edges) + 1)
        self._leaves = leaves or self._own_leaves

    def degree(self, node: int) -> int:
        return len(self._edges.get(node, ()))

    def any_neighbour(self, node: int) -> int | None:
        own = self._edges.get(node)
        return next((x for x in self._rng.choice(own) if x != node), None) if own else None

    def grown(self, node: int) -> Update | None:
        if self.degree(node) >= self._scene.degree:
            return None
        size = self._rng.randint(min(2, self._rank), self._rank)
        edge = self._link(node, size) or (node, *self._leaves(node, size - 1))
        is_new = len(edge) in self._structure.parameters.edge_sizes and not self._has(edge)
        return self._noted(True, edge) if is_new else None

    def shrunk(self, node: int, neighbour: int | None = None) -> Update | None:
        """Unless a neighbour is named, the edges between hubs, which are few, are mostly spared."""
        if not (own := self._edges.get(node)):
            return None
        if neighbour is None:
            return self._noted(False, max(self._rng.choices(own, k=3), key=max))
        return self._noted(False, next(edge for edge in own if neighbour in edge))

    def toggled(self, hub: int, other: int) -> Update | None:
        """Two hubs are joined, or parted."""
        edge = (min(hub, other), max(hub, other))
        if self._has(edge):
            return self._noted(False, edge)
        has_room = self.degree(hub) < self._scene.degree and self._rank > 1
        return self._noted(True, edge) if has_room and hub != other else None

    def _has(self, edge: Edge) -> bool:
        return edge in self._structure.edges

    def _noted(self, inserts: bool, edge: Any) -> Update:
        for end in edge:
            own = self._edges.setdefault(end, [])
            (own.append if inserts else own.remove)(edge)
            if not own and end not in self.hubs:
                del self._edges[end]
        return Update(inserts, edge)

    def _link(self, node: int, size: int) -> Edge | None:
        rng, hubs = self._rng, self.hubs
        if node not in hubs or len(hubs) < size or rng.random() >= self._scene.linking:
            return None
        tries = (rng.sample(hubs, size - 1) for _ in range(8))
        every = ([x] for x in hubs if self._scene.linking == 1)
        edges = (tuple(sorted({node, *x})) for x in itertools.chain(tries, every))
        return next((edge for edge in edges if len(edge) == size and not self._has(edge)), None)

    def _own_leaves(self, node: int, count: int) -> Edge:
        """New nodes while n allows, and then some that others have too."""
        if len(self._edges) + count <= self._structure.c.n:
            return tuple(itertools.islice(self._fresh, count))
        known = [x for x in self._edges if x != node and not self._has((node, x))]
        leaves = [x for x in known if x not in self.hubs]
        return tuple(self._rng.sample(leaves, min(count, len(leaves))))
