"""Sections 2.5 to 2.7: the bank account B = (ΣΦ + ΣΨ)/ε, as a potential that is really computed.

Potentials are multiples of 1/`coin`. As in the paper, `released` is a decrease.
"""

from dyncover_spec.bhi.parameters import Constants
from dyncover_spec.bhi.views import (
    ACCOUNT,
    AT,
    BALANCE,
    BYSTANDER,
    DEPOSIT,
    EDGE_MOVE,
    TURN,
    Account,
    Balance,
    Bystander,
    Deposit,
    EdgeMove,
    Turn,
)
from dyncover_spec.levels.stepwise import Move, falls, rises
from dyncover_spec.statements import statement


def is_active(c: Constants, insertions: int, capacity: int) -> bool:
    """Definition 2.13."""
    return insertions * c.mu >= capacity


def is_passive(c: Constants, node: Account) -> bool:
    return not is_active(c, node.insertions, node.capacity)


def _holds(c: Constants, potential: int, unit: int, weight: int, capacity: int) -> bool:
    """Ψ of an active node. Its fαc* is c/β, and β^ℓ/μ is 1/unit."""
    return potential * c.f * c.epsilon * unit == max(0, capacity - c.beta * weight) * c.coin


@statement("bhi.lemma-2.14", ACCOUNT, given=is_passive)
def passive_node_stays_down(c: Constants, node: Account) -> bool:
    """A node with μκ below its capacity is at level 0."""
    return node.level == 0


@statement("bhi.invariant-2.15", EDGE_MOVE)
def edge_potential(c: Constants, edge: EdgeMove) -> bool:
    """Φ(e) = (1 + ε)(L − ℓ(e)), before a move and after it."""
    rate = c.beta * c.coin
    left = edge.potential - edge.released
    return edge.potential == rate * (c.L - edge.before) and left == rate * (c.L - edge.after)


@statement("bhi.invariant-2.16", ACCOUNT)
def node_potential(c: Constants, node: Account) -> bool:
    """Ψ(v) is β^(ℓ+1) max(0, fαc* − W)/(fμε) for an active node, and βκ/(fε) for a passive one."""
    if is_passive(c, node):
        return node.potential * c.f * c.epsilon == c.beta * node.insertions * c.coin
    return _holds(c, node.potential, node.unit, node.weight, node.capacity)


@statement("bhi.lemma-2.17", DEPOSIT)
def update_deposits_little(c: Constants, deposit: Deposit) -> bool:
    """An insertion or deletion raises B by at most 3L/ε."""
    return deposit.amount <= 3 * c.L * c.coin


@statement("bhi.lemma-2.18", TURN)
def turn_pays_for_itself(c: Constants, turn: Turn) -> bool:
    """An iteration lowers B by at least the number of edges that it moves."""
    return turn.move.moved * c.epsilon * c.coin <= turn.by_node + turn.by_edges + turn.by_others


@statement("bhi.theorem-2.12", BALANCE)
def bank_stays_solvent(c: Constants, bank: Balance) -> bool:
    """After t updates B ≥ 0 and COUNT + B ≤ 3tL/ε."""
    spent = bank.moved * c.epsilon * c.coin
    return bank.potential >= 0 and spent + bank.potential <= 3 * bank.updates * c.L * c.coin


def _rising(c: Constants, turn: Turn) -> bool:
    return rises(c, turn.move)


def _falling(c: Constants, turn: Turn) -> bool:
    return falls(c, turn.move)


@statement("bhi.claim-2.19", EDGE_MOVE, given=lambda c, e: e.rising and e.before <= e.k)
def own_edge_follows(c: Constants, edge: EdgeMove) -> bool:
    """As a node rises from level k, an edge of its own at level k or below goes from k to k + 1."""
    return edge.before == edge.k and edge.after == edge.k + 1


@statement("bhi.claim-2.20", EDGE_MOVE, given=lambda c, e: e.rising and e.before > e.k)
def higher_edge_stays(c: Constants, edge: EdgeMove) -> bool:
    """As a node rises from level k, its edges above k keep their level."""
    return edge.after == edge.before


@statement("bhi.claim-2.21", AT.move, given=rises)
def rise_counts_own_edges(c: Constants, move: Move) -> bool:
    """A rise from level k adds D_v(0, k) to COUNT."""
    return move.moved == move.before.own_edges


@statement("bhi.claim-2.22", TURN, given=_rising)
def riser_releases_nothing(c: Constants, turn: Turn) -> bool:
    """A rise leaves the node's own potential as it was."""
    return turn.by_node == 0


@statement("bhi.claim-2.23", EDGE_MOVE, given=lambda c, edge: edge.rising)
def lifted_edge_releases(c: Constants, edge: EdgeMove) -> bool:
    """In a rise, each edge at the node's level releases 1 + ε, and the others nothing."""
    return edge.released == (c.beta * c.coin if edge.before <= edge.k else 0)


@statement("bhi.claim-2.24", BYSTANDER, given=lambda c, other: other.rising)
def bystander_takes_little(c: Constants, other: Bystander) -> bool:
    """In a rise, another node's potential grows by at most 1/f for each of its lifted edges."""
    return other.released * c.f >= -other.shared * c.coin


@statement("bhi.claim-2.25", TURN, given=_rising)
def bystanders_take_little(c: Constants, turn: Turn) -> bool:
    """In a rise, the other nodes' potentials grow by at most D_v(0, k) in all."""
    return turn.by_others >= -turn.move.before.own_edges * c.coin


@statement("bhi.claim-2.26", EDGE_MOVE, given=lambda c, e: not e.rising and e.before <= e.k)
def own_edge_is_at_level(c: Constants, edge: EdgeMove) -> bool:
    """Before a node falls from level k, its edges at level k or below are at level k."""
    return edge.before == edge.k


@statement("bhi.claim-2.27", AT.move, given=falls)
def faller_has_few_edges(c: Constants, move: Move) -> bool:
    """A node that falls from level k weighs less than c*, and D_v(0, k) ≤ β^k c*/μ."""
    node = move.before
    return node.weight < node.floor and node.own_edges * node.unit <= node.floor


@statement("bhi.claim-2.28", AT.move, given=falls)
def fall_counts_few_edges(c: Constants, move: Move) -> bool:
    """A fall from level k adds at most β^k c*/μ to COUNT."""
    return move.moved * move.before.unit <= move.before.floor


@statement("bhi.claim-2.29", BYSTANDER, given=lambda c, other: not other.rising)
def bystander_takes_nothing(c: Constants, other: Bystander) -> bool:
    """In a fall, no other node's potential grows."""
    return other.released >= 0


@statement("bhi.claim-2.30", EDGE_MOVE, given=lambda c, edge: not edge.rising)
def lowered_edge_takes(c: Constants, edge: EdgeMove) -> bool:
    """In a fall from level k, each edge whose other ends lie below k takes 1 + ε, and no other."""
    return edge.released == (-c.beta * c.coin if edge.held_at < edge.k else 0)


@statement("bhi.claim-2.31", TURN, given=_falling)
def lowered_edges_take(c: Constants, turn: Turn) -> bool:
    """In a fall the edges take (1 + ε) x β^k/μ, where x is the weight of those that follow."""
    return turn.by_edges == -c.beta * turn.move.moved * c.coin


@statement("bhi.claim-2.32", TURN, given=_falling)
def faller_releases(c: Constants, turn: Turn) -> bool:
    """A fall releases (fαc* − x − y) β^(k+1)/(fμε) − max(0, fαc* − βx − y) β^k/(fμε)."""
    node = turn.move.before
    later_weight = node.weight + c.epsilon * turn.move.moved * node.unit
    before = c.beta * (node.capacity - c.beta * node.weight)
    spare = node.capacity - c.beta * later_weight
    after = spare if spare > 0 else 0
    return turn.by_node * c.f * c.epsilon * c.beta * node.unit == (before - after) * c.coin


ACCOUNT.sometimes("node.passive", lambda c, node: is_passive(c, node) and node.insertions > 0)
ACCOUNT.sometimes("node.free", lambda c, node: node.capacity == 0)
