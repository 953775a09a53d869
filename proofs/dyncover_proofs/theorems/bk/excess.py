"""The potential that pays for rises: what a node weighs beyond 1, at its level and above.

At each higher level a node also saves up as it nears 1. That pays for a new edge which rises with
it however far. All potentials are in ε times a visit.
"""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, all_at, at, change, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bk.rates import floor_is_known, rates
from dyncover_proofs.theorems.bk.series import Series, gain, later, w
from dyncover_proofs.theorems.bk.statements import Bk, riser_stays_heavy
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes
from dyncover_proofs.theorems.common.powers import per, per_level, per_two_levels
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.bystanders import (
    after_a_move,
    at_an_end,
    between_moves,
    bystander_follows,
    bystander_weight_follows,
    goes,
    is_update,
    moved,
    shared,
    update_changes_one_unit,
    weight_in_an_update,
)
from dyncover_proofs.theorems.levels.hierarchy import higher, two_stops, weight_by_level
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_one_factor
from dyncover_spec.logic.terms import Expr, Kind, Term, define, implies, inverse, ite
from dyncover_spec.models.names import j, t, v


@lemma
def savings(p: Bk) -> tuple[Term, Theorem]:
    """What a node that would weigh w at level j holds for that level."""
    c, epsilon, knee = p.c, p.c.beta - 1, rates(p).knee
    steep, gentle = per(p, j), per(p, knee)
    near, over = w - c.one + epsilon * c.one, w - c.one
    body = higher(0, higher(steep * over, ite(j < knee, steep * near, gentle * near)))
    held = define("savings", Kind.SAME, [j, w], [], body)(j, w)
    factors = [at(per_level(p), k=x) for x in (j, knee)] + [at(per_two_levels(p), i=knee)]
    products = [signs(x, y) for x in (near, over, gain, w + gain - later) for y in (steep, gentle)]
    products += [signs(steep - gentle, x) for x in (gain, over)]
    goal = (held >= 0) & (held >= steep * over) & implies(near <= 0, held == 0)
    grows = implies((gain >= 0) & (later <= w + gain), at(held, w=later) <= held + steep * gain)
    first = p.show(goal & grows, factors, products)

    unit = p.m.unit(j)
    products = [signs(w + unit - later, x) for x in (steep, gentle)] + [signs(unit, gentle)]
    products += [signs(steep - gentle, over), signs(epsilon * c.one - p.m.unit(knee), gentle)]
    is_new = (j >= knee) & (w <= c.one) & (later <= w + unit)
    second = p.show(
        at(held, w=later) <= held + gentle * unit, factors, rates(p).suit, products, given=is_new
    )
    p.sealed.add(held.operator)
    return held, p.together([first, second])


@lemma
def saved(p: Bk) -> Series:
    """Their sum over the higher levels."""
    return Series(p, "saved", *savings(p))


def _head(p: Bk) -> Expr:
    return per(p, p.m.level(t, v) + 1) * higher(0, p.m.weight(t, v) - p.c.one)


def excess(p: Bk) -> Expr:
    return _head(p) + (p.c.beta - 1) * saved(p).total


def _drift(p: Bk, most: Expr) -> Hint:
    """The head of a node that keeps its level, and gains no more weight than this."""
    m, level = p.m, p.m.level(t, v)
    factor, over = per(p, level + 1), m.weight(t, v) - p.c.one
    products = [signs(most - change(m.weight(t, v)), factor)]
    products += [signs(x, factor) for x in (over, at(over, t=t + 1))]
    products += [signs(at(factor, t=t + 1) - factor, at(over, t=t + 1))]
    return [at(per_level(p), k=level + 1), products]


@lemma
def excesses(p: Bk) -> Term:
    """Of all nodes."""
    return over_nodes(p, "excesses", excess(p))


@lemma
def rise_releases_its_edges(p: Bk) -> Theorem:
    """A rise releases ε for each edge that it visits, and no other node takes any."""
    m, c, series, epsilon = p.m, p.c, saved(p), p.c.beta - 1
    grown, given = change(series.total), goes(p, True)
    facts: Hint = (
        series.beside_a_rise(),
        bystander_weight_follows(p, True),
        _drift(p, 0),
        signs(grown, epsilon),
    )
    takes = p.show(change(excess(p)) <= 0, facts, given=given & (v != p.mover))

    factor, unit = per(p, p.target), m.unit(p.target)
    before, after = (m.weight(x, p.mover) - c.one for x in (t, t + 1))
    products = [
        signs(before - after - epsilon * moved(p) * unit, factor),
        signs(factor * unit - 1, epsilon, moved(p)),
        signs(before, factor),
        signs(per(p, m.level(t + 1, p.mover) + 1) - c.beta * factor, after),
        signs(at(grown, v=p.mover) + factor * after, epsilon),
    ]
    facts = (
        at(series.at_the_mover(True), v=p.mover),
        at(savings(p)[1], j=p.target, w=after + c.one),
    )
    known = (a_move(p), riser_stays_heavy(p), p.rises_stay_low(), at(per_level(p), k=p.target))
    own = p.show(
        at(change(excess(p)), v=p.mover) <= -epsilon * moved(p), facts, known, products, given=given
    )
    summed = after_a_move(p, excesses(p), 0, True, each(takes))
    return p.show(change(excesses(p)) <= -epsilon * moved(p), summed, own, given=given)


@lemma
def faller_stays_light(p: Bk) -> Theorem:
    """It weighs less than 1 − ε before, and less than 1 after."""
    m, c = p.m, p.c
    before, after = (m.weight(x, p.mover) for x in (t, t + 1))
    products = (signs((2 - c.beta) * c.one - before, c.beta), signs(c.one, c.beta - 1, c.beta - 1))
    facts = (p.during(m.move), one_level_one_factor(p), at(floor_is_known(p), v=p.mover), products)
    goal = (
        (before < (2 - c.beta) * c.one)
        & (c.beta * before < c.one)
        & (before <= after)
        & (after <= c.beta * before)
    )
    return p.show(goal, facts, given=goes(p, False))


@lemma
def fall_passes_on_its_edges(p: Bk) -> Theorem:
    """Each edge that falls adds ε at most to its other end."""
    m, c, series, epsilon, low = p.m, p.c, saved(p), p.c.beta - 1, p.target
    given, grown = goes(p, False) & (v != p.mover), change(series.total)
    slope, step = shared(p) * m.unit(low + 1), shared(p) * (m.unit(low) - m.unit(low + 1))
    exact = m.unit(low) - c.beta * m.unit(low + 1)
    products = [
        signs(per(p, j + 1) - c.beta * per(p, j), slope),
        signs(exact, shared(p), per(p, j)),
        signs(shared(p), m.unit(low) - m.unit(low + 1)),
    ]
    facts: Hint = (
        bystander_follows(p, False),
        series.gaining(step),
        at(per_level(p), k=j),
        products,
    )
    ramp = series.ramps(slope, lambda x: per(p, x), low, given, facts)
    first = per(p, m.level(t, v) + 1)
    products = [
        signs(shared(p) - slope * first - grown, epsilon),
        signs(per(p, low + 1) * m.unit(low + 1) - 1, shared(p)),
        signs(exact, shared(p), first),
        signs(per(p, m.top + 1) - per(p, low + 1), slope),
        signs(per(p, low + 1) - first, slope),
    ]
    facts = (
        ramp,
        bystander_weight_follows(p, False),
        _drift(p, step),
        p.rises_stay_low(),
        products,
    )
    takes = p.show(
        change(excess(p)) <= epsilon * shared(p), facts, at(per_level(p), k=low + 1), given=given
    )

    facts = (
        faller_stays_light(p),
        all_at([series.at_the_mover(False), signs(grown, epsilon)], v=p.mover),
    )
    own = p.show(at(change(excess(p)), v=p.mover) <= 0, facts, given=goes(p, False))
    summed = after_a_move(p, excesses(p), epsilon, False, each(takes))
    return p.show(change(excesses(p)) <= epsilon * moved(p), summed, own, given=goes(p, False))


@lemma
def rests_light_above(p: Bk) -> Theorem:
    """At rest a node would weigh less than 1 at any higher level."""
    m, c, level = p.m, p.c, p.m.level(t, v)
    own, next_ = m.own_edges(t, v, level), m.weight_at(t, v, level + 1)
    lost = own * (m.unit(level) - m.unit(level + 1))
    products = [
        signs(next_ - c.one, c.beta),
        signs(m.weight(t, v) - lost - next_, c.beta),
        signs(m.unit(level) - c.beta * m.unit(level + 1), own),
    ]
    stops: list[Hint] = [at(two_stops(p), i=level, j=level + 1), at(two_stops(p), i=level + 1)]
    goal = m.weight_at(t, v, j) < c.one
    return p.show(goal, weight_by_level(p), stops, products, given=p.rests & (j > level))


def deposit_at_an_end(p: Bk) -> Expr:
    return 2 * p.c.beta + (p.c.beta - 1) * rates(p).knee


@lemma
def update_adds_little(p: Bk) -> Theorem:
    """At each end: 1 for a level below the knee, and a geometric sum for those above."""
    m, c, series, epsilon, knee = p.m, p.c, saved(p), p.c.beta - 1, rates(p).knee
    gentle, unit, level = per(p, knee), m.unit(j), m.level(t, v)
    tail = c.beta * inverse(epsilon)
    most = ite(j <= knee, j, knee + tail - tail * gentle * unit)
    products = [
        signs(unit - c.beta * m.unit(j + 1), gentle, inverse(epsilon)),
        signs(epsilon * inverse(epsilon) - 1, gentle * unit),
        signs(gentle, unit),
    ]
    products += [signs(gentle * m.unit(x) - 1, tail) for x in (j, j + 1)]
    factors = [at(per_level(p), k=x) for x in (j, knee)]
    facts: Hint = (
        p.during(m.insert),
        update_changes_one_unit(p),
        rests_light_above(p),
        series.gaining(unit),
    )
    inserted = series.changes_by(
        most, series.is_inserted(), facts, factors, rates(p).suit, products
    )

    grown = change(series.total)
    products = [
        signs(knee + tail - grown, epsilon),
        signs(grown, epsilon),
        signs(inverse(epsilon), epsilon),
        signs(epsilon * inverse(epsilon) - 1, c.beta),
        signs(inverse(epsilon), c.beta, gentle, m.unit(m.top + 1)),
        signs(per(p, level + 1) - c.beta * per(p, level), m.unit(level)),
        signs(per(p, level) * m.unit(level) - 1, c.beta),
    ]
    factors = [at(per_level(p), k=x) for x in (level, knee)]
    facts = (
        inserted,
        series.unless_inserted(),
        weight_in_an_update(p),
        _drift(p, 0),
        _drift(p, m.unit(level)),
    )
    most = deposit_at_an_end(p)
    takes = p.show(
        change(excess(p)) <= at_an_end(p, most),
        facts,
        factors,
        rates(p).suit,
        products,
        given=is_update(p),
    )
    return between_moves(p, excesses(p), most, each(takes), rates(p).suit)


@lemma
def excess_is_in_order(p: Bk) -> Theorem:
    """It starts at 0, and is never negative."""
    m, series, level = p.m, saved(p), p.m.level(t, v)
    products = [
        signs(series.total, p.c.beta - 1),
        signs(m.weight(t, v) - p.c.one, per(p, level + 1)),
    ]
    some = p.show(excess(p) >= 0, series.is_not_negative(), at(per_level(p), k=level + 1), products)
    none = p.show(
        at(excess(p), t=0) <= 0,
        series.starts_empty(),
        p.sums(m.weight(0, v) == 0),
        all_at(products, t=0),
    )
    empty = p.sums(at(excesses(p), t=0) <= 0, each(none))
    return p.together([empty, not_negative(p, excesses(p), hints=each(some))])
