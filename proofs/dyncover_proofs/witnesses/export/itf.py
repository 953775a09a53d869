"""Export to the Informal Trace Format, which Quint and Apalache tools read."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from dyncover_proofs.witnesses.export.timeline import Frame, describe
from dyncover_spec.common.exact import in_full
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.events import UpdateFinished


def _value(item: Any) -> Any:
    if isinstance(item, bool):
        return item
    if isinstance(item, int):
        return {"#bigint": in_full(item)}
    if hasattr(item, "_asdict"):
        return {name: _value(part) for name, part in item._asdict().items()}
    return {"#tup": [_value(part) for part in item]} if isinstance(item, tuple) else in_full(item)


class _Map:
    """Every state repeats every entry, so each is kept as text."""

    def __init__(self) -> None:
        self._entries: dict[Any, str] = {}

    def update(self, views: Mapping[Any, Any]) -> None:
        for key, view in views.items():
            self._entries[key] = "" if view is None else json.dumps([_value(key), _value(view)])

    def __str__(self) -> str:
        return f'{{"#map": [{", ".join(filter(None, self._entries.values()))}]}}'


def itf_text(parameters: Parameters[Any], frames: Iterable[Frame]) -> Iterator[str]:
    """A state at a time, since the whole grows with the square of the run."""
    head = {
        "#meta": {"format": "ITF", "source": "dyncover", "description": str(parameters)},
        "params": ["one"],
        "vars": ["action", "nodes", "edges", "violated"],
    }
    yield json.dumps(head).removesuffix("}") + ', "states": ['
    one, nodes, edges = _value(parameters.constants.one), _Map(), _Map()
    for index, (action, violated) in enumerate(_states(frames, nodes, edges)):
        start = json.dumps({"#meta": {"index": index}, "one": one, "action": action})
        yield ", " * bool(index) + start.removesuffix("}")
        yield f', "nodes": {nodes}, "edges": {edges}, "violated": {json.dumps(violated)}}}'
    yield "]}"


def _states(frames: Iterable[Frame], nodes: _Map, edges: _Map) -> Iterator[tuple[str, object]]:
    """One after each update and at each violation. Weights are multiples of 1/`one`."""
    yield (action := "start"), {"#set": []}
    for frame in frames:
        action = describe(frame.event) if frame.step == 1 else action
        nodes.update(frame.nodes)
        edges.update(frame.edges)
        if frame.violations or isinstance(frame.event, UpdateFinished):
            yield action, {"#set": [violation.key for violation in frame.violations]}
