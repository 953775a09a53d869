"""Runs the monitor over the event log of any implementation, in any language."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, TextIO

from dyncover.algorithms import algorithm_named
from dyncover.errors import FileError
from dyncover.streams.readers.source import Source
from dyncover_spec.common.exact import exact
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.errors import InputError, Violation, ViolationError
from dyncover_spec.events import (
    EdgeDeleted,
    EdgeInserted,
    Entered,
    Event,
    Left,
    LevelSet,
    Listener,
    Routine,
    UpdateFinished,
)
from dyncover_spec.monitor import Monitor, log
from dyncover_spec.monitor.levels.rest import LevelMonitor

LIGHT_ALGORITHMS = ("bch", "bhi", "bk", "bhi15")

Items = Iterable[tuple[int, Any]]  # the JSON values of a log, each with its line


@dataclass
class Conformance:
    monitor: Monitor[Any]
    violations: list[Violation]  # of the first update that has any, each with its line


def log_writer(stream: TextIO) -> Callable[[Parameters[Any]], Listener]:
    def start(parameters: Parameters[Any]) -> Listener:
        def write(event: Event) -> None:
            stream.write(json.dumps(log.encode(event)) + "\n")

        stream.write(json.dumps(log.header(parameters)) + "\n")
        return write

    return start


def items_in(source: Source) -> Iterator[tuple[int, Any]]:
    for number, line in source.lines():
        try:
            if line.strip():
                yield number, json.loads(line, parse_float=str)  # 0.1 is to be exactly a tenth
        except (ValueError, RecursionError) as error:
            raise source.error(
                f"this is not JSON: {getattr(error, 'msg', 'too large')}", number
            ) from None


def _monitor_for(header: Any) -> tuple[Monitor[Any], bool]:
    if not isinstance(header, dict) or header.get("format") != log.FORMAT:
        raise InputError(f'an event log starts with a header that has "format": "{log.FORMAT}"')
    if header.get("version") != log.VERSION:
        raise InputError(f"this release reads version {log.VERSION}, not {header.get('version')!r}")
    algorithm = algorithm_named(str(header.get("algorithm")))
    settings, costs, form = (
        header.get("parameters", {}),
        header.get("costs", []),
        header.get("form", "full"),
    )
    are_pairs = isinstance(costs, list) and all(
        type(x) is list and len(x) == 2 and log.is_label(x[0]) for x in costs
    )
    if not isinstance(settings, dict) or not are_pairs or form not in ("full", "light"):
        raise InputError(
            '"parameters" is an object, "costs" a list of [node, cost] and "form" full or light'
        )
    if form == "light" and algorithm.name not in LIGHT_ALGORITHMS:
        raise InputError(
            f"levels alone do not fix the state of {algorithm.name}; use the full form"
        )
    if costs and not algorithm.takes_costs:
        raise InputError(f"{algorithm.name} has no costs")
    priced = {node: exact(f"the cost of {node!r}", cost) for node, cost in costs}
    parameters = algorithm.make_parameters(
        None, str(header.get("reading", "repaired")), settings, priced
    )
    return algorithm.monitor_type(parameters), form == "light"


def _in_full(monitor: Monitor[Any], event: Event) -> list[Event]:
    """What an event of the light form stands for."""
    if isinstance(event, UpdateFinished):
        return [event] * monitor.is_mid_update
    if isinstance(event, EdgeInserted | EdgeDeleted):
        return [event]
    if not isinstance(event, LevelSet):
        raise InputError("the light form has only insert, delete, level and finish")
    if monitor.parameters.algorithm != "bch" or not isinstance(monitor, LevelMonitor):
        return [event]
    node = monitor.mirror.nodes.get(event.node)
    routine = Routine.FIX_DOWN_DIRTY if node and event.level < node.level else Routine.FIX_UP_DIRTY
    return [Entered(routine, event.node), event, Left(routine)]


def check_log(name: str, items: Items) -> Conformance:
    """`name` is the log's, for error messages."""
    rest = iter(items)
    line, header = next(rest, (1, None))
    try:
        monitor, light = _monitor_for(header)
        try:
            for number, item in rest:
                previous, line = line, number
                event = log.decode(item)
                if (
                    light
                    and monitor.is_mid_update
                    and isinstance(event, EdgeInserted | EdgeDeleted)
                ):
                    monitor.line = previous
                    monitor(UpdateFinished())
                if monitor.violations and not monitor.is_mid_update:
                    break
                monitor.line = line
                for step in _in_full(monitor, event) if light else [event]:
                    monitor(step)
            if light and monitor.is_mid_update:
                monitor(UpdateFinished())
            if not monitor.violations:
                if monitor.is_mid_update:
                    raise InputError(
                        f'the log ends inside update {monitor.updates}, with no "finish"'
                    )
                monitor.audit()
        except ViolationError:
            pass  # recorded, and nothing after it can be followed
    except FileError:
        raise
    except InputError as error:
        raise FileError(name, str(error), line) from None
    return Conformance(monitor, list(monitor.violations.values()))
