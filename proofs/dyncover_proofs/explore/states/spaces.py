"""The two kinds of state space: all graphs on a few nodes, and a few hubs with leaves."""

import itertools
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from dyncover.streams.updates import Update, deletion, insertion
from dyncover.structure import AnyCover
from dyncover_proofs.explore.states.packing import Edge, Packed, bits_of, edge_bits, spelling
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
        has = structure.inspector.has
        return (delete if has(delete) else insert for insert, delete in _toggles(self))

    def packed(self, structure: AnyCover) -> Packed:
        nodes = map(structure.node_state, range(self.nodes))
        return tuple(map(spelling, nodes)), edge_bits(structure)

    def place(self, structure: AnyCover) -> Hashable:
        """Equal at two moments of an update only if the same can follow from both."""
        nodes = structure.node_table
        return frozenset([(x, structure.node_state(x)) for x in nodes]), edge_bits(structure)

    def kind_of(self, structure: AnyCover, label: Label) -> Hashable:
        """Options of one kind lead to the same states."""
        return label


@cache
def _toggles(space: AllGraphs) -> list[tuple[Update, Update]]:
    sizes = range(space.smallest, space.largest + 1)
    edges = (x for size in sizes for x in itertools.combinations(range(space.nodes), size))
    return [(insertion(*edge), deletion(*edge)) for edge in edges]


@dataclass(frozen=True)
class HubsWithLeaves:
    """The nodes below `nodes` are hubs. Every other node has one edge, to a hub."""

    nodes: int

    def __str__(self) -> str:
        hubs = "1 hub" if self.nodes == 1 else f"{self.nodes} hubs, any edges between them"
        return f"{hubs} and any number of leaves"

    def _parts(self, structure: AnyCover) -> tuple[dict[tuple[int, int], Any], list[Edge]]:
        """The edges to leaves, each with its hub and kind, and the edges between hubs."""
        leaves, between, hubs, state_of = {}, [], self.nodes, structure.node_state
        edges: Any = structure.edge_states()
        for edge in edges:
            (hub, hub_mark), (leaf, leaf_mark) = edge if edge[0] < edge[1] else edge[::-1]
            if leaf < hubs:
                between.append(edge)
            else:
                leaves[hub, leaf] = hub, (hub_mark, leaf_mark, state_of(leaf))
        return leaves, between

    def moves(self, structure: AnyCover) -> Iterator[Update]:
        leaves, _ = self._parts(structure)
        fresh = max((leaf for _, leaf in leaves), default=self.nodes - 1) + 1
        yield from (insertion(hub, fresh) for hub in range(self.nodes))
        one_of_each = {kind: edge for edge, kind in leaves.items()}
        yield from (deletion(*edge) for edge in one_of_each.values())
        yield from AllGraphs(self.nodes, 2, 2).moves(structure)

    def packed(self, structure: AnyCover) -> Packed:
        leaves, between = self._parts(structure)
        counts = sorted(Counter(leaves.values()).items())
        hubs = (
            (structure.node_state(hub), *[(kind, n) for (at, kind), n in counts if at == hub])
            for hub in range(self.nodes)
        )
        return tuple(map(spelling, hubs)), bits_of(between)

    def place(self, structure: AnyCover) -> Hashable:
        return structure.inspector.whole_state()

    def kind_of(self, structure: AnyCover, label: Label) -> Hashable:
        return label if label in range(self.nodes) else ("leaf", structure.cached_node(label))


Space = AllGraphs | HubsWithLeaves
