"""The data behind the step viewer. Floats here only place things on the page."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from dyncover_cli.site.rendering import render
from dyncover_cli.terminal.text import brief, printable
from dyncover_proofs.witnesses.export.locations import location_of
from dyncover_proofs.witnesses.export.timeline import Frame, describe
from dyncover_spec.bhn.table import threshold
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.events import Label

# Of a long run, only the last steps are shown one by one. Before them, each update is one frame.
_DETAILED_FRAMES = 5000


def _limits(parameters: Parameters[Any], view: Any) -> list[tuple[str, Any]]:
    c = parameters.constants
    if parameters.algorithm == "bhn":
        return [
            (name, threshold(c, 3 - i)) for i, name in enumerate(("f(β)", "1−2/β", "1−1/β", "1"))
        ]
    if parameters.algorithm == "bch":
        return [
            ("1/β²", Fraction(c.one) / c.beta**2),
            ("1/β", Fraction(c.one) / c.beta),
            ("1", c.one),
        ]
    return [("floor", view.floor), ("capacity", view.capacity)]


def _node(parameters: Parameters[Any], view: Any) -> dict[str, Any]:
    limits = _limits(parameters, view)
    full = limits[-1][1] or 1
    return {
        "level": view.level,
        "state": " ".join(
            filter(None, (getattr(view, "state", ""), "dirty" * getattr(view, "dirty", 0)))
        ),
        "weight": brief(str(Fraction(view.weight, parameters.constants.one))),
        "fill": round(float(Fraction(view.weight) / full), 4),
        "limits": [[name, round(float(Fraction(value) / full), 4)] for name, value in limits],
    }


def _marks(view: Any) -> list[int]:
    is_marked = hasattr(view, "shadow")
    return [view.shadow - view.level, view.other_shadow - view.other_level] if is_marked else []


def viewer_data(parameters: Parameters[Any], frames: Sequence[Frame]) -> dict[str, Any]:
    ids: dict[Label, int] = {}
    nodes: dict[Label, Any] = {}
    shown: list[dict[str, Any]] = []
    detailed_from = frames[max(0, len(frames) - _DETAILED_FRAMES)].update if frames else 0
    for frame in frames:
        nodes |= frame.nodes
        item: dict[str, Any] = {
            "update": frame.update,
            "step": frame.step,
            "text": printable(describe(frame.event)),
            "stack": frame.stack,
            "where": location_of(parameters.algorithm, frame, nodes),
            "nodes": [
                [ids.setdefault(x, len(ids)), _node(parameters, v)] for x, v in frame.nodes.items()
            ],
            "edges": [
                [[ids.setdefault(x, len(ids)) for x in ends], view and _marks(view)]
                for ends, view in frame.edges.items()
            ],
            "changes": [
                [ids[x.node], x.field, x.old and brief(x.old), brief(x.new)] for x in frame.changes
            ],
            "violations": [
                {
                    "key": printable(x.key),
                    "says": printable(x.says),
                    "values": [[k, printable(brief(v))] for k, v in x.values.items()],
                }
                for x in frame.violations
            ],
        }
        if frame.update < detailed_from and frame.step > 1 and not frame.violations:
            shown[-1]["nodes"] = list(dict([*shown[-1]["nodes"], *item["nodes"]]).items())
            shown[-1]["edges"] += item["edges"]
        else:
            shown.append(item)
    return {"labels": [printable(str(label)) for label in ids], "frames": shown}


def replay_page(title: str, parameters: Parameters[Any], frames: Sequence[Frame]) -> str:
    return render(
        "replay.html", title=title, parameters=parameters, data=viewer_data(parameters, frames)
    )
