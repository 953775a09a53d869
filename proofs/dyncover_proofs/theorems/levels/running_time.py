"""The update time of bhi, bmatching and bhi15, where a node rises once it reaches its capacity.

The potential is section 2.5's of bhi, made to serve any slack. An edge holds so much for each level
that it can still rise. A node above level 0 holds its room: c − βW, counted in edges of its level.
"""

from typing import NamedTuple

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes
from dyncover_proofs.theorems.common.powers import per, per_level, per_two_levels
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.bystanders import (
    Theory,
    after_a_move,
    at_an_end,
    between_moves,
    bystander_weight_follows,
    goes,
    is_update,
    lower,
    moved,
    shared,
    weight_in_an_update,
)
from dyncover_proofs.theorems.levels.counts import (
    amortized,
    each_turn_is_a_step,
    levels_tried,
    visits,
    weight_by_degree,
)
from dyncover_proofs.theorems.levels.hierarchy import (
    any_node,
    edge_changes,
    edge_lies_at_its_highest_node,
    higher,
    weight_by_level,
)
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_one_factor, one_level_only
from dyncover_spec.logic.terms import Expr, Kind, Term, ite
from dyncover_spec.models.names import e, t, v


def spare(p: Theory) -> Expr:
    return higher(0, p.m.capacity(v) - p.c.beta * p.m.weight(t, v))


def _room(p: Theory) -> Expr:
    level = p.m.level(t, v)
    return ite(level > 0, per(p, level) * spare(p), 0)


@lemma
def rooms(p: Theory) -> Term:
    """Their sum."""
    return over_nodes(p, "rooms", _room(p))


def _drift(p: Theory, allowed: Expr) -> Hint:
    """The room of v, which keeps its level, grows by no more than so many of its units."""
    level, unit = p.m.level(t, v), p.m.unit(p.m.level(t, v))
    factor = per(p, level)
    products = [signs(allowed * unit - change(spare(p)), factor), signs(factor * unit - 1, allowed)]
    return [at(per_level(p), k=level), products]


@lemma
def riser_has_nothing_to_spare(p: Theory) -> Theorem:
    """It keeps 1/β of its weight."""
    m, (before, after) = p.m, (at(spare(p), t=x, v=p.mover) for x in (t, t + 1))
    facts = (p.during(m.move), one_level_one_factor(p), signs(m.weight(t, p.mover), p.c.beta - 1))
    return p.show((before == 0) & (after == 0), facts, any_node(p), given=goes(p, True))


@lemma
def rise_makes_little_room(p: Theory) -> Theorem:
    """ε at each other end of an edge that it lifts."""
    m, epsilon, level = p.m, p.c.beta - 1, p.m.level(t, v)
    closer = signs(m.unit(level) - m.unit(lower(p, True)), shared(p), epsilon)
    products = (closer, signs(shared(p), epsilon, m.unit(lower(p, True))))
    facts = (bystander_weight_follows(p, True), _drift(p, epsilon * shared(p)), products)
    takes = p.show(
        change(_room(p)) <= epsilon * shared(p), facts, given=goes(p, True) & (v != p.mover)
    )
    summed = after_a_move(p, rooms(p), epsilon, True, each(takes))
    own = at(change(_room(p)), v=p.mover)
    none = p.show(own <= 0, riser_has_nothing_to_spare(p), given=goes(p, True))
    goal = change(rooms(p)) <= epsilon * (m.rank - 1) * moved(p)
    return p.show(goal, summed, none, given=goes(p, True))


def _reserve(p: Theory) -> Expr:
    """The faller's floor, in edges of the level that it falls to."""
    return p.m.floor(p.mover) * per(p, p.target)


@lemma
def fall_uses_room(p: Theory) -> Theorem:
    """If slack ≥ β², it releases ε for each edge that follows, and ε (slack − β) reserves."""
    m, beta, node = p.m, p.c.beta, p.m.node(t, p.mover)
    given, epsilon = goes(p, False) & (p.c.slack >= beta**2), beta - 1
    gains = (bystander_weight_follows(p, False), signs(change(m.weight(t, v)), beta))
    takes = p.show(
        change(_room(p)) <= 0, gains, _drift(p, 0), given=goes(p, False) & (v != p.mover)
    )
    summed = after_a_move(p, rooms(p), 0, False, each(takes))

    unit, factor, later = m.unit(p.target), per(p, p.target), m.weight(t + 1, p.mover)
    products = [
        signs(later - node.weight - moved(p) * (unit - node.unit), beta),
        signs(beta * node.weight - later, beta),
        signs(node.floor - node.weight, beta, beta),
        signs(p.c.slack - beta**2, node.floor),
        signs(later - node.weight, beta),
    ]
    left, then = node.capacity - beta * node.weight, node.capacity - beta * later
    facts = (then >= 0) & (left >= then) & (left - then == epsilon * moved(p) * unit)
    facts &= left >= (p.c.slack - beta) * node.floor
    weighed = p.show(facts, a_move(p), one_level_one_factor(p), products, given=given)

    products = [signs(left - then - epsilon * moved(p) * unit, factor)]
    products += [signs(x, factor, beta) for x in (left, then)]
    products += [
        signs(factor * unit - 1, epsilon, moved(p)),
        signs(left - (p.c.slack - beta) * node.floor, factor, epsilon),
        signs(per(p, node.level) - beta * factor, left),
    ]
    released = epsilon * (moved(p) + (p.c.slack - beta) * _reserve(p))
    known = (summed, weighed, one_level_only(p), at(per_level(p), k=p.target), products)
    return p.show(change(rooms(p)) + released <= 0, known, given=given)


@lemma
def faller_has_few_edges(p: Theory) -> Theorem:
    """At most β reserves; and a reserve is at least the floor, in edges of level 0."""
    beta, node = p.c.beta, p.m.node(t, p.mover)
    factor = per(p, node.level)
    products = [
        signs(node.floor - node.own_edges * node.unit, factor),
        signs(factor * node.unit - 1, node.own_edges),
        signs(_reserve(p), beta - 1),
        signs(factor - beta * per(p, p.target), node.floor),
        signs(per(p, p.target) - per(p, 0), node.floor),
    ]
    steps = [at(per_level(p), k=x) for x in (p.target, node.level)]
    goal = (node.own_edges <= beta * _reserve(p)) & (node.floor * per(p, 0) <= beta * _reserve(p))
    facts = (a_move(p), steps, at(per_two_levels(p), i=0, j=p.target), products)
    return p.show(goal & (_reserve(p) >= 0), facts, given=goes(p, False))


@lemma
def update_makes_little_room(p: Theory) -> Theorem:
    """β at each end."""
    m, beta, lost = p.m, p.c.beta, -change(p.m.weight(t, v))
    products = signs(m.unit(m.level(t, v)) - lost, beta)
    facts = (weight_in_an_update(p), _drift(p, 0), _drift(p, beta), products)
    is_other = m.takes(*m.steps) & ~m.takes(m.move)
    takes = p.show(change(_room(p)) <= at_an_end(p, beta), facts, given=is_other)
    return between_moves(p, rooms(p), beta, each(takes))


@lemma
def headroom(p: Theory) -> tuple[Term, Theorem]:
    """The levels that the edges can still rise, and how a step changes their number."""
    m, edge = p.m, p.m.chosen(e)
    levels = p.name("headroom", Kind.SUM, [e], ite(m.weighs(t, e), m.top - m.edge_level(t, e), 0))
    hints = (p.during(m.move), one_level_only(p), edge_changes(p))
    rise = p.sums(change(levels) == -moved(p), hints, given=goes(p, True))
    fall = p.sums(change(levels) == moved(p), hints, given=goes(p, False))
    placed = (at(edge_lies_at_its_highest_node(p), e=edge), at(p.edges_stay_low(), e=edge))
    rest = p.by_steps(
        change(levels) <= ite(is_update(p), m.top, 0),
        (termwise(change(levels) <= 0, apart_from=edge), edge_changes(p), placed),
        given=~m.takes(m.move),
    )
    signed = not_negative(p, levels, hints=each(p.edges_stay_low()), given=m.reached(t))
    return levels, p.together([rise, fall, rest, signed, p.sums(at(levels, t=0) <= 0)])


class Rates(NamedTuple):
    room: Expr  # what ε of room is worth, in visits
    fall: Expr  # what a fall is charged beside its visits
    deposit: Expr  # by an update


def suit(p: Theory, rates: Rates) -> Expr:
    """What the rates must be like, for each node v that can move."""
    m, beta, worth = p.m, p.c.beta, rates.room
    margin, deposited = worth * (p.c.slack - beta), ((m.rank - 1) * worth + 1) * m.top
    enough = (margin >= 2 * beta) & (margin >= beta * ((m.rank - 2) * worth + 3))
    is_paid = (rates.deposit - deposited) * (beta - 1) >= worth * beta * m.rank
    is_small = (m.capacity(v) == 0) | (rates.fall <= m.floor(v) * per(p, 0))
    return (worth >= 0) & (p.c.slack >= beta**2) & enough & is_paid & is_small


def visits_and_falls(p: Theory, rates: Rates, suited: Theorem) -> Theorem:
    """They come to the deposits at most. `suited` is the theorem `suit(p, rates)`."""
    m, beta, worth = p.m, p.c.beta, rates.room
    epsilon, (levels, level_facts) = beta - 1, headroom(p)
    per_level_, excess = (m.rank - 1) * worth + 1, (m.rank - 2) * worth + 1
    spent = m.work(t) + rates.fall * m.fallen(t)
    total = epsilon * (spent + per_level_ * levels) + worth * rooms(p)
    own, reserve = m.node(t, p.mover).own_edges, _reserve(p)
    known = (at(suited, v=p.mover), level_facts, signs(m.rank - 1, worth))

    def counted(visited: Expr, fallen: int, raised: Expr, made: Expr) -> Hint:
        products = [
            signs(visited - change(m.work(t)), epsilon),
            signs(made - change(rooms(p)), worth),
            signs(change(m.fallen(t)) - fallen, rates.fall, epsilon),
        ]
        return [products, signs(raised - change(levels), per_level_, epsilon)]

    made = epsilon * (m.rank - 1) * moved(p)
    facts: Hint = (
        a_move(p),
        visits(p),
        rise_makes_little_room(p),
        counted(moved(p), 0, -moved(p), made),
    )
    rise = p.show(change(total) <= 0, known, facts, given=goes(p, True))

    margin = worth * (p.c.slack - beta)
    products = [signs(margin - x * beta, reserve) for x in (2, excess + 2)]
    products += [signs(excess, beta * reserve - moved(p)), signs(excess, moved(p))]
    surplus = margin * reserve - excess * moved(p) - own - rates.fall
    facts = (a_move(p), faller_has_few_edges(p), products, any_node(p))
    pays = p.show(surplus >= 0, known, facts, given=goes(p, False))
    used = -epsilon * (moved(p) + (p.c.slack - beta) * reserve)
    facts = (p.during(m.move), one_level_only(p), visits(p), fall_uses_room(p), pays)
    products = [counted(own, 1, moved(p), used), signs(surplus, epsilon)]
    fall = p.show(change(total) <= 0, known, facts, products, given=goes(p, False))

    facts = (update_makes_little_room(p), counted(0, 0, 0, 0), counted(0, 0, m.top, beta * m.rank))
    goal = change(total) <= ite(is_update(p), epsilon * rates.deposit, 0)
    rest = p.by_steps(goal, known, facts, given=~m.takes(m.move))

    weightless = p.sums(m.weight(0, v) == 0)
    products = [signs(m.weight(0, v), beta)]
    no_room = p.show(at(_room(p), t=0) <= 0, weightless, products)
    empty = [
        p.sums(at(rooms(p), t=0) <= 0, each(no_room)),
        known,
        signs(at(rooms(p), t=0), worth),
        signs(m.work(0), epsilon),
        signs(m.fallen(0), rates.fall, epsilon),
        signs(at(levels, t=0), per_level_, epsilon),
    ]
    solvent = amortized(p, total, epsilon * rates.deposit, rise, fall, rest, start=empty)

    level = m.level(t, v)
    some = p.show(_room(p) >= 0, at(per_level(p), k=level), signs(spare(p), per(p, level)))
    left = rates.deposit * m.updates(t) - spent
    products = [signs(rooms(p), worth), signs(levels, per_level_, epsilon), signs(left, epsilon)]
    facts = (solvent, known, not_negative(p, rooms(p), hints=each(some)), products)
    return p.show(left >= 0, facts, given=m.reached(t))


@lemma
def steps_by_visits_and_falls(p: Theory) -> Theorem:
    """Beside these, an update costs f steps, and lets each of its ends rise to level L."""
    m, level = p.m, p.m.level(t, p.mover)
    arrivals, weight = m.arrivals(t, p.mover), m.weight(t, p.mover)
    facts = [
        p.during(m.move),
        weight_by_degree(p, level),
        at(weight_by_level(p), v=p.mover),
        signs(arrivals, m.unit(level)),
        p.assumed(),
    ]
    has_edge = p.show((arrivals >= 1) & (weight > 0), facts, given=goes(p, True))
    tried = levels_tried(p, m.top, has_edge, p.rises_stay_low(), signs(arrivals - 1, m.top))
    most = m.rank * ((1 + m.top) * m.updates(t) + m.work(t)) + 2 * m.fallen(t)
    return p.together(
        [p.show(m.clock(t).steps <= most, tried, given=m.reached(t)), each_turn_is_a_step(p)]
    )


def steps_within(p: Theory, rates: Rates, suited: Theorem, factor: Expr, *hints: Hint) -> Hint:
    """An update takes f (1 + L + `factor` deposits) steps, if that covers a visit and a fall."""
    m = p.m
    left = rates.deposit * m.updates(t) - m.work(t) - rates.fall * m.fallen(t)
    covers = p.show((factor >= 1) & (factor * m.rank * rates.fall >= 2), hints)
    products = [
        signs(left, factor, m.rank),
        signs(factor - 1, m.work(t), m.rank),
        signs(factor * m.rank * rates.fall - 2, m.fallen(t)),
    ]
    return [visits_and_falls(p, rates, suited), steps_by_visits_and_falls(p), covers, products]
