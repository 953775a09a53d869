"""bk: what a move costs, and the update time, from our three potentials."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bk import excess, shortfall
from dyncover_proofs.theorems.bk.distance import falls_are_few
from dyncover_proofs.theorems.bk.rates import rates, root, root_is_near
from dyncover_proofs.theorems.bk.statements import Bk, riser_stays_heavy
from dyncover_proofs.theorems.common.powers import bernoulli
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.bystanders import goes, is_update, moved
from dyncover_proofs.theorems.levels.counts import (
    amortized,
    by_the_visits,
    each_turn_is_a_step,
    levels_tried,
    visits,
    weight_by_degree,
)
from dyncover_proofs.theorems.levels.hierarchy import arrival
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_only
from dyncover_spec.bk import running_time
from dyncover_spec.logic.terms import inverse
from dyncover_spec.models.names import t
from dyncover_spec.statements import Clause


@proves(running_time.rise_takes_its_own_edges, running_time.fall_takes_its_own_edges)
def move_by_move(p: Bk, clause: Clause[Any]) -> Hint:
    return [by_the_visits(p), one_level_only(p)]


@lemma
def visits_are_few(p: Bk) -> Theorem:
    """Each move lowers b − 1 times the excess, plus the shortfall, by ε for each edge visited."""
    m, c, (worth, *_, values, suit) = p.m, p.c, rates(p)
    epsilon, heavy, light = c.beta - 1, excess.excesses(p), shortfall.shortfalls(p)
    total, own = epsilon * m.work(t) + (worth - 1) * heavy + light, m.node(t, p.mover).own_edges
    counted = [
        a_move(p),
        visits(p),
        suit,
        signs(change(m.work(t)) - own, epsilon),
        signs(own - moved(p), epsilon),
    ]
    released = (excess.rise_releases_its_edges(p), shortfall.rise_passes_on_less(p))
    product = signs(change(heavy) + epsilon * moved(p), worth - 1)
    rise = p.show(change(total) <= 0, counted, released, product, given=goes(p, True))
    released = (excess.fall_passes_on_its_edges(p), shortfall.fall_releases_its_edges(p))
    product = signs(change(heavy) - epsilon * moved(p), worth - 1)
    fall = p.show(change(total) <= 0, counted, released, product, given=goes(p, False))

    at_an_end = excess.deposit_at_an_end(p)
    deposit = 2 * worth * (at_an_end + c.beta)
    facts = (excess.update_adds_little(p), shortfall.update_takes_little_away(p), suit)
    products = [signs(change(heavy) - 2 * at_an_end, worth - 1), signs(epsilon, rates(p).knee)]
    update = p.by_steps(change(total) <= deposit, facts, products, given=is_update(p))
    known = (excess.excess_is_in_order(p), shortfall.shortfall_is_in_order(p), suit)
    empty = (known, signs(at(heavy, t=0), worth - 1), signs(m.work(0), epsilon))
    solvent = amortized(p, total, deposit, rise, fall, update, start=empty)

    most, whole = running_time.visits(c), epsilon * inverse(epsilon) - 1
    products = [
        signs(worth - 8 * root(p), at_an_end + c.beta),
        signs(whole, c.beta * root(p)),
        signs(rates(p).knee - 2 * running_time.half(c), epsilon * root(p)),
    ]
    same = p.show(deposit == epsilon * most, values, products)
    left = most * m.updates(t) - m.work(t)
    products = [
        signs(heavy, worth - 1),
        signs(left, epsilon),
        signs(deposit - epsilon * most, m.updates(t)),
    ]
    return p.show(left >= 0, solvent, known, same, products, given=m.reached(t))


@lemma
def rises_are_short(p: Bk) -> Theorem:
    """A node that rises to level k has had εk edges at least."""
    epsilon, unit, arrivals = p.c.beta - 1, p.m.unit(p.target), p.m.arrivals(t, p.mover)
    weighed = (
        riser_stays_heavy(p),
        arrival(p, p.target),
        weight_by_degree(p, p.target),
        one_level_only(p),
    )
    left = arrivals - p.target * epsilon
    products = [
        signs(left, unit),
        signs(left, inverse(epsilon)),
        signs(inverse(epsilon), epsilon),
        signs(epsilon * inverse(epsilon) - 1, p.target),
    ]
    facts = (weighed, at(bernoulli(p), i=0, k=p.target), products)
    return p.show(p.target <= arrivals * inverse(epsilon), facts, given=goes(p, True))


@proves(running_time.takes_few_steps, running_time.loops_end)
def by_the_potentials(p: Bk, clause: Clause[Any]) -> Hint:
    return steps_are_few(p)


@lemma
def steps_are_few(p: Bk) -> Theorem:
    """The visits, twice the falls, and the levels that the nodes have reached."""
    m, rate = p.m, inverse(p.c.beta - 1)
    tried = levels_tried(p, rate, rises_are_short(p), signs(rate, p.c.beta - 1))
    goal = m.clock(t).steps <= running_time.most_steps(p.c) * m.updates(t)
    steps = p.show(goal, tried, visits_are_few(p), falls_are_few(p), given=m.reached(t))
    return p.together([steps, each_turn_is_a_step(p)])


@proves(running_time.takes_few_steps_in_short, running_time.loops_end_in_short)
def as_the_root_is_small(p: Bk, clause: Clause[Any]) -> Hint:
    c, r, half, epsilon = p.c, root(p), running_time.half(p.c), p.c.beta - 1
    rate, whole = inverse(epsilon), epsilon * inverse(epsilon) - 1
    products = [
        signs(rate, epsilon),
        signs(c.beta**2 - epsilon * r * r, rate),
        signs(whole, r * r),
        signs(r - 1, r),
        signs(r - half * epsilon, rate),
        signs(whole, half),
        signs(1 - epsilon, rate),
    ]
    goal = (r <= c.beta**2 * rate) & (r * r <= c.beta**2 * rate) & (half <= r * rate) & (rate >= 1)
    small = p.show(goal, root_is_near(p), products)
    products = [
        signs(c.beta**2 * rate - r, c.beta, rate),
        signs(c.beta**2 * rate - r * r, rate),
        signs(r * rate - half, r),
        signs(rate - 1, rate),
    ]
    gap = running_time.most_steps_in_short(c) - running_time.most_steps(c)
    below = p.show(gap >= 0, small, root_is_near(p), products)
    return [steps_are_few(p), below, signs(gap, p.m.updates(t))]
