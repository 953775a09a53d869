"""What the predicates of bhi look at, and when."""

from typing import NamedTuple

from dyncover_spec.common.exact import Money, Number, Weight
from dyncover_spec.levels.stepwise import Moments, Move
from dyncover_spec.statements import Moment


class Rung(NamedTuple):
    """W_v(i), W_v(i + 1) and W_v(L) for a node that has just moved between i and i + 1."""

    lower: Weight
    upper: Weight
    top: Weight


class Account(NamedTuple):
    level: int
    unit: Weight
    weight: Weight
    capacity: Weight
    insertions: int  # κ; no longer counted once the node is active
    potential: Money  # Ψ


class EdgeMove(NamedTuple):
    """An edge of a node that moves from level k."""

    rising: bool
    k: int
    held_at: int  # the highest level among its other ends
    before: int
    after: int
    potential: Money  # Φ, before
    released: Money


class Bystander(NamedTuple):
    """Another end of some edges that moved."""

    rising: bool
    shared: int
    released: Money


class Turn(NamedTuple):
    """One iteration of Figure 2."""

    move: Move
    by_node: Money  # released by the node that moved
    by_edges: Money
    by_others: Money


class Deposit(NamedTuple):
    amount: Money  # by how much an insertion or deletion raised ΣΦ + ΣΨ


class Balance(NamedTuple):
    updates: int
    moved: int  # COUNT
    potential: Money


class StaticNode(NamedTuple):
    frozen: bool  # in one of V_1 to V_L
    first_weight: Weight  # after line 01
    weight: Weight
    capacity: Weight
    floor: Weight


class StaticEdge(NamedTuple):
    weight: Weight
    fullest_end: StaticNode


class Maximal(NamedTuple):
    """Any λ-maximal solution of LP (1), beside any feasible one."""

    factor: Number  # λ
    value: Weight
    rival: Weight


class Dual(NamedTuple):
    """Any solution of LP (4), and the one without z that spreads each z(e) over the ends of e."""

    on_nodes: Weight  # Σ c·y
    on_edges: Number  # Σ z
    spread_cost: Weight
    spread_at_node: Number  # at any one
    spread_at_edge: Number  # over the ends of any one


_TURN = "after each turn of the repair loop"
_AUDIT = "after Figure 1, which audits run on a small graph"
AT = Moments("bhi", "bhi.section-2.4")
RUNG = Moment[Rung]("bhi", _TURN)
ACCOUNT = Moment[Account]("bhi", "after every step", historic=True)
EDGE_MOVE = Moment[EdgeMove]("bhi", _TURN)
BYSTANDER = Moment[Bystander]("bhi", _TURN, historic=True)
TURN = Moment[Turn]("bhi", _TURN, historic=True)
DEPOSIT = Moment[Deposit]("bhi", "when an edge is inserted or deleted", historic=True)
BALANCE = Moment[Balance]("bhi", "between updates", historic=True)
STATIC_NODE = Moment[StaticNode]("bhi", _AUDIT, audited=True)
STATIC_EDGE = Moment[StaticEdge]("bhi", _AUDIT, audited=True)
MAXIMAL = Moment[Maximal]("bhi", "on any graph, for any two solutions of LP (1)", model_only=True)
DUAL = Moment[Dual]("bhi", "on any graph, for any solution of LP (4)", model_only=True)
