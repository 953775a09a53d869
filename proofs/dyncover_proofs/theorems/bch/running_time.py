"""bch, section 4.5: from the counters to the steps."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bch.counters import counters_are_not_negative
from dyncover_proofs.theorems.bch.hierarchy import Bch, jump
from dyncover_proofs.theorems.common.powers import bernoulli
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.counts import (
    by_the_visits,
    each_turn_is_a_step,
    levels_tried,
    visits,
    weight_by_degree,
)
from dyncover_proofs.theorems.levels.hierarchy import any_node
from dyncover_spec.bch import accounting, running_time
from dyncover_spec.logic.terms import inverse
from dyncover_spec.models.names import k, t
from dyncover_spec.statements import Clause


@proves(
    running_time.rise_takes_f_for_an_edge,
    running_time.fall_takes_f_for_an_edge,
    running_time.level_is_found_quickly,
)
def move_by_move(p: Bch, clause: Clause[Any]) -> Hint:
    return by_the_visits(p)


@lemma
def few_levels_to_an_edge(p: Bch) -> Theorem:
    """From level 0 up, (k + 1) β^-k is at most 1."""
    unit = p.m.unit(k)
    facts = (
        at(bernoulli(p), i=0),
        signs(unit, k, p.c.beta - 2),
        p.needing(running_time.BETA_FROM_2),
    )
    return p.show((k + 1) * unit <= p.c.one, facts, given=k >= 0)


@lemma
def falls_are_short(p: Bch) -> Theorem:
    """A fall from level i passes at most β^(i−1) levels, which is αβ times its share of I^down."""
    m, c, level = p.m, p.c, p.m.level(t, p.mover)
    unit, added, rate = m.unit(level), m.i_down(t + 1) - m.i_down(t), c.alpha * c.beta
    divisor = unit * c.alpha * c.beta**2
    exact = [signs(added - c.one / divisor, divisor), signs(divisor / divisor - 1, c.one)]
    products = [
        signs(unit, c.alpha, c.beta, c.beta),
        signs(rate * added - level, unit, c.beta),
        signs(m.unit(level - 1) - c.beta * unit, level),
    ]
    facts = (p.during(m.fall), at(few_levels_to_an_edge(p), k=level - 1), exact, products)
    paid = p.show(level <= rate * added, facts, given=m.takes(m.fall))
    return p.always(
        m.fallen(t) <= rate * m.i_down(t),
        (paid, any_node(p)),
        start=signs(m.i_down(0), rate),
    )


@lemma
def rises_are_short(p: Bch) -> Theorem:
    """A node that rises to level j has had j/3 edges at least."""
    m, c, target = p.m, p.c, p.m.chosen(k)
    arrivals, unit = m.arrivals(t, p.mover), m.unit(target - 1)
    short = m.weight_at(t, p.mover, target - 1)
    known = (jump(p, rising=True), weight_by_degree(p, target - 1))
    products = [
        signs(arrivals * unit - short, c.beta, c.beta),
        signs(short, c.beta, c.beta - 1),
        signs(short - m.weight(t, p.mover), c.beta, c.beta),
        signs(short, c.beta - 1),
    ]
    heavy = p.show(arrivals * unit * c.beta**2 > c.one, known, products, given=m.takes(m.rise))
    products = [
        signs(arrivals, unit, c.beta, c.beta),
        signs(arrivals - target + 2, unit, c.beta, c.beta),
        signs(m.unit(target - 3) - c.beta**2 * unit, target - 2),
    ]
    facts = (heavy, at(few_levels_to_an_edge(p), k=target - 3), products)
    return p.show(target <= 3 * arrivals, facts, given=m.takes(m.rise))


@proves(running_time.counters_count_the_visits)
def jump_by_jump(p: Bch, clause: Clause[Any]) -> Hint:
    return p.always(p.m.work(t) == p.m.c_up(t) + p.m.c_down(t), visits(p))


@proves(running_time.steps_follow_the_counters)
def edges_and_levels(p: Bch, clause: Clause[Any]) -> Hint:
    m, c, charged = p.m, p.c, p.m.c_up(t) + p.m.c_down(t)
    work = p.clause(running_time.counters_count_the_visits)
    exact = signs(c.f * inverse(c.f) - 1, c.alpha, c.beta, m.i_down(t))
    tried = levels_tried(p, 3, rises_are_short(p))
    return [work, signs(m.work(t) - charged, c.f), exact, tried, falls_are_short(p)]


@lemma
def falls_are_few(p: Bch) -> Theorem:
    """With an ample α, (f + 2αβ) I^down is at most f²β² (1 + 21β) T."""
    m, c = p.m, p.c
    falls, updates, square = m.i_down(t), m.updates(t), c.f**2 * c.beta**2
    bounds = (
        accounting.c_down_is_bounded,
        accounting.i_down_is_bounded,
        accounting.c_up_per_update,
    )
    known = [*map(p.clause, bounds), counters_are_not_negative(p)]
    products = [
        signs(10 * c.f * c.beta**2 * updates - m.c_up(t), c.f),
        signs(c.f * c.beta**2 - 4, c.f, updates),
        signs(c.f - 1, c.beta, c.beta),
        signs(c.beta - 2, c.beta + 2),
    ]
    goal = (4 * falls * (c.alpha - 1) <= 41 * square * updates) & (
        4 * c.f * updates <= square * updates
    )
    scaled = p.show(goal, known, products, p.needing(accounting.AMPLE_ALPHA), given=m.reached(t))
    ratio = p.show(
        41 * (c.f + 2 * c.alpha * c.beta) <= 4 * (1 + 21 * c.beta) * (c.alpha - 1),
        p.needing(accounting.AMPLE_ALPHA),
        bare=True,
    )
    gap = 4 * (1 + 21 * c.beta) * (c.alpha - 1) - 41 * (c.f + 2 * c.alpha * c.beta)
    products = [
        signs(gap, falls),
        signs(41 * square * updates - 4 * falls * (c.alpha - 1), 1 + 21 * c.beta),
    ]
    paid = (c.f + 2 * c.alpha * c.beta) * falls <= square * (1 + 21 * c.beta) * updates
    return p.show(paid & goal, known, scaled, ratio, products, given=m.reached(t))


@proves(running_time.takes_few_steps, running_time.loops_end)
def by_lemmas_4_1_and_4_5(p: Bch, clause: Clause[Any]) -> Hint:
    m, c = p.m, p.c
    lemmas: tuple[Clause[Any], ...] = (
        running_time.steps_follow_the_counters,
        accounting.c_up_per_update,
        accounting.c_down_is_bounded,
    )
    products = [
        signs(10 * c.f * c.beta**2 * m.updates(t) - m.c_up(t), c.f),
        signs(m.i_down(t) - m.c_down(t), c.f),
        signs(c.f * inverse(c.f) - 1, c.alpha, c.beta, m.i_down(t)),
    ]
    return [map(p.clause, lemmas), falls_are_few(p), each_turn_is_a_step(p), products]
