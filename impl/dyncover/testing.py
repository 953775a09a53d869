"""For your own test suite: Hypothesis strategies, and helpers that fail as pytest expects."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from hypothesis import strategies as st

from dyncover.conformance.logs import check_log, items_in
from dyncover.streams.readers.source import Source
from dyncover.streams.updates import Update
from dyncover.structure import AnyCover
from dyncover_spec.errors import ViolationError

__all__ = ["Update", "assert_conforms", "assert_holds", "hub_updates", "updates"]


def _toggled(edges: Iterable[tuple[int, ...]]) -> list[Update]:
    """An edge is inserted if it is absent and deleted if it is present, so any list is valid."""
    live: set[tuple[int, ...]] = set()
    stream = []
    for edge in edges:
        live ^= {edge}
        stream.append(Update(edge in live, edge))
    return stream


def updates(
    nodes: int = 8, rank: int = 2, max_updates: int = 60
) -> st.SearchStrategy[list[Update]]:
    """Valid streams from the empty graph, on the nodes 0 to `nodes` − 1."""
    edge = st.sets(st.integers(0, nodes - 1), min_size=2, max_size=rank).map(sorted).map(tuple)
    return st.lists(edge, max_size=max_updates).map(_toggled)


def hub_updates(
    hubs: int = 2, degree: int = 130, max_bursts: int = 8
) -> st.SearchStrategy[list[Update]]:
    """Valid streams in which a few hubs gain and lose leaves in bursts, and so change level."""

    def burst(hub: int, other: int, first: int, size: int) -> list[tuple[int, ...]]:
        link = [(min(hub, other), max(hub, other))] if hub != other else []
        return [*link, *((hub, hubs + (first + i) % degree) for i in range(size))]

    hub = st.integers(0, hubs - 1)
    bursts = st.builds(burst, hub, hub, st.integers(0, degree - 1), st.integers(0, degree))
    return st.lists(bursts, max_size=max_bursts).map(
        lambda x: _toggled(e for edges in x for e in edges)
    )


def assert_holds(structure: AnyCover, stream: Iterable[Update]) -> None:
    """Apply the updates to a structure that has checks on, and audit it."""
    __tracebackhide__ = True
    try:
        for update in stream:
            structure.apply(update)
        structure.audit()
    except ViolationError as error:
        raise AssertionError(str(error)) from None


def assert_conforms(events: str | PathLike[str] | Iterable[dict[str, Any]]) -> None:
    """Check an event log: a file, or its lines as dictionaries."""
    __tracebackhide__ = True
    if isinstance(events, str | PathLike):
        result = check_log(str(events), items_in(Source(Path(events))))
    else:
        result = check_log("the log", enumerate(events, 1))
    if result.violations:
        raise AssertionError("\n".join(violation.message for violation in result.violations))
