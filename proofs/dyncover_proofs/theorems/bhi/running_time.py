"""bhi: the update time, with the turns that move no edge."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi.idling import falls_by_visits
from dyncover_proofs.theorems.bhi.levels import Bhi, rates_are_in_order
from dyncover_proofs.theorems.common.powers import per, per_level
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.bystanders import Theory
from dyncover_proofs.theorems.levels.running_time import (
    Rates,
    steps_by_visits_and_falls,
    steps_within,
    suit,
    visits_and_falls,
)
from dyncover_spec.bhi import running_time
from dyncover_spec.logic.terms import Expr, inverse
from dyncover_spec.logic.tracing import traced
from dyncover_spec.models.names import v
from dyncover_spec.statements import Clause


def rates_for(p: Theory, fall: Expr, *is_small: Hint) -> tuple[Rates, Theorem]:
    """Room is worth 1/(εf). The hints show that no node's floor is below `fall` times μ."""
    c, floor = p.c, p.m.floor(v)
    each_level, each_end = 1 / c.epsilon, inverse(c.f)
    rates = Rates(each_level * each_end, fall, traced(running_time.visits, c))
    worth = p.show(
        (rates.room > 0) & (rates.room * c.f == each_level) & (each_level > 0), bare=True
    )
    small = p.show((p.m.capacity(v) == 0) | (fall * c.mu <= floor), is_small)
    products = [signs(floor - fall * c.mu, per(p, 0)), signs(per(p, 0) * p.m.unit(0) - 1, fall)]
    shares, whole = rates.room * c.f - each_level, c.epsilon * each_level - 1
    products += [signs(shares, x) for x in (c.epsilon, c.epsilon**2, p.m.top, c.epsilon * p.m.top)]
    products += [
        signs(whole, x) for x in (c.epsilon, each_level, c.beta * each_level, p.m.top * c.beta)
    ]
    products += [
        signs(whole, p.m.top),
        signs(rates.room, c.beta),
        signs(rates.room, p.m.top, c.epsilon),
        signs(c.f - 1, c.epsilon, c.beta),
        signs(c.epsilon, c.beta),
    ]
    facts = (worth, small, at(per_level(p), k=0), products)
    return rates, p.show(suit(p, rates), facts)


@lemma
def steps_at_like_costs(p: Bhi) -> Hint:
    """A fall pays for itself 1/(8fαβ) times."""
    c, floor, fall = p.c, p.m.floor(v), inverse(8 * p.c.slack)
    whole = fall * 8 * c.slack - 1
    products = [signs(8 * floor * c.slack - c.mu, fall), signs(whole, floor), signs(fall, c.slack)]
    needs = (p.needing(running_time.LIKE_COSTS), rates_are_in_order(p))
    rates, suited = rates_for(p, fall, needs, products)
    products += [
        signs(c.alpha, c.beta),
        signs(c.alpha * c.f * c.beta - c.slack, fall),
        signs(fall, c.f),
    ]
    return steps_within(
        p, rates, suited, 1 + 16 * c.alpha * c.beta, rates_are_in_order(p), products
    )


@proves(running_time.takes_few_steps, running_time.loops_end)
def by_the_room(p: Bhi, clause: Clause[Any]) -> Hint:
    return steps_at_like_costs(p)


@lemma
def visits_are_few(p: Bhi) -> Theorem:
    """Whatever the costs."""
    return visits_and_falls(p, *rates_for(p, 0))


@proves(running_time.takes_few_steps_at_any_costs, running_time.loops_end_at_any_costs)
def by_the_idle_levels(p: Bhi, clause: Clause[Any]) -> Hint:
    return [visits_are_few(p), falls_by_visits(p), steps_by_visits_and_falls(p)]
