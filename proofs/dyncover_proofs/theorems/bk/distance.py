"""The potential that counts falls, of which many visit no edge: how far a node is from weight 1.

It has that distance once for each level up to the node's own, and any excess at each level above.
"""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, all_at, at, change, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bk.excess import faller_stays_light
from dyncover_proofs.theorems.bk.series import Series, gain, later, w
from dyncover_proofs.theorems.bk.statements import Bk, riser_stays_heavy
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes
from dyncover_proofs.theorems.common.powers import bernoulli
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.bystanders import (
    after_a_move,
    at_an_end,
    between_moves,
    bystander_follows,
    bystander_weight_follows,
    goes,
    is_update,
    lower,
    moved,
    shared,
    update_changes_one_unit,
    weight_in_an_update,
)
from dyncover_proofs.theorems.levels.counts import amortized
from dyncover_proofs.theorems.levels.hierarchy import any_node, higher
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_only
from dyncover_spec.logic.terms import Expr, Kind, Term, implies, inverse
from dyncover_spec.models.names import j, t, v


@lemma
def above(p: Bk) -> Series:
    """The part for the higher levels."""
    over = higher(0, w - p.c.one)
    grows = implies((gain >= 0) & (later <= w + gain), at(over, w=later) <= over + gain)
    return Series(p, "above", over, p.show(grows & (p.c.beta * p.c.one > p.c.one)))


@lemma
def off(p: Bk) -> Term:
    """The distance at the node's own level."""
    return p.name("off", Kind.SAME, [], abs(p.m.weight(t, v) - p.c.one))


def _distance(p: Bk) -> Expr:
    return p.m.level(t, v) * off(p) + above(p).total


@lemma
def distances(p: Bk) -> Term:
    """Of all nodes."""
    return over_nodes(p, "distances", _distance(p))


def _drift(p: Bk, most: Expr) -> Hint:
    """Of a node that keeps its level, and whose weight changes by no more than this."""
    level = p.m.level(t, v)
    return [
        any_node(p),
        signs(most - change(off(p)), level),
    ]


@lemma
def move_brings_them_no_further(p: Bk, up: bool) -> Theorem:
    """The other ends take no more than the mover releases, and a fall has ε to spare."""
    m, c, series, low = p.m, p.c, above(p), lower(p, up)
    step, given = m.unit(low) - m.unit(low + 1), goes(p, up) & (v != p.mover)
    most, rate = shared(p) * step, low * step
    if up:
        higher_up = series.beside_a_rise()
    else:
        facts: Hint = (bystander_follows(p, up), series.gaining(most), signs(shared(p), step))
        higher_up = series.ramps(most, lambda x: x, low, given, facts)
    products = [signs(low - m.level(t, v), most), signs(shared(p), step, low)]
    facts = (
        higher_up,
        bystander_weight_follows(p, up),
        _drift(p, most),
        p.rises_stay_low(),
        products,
    )
    takes = p.show(change(_distance(p)) <= rate * shared(p), facts, given=given)

    before, after = (at(off(p), t=x, v=p.mover) for x in (t, t + 1))
    products = [
        signs(before - after - moved(p) * step, low),
        signs(m.level(t, p.mover) - low - (not up), before),
        signs(m.level(t + 1, p.mover) - low - up, after),
    ]
    weighed = riser_stays_heavy(p) if up else faller_stays_light(p)
    facts = (
        a_move(p),
        weighed,
        at(series.at_the_mover(up), v=p.mover),
        p.rises_stay_low(),
        products,
    )
    spare = 0 if up else (c.beta - 1) * c.one
    own = p.show(
        at(change(_distance(p)), v=p.mover) + rate * moved(p) + spare <= 0, facts, given=goes(p, up)
    )
    summed = after_a_move(p, distances(p), rate, up, each(takes), a_move(p), signs(low, step))
    return p.show(change(distances(p)) + spare <= 0, summed, own, given=goes(p, up))


@lemma
def update_takes_them_little_further(p: Bk) -> Theorem:
    """By 1/ε at each end: (ℓ + 1/ε) β^-ℓ is no more than that."""
    m, c, series, level = p.m, p.c, above(p), p.m.level(t, v)
    epsilon, unit = c.beta - 1, m.unit(level)
    slope, whole = c.beta * inverse(epsilon), epsilon * inverse(epsilon) - 1
    products = [
        signs(m.unit(j) - c.beta * m.unit(j + 1), inverse(epsilon)),
        signs(whole, m.unit(j)),
    ]
    facts: Hint = (update_changes_one_unit(p), series.gaining(m.unit(j)), products)
    ramp = series.ramps(slope, lambda x: -m.unit(x), j, series.is_inserted(), facts)
    products = [
        signs(inverse(epsilon), epsilon),
        signs(inverse(epsilon), c.beta, m.unit(m.top + 1)),
        signs(unit - c.beta * m.unit(level + 1), inverse(epsilon)),
        signs(whole, level * unit),
        signs(c.one - unit * (1 + level * epsilon), inverse(epsilon)),
        signs(inverse(epsilon), unit),
    ]
    most = c.one * inverse(epsilon)
    facts = (ramp, series.unless_inserted(), weight_in_an_update(p), _drift(p, 0), _drift(p, unit))
    bounded = at(bernoulli(p), i=0, k=level)
    takes = p.show(
        change(_distance(p)) <= at_an_end(p, most), facts, bounded, products, given=is_update(p)
    )
    return between_moves(p, distances(p), most, each(takes))


@lemma
def falls_are_few(p: Bk) -> Theorem:
    """At most 2/ε² for each update."""
    m, c, series, level = p.m, p.c, above(p), p.m.level(t, v)
    epsilon, product = c.beta - 1, signs(level, off(p))
    spent, deposit = epsilon * c.one * m.fallen(t), 2 * c.one * inverse(epsilon)
    steps = [move_brings_them_no_further(p, x) for x in (True, False)]
    steps += [update_takes_them_little_further(p), one_level_only(p)]
    counted = [signs(change(m.fallen(t)) - x, epsilon * c.one) for x in (0, 1)]
    none = p.show(at(_distance(p), t=0) <= 0, series.starts_empty(), all_at(product, t=0))
    empty = (p.sums(at(distances(p), t=0) <= 0, each(none)), signs(m.fallen(0), epsilon * c.one))
    solvent = amortized(p, spent + distances(p), deposit, steps, counted, start=empty)
    some = p.show(
        _distance(p) >= 0, series.is_not_negative(), any_node(p), product, given=m.reached(t)
    )
    signed = not_negative(p, distances(p), hints=each(some), given=m.reached(t))
    left = 2 * inverse(epsilon) ** 2 * m.updates(t) - m.fallen(t)
    products = [
        signs(left, epsilon, c.one),
        signs(epsilon * inverse(epsilon) - 1, deposit * m.updates(t)),
    ]
    return p.show(left >= 0, solvent, signed, products, given=m.reached(t))
