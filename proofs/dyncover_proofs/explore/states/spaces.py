"""The two kinds of state space: all graphs on a few nodes, and a few hubs with leaves."""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from dyncover.streams.updates import Update, deletion, insertion
from dyncover.structure import AnyCover
from dyncover_proofs.explore.states.symmetry import Shape
from dyncover_spec.events import Label


@dataclass(frozen=True)
class AllGraphs:
    nodes: int
    smallest: int  # edge
    largest: int

    def __str__(self) -> str:
        sizes = (
            f"{self.smallest} to {self.largest}" if self.smallest < self.largest else self.largest
        )
        return f"all graphs on {self.nodes} nodes with edges of {sizes} nodes"

    def moves(self, structure: AnyCover) -> Iterator[Update]:
        present = structure.edges
        for size in range(self.smallest, self.largest + 1):
            for edge in itertools.combinations(range(self.nodes), size):
                yield Update(edge not in present, edge)

    def shape(self, structure: AnyCover) -> Shape:
        edges: Any = structure.edge_states()
        return Shape(tuple(map(structure.node_state, range(self.nodes))), frozenset(edges))

    def kind_of(self, structure: AnyCover, label: Label) -> Hashable:
        """Options of one kind lead to the same states."""
        return label


@dataclass(frozen=True)
class HubsWithLeaves:
    """The nodes below `nodes` are hubs. Every other node has one edge, to a hub."""

    nodes: int

    def __str__(self) -> str:
        hubs = "1 hub" if self.nodes == 1 else f"{self.nodes} hubs, any edges between them"
        return f"{hubs} and any number of leaves"

    def _leaves(self, structure: AnyCover) -> Iterator[tuple[int, int, Hashable]]:
        edges: Any = structure.edge_states()
        for edge in edges:
            (hub, hub_mark), (leaf, leaf_mark) = sorted(edge)
            if leaf >= self.nodes:
                yield hub, leaf, (hub_mark, leaf_mark, structure.node_state(leaf))

    def moves(self, structure: AnyCover) -> Iterator[Update]:
        leaves = list(self._leaves(structure))
        fresh = max((leaf for _, leaf, _ in leaves), default=self.nodes - 1) + 1
        yield from (insertion(hub, fresh) for hub in range(self.nodes))
        one_of_each = {(hub, kind): leaf for hub, leaf, kind in leaves}
        yield from (deletion(hub, leaf) for (hub, _), leaf in one_of_each.items())
        yield from AllGraphs(self.nodes, 2, 2).moves(structure)

    def shape(self, structure: AnyCover) -> Shape:
        kinds: Sequence[Counter[Any]] = [Counter() for _ in range(self.nodes)]
        for hub, _, kind in self._leaves(structure):
            kinds[hub][kind] += 1
        hubs = [(structure.node_state(i), tuple(sorted(x.items()))) for i, x in enumerate(kinds)]
        edges: Any = structure.edge_states()
        return Shape(tuple(hubs), frozenset(x for x in edges if max(x)[0] < self.nodes))

    def kind_of(self, structure: AnyCover, label: Label) -> Hashable:
        return label if label in range(self.nodes) else ("leaf", structure.cached_node(label))


Space = AllGraphs | HubsWithLeaves
