"""bhi, sections 2.5 to 2.7: the bank account."""

from typing import Any

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhi.partition import assume_enough_levels, constants
from dyncover_proofs.theorems.levels.ladder import POWERS
from dyncover_proofs.theorems.levels.stepwise import any_move, any_node
from dyncover_spec.bhi import bank, partition, views
from dyncover_spec.bhi.parameters import Constants
from dyncover_spec.levels.stepwise import Move, Node
from dyncover_spec.statements import Clause

_ADDS_UP = "what the edges, or the other nodes, release is the sum of what each releases"


def _account(w: World, c: Constants, node: Node, name: str, insertions: Any) -> views.Account:
    account = views.Account(
        node.level, node.unit, node.weight, node.capacity, insertions, w.real(name)
    )
    w.take(bank.node_potential, c, lambda: account, key=True)
    return account


def _legal_move(w: World, c: Constants, rising: bool) -> Move:
    move = any_move(w, c, rising)
    w.take(partition.moves_one_level, c, lambda: move, key=True)
    return move


@obligation(
    bank.passive_node_stays_down, trusts=("a node has at most κ edges, of weight at most μ",)
)
def never_up_dirty(w: World) -> None:
    """A passive node is not up-dirty, so it never leaves level 0."""
    c, insertions = constants(w), w.count("insertions")
    node = any_node(w, c)
    w.cite(partition.moves_one_level)
    w.assume(lambda: node.weight <= insertions * c.mu)
    w.rely(lambda: not bank.is_active(c, insertions, node.capacity))
    w.show(lambda: not partition.is_up_dirty(node))


def _register_edge(clause: Clause[views.EdgeMove], rising: bool) -> None:
    @obligation(clause, name="any-edge")
    def argue(w: World) -> None:
        c = constants(w)
        edge = views.EdgeMove(rising, *map(w.real, views.EdgeMove._fields[1:]))
        w.assume(lambda: edge.held_at == edge.k or abs(edge.held_at - edge.k) >= 1)
        w.rely(
            lambda: edge.before == max(edge.k, edge.held_at),
            lambda: edge.after == max(edge.k + (1 if rising else -1), edge.held_at),
        )
        w.take(bank.edge_potential, c, lambda: edge)
        w.conclude(clause, c, lambda: edge)


def _register_move(clause: Clause[Move], rising: bool) -> None:
    @obligation(clause, name="any-move", trusts=(POWERS,))
    def argue(w: World) -> None:
        c = constants(w)
        move = _legal_move(w, c, rising)
        w.conclude(clause, c, lambda: move)


def _register_mover(clause: Clause[views.Turn], rising: bool) -> None:
    @obligation(clause, name="any-move", trusts=(POWERS,))
    def argue(w: World) -> None:
        c, insertions = constants(w), w.count("insertions")
        move = _legal_move(w, c, rising)
        w.cite(bank.passive_node_stays_down)
        w.assume(lambda: bank.is_active(c, insertions, move.before.capacity))
        before = _account(w, c, move.before, "potential_before", insertions)
        after = _account(w, c, move.after, "potential_after", insertions)
        w.conclude(clause, c, lambda: views.Turn(move, before.potential - after.potential, 0, 0))


def _register_bystander(clause: Clause[views.Bystander], rising: bool) -> None:
    @obligation(clause, name="any-other-node", trusts=(POWERS,))
    def argue(w: World) -> None:
        c, insertions, shared = constants(w), w.count("insertions"), w.count("shared")
        node, lighter = any_node(w, c, unit=1), w.real("lighter_weight_of_an_edge")
        w.assume(lambda: 0 < lighter * c.beta <= node.unit)  # it lies no higher than the edges do
        change = shared * c.epsilon * lighter
        later = node._replace(weight=node.weight - change if rising else node.weight + change)
        before = _account(w, c, node, "potential_before", insertions)
        after = _account(w, c, later, "potential_after", insertions)
        w.conclude(
            clause, c, lambda: views.Bystander(rising, shared, before.potential - after.potential)
        )


def _any_turn(w: World, c: Constants, rising: bool) -> views.Turn:
    return views.Turn(_legal_move(w, c, rising), *map(w.real, views.Turn._fields[1:]))


@obligation(bank.bystanders_take_little, trusts=(_ADDS_UP, "an edge has at most f ends"))
def all_bystanders(w: World) -> None:
    c, shared = constants(w), w.count("shared_in_all")
    turn = _any_turn(w, c, rising=True)
    w.assume(lambda: shared <= c.f * turn.move.moved)
    # The bound is linear, so it holds of the sums if it holds of each.
    w.take(
        bank.bystander_takes_little,
        c,
        lambda: views.Bystander(True, shared, turn.by_others),
        key=True,
    )
    w.conclude(bank.bystanders_take_little, c, lambda: turn)


def _edges_release(w: World, c: Constants, turn: views.Turn, rising: bool) -> None:
    each, clause = (
        w.real("each_releases"),
        bank.lifted_edge_releases if rising else bank.lowered_edge_takes,
    )
    w.take(
        clause, c, lambda: views.EdgeMove(rising, 1, 0, 1, 2 if rising else 0, 0, each), key=True
    )
    w.assume(lambda: turn.by_edges == turn.move.moved * each)


@obligation(bank.lowered_edges_take, trusts=(_ADDS_UP,))
def all_edges(w: World) -> None:
    c = constants(w)
    turn = _any_turn(w, c, rising=False)
    _edges_release(w, c, turn, rising=False)
    w.conclude(bank.lowered_edges_take, c, lambda: turn)


@obligation(bank.turn_pays_for_itself, trusts=(_ADDS_UP,))
def rise(w: World) -> None:
    c = constants(w)
    turn = _any_turn(w, c, rising=True)
    _edges_release(w, c, turn, rising=True)
    w.take(bank.riser_releases_nothing, c, lambda: turn)
    w.take(bank.bystanders_take_little, c, lambda: turn)
    w.conclude(bank.turn_pays_for_itself, c, lambda: turn)


@obligation(bank.turn_pays_for_itself, trusts=(_ADDS_UP,))
def fall(w: World) -> None:
    c = constants(w)
    turn = _any_turn(w, c, rising=False)
    w.take(bank.bystander_takes_nothing, c, lambda: views.Bystander(False, 0, turn.by_others))
    w.take(bank.lowered_edges_take, c, lambda: turn)
    w.take(bank.faller_releases, c, lambda: turn, key=True)
    w.conclude(bank.turn_pays_for_itself, c, lambda: turn)


def _register_endpoint(inserted: bool) -> None:
    @obligation(
        bank.update_deposits_little,
        name=f"one-end.{'insertion' if inserted else 'deletion'}",
        says="The potential of one end grows by at most β/(fε).",
    )
    def argue(w: World) -> None:
        c, insertions, weight = constants(w), w.count("insertions"), w.real("edge_weight")
        node = any_node(w, c, unit=1)
        w.cite(bank.passive_node_stays_down)
        w.assume(
            lambda: 0 < weight <= node.unit,
            lambda: bank.is_active(c, insertions, node.capacity) or node.unit == c.mu,
        )
        later = node._replace(weight=node.weight + (weight if inserted else -weight))
        before = _account(w, c, node, "potential_before", insertions)
        after = _account(w, c, later, "potential_after", insertions + inserted)
        w.show(lambda: (after.potential - before.potential) * c.f * c.epsilon <= c.beta)


@obligation(bank.update_deposits_little, trusts=(_ADDS_UP, "an edge has at most f ends"))
def whole_update(w: World) -> None:
    """The edge takes at most (1 + ε)L, and its ends β/ε between them."""
    c, by_edge, by_ends = constants(w), w.real("by_edge"), w.real("by_ends")
    assume_enough_levels(w, c)
    w.cite(bank.edge_potential)
    w.assume(lambda: c.L >= 0 and by_edge <= c.beta * c.L and by_ends * c.epsilon <= c.beta)
    w.conclude(bank.update_deposits_little, c, lambda: views.Deposit(by_edge + by_ends))


@obligation(
    bank.bank_stays_solvent, trusts=("Φ and Ψ are never negative while levels are at most L",)
)
def any_run(w: World) -> None:
    """An update, and an iteration, each keep the account solvent."""
    c, amount = constants(w), w.real("deposit")
    old = views.Balance(w.count("updates"), w.count("count"), w.real("potential"))
    turn = _any_turn(w, c, rising=True)
    released = turn.by_node + turn.by_edges + turn.by_others
    deposited = views.Balance(old.updates + 1, old.moved, old.potential + amount)
    paid = views.Balance(old.updates, old.moved + turn.move.moved, old.potential - released)
    w.cite(partition.level_in_range)
    w.assume(lambda: bank.bank_stays_solvent(c, old) and deposited.potential >= 0 <= paid.potential)
    w.take(bank.update_deposits_little, c, lambda: views.Deposit(amount), key=True)
    w.take(bank.turn_pays_for_itself, c, lambda: turn, key=True)
    w.conclude(bank.bank_stays_solvent, c, lambda: deposited)
    w.conclude(bank.bank_stays_solvent, c, lambda: paid)


for _clause in (bank.own_edge_follows, bank.higher_edge_stays, bank.lifted_edge_releases):
    _register_edge(_clause, rising=True)
for _clause in (bank.own_edge_is_at_level, bank.lowered_edge_takes):
    _register_edge(_clause, rising=False)
_register_move(bank.rise_counts_own_edges, rising=True)
_register_move(bank.faller_has_few_edges, rising=False)
_register_move(bank.fall_counts_few_edges, rising=False)
_register_mover(bank.riser_releases_nothing, rising=True)
_register_mover(bank.faller_releases, rising=False)
_register_bystander(bank.bystander_takes_little, rising=True)
_register_bystander(bank.bystander_takes_nothing, rising=False)
_register_endpoint(inserted=True)
_register_endpoint(inserted=False)
