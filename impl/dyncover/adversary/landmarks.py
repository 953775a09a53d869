"""Where a node stands, coarsely. Between two landmarks, one more edge changes little."""

from collections.abc import Hashable, Iterator

from dyncover.bhn import BHN
from dyncover.structure import AnyCover
from dyncover_spec.bhn.views import State
from dyncover_spec.events import Label, edge_key

_NEAR = 2  # edges
_WATCHED_HUBS = 5


def landmark(structure: AnyCover, label: Label) -> tuple[Hashable, ...]:
    node = structure.stored(label)
    if not isinstance(structure, BHN):
        return node.level, min(_NEAR, structure.distance_to_dirty(label))
    (low, high), unit = structure.bands[node.state], structure.units[node.level]
    marks = len(node.up or node.down)
    if marks:
        left = min(_NEAR, len(node.markable))
        is_held = left == 1 and node.markable[0].twin.shadow >= node.level
        return node.level, node.state.value, min(_NEAR, marks), left, is_held
    room = (node.weight - low) // unit, (high - 1 - node.weight) // unit
    return node.level, node.state.value, 0, *(min(1, x) for x in room)


def sights(structure: AnyCover, label: Label, hubs: range) -> Iterator[str]:
    """Names for where the node stands, and for its edges to hubs that both ends have marked."""
    if label in hubs:
        yield repr(landmark(structure, label))
    if isinstance(structure, BHN) and structure.stored(label).state is not State.SLACK:
        for hub in hubs[:_WATCHED_HUBS]:
            arc = structure.edge_table.get(edge_key(structure.edge_table, (label, hub)))
            if arc and arc.mark and arc.twin.mark:
                yield repr(
                    sorted((x.node.level, x.node.state.value, x.mark) for x in (arc, arc.twin))
                )
