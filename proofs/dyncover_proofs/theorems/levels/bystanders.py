"""What one step of a stepwise hierarchy does to the nodes that do not move, and to their sum."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.common.counting import handshake, not_negative, over_nodes, summand
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import (
    edge_changes,
    edge_lies_at_its_highest_node,
    weight_by_level,
)
from dyncover_proofs.theorems.levels.stepwise import StepwiseTheory, one_level_only
from dyncover_spec.logic.terms import Expr, Term, implies, ite
from dyncover_spec.models.names import e, j, t, v

Theory = StepwiseTheory[Any]


def goes(p: Theory, up: bool) -> Expr:
    return p.m.takes(p.m.move) & ((p.target > p.m.level(t, p.mover)) == up)


def is_update(p: Theory) -> Expr:
    return p.m.takes(p.m.insert, p.m.delete)


def is_no_move(p: Theory) -> Expr:
    """A step is taken, and it is another."""
    return p.m.takes(*p.m.steps) & ~p.m.takes(p.m.move)


def moved(p: Theory) -> Expr:
    return p.m.moved(t, p.mover, p.target)


def shared(p: Theory) -> Expr:
    """The edges of v that the move takes along."""
    return p.m.shared(t, p.mover, p.target, v)


def lower(p: Theory, up: bool) -> Expr:
    """Of the mover's two levels."""
    return p.m.level(t, p.mover) if up else p.target


def _edges(p: Theory) -> Hint:
    placed = (at(edge_lies_at_its_highest_node(p), t=x) for x in (t, t + 1))
    return [edge_changes(p), [each(x, over=e) for x in placed]]


@lemma
def bystander_follows(p: Theory, up: bool) -> Theorem:
    """Up to the lower of the mover's levels, W_{v→j} follows the shared edges. Above, it stays."""
    m, low, level = p.m, lower(p, up), p.m.level(t, v)
    given, hints = goes(p, up) & (v != p.mover), (p.during(m.move), one_level_only(p), _edges(p))
    gain, step = change(m.weight_at(t, v, j)), m.unit(low) - m.unit(low + 1)
    near = shared(p) * (-step if up else step)
    parts = [
        p.sums(gain == near, hints, given=given & (level <= j) & (j <= low)),
        p.sums(gain == 0, hints, given=given & (level <= j) & (j > low)),
        p.sums(shared(p) == 0, hints, given=given & (level > low)),
        p.sums(m.weight(t + 1, v) >= shared(p) * m.unit(p.target), hints, given=given),
        p.show(m.level(t + 1, v) == level, hints, given=given),
        not_negative(p, shared(p)),
    ]
    return p.together(parts)


@lemma
def bystander_weight_follows(p: Theory, up: bool) -> Theorem:
    """Each shared edge changes βW by ε times the unit of the lower level."""
    m, beta, low, level = p.m, p.c.beta, lower(p, up), p.m.level(t, v)
    gain, step = change(m.weight(t, v)), m.unit(low) - m.unit(low + 1)
    weighed = [at(weight_by_level(p), t=x) for x in (t, t + 1)]
    loss = -gain if up else gain
    exact = (loss == shared(p) * step) & (m.level(t + 1, v) == level)
    facts = [at(bystander_follows(p, up), j=level), weighed, signs(shared(p), step)]
    first = p.show(exact, facts, given=goes(p, up) & (v != p.mover))
    products = [
        signs(loss - shared(p) * step, beta),
        signs(shared(p), step),
        signs(m.unit(low) - beta * m.unit(low + 1), shared(p)),
    ]
    goal = (beta * loss == shared(p) * (beta - 1) * m.unit(low)) & (loss >= 0) & exact
    goal &= (shared(p) >= 0) & implies(level > low, shared(p) == 0)
    facts = [first, at(bystander_follows(p, up), j=level), products]
    return p.show(goal, facts, given=goes(p, up) & (v != p.mover))


@lemma
def update_changes_one_unit(p: Theory) -> Theorem:
    """An update changes W_{v→j} by a unit at most, and only at its ends. Other steps leave it."""
    m, edge, gain = p.m, p.m.chosen(e), change(p.m.weight_at(t, v, j))
    most = ite(m.has(edge, v), m.unit(j), 0)
    low, high = ite(m.takes(m.delete), -most, 0), ite(m.takes(m.insert), most, 0)
    others = each(edge_lies_at_its_highest_node(p), p.m.held_at(t, e, v))
    stay = p.by_steps(change(m.held_at(t, e, v)) == 0, m.held_at, given=~m.takes(m.move))
    hints = (termwise(gain == 0, apart_from=edge), each(stay, over=e), others)
    goal = (low <= gain) & (gain <= high) & (change(m.level(t, v)) == 0)
    return p.by_steps(goal, hints, given=~m.takes(m.move))


def weight_in_an_update(p: Theory) -> Hint:
    weighed = [at(weight_by_level(p), t=x) for x in (t, t + 1)]
    return [at(update_changes_one_unit(p), j=p.m.level(t, v)), weighed]


def after_a_move(p: Theory, total: Term, rate: Expr, up: bool, *takes: Hint) -> Theorem:
    """A sum over the nodes, of which each but the mover gains `rate` at most for a shared edge."""
    m, own = p.m, at(change(summand(total, v)), v=p.mover)
    in_all, given = over_nodes(p, "shared_in_all", shared(p)), goes(p, up)
    all_own = p.sums(at(shared(p), v=p.mover) == moved(p))
    products = (signs(m.rank * moved(p) - in_all, rate),)
    summed = termwise(change(total) <= rate * in_all, apart_from=p.mover)
    facts = (summed, takes, all_own, handshake(p, in_all, moved(p)), products)
    return p.show(change(total) <= own + rate * (m.rank - 1) * moved(p), facts, given=given)


def between_moves(p: Theory, total: Term, most: Expr, *takes: Hint) -> Theorem:
    """A sum over the nodes, of which only the ends of an update's edge gain, and `most` at most."""
    m, edge = p.m, p.m.chosen(e)
    ends = [at(x, e=edge) for x in p.assumed()]
    by_ends = (termwise(change(total) <= most * m.size(edge)), signs(m.rank - m.size(edge), most))
    goal = change(total) <= ite(is_update(p), most * m.rank, 0)
    return p.show(goal, by_ends, ends, termwise(change(total) <= 0), takes, given=is_no_move(p))


def at_an_end(p: Theory, most: Expr) -> Expr:
    """What v may gain in a step that is not a move."""
    return ite(is_update(p) & p.m.has(p.m.chosen(e), v), most, 0)
