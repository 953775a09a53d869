"""What the residual matching costs, in whatever order it releases, looks and matches.

A node that the update has reached holds a step for each copy that it might still match, the price
of its look, and for each copy that it must release enough to give two more nodes the same.
"""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn import reach
from dyncover_proofs.theorems.bhn.control import BhnTheory
from dyncover_proofs.theorems.bhn.counts import sums_stay
from dyncover_proofs.theorems.bhn.roles import about
from dyncover_proofs.theorems.bhn.stages import NOW, stages
from dyncover_proofs.theorems.bhn.states import role
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes
from dyncover_proofs.theorems.common.powers import many_levels
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.bhn import running_time
from dyncover_spec.logic.terms import Expr, Kind, Term, implies, ite
from dyncover_spec.models.names import e, k, t, u, v
from dyncover_spec.statements import Clause


def _growth(p: BhnTheory) -> Theorem:
    return at(many_levels(p), i=0, k=p.c.K + 1)


@lemma
def few_edges_are_low(p: BhnTheory) -> Theorem:
    """When all is calm a node weighs less than 1, and each low edge at least β^-(K+1)."""
    m, c, edges, unit = p.m, p.c, p.m.low_edges(t, v), p.m.unit(p.c.K + 1)
    given, most = m.reached(t) & m.is_calm(t), running_time.low_edges(c)
    s = stages(p, False)
    waits = about(s.show(s.bereft, NOW.pending != 0), m.node(t, v))
    light = p.show(m.true_weight(t, v) < c.one, role(p, v), waits, s.settled.symbol, given=given)
    weighed = p.sums(edges * unit <= m.true_weight(t, v))
    return p.show(edges <= most, light, weighed, _growth(p), signs(most - edges, unit), given=given)


@proves(running_time.look_is_short)
def by_its_weight(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return [p.during(p.m.look), at(few_edges_are_low(p), v=p.m.chosen(u))]


def _fresh(p: BhnTheory) -> Expr:
    """The most that a node holds if it has nothing to release."""
    return p.c.beta + 1 + running_time.low_edges(p.c)


@lemma
def holding(p: BhnTheory) -> tuple[Term, Theorem]:
    """What a node holds, which is at most `rematching`."""
    m, c, used, price = p.m, p.c, p.m.used_copies(t, v), 1 + 2 * _fresh(p)
    look = ite(m.looked_in(t, v) == m.updates(t), 0, 1 + running_time.low_edges(c))
    whole = ite(m.is_overdrawn(t, v), price * used, 0) + c.beta - used + look
    held = p.name("held", Kind.SAME, [], ite(m.is_reached(t, v), whole, 0))
    goal = (held >= 0) & (held <= ite(m.is_reached(t, v), running_time.rematching(c), 0))
    facts = (reach.copies_are_few(p), _growth(p), signs(used, price), signs(c.beta - used, price))
    bounded = p.show(goal, facts, given=m.reached(t))
    p.sealed.add(held.operator)
    return held, bounded


@lemma
def holdings(p: BhnTheory) -> Term:
    """Of all nodes."""
    return over_nodes(p, "holdings", holding(p)[0])


def _node(p: BhnTheory) -> Hint:
    """What a step of the residual matching does to v."""
    used, price = p.m.used_copies(t, v), 1 + 2 * _fresh(p)
    facts = [holding(p)[0].operator, sums_stay(p), reach.copies_change_at_the_ends(p), _growth(p)]
    facts += [
        at(x(p), t=y)
        for x in (reach.copies_are_few, reach.others_are_not_overdrawn)
        for y in (t, t + 1)
    ]
    facts += [signs(x, price) for x in (used, change(used), change(used) + 1)]
    return [facts, signs(change(used), p.c.gap)]


@lemma
def look_is_paid_for(p: BhnTheory) -> Theorem:
    """By the node that looks."""
    m, node, given = p.m, p.m.chosen(u), p.m.takes(p.m.look)
    most = ite(v == node, -1 - m.low_edges(t, node), 0)
    facts = (p.during(m.look), _node(p), few_edges_are_low(p))
    pays = p.show(change(holding(p)[0]) <= most, facts, given=given)
    goal = change(holdings(p) + m.residual_steps(t)) <= 0
    return p.show(
        goal, termwise(change(holdings(p)) <= 0, node), each(pays), p.during(m.look), given=given
    )


@lemma
def change_is_paid_for(p: BhnTheory) -> Theorem:
    """A match by an end that the update has reached, and a release by an overdrawn end."""
    m, c, edge, held = p.m, p.c, p.m.chosen(e), holding(p)[0]
    more, during = m.chosen(k) - m.copies(t, edge), p.during(m.match_copies)
    tail, head, used = m.tail(edge), m.head(edge), m.used_copies(t, v)
    matches, releases = (m.takes(m.match_copies) & x for x in (more > 0, more < 0))
    products = [signs(change(used) - more, c.gap), signs(more - 1, c.gap)]
    is_payer = m.has(edge, v) & m.is_reached(t, v)
    pays = p.show(change(held) <= ite(is_payer, -1, 0), during, _node(p), products, given=matches)
    payer = ite(m.is_reached(t, tail), tail, head)
    facts: Hint = (
        termwise(change(holdings(p)) <= 0, payer),
        each(pays),
        at(reach.others_cannot_match(p), e=edge),
    )
    matched = p.show(
        change(holdings(p)) <= -1, facts, during, signs(more - 1, c.gap), given=matches
    )

    most = ite(m.has(edge, v), _fresh(p), 0) - ite(
        m.has(edge, v) & m.is_overdrawn(t, v), 1 + 2 * _fresh(p), 0
    )
    pays = p.show(change(held) <= most, during, _node(p), given=releases)
    payer = ite(m.is_overdrawn(t, tail), tail, head)
    facts = [
        termwise(change(holdings(p)) <= _fresh(p) * m.size(edge), payer),
        each(pays),
        _growth(p),
        [at(x, e=edge) for x in p.assumed()],
        signs(m.size(edge) - 2, _fresh(p)),
    ]
    facts += [signs(m.used_copies(t, payer) - m.used_copies(t, end), c.gap) for end in (tail, head)]
    released = p.show(change(holdings(p)) <= -1, facts, during, given=releases)
    goal = change(holdings(p) + m.residual_steps(t)) <= 0
    return p.show(goal, matched, released, during, given=m.takes(m.match_copies))


@lemma
def rematching_is_cheap(p: BhnTheory) -> Theorem:
    """It costs at most `rematching` for each endpoint and each pivot."""
    m, c, (_, bounded), (reached, few) = p.m, p.c, holding(p), reach.few_are_reached(p)
    price, steps, most = running_time.rematching(c), m.residual_steps(t), 2 + m.pivots(t)
    positive = p.show(price > 0, _growth(p), signs(c.beta + 1, _fresh(p)))
    summed = p.sums(holdings(p) <= price * reached, each(bounded), given=m.reached(t))
    within = implies(m.is_calm(t), steps + holdings(p) <= price * most)
    facts = (summed, few, positive, signs(most - reached, price))
    first = p.show(within, facts, given=m.reached(t) & (steps == 0))
    known = (reach.rematching_comes_last(p), look_is_paid_for(p), change_is_paid_for(p))
    invariant = p.invariant(within)
    paid = invariant.close(
        invariant.so_far, known, at(first, t=t + 1), signs(change(m.pivots(t)), price)
    )
    signed = not_negative(p, holdings(p), hints=each(bounded), given=m.reached(t))
    goal = (price > 0) & ((steps <= 0) | (steps <= price * most))
    return p.show(
        goal,
        paid,
        signed,
        positive,
        reach.rematching_comes_last(p),
        given=m.reached(t) & ~m.at_rest(t),
    )
