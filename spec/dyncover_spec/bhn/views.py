"""What the predicates of bhn look at, and when."""

from enum import StrEnum
from typing import NamedTuple

from dyncover_spec.common.exact import Weight
from dyncover_spec.common.views import Agreement, Totals
from dyncover_spec.cost.clock import Clocks
from dyncover_spec.events import Routine
from dyncover_spec.models.views import against_any
from dyncover_spec.statements import Moment


class State(StrEnum):
    UP = "UP"
    DOWN = "DOWN"
    SLACK = "SLACK"
    IDLE = "IDLE"
    UP_B = "UP-B"
    DOWN_B = "DOWN-B"


class Node(NamedTuple):
    """A node and the sizes of its edge sets.

    Under Assumptions 6.1 and 6.2 a node learns of an insertion or deletion late and in rounds.
    `weight` is the W that it believes in and acts on. Its edges really weigh `weight + pending`.
    """

    state: State
    dirty: bool
    level: int
    unit: Weight  # β^-level
    weight: Weight
    pending: Weight
    round: Weight  # β^-(level + 1) as the update began; 0 once nothing is pending
    up_marks: int  # |M_up|
    down_marks: int  # |M_down|
    at_level: int  # |E_level|
    markable: int  # |E_level \ M_down|


class Edge(NamedTuple):
    """The levels and shadow-levels of an edge's ends, seen from one of them."""

    level: int
    shadow: int
    other_level: int
    other_shadow: int

    @property
    def height(self) -> int:
        """Equation 6: the level of the edge."""
        return max(self.shadow, self.other_shadow)

    @property
    def flipped(self) -> "Edge":
        return Edge(self.other_level, self.other_shadow, self.level, self.shadow)


class EdgeWeight(NamedTuple):
    weight: Weight
    ideal: Weight  # β^-max(ℓ(u), ℓ(v))


class Status(NamedTuple):
    before: Node
    after: Node
    lowest_above: int  # the least j > level with E_j non-empty, or 0
    edges_below: int  # |E_{level−1}|


class Halting(NamedTuple):
    node: Node
    entry_weight: Weight  # when the node took its present state


class Change(NamedTuple):
    before: Node
    after: Node


class Round(NamedTuple):
    dirty_nodes: int
    other_end_half_done: bool


class Activation(NamedTuple):
    """From just before a node's weight changes to just after its UPDATE-STATUS."""

    before: Node
    after: Node
    natural: bool

    @property
    def change(self) -> int:
        return self.after.weight - self.before.weight


class Move(NamedTuple):
    rising: bool
    before: Edge
    after: Edge
    returned: bool


class Pivot(NamedTuple):
    move: Move  # the net effect, an undo included
    state: State  # of the node that pivots
    other_before: Node
    other_after: Node


class Fix(NamedTuple):
    """One call of FIX-UP, FIX-DOWN-B, FIX-DOWN or FIX-UP-B."""

    routine: Routine
    before: Node
    after: Node
    probes: int
    successes: int
    probes_after_success: int


class Response(NamedTuple):
    """One call of FIX-DIRTY-NODE."""

    before: Node
    after: Node
    fixes: int
    dirtied: int
    neighbour: Node  # the last one dirtied; `after` if there is none


class Link(NamedTuple):
    """A call of FIX-DIRTY-NODE as part of its chain."""

    position: int
    down_level: int
    down_level_two_back: int  # 0 for the first two calls


class Work(NamedTuple):
    rounds: int
    fixes: int
    probes: int


class Spent(NamedTuple):
    """The steps of one call. A pivot and FIX-DIRTY-NODE are steps themselves."""

    routine: Routine
    steps: int


class Look(NamedTuple):
    """A node at level K had no spare copy, and has got one."""

    edges: int  # at levels K and K + 1, where its partners are


class Load(NamedTuple):
    """A node with its share of Lemma 3.2's residual matching."""

    level: int
    weight: Weight
    residual: Weight


class LoadedEdge(NamedTuple):
    one_end: Load
    other_end: Load
    residual: Weight


NODE_STEP = Moment[Node]("bhn", "after every step")
EDGE_STEP = Moment[Edge]("bhn", "after every step")
EDGE_WEIGHT = Moment[EdgeWeight]("bhn", "after every step")
CACHES = Moment[Agreement]("bhn", "after every step")
INSERTION = Moment[Change]("bhn", "when an edge is inserted")
DELETION = Moment[Change]("bhn", "when an edge is deleted")
OWN_ROUND = Moment[Change]("bhn", "after each round, before its UPDATE-STATUS")
NEIGHBOUR_PIVOT = Moment[Change]("bhn", "after a neighbour's MOVEs, before UPDATE-STATUS")
ROUND = Moment[Round]("bhn", "before each round of an insertion or deletion")
QUIET = Moment[Change]("bhn", "after several rounds are taken at once")
ACTIVATION = Moment[Activation]("bhn", "after every activation")
STATUS_CALL = Moment[Node]("bhn", "when UPDATE-STATUS is called")
HALTING = Moment[Halting]("bhn", "when UPDATE-STATUS halts", historic=True)
STATUS = Moment[Status]("bhn", "after UPDATE-STATUS")
SETTLED = Moment[Node]("bhn", "whenever a clean node has been through UPDATE-STATUS")
MOVE = Moment[Move]("bhn", "after MOVE-UP or MOVE-DOWN")
PIVOT = Moment[Pivot]("bhn", "after PIVOT-UP or PIVOT-DOWN")
FIX = Moment[Fix]("bhn", "after a FIX subroutine")
FIX_CALL = Moment[Node]("bhn", "when FIX-DIRTY-NODE is called")
LINK = Moment[Link]("bhn", "when FIX-DIRTY-NODE is called", historic=True)
RESPONSE = Moment[Response]("bhn", "after FIX-DIRTY-NODE")
WORK = Moment[Work]("bhn", "after each update", historic=True)
SPENT = Moment[Spent]("bhn", "after each call")
LOOK = Moment[Look]("bhn", "when a node looks for partners in the residual matching", historic=True)
CLOCKS = Clocks("bhn")
NODE_AT_REST = Moment[Node]("bhn", "between updates")
LOAD = Moment[Load]("bhn", "between updates", historic=True)
LOADED_EDGE = Moment[LoadedEdge]("bhn", "between updates", historic=True)
TOTALS = Moment[Totals]("bhn", "between updates", historic=True)
ANY_MATCHING = against_any("bhn", "fractional matching")
ANY_COVER = against_any("bhn", "fractional cover")
