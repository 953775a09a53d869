"""The primitive steps that an implementation reports and the monitor judges."""

from collections.abc import Callable, Hashable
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

    @property
    def is_repair(self) -> bool:
        """Whether a call is one turn of an algorithm's outermost loop."""
        return self in ("FIX-UP-DIRTY", "FIX-DOWN-DIRTY", "FIX-DIRTY-NODE")


class EdgeInserted(NamedTuple):
    nodes: tuple[Label, ...]


class EdgeDeleted(NamedTuple):
    nodes: tuple[Label, ...]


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
    | UpdateFinished
)
Listener = Callable[[Event], None]
