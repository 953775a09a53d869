"""What the predicates of bch look at, and when."""

from typing import NamedTuple

from dyncover_spec.common.exact import Number, Weight
from dyncover_spec.common.views import Agreement, Totals
from dyncover_spec.cost.clock import Clocks
from dyncover_spec.levels.cost import Charge
from dyncover_spec.models.views import against_any
from dyncover_spec.statements import Moment


class Node(NamedTuple):
    level: int
    weight: Weight
    up_weight: Weight  # W⁺: from the edges above the node's level


class Edge(NamedTuple):
    level: int


class Call(NamedTuple):
    rising: bool
    node: Node
    up_dirty_nodes: int


class Ceiling(NamedTuple):
    """W_{v→L} for a node that is about to rise."""

    weight: Weight


class Rung(NamedTuple):
    """One step of the search for a level, from k to k + 1."""

    unit: Weight  # β^-k
    weight: Weight  # W_{v→k}
    next_weight: Weight  # W_{v→k+1}
    edges_at: int  # |E_{v,k}|
    edges_up_to: int  # |E_{v,j}| summed over j ≤ k


class Jump(NamedTuple):
    before: Node
    after: Node
    one_short: Weight  # the weight had the node stopped one level earlier
    unit_before: Weight  # β^-level, before and after
    unit_after: Weight
    edges_charged: int  # what the jump adds to C^up or C^down


class Phase(NamedTuple):
    """A node's run of up-jumps, up to and including the latest."""

    jump: Jump
    epochs: int  # k
    earlier_charges: int  # Δ^up_r summed over 2 ≤ r < k
    causes: int  # Δ^T + Δ^down
    up_weight_three_short: Weight  # W⁺_{v→i_k−3}


class Epoch(NamedTuple):
    """A node's stay at one level, ended by a down-jump."""

    jump: Jump
    causes: int  # Δ^T + Δ^up


class Counters(NamedTuple):
    updates: int  # T
    c_up: int
    c_down: int
    i_down: Number


class Timed(NamedTuple):
    counters: Counters
    work: int
    steps: int


NODE_STEP = Moment[Node]("bch", "after every step")
CACHES = Moment[Agreement]("bch", "after every step")
CALL = Moment[Call]("bch", "when a FIX subroutine is called")
CEILING = Moment[Ceiling]("bch", "when FIX-UP-DIRTY is called")
RUNG = Moment[Rung]("bch", "when FIX-UP-DIRTY is called")
UP_JUMP = Moment[Jump]("bch", "after FIX-UP-DIRTY")
PHASE = Moment[Phase]("bch", "after FIX-UP-DIRTY", historic=True)
DOWN_JUMP = Moment[Jump]("bch", "after FIX-DOWN-DIRTY")
EPOCH = Moment[Epoch]("bch", "after FIX-DOWN-DIRTY", historic=True)
COUNTERS = Moment[Counters]("bch", "after either FIX subroutine", historic=True)
CHARGE = Moment[Charge]("bch", "after either FIX subroutine")
TIMED = Moment[Timed]("bch", "after an update that moved a node", historic=True)
CLOCKS = Clocks("bch")
NODE_AT_REST = Moment[Node]("bch", "between updates")
EDGE_AT_REST = Moment[Edge]("bch", "between updates")
TOTALS = Moment[Totals]("bch", "between updates")
ANY_MATCHING = against_any("bch", "fractional matching")
ANY_COVER = against_any("bch", "fractional cover")
