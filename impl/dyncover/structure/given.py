"""Edges and costs as callers give them. What can be misread gets an error or a warning."""

import inspect
import sys
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping, Sized
from numbers import Number as AnyNumber
from reprlib import repr as brief
from typing import Any

from dyncover.errors import UpdateError
from dyncover_spec.common.exact import Number, exact
from dyncover_spec.errors import ParameterError
from dyncover_spec.events import Label

Nodes = tuple[Label, ...]


def warn(text: str) -> None:
    """At the caller's own line, however deep in ours this is."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("dyncover."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, stacklevel=level)


def require_not_nan(label: object, what: str) -> None:
    if isinstance(label, AnyNumber) and label != label:
        raise UpdateError(f"{label!r} cannot be {what}, as it does not equal itself")


def is_iterable(given: object) -> bool:
    return isinstance(given, Iterable) or hasattr(given, "__getitem__")


def costs_in(given: Any, argument: str, noun: str) -> dict[Label, Number]:
    """Anything with `items` will do, such as a pandas Series."""
    if not hasattr(given, "items"):
        if given is None or (isinstance(given, Sized) and not len(given)):
            return {}
        raise ParameterError(
            f"{argument} must be a mapping to each one's {noun}, not {_kind(given)}; "
            f"for nodes 0, 1, 2 and so on, pass dict(enumerate({argument}))"
        )
    return {x: exact(f"the {noun} of {x!r}", amount) for x, amount in given.items()}


def edges_in(given: Any, counts_parallels: bool) -> Iterator[Nodes]:
    networkx = sys.modules.get("networkx")  # whoever has one of its graphs has loaded it
    if networkx and isinstance(given, networkx.Graph):
        yield from edges_of_graph(given, counts_parallels)
        return
    has_warned, kind = False, type(given)
    holds_pairs = kind.__module__.startswith("networkx.") and "Edge" in kind.__name__
    if not holds_pairs:
        _require_listing(given)
    for place, edge in enumerate(given):
        try:
            members = iter(edge)
        except TypeError:
            raise UpdateError(
                f"item {place} of edges is {brief(edge)}, and not a tuple of nodes such as (u, v)"
            ) from None
        nodes = tuple(members)
        if holds_pairs and len(nodes) != 2:
            raise UpdateError(f"{brief(edge)} has a key or data beside its nodes; pass the graph")
        if not has_warned and type(edge) is not tuple and isinstance(edge, str | bytes | Mapping):
            has_warned = True
            warn(
                f"item {place} of edges is {brief(edge)}, which is taken for the nodes "
                f"{brief(nodes)}; give each edge as a tuple of nodes"
            )
        yield nodes


def edges_of_graph(graph: Any, counts_parallels: bool) -> list[Nodes]:
    """Those of the simple undirected graph beneath a NetworkX graph."""
    distinct: dict[frozenset[Label], Nodes] = {}
    loops, count = [], 0
    for edge in graph.edges():
        if len(ends := frozenset(edge)) == 1:
            loops.append(edge[0])
        else:
            distinct[ends], count = edge, count + 1
    if loops:
        warn(f"self loops are left out: {len(loops):,}, the first at the node {loops[0]!r}")
    if counts_parallels and count > len(distinct):
        warn(f"parallel and opposite edges are left out: {count - len(distinct):,}")
    return list(distinct.values())


def _require_listing(given: Any) -> None:
    """Going through a table or an adjacency gives something, but not its edges."""
    if hasattr(given, "columns"):
        raise UpdateError(
            f"{_kind(given)} does not list edges; pass zip(table[first], table[second]) "
            "with the two columns of nodes"
        )
    if isinstance(given, Mapping) and any(_lists_keys(x, given) for x in given.values()):
        raise UpdateError("for a mapping from node to neighbours, pass networkx.Graph(mapping)")
    if not is_iterable(given) or (isinstance(given, str | bytes) and given):
        raise UpdateError(f"edges must list edges, as [(u, v)] does, and not be {_kind(given)}")


def _lists_keys(value: object, mapping: Mapping[Any, Any]) -> bool:
    try:
        return isinstance(value, Collection) and any(x in mapping for x in value)
    except TypeError:
        return False


def _kind(given: object) -> str:
    return f"an object of type {type(given).__name__}"
