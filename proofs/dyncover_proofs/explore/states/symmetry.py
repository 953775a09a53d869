"""Exact canonical forms. Each is its state under other labels, so only isomorphic states share one.

Many states have the same edges. Bliss labels those once, and a state's form is then the least
arrangement of its nodes under their automorphisms. Where these are many, bliss labels the state.
"""

import math
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

import igraph

from dyncover_proofs.explore.states.packing import (
    Edge,
    Nodes,
    Packed,
    bit_of,
    bits_of,
    edges_in,
    remembered,
    spelling,
)

# igraph 1.0 reads a permutation the other way round than its earlier versions do.
_LISTS_OLD_VERTICES = igraph.GraphBase(3, [(1, 1)]).permute_vertices([1, 2, 0]).degree(0) > 0
_MOST_AUTOMORPHISMS = 48

Arrange = Callable[[tuple[Any, ...]], tuple[Any, ...]]


class Shape(NamedTuple):
    """A state on the nodes 0 to n − 1."""

    nodes: tuple[Any, ...]
    edges: frozenset[Edge]

    def packed(self) -> Packed:
        return tuple(map(spelling, self.nodes)), bits_of(self.edges)


class _Graph(NamedTuple):
    """Edges under their canonical labels."""

    edges: int
    text: str
    automorphisms: list[Arrange]  # all of them, or none if they are too many


def labelled_form(shape: Shape) -> str:
    return labelled(*shape.packed())


def canonical_form(shape: Shape) -> str:
    return canonical(*shape.packed())


def labelled(nodes: Nodes, edges: int) -> str:
    return "\0".join(nodes) + _text(edges)


def canonical(nodes: Nodes, edges: int) -> str:
    arrange, (edges, text, automorphisms) = _canonical_graph((len(nodes), edges))
    nodes = arrange(nodes)
    if automorphisms:
        return "\0".join(min([x(nodes) for x in automorphisms])) + text
    return _by_bliss((nodes, edges))


def orbit_size(nodes: Nodes, edges: int) -> int:
    """How many labelled states have this one's canonical form."""
    arrange, (edges, _, automorphisms) = _canonical_graph((len(nodes), edges))
    nodes = arrange(nodes)
    fixing = [x(nodes) for x in automorphisms].count(nodes)
    if not fixing:
        graph, colours = _coloured_graph(nodes, edges)
        fixing = int(graph.count_automorphisms(color=colours))
    return math.factorial(len(nodes)) // fixing


@remembered
def _text(edges: int) -> str:
    return "\0" + repr(sorted(edges_in(edges))).replace(" ", "")


@remembered
def _by_bliss(state: Packed) -> str:
    arrange, edges = _canonical_labels(*state)
    return labelled(arrange(state[0]), edges)


@remembered
def _canonical_graph(graph: tuple[int, int]) -> tuple[Arrange, _Graph]:
    size, edges = graph
    arrange, edges = _canonical_labels(("",) * size, edges)
    return arrange, _graph((size, edges))


@remembered
def _graph(relabelled: tuple[int, int]) -> _Graph:
    size, edges = relabelled
    graph, colours = _coloured_graph(("",) * size, edges)
    group = []
    if graph.count_automorphisms(color=colours) <= _MOST_AUTOMORPHISMS:
        generators = [_arranging(tuple(x[:size])) for x in graph.automorphism_group(color=colours)]
        group = [tuple(range(size))]
        for member in group:
            group += {x(member) for x in generators}.difference(group)
    return _Graph(edges, _text(edges), list(map(_arranging, group)))


@remembered
def _arranging(order: tuple[int, ...]) -> Arrange:
    return itemgetter(*order) if len(order) > 1 else tuple


def _canonical_labels(nodes: Nodes, edges: int) -> tuple[Arrange, int]:
    """What puts the nodes in their canonical order, and the edges between them in that order."""
    graph, colours = _coloured_graph(nodes, edges)
    order: Sequence[int] = graph.canonical_permutation(color=colours)
    if _LISTS_OLD_VERTICES:
        old = tuple([vertex for vertex in order if vertex < len(nodes)])
    else:
        old = tuple(sorted(range(len(nodes)), key=order.__getitem__))
    return _arranging(old), sum([_moved((edge, old)) for edge in edges_in(edges)])


@remembered
def _moved(move: tuple[Edge, tuple[int, ...]]) -> int:
    edge, old = move
    return bit_of(tuple(sorted([(old.index(end), mark) for end, mark in edge])))


def _coloured_graph(nodes: Nodes, edges: int) -> tuple[igraph.GraphBase, list[int]]:
    """A plain edge stays an edge. Any other gets a vertex, and so does each mark."""
    colours: list[Any] = [(0, node) for node in nodes]
    links: list[tuple[int, int]] = []
    for edge in edges_in(edges):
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
    return igraph.GraphBase(len(colours), links), [palette[x] for x in colours]
