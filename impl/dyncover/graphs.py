"""NetworkX graphs in and out."""

from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, TypeVar

import networkx

from dyncover.bmatching import BMatching
from dyncover.errors import UpdateError
from dyncover.structure import AnyCover
from dyncover.structure.given import edges_of_graph, warn
from dyncover.structure.portable import PortableFraction
from dyncover_spec.errors import ParameterError

__all__ = ["from_networkx", "to_networkx"]

Structure = TypeVar("Structure", bound=AnyCover)


def from_networkx(
    algorithm: type[Structure], graph: Any, *, cost: str | None = None, **options: Any
) -> Structure:
    """A structure with the graph's edges. Directions, parallel edges and self loops are dropped.

    `cost` names the node attribute that holds costs, or capacities for BMatching.
    """
    is_matching = issubclass(algorithm, BMatching)
    if cost is not None:
        argument = "capacities" if is_matching else "costs"
        if options.get(argument) is not None:
            raise ParameterError(f"give either cost or {argument}, and not both")
        options[argument] = _attribute(graph, cost)
    return algorithm(edges_of_graph(graph, is_matching), **options)


def _attribute(graph: Any, name: str) -> dict[Any, Any]:
    values = {x: data[name] for x, data in graph.nodes(data=True) if name in data}
    if without := [x for x in graph.nodes if x not in values]:
        if not values:
            known = {repr(key): None for _, data in graph.nodes(data=True) for key in data}
            raise ParameterError(
                f"no node has the attribute {name!r}; they have {', '.join(known) or 'none'}"
            )
        warn(
            f"nodes without the attribute {name!r} get the default: "
            f"{len(without):,} of {len(graph.nodes):,}, such as {without[0]!r}"
        )
    return values


def to_networkx(structure: AnyCover) -> Any:
    """A Graph. Nodes have `level` and `in_cover`; edges have their fractional `weight`.

    A weight is exact in Python, and a float in a file. So `exact_weight` has it as text too.
    """

    @cache
    def attributes(weight: int) -> dict[str, object]:
        share = structure.as_share(weight)
        return {"weight": PortableFraction(share), "exact_weight": _text(share)}

    graph, cover = networkx.Graph(), structure.cover
    for label in structure.nodes:
        graph.add_node(label, level=structure.level(label), in_cover=label in cover)
    for edge in structure.edge_table.values():
        if len(edge.labels) != 2 or graph.has_edge(*edge.labels):
            raise UpdateError(
                f"a NetworkX Graph cannot hold the hyperedge or parallel edge {edge.labels}"
            )
        graph.add_edge(*edge.labels, **attributes(structure.scaled_weight(edge)))
    return graph


def _text(number: Fraction) -> str:
    """`str` refuses an integer of over 4,300 digits, which a small ε brings."""
    return f"{Decimal(number.numerator)}/{Decimal(number.denominator)}"
