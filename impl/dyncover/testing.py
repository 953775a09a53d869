"""For your own test suite: Hypothesis strategies, and helpers that fail as pytest expects."""

import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from os import PathLike
from pathlib import Path
from typing import Any

from hypothesis import strategies as st

from dyncover.conformance.logs import check_log, items_in
from dyncover.conformance.programs.examining import TIMEOUT, Options, examine
from dyncover.conformance.programs.objects import Factory
from dyncover.conformance.programs.process import Command, Program
from dyncover.conformance.traces import trace_in, trace_of
from dyncover.streams.readers.source import Source
from dyncover.streams.updates import Update
from dyncover.structure import AnyCover
from dyncover_spec.common.exact import NumberLike
from dyncover_spec.errors import InputError, ViolationError

__all__ = ["Update", "assert_conforms", "assert_holds", "assert_passes", "hub_updates", "updates"]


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


def assert_conforms(
    events: str | PathLike[str] | Iterable[dict[str, Any]],
    trace: str | PathLike[str] | Iterable[Update] | None = None,
) -> None:
    """Check an event log: a file, or its lines as dictionaries. It must repeat any `trace`."""
    __tracebackhide__ = True
    given = None
    if isinstance(trace, str | PathLike):
        given = trace_in(Source(Path(trace)))
    elif trace is not None:
        given = trace_of(list(trace))
    if isinstance(events, str | PathLike):
        result = check_log(str(events), items_in(Source(Path(events))), given)
    else:
        result = check_log("the log", enumerate(map(_with_lists, events), 1), given)
    if result.violations:
        raise AssertionError("\n".join(violation.message for violation in result.violations))
    if result.doubt:
        raise AssertionError(f"inconclusive: {result.doubt}")


def _with_lists(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _with_lists(item) for key, item in value.items()}
    return list(map(_with_lists, value)) if isinstance(value, list | tuple | Set) else value


def assert_passes(
    program: str | PathLike[str] | Sequence[str | PathLike[str]] | Callable[..., Any],
    *,
    algorithm: str | None = None,
    parameters: Mapping[str, NumberLike] | None = None,
    seconds: float | None = None,
    seed: int = 0,
    timeout: float = TIMEOUT,
) -> list[str]:
    """`dyncover test` for a command, or for what makes an object with `insert` and `delete`.

    `algorithm` and `parameters` stand for an object's header. Returns what the pass does not show.
    """
    __tracebackhide__ = True
    subject: Program
    if callable(program):
        subject = Factory(program, algorithm, parameters or {})
    elif algorithm or parameters:
        raise InputError("a command gives its algorithm and parameters in its header")
    else:
        subject = _command(program)
    result = examine(subject, Options(seconds, seed, timeout))
    if result.was_interrupted:
        raise KeyboardInterrupt
    if result.failure:
        trial = result.failure.trial
        lines = [violation.message for violation in trial.violations]
        lines += [f"Standard error ends:\n{trial.errors}"] * bool(trial.errors)
        raise AssertionError("\n".join([*lines, f"The trace:\n{result.witness}"]))
    if result.doubt:
        raise AssertionError(f"inconclusive: {result.doubt}")
    return list(result.caveats)


def _command(program: Any) -> Command:
    if isinstance(program, str):
        program = shlex.split(program)
    words = [program] if isinstance(program, PathLike) else program
    if not (isinstance(words, Sequence) and words):
        raise InputError(f"pass a command, or a class or function that makes {program!r} afresh")
    return Command([str(word) for word in words])
