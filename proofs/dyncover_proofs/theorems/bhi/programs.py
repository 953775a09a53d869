"""bhi's Theorem 2.2 and Lemma 3.1, which are about the linear programs and not the algorithm."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi.levels import Bhi
from dyncover_proofs.theorems.common.counting import handshake, not_negative, one_of, over_nodes
from dyncover_proofs.theorems.common.duality import above_any_matching, both_ways
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.stepwise import some_end
from dyncover_spec.bhi import partition
from dyncover_spec.logic.terms import Kind, ite
from dyncover_spec.models.names import e, t, v
from dyncover_spec.statements import Clause


@proves(partition.any_maximal_is_near_optimum)
def by_its_tight_nodes(p: Bhi, clause: Clause[Any]) -> Hint:
    """The tight nodes and the edges of weight μ make a solution of the dual."""
    m, ours = p.m, p.m.maximal
    given = (ours.factor >= 1) & ours.is_feasible(t) & ours.is_maximal(t)
    size, load, is_tight = ours.size(t), ours.load(t, v), ours.is_tight(t, v)
    cost = over_nodes(p, "tight_cost", ite(is_tight, m.capacity(v), 0))
    full = p.name("full_edges", Kind.SUM, [e], ite(m.live(t, e) & (ours.x(e) >= p.c.mu), 1, 0))
    ends = ours.tight_ends(t, e)
    found = p.show(some_end(p, is_tight), termwise(ends <= 0), given=ends >= 1)
    dual = above_any_matching(
        p, m.rival_matching, is_tight, cost, found, given=given, left_out=full
    )

    loads = over_nodes(p, "loads", load)
    signed = (each(not_negative(p, load, given=given)), each(signs(load, ours.factor)[0]))
    on_nodes = p.sums(cost <= ours.factor * loads, signed, given=given)
    shared = (handshake(p, loads, size, given=given), signs(p.c.f * size - loads, ours.factor))
    return [dual, on_nodes, shared, p.sums(full * p.c.mu <= size, given=given)]


@lemma
def portions_add_up(p: Bhi) -> Theorem:
    """The portions of z(e) have its sign, and there is one for each end."""
    dual, size = p.m.dual, p.m.size(e)
    goal = (dual.portion(e) * size == dual.z(e)) & ((dual.portion(e) >= 0) == (dual.z(e) >= 0))
    exact = p.show(dual.portion(e) * size == dual.z(e), dual.portion, p.assumed(), bare=True)
    return p.show(goal, exact, signs(dual.portion(e), size), p.assumed(), bare=True)


@proves(partition.dual_relaxes_set_cover)
def by_spreading_z(p: Bhi, clause: Clause[Any]) -> Hint:
    """What the ends receive is z in all, and costs at most c_max where it cost μ."""
    m, c, dual, given = p.m, p.c, p.m.dual, p.m.dual.meets_edges(t)
    p.sealed.add(dual.portion)
    portions, received = each(portions_add_up(p), dual.portion(e)), dual.received(t, v)
    signed = not_negative(p, received, dual.on_edges(t), hints=portions, given=given)
    own = each(one_of(p, received, e, portions, given=given), over=v)
    gained = dual.spread_shares(t, e) - dual.shares(e)
    by_ends = termwise(gained >= dual.portion(e) * m.size(e))
    covered = p.show(gained >= dual.z(e), by_ends, own, portions, given=given & m.live(t, e))

    paid, charged, equal = both_ways(p, received, m.size(e))
    in_all = p.sums(paid <= dual.on_edges(t), portions)
    dearer = (each(signed), each(signs(c.dearest - m.capacity(v), received)[0]))
    costs = p.sums(dual.spread_cost(t) <= dual.cost() + c.dearest * charged, dearer, given=given)
    products = (
        signs(dual.on_edges(t) - charged, c.dearest),
        signs(c.mu - c.dearest, dual.on_edges(t)),
    )
    return [signed, covered, equal, in_all, costs, products]
