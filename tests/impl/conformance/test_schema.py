"""`check` against its published schema, on valid logs with one value changed."""

import json
from itertools import product

import jsonschema
import pytest

from dyncover import InputError
from dyncover.algorithms import ALGORITHMS
from dyncover.conformance.headers import LIGHT_ALGORITHMS
from dyncover.conformance.logs import check_log, parsed
from dyncover_proofs.witnesses.export.vectors import light_form, log_of
from dyncover_proofs.witnesses.tours import tours_of
from support import ROOT

SCHEMA = json.loads((ROOT / "docs" / "events.schema.json").read_text())
HEADER = {"format": "dyncover-events", "version": 1}
ABSENT = object()
VALUES = [
    ABSENT,
    None,
    True,
    -1,
    1.0,
    0.5,
    10**40,
    "x",
    [],
    [0.5, 1],
    [[0.5, 1]],
    [[0, 1]],
    {"f": []},
]
FORMS = [
    *product(ALGORITHMS, ["full"]),
    *product(LIGHT_ALGORITHMS, ["light"]),
    *product(["cover", "matching"], ["answers"]),
]


def valid_log(name, form):
    if form != "answers":
        lines = log_of(
            tours_of(name, long=False)["fix-down.runs-out" if name == "bhn" else "churn"]
        )
        return light_form(lines) if form == "light" else lines
    key, answer = ("nodes", [0]) if name == "cover" else ("edges", [[0, 1]])
    return [
        {**HEADER, "algorithm": name, "parameters": {"ratio": 2}, "costs": [[0, 1]]},
        {"event": "insert", "nodes": [0, 1]},
        {"event": name, key: answer},
        {"event": "delete", "nodes": [0, 1]},
        {"event": name, "add": [], "remove": answer},
    ]


def changed_lines(lines):
    """The first line of each shape, with each key given each value."""
    firsts = {(x.get("event"), *x): index for index, x in reversed(list(enumerate(lines)))}
    for index in firsts.values():
        line = lines[index]
        optional = ["name"] if index else ["form", "reading", "capacities"]
        for key, value in product(dict.fromkeys([*line, *optional]), VALUES):
            yield index, {k: x for k, x in {**line, key: value}.items() if x is not ABSENT}


def judged(lines):
    return check_log("log", enumerate(map(parsed, map(json.dumps, lines)), 1))


@pytest.mark.parametrize(("name", "form"), FORMS)
def test_what_the_schema_rejects_is_bad_input_at_its_line(name, form):
    lines, validator = valid_log(name, form), jsonschema.Draft202012Validator(SCHEMA)
    assert judged(lines).violations == []
    for index, line in changed_lines(lines):
        try:
            judged([*lines[:index], line])
            complaint = ""
        except InputError as error:
            complaint = str(error)
        is_refused = (
            complaint.startswith(f"log, line {index + 1}:") and "ends inside" not in complaint
        )
        assert is_refused or validator.is_valid(line), line


def test_the_schema_has_what_check_tolerates():
    header, *events = valid_log("cover", "answers")
    lines = [{**header, "event": "finish"}, *events, {"event": "level", "level": 0.5}]
    validator = jsonschema.Draft202012Validator(SCHEMA)
    assert judged(lines).violations == []
    assert all(map(validator.evolve(schema={"$ref": "#/$defs/answers"}).is_valid, lines))


def test_a_whole_number_with_a_point_is_the_integer():
    header, *_ = valid_log("cover", "answers")
    events = [{"event": "insert", "nodes": [0, 1.0]}, {"event": "cover", "nodes": [1]}]
    assert judged([{**header, "version": 1.0}, *events]).violations == []
