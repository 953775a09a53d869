"""The adversary's updates and free choices."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from random import Random
from typing import Any

from dyncover.adversary.cast import Cast, Leaves
from dyncover.adversary.landmarks import landmark
from dyncover.adversary.scenes import Scene
from dyncover.bhn import BHN
from dyncover.bhn.graph import Node
from dyncover.choices import Option
from dyncover.streams.updates import Update
from dyncover.structure import AnyCover

_LONG = 1000  # updates


class Adversary:
    """It can take over a graph that another has built."""

    def __init__(
        self, structure: AnyCover, scene: Scene, rng: Random, leaves: Leaves | None = None
    ) -> None:
        self._structure, self._scene, self._rng = structure, scene, rng
        self._cast = Cast(structure, scene, rng, leaves)
        self.hubs = self._cast.hubs
        self._hub_bias = rng.choice((0, 0.5, 1, 1))

    def choose(self, options: Sequence[Option]) -> int:
        """Edges between hubs are where the chains and undos happen, so they are often preferred."""
        if self._rng.random() < self._hub_bias:
            hubs = [i for i, option in enumerate(options) if option.label in self.hubs]
            if hubs:
                return self._rng.choice(hubs)
        return self._rng.randrange(len(options))

    def updates(self, hub: int = 0) -> Iterator[Update]:
        """It begins with this hub, and tends to stay with one for a while."""
        tactics = {self._push: 6, self._stir: 7, self._relink: 2, self._drain_or_fill: 1}
        tactics[self._approach_level_change] = 3
        if isinstance(self._structure, BHN):
            tactics[self._provoke_neighbours] = 5
        if self._scene.is_tide and not self._structure.edges:
            for growing in (True, False):
                for hub in self.hubs:
                    yield from self._until(hub, growing, lambda: False)
        # A long episode comes seldom, and must not be wasted on a small graph.
        if not self._structure.edges and (self._rng.random() < 0.8 or self._scene.updates > _LONG):
            for hub in self.hubs:
                yield from self._wake(hub)
        while True:
            (tactic,) = self._rng.choices(list(tactics), list(tactics.values()))
            if self._rng.random() < 0.4:
                hub = self._rng.choice(self.hubs)
            yield from tactic(hub)

    def _until(self, node: int, growing: bool, arrived: Callable[[], bool]) -> Iterator[Update]:
        while not arrived() and (
            update := self._cast.grown(node) if growing else self._cast.shrunk(node)
        ):
            yield update

    def _can_rise(self) -> bool:
        """Whether the scene lets a node of bhn leave level K."""
        c = self._structure.c
        return bool(self._scene.degree > 2 * c.beta**c.K)

    def _wake(self, hub: int) -> Iterator[Update]:
        """Bring the hub to its first mark, or to another level, or as far as the scene allows."""
        structure = self._structure
        if not isinstance(structure, BHN) or self._scene.linking == 1:
            return self._until(hub, True, lambda: False)
        if self._can_rise() and self._rng.random() < 0.2:
            return self._approach_level_change(hub)
        if self._can_rise() and self._rng.random() < 0.6:
            return self._until(hub, True, lambda: structure.level(hub) > structure.c.K)
        return self._until(hub, True, lambda: bool(structure.stored(hub).up))

    def _push(self, hub: int) -> Iterator[Update]:
        """Keep on past a few landmarks."""
        growing = self._rng.random() < 0.5
        for _ in range(self._rng.choice((1, 1, 2, 3))):
            yield from self._until(hub, growing, _changes(lambda: landmark(self._structure, hub)))

    def _approach_level_change(self, hub: int) -> Iterator[Update]:
        """A hub of bhn stops when it has hardly an edge left to mark. Others change level."""
        structure, few = self._structure, self._rng.choice((0, 0, 1, 2))
        has_moved = _changes(lambda: structure.level(hub))
        if not isinstance(structure, BHN):
            yield from self._until(hub, self._rng.random() < 0.5, has_moved)
        elif self._can_rise():

            def is_there() -> bool:
                node = structure.stored(hub)
                return has_moved() or (len(node.markable) <= few and bool(node.up or node.down))

            growing = structure.level(hub) == structure.c.K or self._rng.random() < 0.3
            yield from self._until(hub, growing, is_there)

    def _provoke_neighbours(self, hub: int) -> Iterator[Update]:
        """Let the far ends of the hub's edges mark or un-mark in their turn, and so activate it."""
        rng, lowest, arcs = self._rng, self._structure.c.K, self._telling_edges(hub)
        chosen = rng.sample(range(len(arcs)), min(len(arcs), rng.choice((1, 2, 3, 3))))
        # An unmarked edge is out of a lower neighbour's reach, until that has risen too.
        lifts = bool(arcs) and not arcs[0].mark and self._can_rise() and rng.random() < 0.4
        for node in [arcs[index].twin.node for index in chosen]:
            growing = (node.level == lowest and (lifts or not node.up)) or rng.random() < 0.4
            reading = _level_of if lifts and node.level == lowest else _marks_of
            yield from self._until(node.label, growing, _changes(partial(reading, node)))

    def _drain_or_fill(self, hub: int) -> Iterator[Update]:
        degree, target = self._cast.degree, self._rng.randint(0, self._scene.degree)
        return self._until(hub, degree(hub) < target, lambda: degree(hub) == target)

    def _relink(self, hub: int) -> Iterator[Update]:
        if update := self._cast.toggled(hub, self._rng.choice(self.hubs)):
            yield update

    def _stir(self, hub: int) -> Iterator[Update]:
        """A few updates either way."""
        rng, cast = self._rng, self._cast
        growing = rng.choice((0.1, 0.5, 0.5, 0.9))
        for _ in range(rng.choice((1, 3, 10))):
            grown = rng.random() < growing and cast.grown(hub)
            other = self._telling_neighbour(hub) if rng.random() < 0.7 else None
            if update := grown or cast.shrunk(hub, other) or cast.grown(hub):
                yield update

    def _telling_neighbour(self, hub: int) -> int | None:
        if not isinstance(self._structure, BHN):
            return self._cast.any_neighbour(hub) if self._rng.random() < 0.4 else None
        return self._rng.choice(arcs).label if (arcs := self._telling_edges(hub)) else None

    def _telling_edges(self, hub: int) -> Sequence[Any]:
        """In bhn, those that the hub has marked, or else those that it could."""
        node = self._structure.stored(hub)
        arcs: Sequence[Any] = self._rng.choice((node.up or node.down, node.markable))
        return arcs or node.at_level


def _level_of(node: Node) -> int:
    return node.level


def _marks_of(node: Node) -> tuple[int, int]:
    return len(node.up), len(node.down)


def _changes(reading: Callable[[], object]) -> Callable[[], bool]:
    start = reading()
    return lambda: reading() != start
