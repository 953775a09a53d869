"""The nodes that an update has reached: they are few, and the others are as they were at rest."""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, all_at, at, change, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bhn.control import FIXING, BhnTheory, calls_are_in_order, two_ends
from dyncover_proofs.theorems.bhn.counts import (
    sums_change_by_one_edge,
    sums_stay,
)
from dyncover_proofs.theorems.bhn.residual import (
    copies_are_not_negative,
    load_is_not_negative,
    matching_is_maximal,
)
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes, summand
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.bhn.model.updates import STATUS_IS_DUE, Phase
from dyncover_spec.logic.terms import Expr, conjunction, implies, ite
from dyncover_spec.models.names import e, k, t, u, v


@lemma
def actors_are_reached(p: BhnTheory) -> Theorem:
    """So is every node that is dirty, or that one of the model's pointers is about."""
    m = p.m
    is_probing = m.is_in(t, Phase.MOVED, Phase.PROBED)
    formula = conjunction(
        m.reached_in(t, v) <= m.updates(t),
        implies(m.dirty(t, v), m.is_reached(t, v) & ~m.at_rest(t)),
        implies(~m.at_rest(t), m.is_reached(t, m.first(t)) & m.is_reached(t, m.blind(t))),
        implies(m.is_in(t, *FIXING), m.is_reached(t, m.fixer(t))),
        implies(is_probing, m.is_reached(t, m.neighbour(t))),
        implies(m.is_in(t, *STATUS_IS_DUE), m.is_reached(t, m.focus(t))),
    )
    invariant = p.invariant(formula)
    return invariant.close(invariant.so_far, at(invariant.so_far, v=m.chosen(u)))


@lemma
def copies_change_at_the_ends(p: BhnTheory) -> Theorem:
    """A step changes a node's used copies by what its own edge adds."""
    used, edge = p.m.used_copies(t, v), p.m.chosen(e)
    own = at(change(summand(used, e)), e=edge)
    return p.by_steps(change(used) == own, termwise(change(used) == 0, apart_from=edge))


@lemma
def copies_are_few(p: BhnTheory) -> Theorem:
    """A node uses between 0 and β copies."""
    m, c, used, edge = p.m, p.c, p.m.used_copies(t, v), p.m.chosen(e)
    more = m.chosen(k) - m.copies(t, edge)
    facts = (copies_change_at_the_ends(p), at(copies_are_not_negative(p), e=edge))
    matched = [load_is_not_negative(p), signs(c.beta - used - more, c.gap), two_ends(p)]
    matched += [signs(used - m.used_copies(t, end(edge)), c.gap) for end in (m.tail, m.head)]
    few = p.always(
        used <= c.beta,
        facts,
        start=termwise(m.used_copies(0, v) <= 0),
        cases={m.match_copies: matched},
    )
    return p.together(
        [few, not_negative(p, used, hints=each(copies_are_not_negative(p)), given=m.reached(t))]
    )


@lemma
def others_keep_their_load(p: BhnTheory) -> Theorem:
    """A node that the update has not reached can only use up more of its spare copies."""
    m, used = p.m, p.m.used_copies(t, v)
    stays = (change(m.true_weight(t, v)) == 0) & (change(m.level(t, v)) == 0)
    goal = stays & ite(m.takes(m.match_copies), change(used) >= 0, change(used) == 0)
    goal &= m.at_rest(t) | ~m.is_reached(t, v)
    facts = (sums_change_by_one_edge(p), sums_stay(p), copies_change_at_the_ends(p))
    known = (actors_are_reached(p), calls_are_in_order(p), two_ends(p))
    return p.by_steps(goal, facts, known, given=~m.is_reached(t + 1, v))


def _others(p: BhnTheory, node: Expr) -> Hint:
    used = p.m.used_copies(t, v)
    return all_at([others_keep_their_load(p), signs(change(used), p.c.gap)], v=node)


@lemma
def others_are_not_overdrawn(p: BhnTheory) -> Theorem:
    """Only a node that the update has reached uses more copies than it has."""
    m, edge = p.m, p.m.chosen(e)
    more = m.chosen(k) - m.copies(t, edge)
    invariant = p.invariant(implies(~m.is_reached(t, v), ~m.is_overdrawn(t, v)))
    used = m.used_copies(t, v)
    matched = [copies_change_at_the_ends(p), signs(change(used) - more, p.c.gap), two_ends(p)]
    matched += [signs(used - m.used_copies(t, end(edge)), p.c.gap) for end in (m.tail, m.head)]
    at_rest = (matching_is_maximal(p), m.copies_suffice)
    cases = {m.match_copies: matched, (m.insert, m.delete): at_rest}
    return invariant.close(invariant.so_far, _others(p, v), cases=cases)


@lemma
def others_cannot_match(p: BhnTheory) -> Theorem:
    """An edge that could take another copy has an end that the update has reached."""
    m, ends = p.m, (p.m.tail(e), p.m.head(e))
    is_apart = conjunction(*(~m.is_reached(t, end) for end in ends))
    invariant = p.invariant(implies(is_apart, ~m.can_match(t, e, 1)))
    at_rest = {(m.insert, m.delete): (matching_is_maximal(p), m.is_maximal)}
    return invariant.close(invariant.so_far, [_others(p, end) for end in ends], cases=at_rest)


def is_rematching(p: BhnTheory) -> Expr:
    return p.m.takes(p.m.match_copies, p.m.look)


@lemma
def rematching_comes_last(p: BhnTheory) -> Theorem:
    """Once the residual matching has taken a step, only it and the end of the update follow."""
    m, steps = p.m, p.m.residual_steps(t)
    counted = not_negative(p, m.low_edges(t, m.chosen(u)))
    formula = (steps == 0) | m.is_calm(t) | m.at_rest(t)
    last = p.always(formula & (steps >= m.residual_turns(t)) & (steps >= 0), counted)
    goal = ite(
        is_rematching(p),
        m.is_calm(t) & (m.residual_steps(t + 1) > 0) & (change(m.pivots(t)) == 0),
        (m.residual_steps(t + 1) == 0) | m.at_rest(t + 1),
    )
    return p.together([last, p.by_steps(goal, last, counted)])


@lemma
def few_are_reached(p: BhnTheory) -> tuple[Expr, Theorem]:
    """Before that: the two endpoints, and a node for each pivot."""
    m, edge = p.m, p.m.chosen(e)
    reached = over_nodes(p, "reached_nodes", ite(m.is_reached(t, v), 1, 0))
    most = 2 + m.pivots(t) + m.is_in(t, Phase.MOVED)
    formula = implies((m.residual_steps(t) == 0) & ~m.at_rest(t), reached <= most)
    begun = [termwise(at(reached, t=t + 1) <= m.size(edge)), each(actors_are_reached(p))]
    begun += [at(x, e=edge) for x in p.assumed()]
    grows = termwise(change(reached) <= 0, apart_from=m.far_end(edge, m.fixer(t)))
    cases = {(m.insert, m.delete): begun}
    return reached, p.always(formula, grows, rematching_comes_last(p), cases=cases)
