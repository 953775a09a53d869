"""bch, section 4: how one node's weight drifts over an epoch and over a phase."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, scale, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bch.hierarchy import Bch
from dyncover_proofs.theorems.common.counting import one_of
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import (
    arrival,
    edge_changes,
    edge_lies_at_its_highest_node,
    one_stop,
    profile,
    two_stops,
    weight_by_level,
)
from dyncover_spec.bch import accounting, invariants, jumps
from dyncover_spec.logic.terms import Expr, conjunction, implies, ite
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import e, k, t, v
from dyncover_spec.statements import Clause


def _jumps(p: Bch) -> Expr:
    """The node v is the one that jumps at t."""
    return p.m.takes(*p.moves) & (v == p.mover)


@lemma
def one_cause_one_unit(p: Bch, gaining: bool) -> Theorem:
    """At a level k from the node's own up, each cause changes W_{v→k} by at most β^-k."""
    m = p.m
    change = m.weight_at(t + 1, v, k) - m.weight_at(t, v, k)
    tally = m.all_gains if gaining else m.all_losses
    goal = (change if gaining else -change) <= (tally(t + 1, v) - tally(t, v)) * m.unit(k)
    stays = ~_jumps(p) & (k >= m.level(t, v))
    in_units = scale([], for_counts=[m.unit(k)])
    return p.by_steps(goal, termwise(goal), edge_changes(p), in_units, given=stays)


@lemma
def causes_add_up(p: Bch) -> Theorem:
    """The causes on a node's edges never get fewer, and its jump adds one for each edge moved."""
    m, parts = p.m, []
    for tally, step in ((m.all_gains, m.fall), (m.all_losses, m.rise)):
        added, moved = tally(t + 1, v) - tally(t, v), m.moved(t, v, m.chosen(k))
        goal = (added >= 0) & implies(_jumps(p), added == ite(m.takes(step), moved, 0))
        parts.append(p.by_steps(goal, termwise(added == 0), termwise(added == moved)))
    return p.together(parts)


@lemma
def tallies_are_in_order(p: Bch) -> Theorem:
    """No tally is negative, and a node that has risen in its phase is above level 0."""
    m = p.m
    tallies = (m.reasons_to_rise(t, v), m.reasons_to_fall(t, v), m.rises(t, v), m.level(t, v))
    is_fresh = ite(m.rises(t, v) == 0, m.charges(t, v) == 0, m.level(t, v) > 0)
    start = termwise((m.all_gains(0, v) == 0) & (m.all_losses(0, v) == 0))
    return p.always(
        conjunction(*(x >= 0 for x in tallies), is_fresh), causes_add_up(p), start=start
    )


@lemma
def epoch_began_heavy(p: Bch) -> Theorem:
    """Above level 0 a node weighs over 1/β², less a unit for each cause in its epoch."""
    m, c, level = p.m, p.c, p.m.level(t, v)
    start = m.weight(t, v) + m.reasons_to_fall(t, v) * m.unit(level)
    invariant = p.invariant(implies(level > 0, start * c.beta**2 > c.one))
    weighed = [at(weight_by_level(p), t=x) for x in (t, t + 1)]
    drift = p.by_steps(
        (at(start, t=t + 1) >= start) & (m.level(t + 1, v) == level),
        (weighed, at(one_cause_one_unit(p, False), k=level)),
        given=~_jumps(p),
    )
    landed = [p.clause(jumps.lands_super_clean), p.clause(jumps.rises_with_slack)]
    anew = signs(m.reasons_to_fall(t + 1, v), m.unit(m.level(t + 1, v)), c.beta, c.beta)
    products = (anew, signs(at(start, t=t + 1) - start, c.beta, c.beta))
    return invariant.close(invariant.so_far, drift, landed, causes_add_up(p), products)


@proves(accounting.epoch_pays_for_its_fall)
def from_heavy_to_light(p: Bch, clause: Clause[Any]) -> Hint:
    return [p.during(p.m.fall), at(epoch_began_heavy(p), v=p.mover)]


def _began_light(p: Bch, weight: Expr, level: Expr, is_first: Expr) -> Expr:
    """What a Super-Clean node weighs at its own level, or at any higher one."""
    c = p.c
    at_own = ite(level == 0, weight * c.beta**2 <= c.one, weight * c.beta <= c.one)
    return ite(is_first, at_own, weight * c.beta**3 <= (2 * c.beta - 1) * c.one)


@lemma
def phase_began_light(p: Bch) -> Theorem:
    """At a level k from its own up, a node weighs what a Super-Clean one would, plus its causes."""
    m, level = p.m, p.m.level(t, v)
    start = m.weight_at(t, v, k) - m.reasons_to_rise(t, v) * m.unit(k)
    is_first = (m.rises(t, v) == 0) & (k == level)
    formula = implies(k >= level, _began_light(p, start, level, is_first))
    invariant = p.invariant(formula)
    known = (invariant.so_far, tallies_are_in_order(p))

    is_clean = holds(invariants.is_super_clean, p.c, m.node(t, v))
    weighed = (weight_by_level(p), at(two_stops(p), i=level, j=k), at(one_stop(p), k=level))
    fresh = p.show(
        _began_light(p, m.weight_at(t, v, k), level, k == level),
        weighed,
        given=m.reached(t) & is_clean & (k >= level),
    )
    drift = p.by_steps(
        at(start, t=t + 1) <= start, one_cause_one_unit(p, True), given=~_jumps(p) & (k >= level)
    )
    own = (arrival(p, k), causes_add_up(p))
    fallen = (causes_add_up(p), at(fresh, t=t + 1), p.clause(jumps.lands_super_clean))
    empty = termwise((m.weight_at(0, v, k) == 0) & (m.all_gains(0, v) == 0))
    cube = [p.c.beta] * 3
    anew = signs(m.reasons_to_rise(t + 1, v), m.unit(k), *cube)
    products = (anew, signs(start - at(start, t=t + 1), *cube))
    return invariant.close(known, drift, products, start=empty, cases={m.rise: own, m.fall: fallen})


@lemma
def charges_grow_geometrically(p: Bch) -> Theorem:
    """The charges of a phase's rises up to level i add up to at most β^i/(β − 1)."""
    m, c = p.m, p.c
    charges = m.charges(t, v)
    formula = (charges >= 0) & (charges * m.unit(m.level(t, v)) * (c.beta - 1) <= c.one)
    old, new = (m.unit(m.level(time, v)) for time in (t, t + 1))
    added = m.own_edges(t, v, m.chosen(k) - 1)
    shrinks = (old >= c.beta * new) & (added >= 0) & (added * new * c.beta <= c.one)
    grown = (charges + added) * new * (c.beta - 1) <= c.one
    grows = p.show(grown, given=formula & shrinks, bare=True)
    charged = signs(m.charges(t + 1, v) - charges - added, new, c.beta - 1)
    rise = (p.clause(accounting.rise_touches_few_edges), profile(p), grows, charged)
    return p.always(formula, cases={m.rise: rise})


def _phase(p: Bch, level: Expr) -> Hint:
    """The riser's phase, followed at this level."""
    facts = (at(phase_began_light(p), k=level), tallies_are_in_order(p), weight_by_level(p))
    return [p.during(p.m.rise), [at(x, v=p.mover) for x in facts]]


@proves(accounting.long_phase_has_many_causes)
def at_the_level_that_it_leaves(p: Bch, clause: Clause[Any]) -> Hint:
    return _phase(p, p.m.level(t, p.mover))


@proves(accounting.earlier_rises_are_paid_for)
def by_a_geometric_sum(p: Bch, clause: Clause[Any]) -> Hint:
    charges = at(charges_grow_geometrically(p), v=p.mover)
    many = p.clause(accounting.long_phase_has_many_causes)
    return [_phase(p, p.m.level(t, p.mover)), charges, many]


@proves(accounting.last_rise_is_paid_for)
def one_level_short(p: Bch, clause: Clause[Any]) -> Hint:
    """Follows W_{v→i_k−1} over the phase. This needs neither Claim 4.10 nor β ≥ 6."""
    m, c, short = p.m, p.c, p.m.chosen(k) - 1
    causes, unit = m.reasons_to_rise(t, p.mover), m.unit(short)
    is_whole = p.show(ite(causes > 0, causes * unit >= unit, causes * unit <= 0))
    many = p.show(
        c.one < 6 * c.beta**2 * causes * unit,
        (_phase(p, short), is_whole),
        scale([c.beta], [c.beta, c.beta], [c.beta - 2], [c.beta - 2, c.beta]),
        p.needing(clause.needs),
        given=m.takes(m.rise),
    )
    return [many, p.clause(accounting.rise_touches_few_edges)]


@proves(accounting.phase_pays_for_its_rises)
def earlier_and_last(p: Bch, clause: Clause[Any]) -> Hint:
    parts = (accounting.earlier_rises_are_paid_for, accounting.last_rise_is_paid_for)
    return [map(p.clause, parts), at(tallies_are_in_order(p), v=p.mover)]


@proves(accounting.weight_stays_below_two)
def step_by_step(p: Bch, clause: Clause[Any]) -> Hint:
    """An insertion finds all clean, and a fall finds none Up-Dirty and lands light."""
    m, c, new = p.m, p.c, p.m.chosen(e)
    gain, faller = m.weight(t + 1, v) - m.weight(t, v), m.weight(t + 1, p.mover)
    levels = at(edge_lies_at_its_highest_node(p), e=new, t=t + 1)
    inserted = (termwise(gain <= 0, apart_from=new), levels)
    bound = ite(m.takes(m.insert), c.one, ite(m.takes(m.fall), faller, 0))
    cases = {m.insert: inserted, m.fall: termwise(gain <= faller)}
    gained = p.by_steps(gain <= bound, termwise(gain <= 0), edge_changes(p), cases=cases)
    fall = (p.clause(jumps.lands_super_clean), one_of(p, m.heavy(t), v))
    formula = holds(clause, c, m.node(t, v))
    return p.always(formula, gained, start=termwise(m.weight(0, v) <= 0), cases={m.fall: fall})


@proves(accounting.long_rise_has_up_weight)
def three_levels_short(p: Bch, clause: Clause[Any]) -> Hint:
    light = at(p.clause(accounting.weight_stays_below_two), v=p.mover)
    m, target = p.m, p.m.chosen(k)
    stops = ((m.level(t, p.mover), target - 3), (target - 3, target - 1))
    facts = [at(two_stops(p), i=a, j=b) for a, b in stops]
    facts += [at(one_stop(p), k=target - 3), weight_by_level(p)]
    return [p.during(m.rise), light, [at(x, v=p.mover) for x in facts]]
