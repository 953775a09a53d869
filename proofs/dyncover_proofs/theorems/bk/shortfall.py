"""The potential that pays for falls: what a node above level 0 lacks of weight 1.

A small part of the weight is taken s levels higher. That part grows in a fall with every edge that
is visited, moved or not, and so a rate of about 1/√ε does where a plain shortfall would need 1/ε.
"""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bk.excess import faller_stays_light
from dyncover_proofs.theorems.bk.rates import rates
from dyncover_proofs.theorems.bk.statements import Bk, riser_stays_heavy
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes
from dyncover_proofs.theorems.common.powers import per, per_level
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
from dyncover_proofs.theorems.levels.hierarchy import (
    higher,
    mover_arrives_as_planned,
    weight_by_level,
)
from dyncover_proofs.theorems.levels.stepwise import a_move
from dyncover_spec.logic.terms import Expr, Kind, Term, implies, ite
from dyncover_spec.models.names import e, k, t, v


@lemma
def weight_ahead(p: Bk) -> tuple[Term, Theorem]:
    """β^s W_{v→k+s} is at least W_{v→k}; and what it gains from a level to the one below."""
    m, (_, s, growth, *_, suit) = p.m, rates(p)
    ahead, own = growth * m.weight_at(t, v, k + s), m.own_edges(t, v, k)
    held = m.held_at(t, e, v)
    products = [each(x, over=e) for x in signs(m.unit(held) - m.unit(k + s), growth)]
    products += [each(x, over=e) for x in signs(growth - 1, m.unit(held))]
    least = p.sums(ahead >= m.weight_at(t, v, k), suit, products)
    most = p.sums(ahead <= growth * m.up_weight(t, v, k) + own * m.unit(k), suit, products)
    lower_ahead = at(ahead, k=k - 1)
    step = own * (m.unit(k - 1) - m.unit(k))
    products = [
        each(x, over=e) for y in (k + s, k - 1 + s) for x in signs(m.unit(held) - m.unit(y), growth)
    ]
    gains = p.sums(lower_ahead >= ahead + step, suit, at(suit, k=k - 1), products)
    return ahead, p.together([least, most, gains])


@lemma
def lack(p: Bk) -> Term:
    """b times what the node lacks."""
    worth, ahead = rates(p).worth, at(weight_ahead(p)[0], k=p.m.level(t, v))
    body = worth * p.c.one - (worth - 2) * p.m.weight(t, v) - 2 * ahead
    named = p.name("lack", Kind.SAME, [], body)
    p.sealed.add(named.operator)
    return named


def shortfall(p: Bk) -> Expr:
    level = p.m.level(t, v)
    return ite(level > 0, per(p, level + 1) * higher(0, lack(p)), 0)


@lemma
def shortfalls(p: Bk) -> Term:
    """Of all nodes."""
    return over_nodes(p, "shortfalls", shortfall(p))


@lemma
def lack_drifts(p: Bk) -> Theorem:
    """For a node that keeps its level, by what it loses at that level and s levels higher."""
    m, (worth, s, growth, *_), level = p.m, rates(p), p.m.level(t, v)
    lost_ahead = -at(change(m.weight_at(t, v, k)), k=level + s)
    goal = change(lack(p)) == -(worth - 2) * change(m.weight(t, v)) + 2 * growth * lost_ahead
    return p.show(goal, lack(p).operator, given=change(level) == 0)


def _takes(p: Bk, near: Expr, far: Expr, edges: Expr) -> Hint:
    """A node that keeps its level loses at most `near` there and `far` s levels higher, which
    makes its lack grow by no more than so many `edges` one level above its own."""
    m, (worth, s, growth, *_, suit), level = p.m, rates(p), p.m.level(t, v)
    factor, unit = per(p, level + 1), m.unit(level + 1)
    gain_ahead = at(change(m.weight_at(t, v, k)), k=level + s)
    products = [
        signs(near + change(m.weight(t, v)), worth - 2),
        signs(far + gain_ahead, growth),
        signs(edges * unit - change(lack(p)), factor),
        signs(factor * unit - 1, edges),
    ]
    products += [signs(x, factor) for x in (lack(p), at(lack(p), t=t + 1))]
    return [lack_drifts(p), at(suit, k=level), at(per_level(p), k=level + 1), products]


@lemma
def rise_passes_on_less(p: Bk) -> Theorem:
    """The riser lacks nothing, and each lifted edge adds ε (b − 2) at most to its other end."""
    m, c, (worth, s, growth, *_, suit) = p.m, p.c, rates(p)
    level, low, epsilon = m.level(t, v), lower(p, True), c.beta - 1
    given, rate = goes(p, True) & (v != p.mover), epsilon * (worth - 2)
    step, most = m.unit(low) - m.unit(low + 1), epsilon * m.unit(level + 1)
    exact = signs(m.unit(low) - c.beta * m.unit(low + 1), growth)
    products = [
        signs(m.unit(level + 1) - m.unit(low + 1), epsilon),
        signs(m.unit(level + 1 + s) - m.unit(low + 1), epsilon, growth),
        exact,
        signs(m.unit(level + 1 + s) * growth - m.unit(level + 1), epsilon),
    ]
    small = (
        (step > 0)
        & implies(level <= low, step <= most)
        & implies(level + s <= low, growth * step <= most)
    )
    small = p.show(small, at(suit, k=level + 1), products)
    lost = shared(p) * step
    products = [
        signs(most - step, shared(p), worth - 2),
        signs(most - growth * step, shared(p), worth - 2),
        signs((worth - 2) * growth - (worth - 2 + 2 * growth), lost),
        signs(shared(p), epsilon, worth - 2, m.unit(level + 1)),
    ]
    follows = (bystander_weight_follows(p, True), at(bystander_follows(p, True), j=level + s))
    drift = [_takes(p, lost, far, rate * shared(p)) for far in (0, lost)]
    takes = p.show(
        change(shortfall(p)) <= rate * shared(p), small, follows, drift, products, given=given
    )

    facts: Hint = [
        at(weight_ahead(p)[1], k=level),
        weight_by_level(p),
        signs(m.weight(t, v) - c.one, worth),
    ]
    heavy = p.show(
        lack(p) <= 0, lack(p).operator, facts, suit, given=m.reached(t) & (m.weight(t, v) >= c.one)
    )
    facts = (a_move(p), riser_stays_heavy(p), [at(heavy, t=x, v=p.mover) for x in (t, t + 1)])
    own = p.show(at(change(shortfall(p)), v=p.mover) <= 0, facts, given=goes(p, True))
    summed = after_a_move(
        p, shortfalls(p), rate, True, each(takes), suit, signs(epsilon, worth - 2)
    )
    return p.show(change(shortfalls(p)) <= rate * moved(p), summed, own, given=goes(p, True))


@lemma
def faller_lacks_enough(p: Bk) -> Theorem:
    """Its lack covers its own edges, and shrinks by b − 2 for each that moves and 2 for each."""
    m, c, (worth, s, growth, *_, suit), node = p.m, p.c, rates(p), p.m.node(t, p.mover)
    epsilon, own, given = c.beta - 1, node.own_edges * node.unit, goes(p, False)
    up = m.up_weight(t, p.mover, node.level)
    before, after = (at(lack(p), t=x, v=p.mover) for x in (t, t + 1))
    known = [
        lack(p).operator,
        suit,
        a_move(p),
        faller_stays_light(p),
        at(weight_by_level(p), v=p.mover),
        at(weight_ahead(p)[1], v=p.mover, k=node.level),
    ]
    products = [
        signs(worth * epsilon - 2 * (growth - 1), up),
        signs(c.one - c.beta * node.weight, worth),
        signs(node.weight - up - own, worth, epsilon),
    ]
    covers = p.show(before >= worth * epsilon * own, known, products, given=given)

    unit, there = m.unit(p.target), m.level(t + 1, p.mover) + s
    products = [signs(unit - c.beta * node.unit, x) for x in (moved(p), node.own_edges)]
    products += [
        signs(m.weight(t + 1, p.mover) - node.weight - epsilon * moved(p) * node.unit, worth)
    ]
    known += [at(mover_arrives_as_planned(p), k=there)]
    used = epsilon * ((worth - 2) * moved(p) * node.unit + 2 * own)
    shrinks = p.show(after <= before - used, known, products, given=given)
    return p.together([covers, shrinks])


@lemma
def fall_releases_its_edges(p: Bk) -> Theorem:
    """It releases ε (b − 2) for each edge that moves and 2ε for each that it visits."""
    m, c, (worth, s, *_, suit), node = p.m, p.c, rates(p), p.m.node(t, p.mover)
    epsilon, given, level = c.beta - 1, goes(p, False), m.level(t, v)
    follows = (bystander_weight_follows(p, False), at(bystander_follows(p, False), j=level + s))
    facts: Hint = (follows, _takes(p, 0, 0, 0))
    takes = p.show(change(shortfall(p)) <= 0, facts, given=given & (v != p.mover))

    factor, edges = per(p, node.level), (worth - 2) * moved(p) + 2 * node.own_edges
    before, after = (at(lack(p), t=x, v=p.mover) for x in (t, t + 1))
    products = [
        signs(before - epsilon * edges * node.unit - after, factor),
        signs(before - worth * epsilon * node.own_edges * node.unit, factor),
    ]
    products += [
        signs(factor * node.unit - 1, epsilon * x) for x in (edges, worth * node.own_edges)
    ]
    products += [
        signs(node.own_edges - moved(p), worth - 2, epsilon),
        signs(before, factor, epsilon),
        signs(per(p, node.level + 1) - c.beta * factor, before),
    ]
    facts = (faller_lacks_enough(p), a_move(p), suit, at(per_level(p), k=node.level), products)
    own = p.show(at(change(shortfall(p)), v=p.mover) <= -epsilon * edges, facts, given=given)
    summed = after_a_move(p, shortfalls(p), 0, False, each(takes))
    return p.show(change(shortfalls(p)) <= -epsilon * edges, summed, own, given=given)


@lemma
def update_takes_little_away(p: Bk) -> Theorem:
    """It adds βb at most at each end."""
    m, c, (worth, s, *_, suit), level = p.m, p.c, rates(p), p.m.level(t, v)
    most, unit = c.beta * worth, m.unit(level)
    drift = (_takes(p, 0, 0, 0), _takes(p, unit, m.unit(level + s), most))
    products = signs(unit - c.beta * m.unit(level + 1), worth)
    facts = (weight_in_an_update(p), at(update_changes_one_unit(p), j=level + s), drift, products)
    takes = p.show(change(shortfall(p)) <= at_an_end(p, most), facts, given=is_update(p))
    return between_moves(p, shortfalls(p), most, each(takes), suit, products)


@lemma
def shortfall_is_in_order(p: Bk) -> Theorem:
    """It starts at 0, and is never negative."""
    above = p.m.level(t, v) + 1
    some = p.show(shortfall(p) >= 0, at(per_level(p), k=above), signs(lack(p), per(p, above)))
    empty = p.sums(at(shortfalls(p), t=0) <= 0)
    return p.together([empty, not_negative(p, shortfalls(p), hints=each(some))])
