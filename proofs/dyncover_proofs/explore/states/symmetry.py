"""Exact canonical forms of states, by bliss. Two states share one only if they are isomorphic."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import igraph

# igraph 1.0 reads a permutation the other way round than its earlier versions do.
_LISTS_OLD_VERTICES = igraph.GraphBase(3, [(1, 1)]).permute_vertices([1, 2, 0]).degree(0) > 0


class Shape(NamedTuple):
    """A state on the nodes 0 to n − 1. An edge lists its ends, each with a mark."""

    nodes: tuple[Any, ...]
    edges: frozenset[tuple[tuple[int, int], ...]]


def _coloured_graph(shape: Shape) -> tuple[list[tuple[int, int]], list[Any], list[int]]:
    """A plain edge stays an edge. Any other gets a vertex, and so does each mark."""
    colours: list[Any] = [(0, node) for node in shape.nodes]
    links: list[tuple[int, int]] = []
    for edge in shape.edges:
        if len(edge) == 2 and not edge[0][1] and not edge[1][1]:
            links.append((edge[0][0], edge[1][0]))
            continue
        centre = len(colours)
        colours.append((1, ()))
        for end, mark in edge:
            if mark:
                links.append((end, len(colours)))
                end = len(colours)
                colours.append((2, (mark,)))
            links.append((centre, end))
    palette = {colour: index for index, colour in enumerate(sorted(set(colours)))}
    return links, list(palette), [palette[x] for x in colours]


@lru_cache(maxsize=200_000)
def canonical_form(shape: Shape) -> str:
    links, palette, colours = _coloured_graph(shape)
    graph = igraph.GraphBase(len(colours), links)
    order = graph.canonical_permutation(color=colours)
    old = order if _LISTS_OLD_VERTICES else sorted(range(len(order)), key=order.__getitem__)
    relabelled = sorted(graph.permute_vertices(order).get_edgelist())
    return repr((palette, [colours[vertex] for vertex in old], relabelled))


def labelled_form(shape: Shape) -> str:
    return repr((shape.nodes, sorted(shape.edges)))


def orbit_size(shape: Shape) -> int:
    """How many labelled states have this one's canonical form."""
    links, _, colours = _coloured_graph(shape)
    graph = igraph.GraphBase(len(colours), links)
    return math.factorial(len(shape.nodes)) // int(graph.count_automorphisms(color=colours))
