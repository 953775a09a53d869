"""NetworkX graphs in and out."""

from collections.abc import Mapping
from typing import Any, TypeVar

import networkx

from dyncover.errors import UpdateError
from dyncover.structure import AnyCover

__all__ = ["from_networkx", "to_networkx"]

Structure = TypeVar("Structure", bound=AnyCover)


def from_networkx(
    algorithm: type[Structure], graph: Any, *, cost: str | None = None, **options: Any
) -> Structure:
    """A structure with the graph's edges. Directions, parallel edges and self loops are dropped.

    `cost` names the node attribute that holds costs, or capacities for BMatching.
    """
    if cost is not None:
        costs: Mapping[Any, Any] = {
            x: data[cost] for x, data in graph.nodes(data=True) if cost in data
        }
        options["capacities" if algorithm.name == "bmatching" else "costs"] = costs
    distinct = {frozenset(edge): edge for edge in graph.edges() if edge[0] != edge[1]}
    return algorithm(distinct.values(), **options)


def to_networkx(structure: AnyCover) -> Any:
    """A Graph. Nodes have `level` and `in_cover`; edges have their fractional `weight`."""
    graph = networkx.Graph()
    for label in structure.nodes:
        graph.add_node(label, level=structure.level(label), in_cover=label in structure.cover)
    for edge in structure.edge_table.values():
        if len(edge.labels) != 2 or graph.has_edge(*edge.labels):
            raise UpdateError(
                f"a NetworkX Graph cannot hold the hyperedge or parallel edge {edge.labels}"
            )
        graph.add_edge(*edge.labels, weight=structure.as_share(structure.scaled_weight(edge)))
    return graph
