"""Events as JSON objects: the conformance format. docs/conformance.md describes it."""

import json
from collections.abc import Callable
from typing import Any, NamedTuple, get_type_hints

from dyncover_spec import events
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.errors import InputError
from dyncover_spec.events import Event, Label, Routine

FORMAT, VERSION = "dyncover-events", 1

KINDS: dict[str, Any] = {
    "insert": events.EdgeInserted,
    "delete": events.EdgeDeleted,
    "level": events.LevelSet,
    "finish": events.UpdateFinished,
    "enter": events.Entered,
    "leave": events.Left,
    "mark": events.MarkSet,
    "state": events.StateSet,
    "dirty": events.DirtySet,
    "round": events.RoundTaken,
    "quiet": events.QuietRounds,
    "residual": events.ResidualSet,
    "sample": events.EdgeRounded,
    "answer": events.AnswerSet,
}
ANSWERS = {"cover": "nodes", "matching": "edges"}  # each with the key of a whole answer
FORMS = ("full", "light", "answers")
_NAMES = {kind: name for name, kind in KINDS.items()}
_LABEL = {"type": ["string", "integer"]}
_SCHEMAS: dict[object, dict[str, Any]] = {
    Label: _LABEL,
    tuple[Label, ...]: {"type": "array", "items": _LABEL},
    Routine: {"enum": [routine.value for routine in Routine]},
    int: {"type": "integer"},
    str: {"type": "string"},
    bool: {"type": "boolean"},
    bool | None: {"type": "boolean"},
}
_LABELS = frozenset({str, int})
# For each kind of field, the source of a test of its JSON value x, and of what x then stands for.
_READINGS: dict[object, tuple[str, str]] = {
    Label: ("type(x) in labels", "x"),
    tuple[Label, ...]: ("type(x) is list and labels.issuperset(map(type, x))", "tuple(x)"),
    Routine: ("isinstance(x, str) and x in routines", "routines[x]"),
    int: ("type(x) is int", "x"),
    str: ("type(x) is str", "x"),
    bool: ("type(x) is bool", "x"),
    bool | None: ("type(x) is bool", "x"),
}
_IN_READINGS: dict[str, Any] = {"labels": _LABELS, "routines": {x.value: x for x in Routine}}
_FIELDS = {name: get_type_hints(kind) for name, kind in KINDS.items()}


class Report(NamedTuple):
    """A program's own answer, or a change to it. Its items are nodes, or tuples of them."""

    kind: str
    is_whole: bool  # it replaces the last answer
    added: tuple[Any, ...]
    removed: tuple[Any, ...] = ()


def header(parameters: Parameters[Any], form: str = "full") -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "algorithm": parameters.algorithm,
        "form": form,
        "reading": parameters.reading.value,
        "parameters": {name: str(value) for name, value in parameters.settings.items()},
        "costs": [[node, str(cost)] for node, cost in parameters.costs.items()],
    }


def encode(event: Event) -> dict[str, Any]:
    fields = {name: value for name, value in event._asdict().items() if value is not None}
    return {"event": _NAMES[type(event)], **fields}


def is_label(value: object) -> bool:
    return type(value) in _LABELS


def _mismatch(name: str, hint: object, value: Any) -> InputError:
    return InputError(
        f'"{name}" must match {json.dumps(_SCHEMAS[hint])}, not {json.dumps(value)[:40]}'
    )


def _labels(name: str, value: Any) -> tuple[Label, ...]:
    if type(value) is not list or not all(map(is_label, value)):
        raise _mismatch(name, tuple[Label, ...], value)
    return tuple(value)


def _report(kind: str, item: dict[str, Any]) -> Report:
    def items(key: str) -> tuple[Any, ...]:
        value = item.get(key)
        if value is None:
            return ()
        if kind == "cover":
            return _labels(key, value)
        if type(value) is not list or any(type(edge) is not list for edge in value):
            raise InputError(f'"{key}" is a list of edges, and each edge a list of nodes')
        return tuple(_labels(key, edge) for edge in value)

    whole = ANSWERS[kind]
    is_whole = item.get(whole) is not None
    has_changes = item.get("add") is not None or item.get("remove") is not None
    lists = {key for key, value in item.items() if type(value) is list}
    if is_whole == has_changes or lists - {whole, "add", "remove"}:
        raise InputError(
            f'the event "{kind}" has either "{whole}", or "add" and "remove", and no other list'
        )
    return Report(kind, is_whole, items(whole if is_whole else "add"), items("remove"))


def is_step(item: object) -> bool:
    """Whether it claims to be one of the events within an update."""
    name = item.get("event") if isinstance(item, dict) else None
    return isinstance(name, str) and name in KINDS and name not in ("insert", "delete")


def _reader(kind: Any, fields: dict[str, Any]) -> Callable[[Any], Event | None]:
    """A function that makes the event of an object, or returns None if any field is amiss."""
    lines = []
    for field, hint in fields.items():
        test, value = _READINGS[hint]
        lines += [f"x = item.get({field!r})", f"if {test}: {field} = {value}"]
        if field in kind._field_defaults:
            lines.append(f"elif x is None: {field} = None")
        lines.append("else: return None")
    lines.append(f"return new(kind, ({''.join(f'{x}, ' for x in fields)}))")
    names = {**_IN_READINGS, "new": tuple.__new__, "kind": kind}
    exec("\n ".join(["def read(item):", *lines]), names)
    read: Callable[[Any], Event | None] = names["read"]
    return read


_READERS = {name: _reader(KINDS[name], fields) for name, fields in _FIELDS.items()}


def decode(item: object) -> Event | Report:
    """Keys that the format does not have are ignored, so a log may carry notes of its own."""
    if isinstance(item, dict) and isinstance(name := item.get("event"), str):
        if name in _READERS:
            event = _READERS[name](item)
            if event is None:
                raise _first_fault(name, item)
            return event
        if name in ANSWERS:
            return _report(name, item)
    raise InputError(f'expected an object whose "event" is one of {", ".join([*KINDS, *ANSWERS])}')


def _first_fault(name: str, item: dict[str, Any]) -> InputError:
    for field, hint in _FIELDS[name].items():
        if item.get(field) is None:
            if field not in KINDS[name]._field_defaults:
                break
        elif not eval(_READINGS[hint][0], {**_IN_READINGS, "x": item[field]}):
            return _mismatch(field, hint, item[field])
    return InputError(f'the event "{name}" needs "{field}"')


def schema() -> dict[str, Any]:
    """A JSON Schema for one line of a log."""
    number = {"type": ["string", "number"]}
    pair = {"type": "array", "prefixItems": [_LABEL, number], "minItems": 2, "maxItems": 2}
    costs = {"type": "array", "items": pair}
    first_line = {
        "title": "the first line",
        "required": ["format", "version", "algorithm"],
        "properties": {
            "format": {"const": FORMAT},
            "version": {"const": VERSION},
            "algorithm": {"type": "string"},
            "form": {"enum": list(FORMS)},
            "reading": {"enum": ["printed", "repaired"]},
            "parameters": {"type": "object", "additionalProperties": number},
            "costs": costs,
            "capacities": costs,
        },
    }
    others = [
        {
            "title": name,
            "required": ["event", *(x for x in fields if x not in KINDS[name]._field_defaults)],
            "properties": {"event": {"const": name}}
            | {
                x: _or_null(_SCHEMAS[hint]) if x in KINDS[name]._field_defaults else _SCHEMAS[hint]
                for x, hint in fields.items()
            },
        }
        for name, fields in _FIELDS.items()
    ]
    steps = [name for name in KINDS if is_step({"event": name})]
    ignored = {"type": "object", "required": ["event"], "properties": {"event": {"enum": steps}}}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"One line of a {FORMAT} log, version {VERSION}",
        "type": "object",
        "anyOf": [first_line, *others, *map(_report_schema, ANSWERS)],
        "$defs": {"answers": {"title": "in the answers form", "anyOf": [{"$ref": "#"}, ignored]}},
    }


def _or_null(schema: dict[str, Any]) -> dict[str, Any]:
    """An optional key that is null counts as absent."""
    return {"anyOf": [schema, {"type": "null"}]}


def _has_list(key: str) -> dict[str, Any]:
    return {"required": [key], "properties": {key: {"type": "array"}}}


def _report_schema(kind: str) -> dict[str, Any]:
    nodes, whole = _SCHEMAS[tuple[Label, ...]], ANSWERS[kind]
    items = nodes if kind == "cover" else {"type": "array", "items": nodes}
    changes = {"anyOf": [_has_list("add"), _has_list("remove")]}
    return {
        "title": kind,
        "required": ["event"],
        "properties": {"event": {"const": kind}}
        | dict.fromkeys((whole, "add", "remove"), _or_null(items)),
        "additionalProperties": {"not": {"type": "array"}},
        "oneOf": [_has_list(whole), changes],
    }
