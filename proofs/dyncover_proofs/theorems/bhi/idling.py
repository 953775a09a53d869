"""bhi: a bound on the falls that depends on the costs only through log(μ/c_min).

The potential of a node is its level, times the share of its capacity that it has to spare.
"""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, all_at, at, change, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bhi.levels import (
    Bhi,
    free_node_weighs_nothing,
    levels_are_bounded,
    movers_are_priced,
)
from dyncover_proofs.theorems.common.counting import not_negative, over_nodes
from dyncover_proofs.theorems.common.powers import bernoulli, light_enough
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.bystanders import (
    after_a_move,
    at_an_end,
    between_moves,
    bystander_follows,
    bystander_weight_follows,
    goes,
    is_no_move,
    is_update,
    lower,
    moved,
    shared,
    weight_in_an_update,
)
from dyncover_proofs.theorems.levels.counts import amortized, visits
from dyncover_proofs.theorems.levels.hierarchy import any_node
from dyncover_proofs.theorems.levels.room import riser_has_nothing_to_spare, spare
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_one_factor
from dyncover_spec.bhi import running_time
from dyncover_spec.logic.terms import Expr, Kind, ceil_log, implies, ite
from dyncover_spec.logic.tracing import traced
from dyncover_spec.models.names import k, t, v


def _spread(p: Bhi) -> Expr:
    return traced(running_time.spread, p.c)


@lemma
def spare_share(p: Bhi) -> tuple[Expr, Theorem]:
    """It lies between 0 and 1."""
    m, capacity = p.m, p.m.capacity(v)
    share = p.name("spare_share", Kind.SAME, [], spare(p) / capacity)
    products = [
        signs(capacity / capacity - 1, spare(p)),
        signs(share - spare(p) / capacity, capacity),
        signs(share, capacity),
        signs(1 - share, capacity),
        signs(m.weight(t, v), p.c.beta),
    ]
    goal = (share >= 0) & (share <= 1) & (share * capacity == spare(p))
    exact = p.show(goal & implies(spare(p) == 0, share == 0), products, any_node(p))
    p.sealed.add(share.operator)
    return share, exact


def _idle(p: Bhi) -> Expr:
    return p.m.level(t, v) * spare_share(p)[0]


def _shares(p: Bhi) -> Hint:
    """Of v, before and after the step."""
    (share, exact), level = spare_share(p), p.m.level(t, v)
    products = [signs(change(share), p.m.capacity(v)), signs(change(share), level)]
    return [exact, at(exact, t=t + 1), products, any_node(p)]


@lemma
def light_levels_are_few(p: Bhi) -> Theorem:
    """Where an edge of level k fits into a node, εk such edges fit 1 + ε log_β(μ/c_min) times."""
    m, c, spread, capacity = p.m, p.c, _spread(p), p.m.capacity(v)
    ratio, unit = c.mu / c.cheapest, m.unit(k)
    least = m.unit(ceil_log(c.beta, ratio))
    products = [
        signs(c.mu - ratio * least, c.cheapest),
        signs(c.cheapest / c.cheapest - 1, c.mu, least),
        signs(c.cheapest - least, c.mu),
        signs(1 / c.cheapest, c.cheapest),
        signs(1 / c.cheapest, c.mu),
    ]
    fits = p.show(m.unit(spread) <= c.cheapest, at(light_enough(p), many=ratio), products)
    products = [signs(capacity - unit, c.epsilon, spread), signs(spread - k, c.epsilon, unit)]
    facts = (fits, at(bernoulli(p), i=spread, k=k - spread), products)
    goal = c.epsilon * k * unit <= capacity * (1 + c.epsilon * spread)
    return p.show(goal, facts, given=unit <= capacity)


@lemma
def lifted_edge_idles_little(p: Bhi) -> Theorem:
    """Each adds at most 1 + ε log_β(μ/c_min) to the potential of another end."""
    m, c, low, edges = p.m, p.c, lower(p, True), shared(p)
    given, unit, capacity = goes(p, True) & (v != p.mover), m.unit(low), m.capacity(v)
    rate, gain = 1 + c.epsilon * _spread(p), change(spare_share(p)[0])
    products = [
        signs(m.weight(t + 1, v) - edges * m.unit(p.target), c.beta),
        signs(edges - 1, unit),
        signs(unit - c.beta * m.unit(p.target), edges),
        signs(edges, c.epsilon, unit),
    ]
    facts = (bystander_weight_follows(p, True), bystander_follows(p, True), a_move(p), _shares(p))
    is_light = (edges >= 1) & (unit <= capacity) & (m.level(t, v) <= low)
    goal = (gain <= 0) | (is_light & (gain * capacity <= edges * c.epsilon * unit))
    gains = p.show(goal, facts, products, given=given)
    products = [
        signs(low - m.level(t, v), gain, capacity),
        signs(c.epsilon, _spread(p)),
        signs(edges * c.epsilon * unit - gain * capacity, low),
        signs(edges, rate),
        signs(capacity * rate - c.epsilon * low * unit, edges),
        signs(edges * rate - gain * m.level(t, v), capacity),
    ]
    facts = (
        gains,
        bystander_weight_follows(p, True),
        at(light_levels_are_few(p), k=low),
        _shares(p),
    )
    return p.show(change(_idle(p)) <= rate * edges, facts, products, given=given)


@lemma
def fall_releases_a_half(p: Bhi) -> Theorem:
    """The faller has at least half of its capacity to spare."""
    m, c, (share, _) = p.m, p.c, spare_share(p)
    node, later = m.node(t, v), at(share, t=t + 1)
    products = [
        signs(node.floor - node.weight, c.beta),
        signs(2 * share - 1, node.capacity),
        signs(node.floor, c.beta, c.f - 1 + 3 * c.epsilon * c.f),
        signs(c.epsilon, c.f),
        signs(change(node.weight), c.beta),
        signs(change(node.level) + 1, later),
        signs(change(share), node.level - 1),
    ]
    facts = all_at([_shares(p), products], v=p.mover)
    known = (p.during(m.move), one_level_one_factor(p), movers_are_priced(p))
    goal = 2 * at(change(_idle(p)), v=p.mover) <= -1
    return p.show(goal, known, facts, given=goes(p, False))


@lemma
def falls_by_visits(p: Bhi) -> Theorem:
    """Falls ≤ 2f (LT + (1 + ε log_β(μ/c_min)) visits)."""
    m, c, (share, exact), level = p.m, p.c, spare_share(p), p.m.level(t, v)
    idle, rate = over_nodes(p, "idle", _idle(p)), 1 + c.epsilon * _spread(p)
    lifted = after_a_move(
        p, idle, rate, True, each(lifted_edge_idles_little(p)), signs(c.epsilon, _spread(p))
    )
    riser = all_at([_shares(p), signs(change(level) - 1, at(share, t=t + 1))], v=p.mover)
    products = [
        signs(c.epsilon, _spread(p)),
        signs(change(m.work(t)) - moved(p), rate * c.f),
        signs(moved(p), rate),
    ]
    total = m.fallen(t) + 2 * idle - 2 * c.f * rate * m.work(t)
    facts: Hint = (lifted, riser, riser_has_nothing_to_spare(p), a_move(p), visits(p), products)
    rise = p.show(change(total) <= 0, facts, given=goes(p, True))

    given, gains = goes(p, False) & (v != p.mover), signs(change(m.weight(t, v)), c.beta)
    takes = p.show(
        change(_idle(p)) <= 0, bystander_weight_follows(p, False), _shares(p), gains, given=given
    )
    counted = (signs(change(m.work(t)), rate, c.f), signs(c.epsilon, _spread(p)))
    facts = (after_a_move(p, idle, 0, False, each(takes)), fall_releases_a_half(p), counted)
    fall = p.show(change(total) <= 0, facts, a_move(p), visits(p), given=goes(p, False))

    products = [gains]
    facts = (weight_in_an_update(p), levels_are_bounded(p), _shares(p), products)
    free = [at(free_node_weighs_nothing(p), t=x) for x in (t, t + 1)]
    takes = p.show(change(_idle(p)) <= at_an_end(p, m.top), facts, free, given=is_no_move(p))
    deposit, summed = 2 * c.f * m.top, between_moves(p, idle, m.top, each(takes))
    rest = p.by_steps(
        change(total) <= ite(is_update(p), deposit, 0), summed, counted, given=~m.takes(m.move)
    )

    products = [signs(level, share), signs(m.weight(t, v), c.beta)]
    some = p.show(_idle(p) >= 0, exact, any_node(p), products, given=m.reached(t))
    first = p.show(
        at(_idle(p), t=0) <= 0, all_at([exact, products, free_node_weighs_nothing(p)], t=0)
    )
    empty = (p.sums(at(idle, t=0) <= 0, each(first)), signs(m.work(0), rate * c.f))
    solvent = amortized(p, total, deposit, rise, fall, rest, start=empty)
    signed = not_negative(p, idle, hints=each(some), given=m.reached(t))
    goal = m.fallen(t) <= deposit * m.updates(t) + 2 * c.f * rate * m.work(t)
    return p.show(goal, solvent, signed, given=m.reached(t))
