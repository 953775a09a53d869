"""Portable test cases: logs that reach every branch, and broken logs that must be rejected."""

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from dyncover.algorithms import algorithm_named
from dyncover.conformance.logs import LIGHT_ALGORITHMS, check_log
from dyncover.streams.files import make_folder, write_text
from dyncover.streams.readers.trace import trace_lines
from dyncover.streams.updates import Cost
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.events import Event
from dyncover_spec.monitor import log
from dyncover_spec.statements import sightings_of

Log = list[dict[str, Any]]


def log_of(witness: Witness) -> Log:
    events: list[Event] = []
    witness.play(events.append)
    lines = [log.header(witness.subject.parameters), *map(log.encode, events)]
    result: Log = json.loads(json.dumps(lines))
    return result


def light_form(lines: Log) -> Log:
    kept = [x for x in lines[1:] if x["event"] in ("insert", "delete", "level")]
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


def write_vectors(name: str, folder: Path) -> dict[str, Any]:
    """Returns the manifest. Every expectation in it is what `check` really said."""
    algorithm_named(name)
    cases: list[dict[str, Any]] = []
    reached, rejections = Counter[str](), set[tuple[str, str]]()

    def write(path: str, lines: Log, **expected: Any) -> None:
        make_folder((folder / path).parent)
        write_text(folder / path, "".join(json.dumps(line) + "\n" for line in lines))
        cases.append({"log": path, **expected})

    for title, tour in tours_of(name, long=False).items():
        lines = log_of(tour)
        result = check_log(title, enumerate(lines, 1))
        branches = +result.monitor.coverage().reached
        reached.update(branches)
        verdict = "violated" if result.violations else "holds"
        write(
            f"valid/{title}.jsonl",
            lines,
            verdict=verdict,
            trace=f"valid/{title}.trace",
            reaches=list(branches),
        )
        costs = [Cost(*pair) for pair in tour.subject.parameters.costs.items()]
        trace = trace_lines(
            [*costs, *(step.update for step in tour.steps)], str(tour.subject.parameters)
        )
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
    unreached = [branch for branch in sightings_of(name) if branch not in reached]
    manifest = {"schema": 1, "algorithm": name, "unreached": unreached, "cases": cases}
    write_text(folder / "events.schema.json", json.dumps(log.schema(), indent=2) + "\n")
    write_text(folder / "manifest.json", json.dumps(manifest, indent=2) + "\n")
    return manifest
