"""Portable test cases: logs that reach every branch, and broken logs that must be rejected."""

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from dyncover.algorithms import algorithm_named
from dyncover.conformance.headers import LIGHT_ALGORITHMS, Header
from dyncover.conformance.inputs.composing import Aim, compose
from dyncover.conformance.inputs.tours import long_tours, short_tours
from dyncover.conformance.logs import check_log
from dyncover.runs.runner import Request
from dyncover.streams.files import make_folder, write_text
from dyncover.streams.readers.trace import trace_lines
from dyncover.streams.updates import Cost, Record
from dyncover.structure import instrumented
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.errors import ViolationError
from dyncover_spec.events import Event
from dyncover_spec.monitor import Check, log

Log = list[dict[str, Any]]

_MOST_EPISODES = 48


class Case(NamedTuple):
    title: str
    trace: list[Record]
    log: Log
    is_wanted: bool = True  # even if it reaches nothing new


def log_of(witness: Witness) -> Log:
    events: list[Event] = []
    witness.play(events.append)
    return _as_read(log.header(witness.subject.parameters), events)


def _as_read(header: dict[str, Any], events: list[Event]) -> Log:
    lines: Log = json.loads(json.dumps([header, *map(log.encode, events)]))
    return lines


def light_form(lines: Log) -> Log:
    kept = [x for x in lines[1:] if x["event"] in ("insert", "delete", "level", "mark", "residual")]
    return [{**lines[0], "form": "light"}, *kept]


def _broken_copies(lines: Log) -> Iterator[tuple[str, Log]]:
    """For each kind of event, its first and last: left out, doubled, or with one value changed."""
    places = {line["event"]: index for index, line in enumerate(lines) if index}
    firsts = {line["event"]: index for index, line in reversed(list(enumerate(lines))) if index}
    for kind, index in (*firsts.items(), *places.items()):
        before, line, after = lines[:index], lines[index], lines[index + 1 :]
        if kind != "finish" or after:
            yield f"{kind}-left-out", [*before, *after]
        yield f"{kind}-doubled", [*before, line, line, *after]
        for field, value in line.items():
            if field not in ("node", "neighbour", "name") and isinstance(value, int):
                changed = not value if isinstance(value, bool) else value + 1
                yield (
                    f"{kind}-wrong-{field}".replace("_", "-"),
                    [*before, {**line, field: changed}, *after],
                )


def _stored_cases(name: str) -> Iterator[Case]:
    """Each at the constants that reach its branches soonest."""
    for title, tour in tours_of(name, long=False).items():
        costs = [Cost(*pair) for pair in tour.subject.parameters.costs.items()]
        yield Case(title, [*costs, *(step.update for step in tour.steps)], log_of(tour))


def _aimed_cases(header: Header) -> Iterator[Case]:
    """The traces of `dyncover test`."""
    aim = Aim(header, "cost" if header.takes_costs else None)
    plans: list[str | int] = [*short_tours(header), *long_tours(header), *range(_MOST_EPISODES)]
    for plan in plans:
        trace, events = compose(aim, plan, seed=0), list[Event]()
        own = header.changed(costs={x.node: x.value for x in trace.records if isinstance(x, Cost)})
        structure = instrumented(own.reference, own.parameters, Check.OFF, listener=events.append)
        with suppress(ViolationError):
            for update in trace.updates:
                structure.apply(update)
        title = plan if isinstance(plan, str) else f"episode-{plan}"
        if trace.updates:
            yield Case(title, trace.records, _as_read(own.to_json(), events), plan == title)


def write_vectors(name: str, folder: Path, request: Request | None = None) -> dict[str, Any]:
    """Returns the manifest. Every expectation in it is what `check` really said."""
    algorithm_named(name)
    source = _stored_cases(name)
    if request:
        header = Header(name, "full", request.reading, request.settings, preset=request.preset)
        source = _aimed_cases(header.checked())
    cases: list[dict[str, Any]] = []
    reached, rejections = Counter[str](), set[tuple[str, str]]()

    def write(path: str, lines: Log, **expected: Any) -> None:
        make_folder((folder / path).parent)
        write_text(folder / path, "".join(json.dumps(line) + "\n" for line in lines))
        cases.append({"log": path, **expected})

    for title, records, lines, is_wanted in source:
        if not is_wanted and all(reached.values()):
            break
        result = check_log(title, enumerate(lines, 1))
        branches = +result.coverage.reached
        if not is_wanted and all(reached[branch] for branch in branches):
            continue
        reached.update(result.coverage.reached)
        verdict = "violated" if result.violations else "holds"
        write(
            f"valid/{title}.jsonl",
            lines,
            verdict=verdict,
            trace=f"valid/{title}.trace",
            parameters=lines[0]["parameters"],
            reaches=list(branches),
        )
        trace = trace_lines(records, str(result.header))
        write_text(folder / f"valid/{title}.trace", "".join(trace))
        if name in LIGHT_ALGORITHMS:
            write(f"valid/{title}.light.jsonl", light_form(lines), verdict=verdict)
        for fault, broken in _broken_copies(lines) if len(lines) < 2500 else ():
            for first in check_log(title, enumerate(broken, 1)).violations[:1]:
                if (fault, first.statement) not in rejections:
                    rejections.add((fault, first.statement))
                    path = f"invalid/{fault}.{first.statement.partition('.')[2]}.jsonl"
                    write(
                        path, broken, verdict="violated", statement=first.statement, line=first.line
                    )
    unreached = [branch for branch, count in reached.items() if not count]
    manifest = {"schema": 1, "algorithm": name, "unreached": unreached, "cases": cases}
    write_text(folder / "events.schema.json", json.dumps(log.schema(), indent=2) + "\n")
    write_text(folder / "manifest.json", json.dumps(manifest, indent=2) + "\n")
    return manifest
