"""The primitive steps that an implementation reports and the monitor judges."""

from collections.abc import Callable, Container, Hashable
from enum import StrEnum
from typing import NamedTuple

Label = Hashable


class Routine(StrEnum):
    FIX_UP_DIRTY = "FIX-UP-DIRTY"
    FIX_DOWN_DIRTY = "FIX-DOWN-DIRTY"
    UPDATE_STATUS = "UPDATE-STATUS"
    PIVOT_UP = "PIVOT-UP"
    MOVE_UP = "MOVE-UP"
    PIVOT_DOWN = "PIVOT-DOWN"
    MOVE_DOWN = "MOVE-DOWN"
    FIX_DIRTY_NODE = "FIX-DIRTY-NODE"
    FIX_UP = "FIX-UP"
    FIX_DOWN_B = "FIX-DOWN-B"
    FIX_DOWN = "FIX-DOWN"
    FIX_UP_B = "FIX-UP-B"


def edge_key(edges: Container[Hashable], nodes: tuple[Label, ...], name: Label = None) -> Hashable:
    """What an edge is filed under in `edges`: its name if it has one, and else its nodes.

    A pair keeps the order in which it was inserted. As a set it would take four times the memory.
    """
    if name is not None:
        return (name,)
    if len(nodes) != 2:
        return frozenset(nodes)
    flipped = (nodes[1], nodes[0])
    return flipped if flipped in edges else nodes


class EdgeInserted(NamedTuple):
    nodes: tuple[Label, ...]
    name: Label = None


class EdgeDeleted(NamedTuple):
    nodes: tuple[Label, ...]
    name: Label = None


class Entered(NamedTuple):
    routine: Routine
    node: Label
    neighbour: Label = None  # the edge's other end, for a PIVOT or a MOVE


class Left(NamedTuple):
    routine: Routine
    returned: bool | None = None


class LevelSet(NamedTuple):
    """In bhn this also empties the node's marks."""

    node: Label
    level: int


class MarkSet(NamedTuple):
    node: Label
    neighbour: Label
    mark: int  # the node's shadow-level on the edge, minus its level


class StateSet(NamedTuple):
    node: Label
    state: str


class DirtySet(NamedTuple):
    node: Label
    dirty: bool


class RoundTaken(NamedTuple):
    """An endpoint learns of β^-exponent more of the weight that it gained or lost."""

    node: Label
    exponent: int


class QuietRounds(NamedTuple):
    """Several of an endpoint's rounds at once, where none would change anything but its weight."""

    node: Label
    rounds: int


class ResidualSet(NamedTuple):
    node: Label
    neighbour: Label
    copies: int  # the edge's residual weight, in units of 1/β


class EdgeRounded(NamedTuple):
    node: Label
    neighbour: Label
    in_h_b: bool
    in_h_s: bool
    in_m_s: bool


class AnswerSet(NamedTuple):
    candidate: str  # the set that is now returned as the b-matching


class UpdateFinished(NamedTuple):
    pass


Event = (
    EdgeInserted
    | EdgeDeleted
    | Entered
    | Left
    | LevelSet
    | MarkSet
    | StateSet
    | DirtySet
    | RoundTaken
    | QuietRounds
    | ResidualSet
    | EdgeRounded
    | AnswerSet
    | UpdateFinished
)
Listener = Callable[[Event], None]
