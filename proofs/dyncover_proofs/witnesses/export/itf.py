"""Export to the Informal Trace Format, which Quint and Apalache tools read."""

from collections.abc import Iterable
from typing import Any

from dyncover_proofs.witnesses.export.timeline import Frame, describe
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.events import Label, UpdateFinished


def _value(item: Any) -> Any:
    if isinstance(item, bool):
        return item
    if isinstance(item, int):
        return {"#bigint": str(item)}
    if hasattr(item, "_asdict"):
        return {name: _value(part) for name, part in item._asdict().items()}
    return {"#tup": [_value(part) for part in item]} if isinstance(item, tuple) else str(item)


def _map(items: dict[Any, Any]) -> dict[str, Any]:
    return {"#map": [[_value(key), _value(x)] for key, x in items.items() if x is not None]}


def to_itf(parameters: Parameters[Any], frames: Iterable[Frame]) -> dict[str, Any]:
    """A state after each update and at each violation. Weights are multiples of 1/`one`."""
    nodes: dict[Label, Any] = {}
    edges: dict[tuple[Label, ...], Any] = {}
    states: list[dict[str, Any]] = []

    def add_state(action: str, violated: list[str]) -> None:
        states.append(
            {
                "#meta": {"index": len(states)},
                "one": _value(parameters.constants.one),
                "action": action,
                "nodes": _map(nodes),
                "edges": _map(edges),
                "violated": {"#set": violated},
            }
        )

    add_state(action := "start", [])
    for frame in frames:
        action = describe(frame.event) if frame.step == 1 else action
        nodes |= frame.nodes
        edges |= frame.edges
        if frame.violations or isinstance(frame.event, UpdateFinished):
            add_state(action, [violation.key for violation in frame.violations])
    return {
        "#meta": {"format": "ITF", "source": "dyncover", "description": str(parameters)},
        "params": ["one"],
        "vars": ["action", "nodes", "edges", "violated"],
        "states": states,
    }
