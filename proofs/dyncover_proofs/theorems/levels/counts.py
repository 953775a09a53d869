"""The count of steps in any hierarchy: how its parts bear on each other, and amortizing."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import LevelTheory, edge_lies_at_its_highest_node
from dyncover_spec.logic.terms import Expr, conjunction
from dyncover_spec.models.names import e, k, t, v


@lemma
def visits_own_edges(p: LevelTheory[Any]) -> Theorem:
    """A move visits the edges whose other ends lie no higher than the node, or below its target."""
    m, level = p.m, p.m.level(t, v)
    visited, levels = m.visited(t, v, k), each(edge_lies_at_its_highest_node(p), over=e)
    cases = ((k > level, k - 1), (k <= level, level))
    parts = [
        p.sums(visited == m.own_edges(t, v, up_to), levels, given=m.reached(t) & case)
        for case, up_to in cases
    ]
    return p.together([*parts, not_negative(p, visited)])


def visits(p: LevelTheory[Any]) -> Hint:
    """Of the move at t."""
    return at(visits_own_edges(p), v=p.mover, k=p.m.chosen(k))


def by_the_visits(p: LevelTheory[Any]) -> Hint:
    """What the move at t is charged."""
    m, added = p.m, p.m.work(t + 1) - p.m.work(t)
    own = [m.own_edges(t, p.mover, x) for x in (m.level(t, p.mover), m.chosen(k) - 1)]
    return [p.during(*p.moves), visits(p), [signs(added - x, m.rank) for x in own]]


@lemma
def each_turn_is_a_step(p: LevelTheory[Any]) -> Theorem:
    """No count is negative, and the turns are among the steps."""
    m, clock = p.m, p.m.clock(t)
    counts = (m.updates(t), m.work(t), m.fallen(t), m.tried(t) - m.turns(t))
    signed = p.always(conjunction(*(x >= 0 for x in counts)), visits(p))
    goal = conjunction(*(x >= 0 for x in counts), clock.turns <= clock.steps)
    return p.show(goal, signed, signs(m.updates(t) + m.work(t), m.rank), given=m.reached(t))


@lemma
def edges_have_arrived(p: LevelTheory[Any]) -> Theorem:
    """A node has no more edges than were inserted at it."""
    m, degree = p.m, p.m.degree(t, v)
    grows = termwise(m.degree(t + 1, v) <= degree, apart_from=m.chosen(e))
    kept = p.always(degree <= m.arrivals(t, v), grows, start=termwise(m.degree(0, v) <= 0))
    return p.together([kept, not_negative(p, degree)])


def height(p: LevelTheory[Any]) -> Expr:
    """How far v is above its first level."""
    return p.m.level(t, v) - p.m.first_level(v)


def amortized(
    p: LevelTheory[Any], total: Expr, deposit: Expr, *steps: Hint, start: Hint = ()
) -> Theorem:
    """A total that starts at 0, and that only an update raises, is at most the deposits."""
    m = p.m
    products = [signs(m.updates(t + 1) - m.updates(t) - x, deposit) for x in (0, 1)]
    empty = (start, signs(m.updates(0), deposit))
    return p.always(total <= deposit * m.updates(t), steps, products, start=empty)


def levels_tried(p: LevelTheory[Any], rate: Expr, *rise: Hint) -> Theorem:
    """Bounds them by the falls, where a rise ends at most `rate` levels up for each arrival."""
    m, arrivals = p.m, p.m.arrivals(t, v)
    heights, arrived = over_nodes(p, "heights", height(p)), over_nodes(p, "arrived", arrivals)
    climbed = m.tried(t) - 2 * m.fallen(t)
    moves = termwise(at(heights, t=t + 1) >= heights, apart_from=p.mover)
    net = p.always(climbed <= heights, moves, start=termwise(at(heights, t=0) >= 0))

    more = at(arrived, t=t + 1) - arrived
    ends = [at(x, e=m.chosen(e)) for x in p.assumed()]
    added = (termwise(more <= 0), termwise(more <= m.size(m.chosen(e))), ends)
    few = amortized(p, arrived, m.rank, added, start=termwise(at(arrived, t=0) <= 0))

    products = [signs(m.arrivals(t + 1, v) - arrivals, rate), p.show(rate >= 0, rise)]
    start = signs(m.arrivals(0, v), rate)
    low = p.always(height(p) <= rate * arrivals, products, start=start, cases={p.moves: rise})
    summed = p.sums(heights <= rate * arrived, each(low), given=m.reached(t))
    facts = (net, few, summed, products[-1], signs(m.rank * m.updates(t) - arrived, rate))
    return p.show(climbed <= rate * m.rank * m.updates(t), facts, given=m.reached(t))


def weight_by_degree(p: LevelTheory[Any], level: Expr) -> Theorem:
    """At this level the mover would weigh at most a unit for each edge that has arrived."""
    m, unit = p.m, p.m.unit(k)
    by_edges = p.sums(m.weight_at(t, v, k) <= m.degree(t, v) * unit)
    facts = (by_edges, edges_have_arrived(p), signs(m.arrivals(t, v) - m.degree(t, v), unit))
    goal = (m.weight_at(t, v, k) <= m.arrivals(t, v) * unit) & (m.arrivals(t, v) >= 0)
    return at(p.show(goal, facts, given=m.reached(t)), v=p.mover, k=level)
