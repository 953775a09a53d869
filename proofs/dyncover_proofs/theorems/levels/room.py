"""The room of a node above level 0: c − βW, counted in edges of its level."""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change, each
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
    is_no_move,
    lower,
    moved,
    shared,
    weight_in_an_update,
)
from dyncover_proofs.theorems.levels.hierarchy import (
    any_node,
    higher,
)
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_one_factor, one_level_only
from dyncover_spec.logic.terms import Expr, Term, ite
from dyncover_spec.models.names import t, v


def spare(p: Theory, time: Expr = t, node: Expr = v) -> Expr:
    """c − βW, or 0 if that is more. In bhi it is β(fαc* − W)."""
    return higher(0, p.m.capacity(node) - p.c.beta * p.m.weight(time, node))


def room(p: Theory) -> Expr:
    level = p.m.level(t, v)
    return ite(level > 0, per(p, level) * spare(p), 0)


@lemma
def rooms(p: Theory) -> Term:
    """Their sum."""
    return over_nodes(p, "rooms", room(p))


def _drift(p: Theory, allowed: Expr) -> Hint:
    """The room of v, which keeps its level, grows by no more than so many of its units."""
    level, unit = p.m.level(t, v), p.m.unit(p.m.level(t, v))
    factor = per(p, level)
    products = [signs(allowed * unit - change(spare(p)), factor), signs(factor * unit - 1, allowed)]
    return [at(per_level(p), k=level), products]


@lemma
def riser_has_nothing_to_spare(p: Theory) -> Theorem:
    """It keeps 1/β of its weight."""
    m, (before, after) = p.m, (spare(p, x, p.mover) for x in (t, t + 1))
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
        change(room(p)) <= epsilon * shared(p), facts, given=goes(p, True) & (v != p.mover)
    )
    summed = after_a_move(p, rooms(p), epsilon, True, each(takes))
    own = at(change(room(p)), v=p.mover)
    none = p.show(own <= 0, riser_has_nothing_to_spare(p), given=goes(p, True))
    goal = change(rooms(p)) <= epsilon * (m.rank - 1) * moved(p)
    return p.show(goal, summed, none, given=goes(p, True))


def reserve(p: Theory) -> Expr:
    """The faller's floor, in edges of the level that it falls to."""
    return p.m.floor(p.mover) * per(p, p.target)


@lemma
def fall_uses_room(p: Theory) -> Theorem:
    """If slack ≥ β², it releases ε for each edge that follows, and ε (slack − β) reserves."""
    m, beta, node = p.m, p.c.beta, p.m.node(t, p.mover)
    given, epsilon = goes(p, False) & (p.c.slack >= beta**2), beta - 1
    gains = (bystander_weight_follows(p, False), signs(change(m.weight(t, v)), beta))
    takes = p.show(change(room(p)) <= 0, gains, _drift(p, 0), given=goes(p, False) & (v != p.mover))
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
    released = epsilon * (moved(p) + (p.c.slack - beta) * reserve(p))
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
        signs(reserve(p), beta - 1),
        signs(factor - beta * per(p, p.target), node.floor),
        signs(per(p, p.target) - per(p, 0), node.floor),
    ]
    steps = [at(per_level(p), k=x) for x in (p.target, node.level)]
    goal = (node.own_edges <= beta * reserve(p)) & (node.floor * per(p, 0) <= beta * reserve(p))
    facts = (a_move(p), steps, at(per_two_levels(p), i=0, j=p.target), products)
    return p.show(goal & (reserve(p) >= 0), facts, given=goes(p, False))


@lemma
def update_makes_little_room(p: Theory) -> Theorem:
    """β at each end."""
    m, beta, lost = p.m, p.c.beta, -change(p.m.weight(t, v))
    products = signs(m.unit(m.level(t, v)) - lost, beta)
    facts = (weight_in_an_update(p), _drift(p, 0), _drift(p, beta), products)
    takes = p.show(change(room(p)) <= at_an_end(p, beta), facts, given=is_no_move(p))
    return between_moves(p, rooms(p), beta, each(takes))


@lemma
def room_is_in_order(p: Theory) -> Theorem:
    """It starts at 0, and is never negative."""
    m, level = p.m, p.m.level(t, v)
    weightless = (p.sums(m.weight(0, v) == 0), signs(m.weight(0, v), p.c.beta))
    none = p.show(at(room(p), t=0) <= 0, weightless)
    some = p.show(room(p) >= 0, at(per_level(p), k=level), signs(spare(p), per(p, level)))
    empty = p.sums(at(rooms(p), t=0) <= 0, each(none))
    return p.together([empty, not_negative(p, rooms(p), hints=each(some))])
