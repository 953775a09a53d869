"""Figure 1: the static algorithm that the dynamic one imitates."""

from collections import Counter
from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import Any

from dyncover.levels import Edge, Node
from dyncover_spec.bhi.parameters import Constants
from dyncover_spec.common.exact import simplest
from dyncover_spec.events import Label
from dyncover_spec.readings import Repair


def discrete_primal_dual(
    c: Constants, units: tuple[int, ...], edges: Mapping[Hashable, Edge]
) -> tuple[dict[Hashable, Any], set[Label]]:
    """Each edge's weight, and the nodes of V_1 to V_L."""
    top = max(c.L, 0)
    weights: dict[Hashable, Any] = dict.fromkeys(edges, units[top])
    loads = Counter[Node]()
    for edge in edges.values():
        loads.update(dict.fromkeys(edge.ends, units[top]))
    frozen: set[Node] = set()
    growing = dict(edges)
    for level in range(top, 0, -1):
        if level < top:  # line 04
            for key, edge in growing.items():
                weights[key] = units[level]
                for end in edge.ends:
                    loads[end] += units[level] - units[level + 1]
        frozen.update(
            end for edge in growing.values() for end in edge.ends if loads[end] >= end.floor
        )
        growing = {key: edge for key, edge in growing.items() if frozen.isdisjoint(edge.ends)}
    if Repair.FROZEN_EDGES_STAY_FROZEN not in c.repairs:  # line 07: any edge with an end in V_0
        growing = {key: edge for key, edge in edges.items() if not frozen.issuperset(edge.ends)}
    for key in growing:  # line 08
        weights[key] = simplest(weights[key] * Fraction(c.beta))  # whole, unless L < 1
    return weights, {node.label for node in frozen}
