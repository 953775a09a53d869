"""bhi, section 2.7: what one iteration of Figure 2 releases."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi.levels import (
    Bhi,
    passive_node_is_light,
    weight_by_edges,
)
from dyncover_proofs.theorems.bhi.potentials import (
    no_gain,
    psi_drifts,
    psi_is_not_negative,
    psi_without_division,
    scaled,
)
from dyncover_proofs.theorems.common.counting import handshake, not_negative, over_nodes
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels import bystanders
from dyncover_proofs.theorems.levels.bystanders import bystander_weight_follows, goes
from dyncover_proofs.theorems.levels.hierarchy import edge_changes
from dyncover_proofs.theorems.levels.room import spare
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_one_factor, one_level_only
from dyncover_spec.bhi import bank
from dyncover_spec.models.names import e, t, v
from dyncover_spec.statements import Clause


def _edges(p: Bhi) -> Hint:
    return [one_level_only(p), edge_changes(p), p.during(p.m.move)]


@proves(
    bank.edge_potential,
    bank.own_edge_follows,
    bank.higher_edge_stays,
    bank.lifted_edge_releases,
    bank.own_edge_is_at_level,
    bank.lowered_edge_takes,
)
def any_edge(p: Bhi, clause: Clause[Any]) -> Hint:
    return [one_level_only(p), _phi_follows(p), edge_changes(p)]


def _phi_follows(p: Bhi) -> Hint:
    m, rate = p.m, p.c.beta * p.c.coin
    change = m.edge_level(t + 1, e) - m.edge_level(t, e)
    return [each(signs(change - x, rate)[0], over=e) for x in (-1, 0, 1)]


@proves(bank.rise_counts_own_edges, bank.faller_has_few_edges, bank.fall_counts_few_edges)
def by_the_edges_that_follow(p: Bhi, clause: Clause[Any]) -> Hint:
    return a_move(p)


@lemma
def edges_release(p: Bhi) -> Theorem:
    """Each edge that moves releases 1 + ε in a rise, and takes as much in a fall."""
    m, amount = p.m, p.c.beta * bystanders.moved(p) * p.c.coin
    released, hints = m.in_edges(t) - m.in_edges(t + 1), (_edges(p), _phi_follows(p))
    rise = p.sums(released == amount, hints, given=goes(p, up=True))
    return p.together([rise, p.sums(released == -amount, hints, given=goes(p, up=False))])


@proves(bank.lowered_edges_take)
def edge_by_edge(p: Bhi, clause: Clause[Any]) -> Hint:
    return [edges_release(p), one_level_only(p)]


@lemma
def mover_is_active(p: Bhi) -> Theorem:
    """The node that moves is active, before and after."""
    m, mover = p.m, p.mover
    edges = m.priced_edges(t, v)
    products = [*signs(m.insertions(t, v) - edges, p.c.mu), *signs(edges, m.unit(0) - p.c.mu)]
    facts = [at(x, v=mover, k=0) for x in (passive_node_is_light(p), weight_by_edges(p), *products)]
    goal = m.is_active(t, mover) & m.is_active(t + 1, mover)
    return p.show(goal, p.during(m.move), facts, given=m.takes(m.move))


@proves(bank.riser_releases_nothing)
def heavy_before_and_after(p: Bhi, clause: Clause[Any]) -> Hint:
    empty = [at(psi_is_not_negative(p), t=x, v=p.mover) for x in (t, t + 1)]
    heavy = (one_level_one_factor(p), signs(p.m.weight(t, p.mover), p.c.epsilon))
    return [p.during(p.m.move), mover_is_active(p), empty, heavy]


@lemma
def faller_has_room(p: Bhi) -> Theorem:
    """A node that falls has so much to spare: c − βW ≥ βf(1 + 2ε) times what follows it."""
    c, node = p.c, p.m.node(t, p.mover)
    rate, follows = c.beta * c.f * (1 + 2 * c.epsilon), bystanders.moved(p) * node.unit
    is_light = (follows >= 0) & (follows <= node.weight) & (node.weight < node.floor)
    light = p.show(is_light, a_move(p), given=goes(p, up=False))
    products = [signs(node.floor - follows, c.beta, c.f, 1 + 2 * c.epsilon)]
    products += [signs(node.floor - node.weight, c.beta), signs(node.floor, c.beta, c.f, c.epsilon)]
    products += [signs(follows, c.beta, c.f, 1 + 2 * c.epsilon)]
    goal = (node.capacity - c.beta * node.weight >= rate * follows) & (rate * follows >= 0)
    return p.show(goal & (follows >= 0), light, products, given=goes(p, up=False))


@proves(bank.faller_releases)
def by_psi_at_both_levels(p: Bhi, clause: Clause[Any]) -> Hint:
    m, c, mover, node = p.m, p.c, p.mover, p.m.node(t, p.mover)
    gap = m.weight(t + 1, mover) - node.weight - c.epsilon * bystanders.moved(p) * node.unit
    gained = p.show(gap == 0, a_move(p), given=goes(p, up=False))
    values = [at(psi_without_division(p), t=x, v=mover) for x in (t, t + 1)]
    lower = m.unit(m.level(t + 1, mover))
    products = [signs(scaled(p, t, mover) * node.unit - spare(p, t, mover) * c.coin, c.beta)]
    products += [signs(lower - c.beta * node.unit, scaled(p, t + 1, mover))]
    products += [signs(gap, c.beta, c.coin)]
    products += [signs(node.capacity - c.beta * node.weight, c.coin, c.beta)]
    return [one_level_only(p), mover_is_active(p), faller_has_room(p), gained, values, products]


@proves(bank.bystander_takes_little)
def each_edge_lightens_by_little(p: Bhi, clause: Clause[Any]) -> Hint:
    """The other ends of a lifted edge lie no higher than it, so each loses ε/β units at most."""
    m, c, shared = p.m, p.c, p.m.shared(t, p.mover, p.target, v)
    closer = signs(m.unit(m.level(t, v)) - m.unit(m.level(t, p.mover)), c.epsilon, shared)
    loses = (bystander_weight_follows(p, True), closer)
    room = m.released(t, v) * c.f + shared * c.coin
    drift = (at(psi_drifts(p), many=shared * c.epsilon), signs(room, c.epsilon))
    return [p.during(m.move), loses, drift, not_negative(p, shared), signs(shared, c.epsilon)]


@proves(bank.bystander_takes_nothing)
def no_edge_lightens(p: Bhi, clause: Clause[Any]) -> Hint:
    return [p.during(p.m.move), bystander_weight_follows(p, False), no_gain(p)]


@proves(bank.bystanders_take_little)
def f_ends_for_each_edge(p: Bhi, clause: Clause[Any]) -> Hint:
    m, c, shared = p.m, p.c, p.m.shared(t, p.mover, p.target, v)
    in_all, released = over_nodes(p, "shared_in_all", shared), m.in_nodes(t) - m.in_nodes(t + 1)
    by_others, moved = released - m.released(t, p.mover), bystanders.moved(p)
    each_takes = each(p.clause(bank.bystander_takes_little))
    own = (at(not_negative(p, shared), v=p.mover), signs(at(shared, v=p.mover), c.coin))
    goal = by_others * c.f >= -in_all * c.coin
    summed = p.sums(goal, each_takes, own, apart_from=p.mover, given=goes(p, up=True))
    products = [signs(c.f * moved - in_all, c.coin), signs(by_others + moved * c.coin, c.f)]
    return [a_move(p), summed, handshake(p, in_all, moved), products]


@lemma
def faller_pays(p: Bhi) -> Theorem:
    """A node that falls releases at least 1 + 2ε for each edge that follows it."""
    m, c, node, moved = p.m, p.c, p.m.node(t, p.mover), bystanders.moved(p)
    released, left = m.released(t, p.mover), node.capacity - c.beta * node.weight
    follows, factors = moved * node.unit, (c.f, c.epsilon, c.beta, node.unit)
    known = (one_level_only(p), faller_has_room(p))
    products = [signs(follows, c.beta, c.epsilon, c.coin), signs(left, c.coin)]
    least = p.show(
        released * c.f * c.epsilon * c.beta * node.unit >= left * c.epsilon * c.coin,
        (known, p.clause(bank.faller_releases), products),
        given=goes(p, up=False),
    )
    surplus = released - (1 + 2 * c.epsilon) * moved * c.coin
    room = left - c.beta * c.f * (1 + 2 * c.epsilon) * follows
    products = [signs(surplus, *factors), signs(room, c.epsilon, c.coin)]
    return p.show(surplus >= 0, known, least, products, given=goes(p, up=False))


@proves(bank.turn_pays_for_itself)
def by_the_claims(p: Bhi, clause: Clause[Any]) -> Hint:
    m = p.m
    by_others = m.in_nodes(t) - m.in_nodes(t + 1) - m.released(t, p.mover)
    none_takes = each(p.clause(bank.bystander_takes_nothing))
    fall = p.sums(by_others >= 0, none_takes, apart_from=p.mover, given=goes(p, up=False))
    rise = [p.clause(x) for x in (bank.riser_releases_nothing, bank.bystanders_take_little)]
    rise += [p.clause(bank.rise_counts_own_edges)]
    return [one_level_only(p), edges_release(p), fall, faller_pays(p), rise]
