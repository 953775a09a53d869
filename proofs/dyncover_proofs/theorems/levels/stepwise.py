"""What holds of any hierarchy in which a dirty node moves one level at a time."""

from collections.abc import Iterable
from typing import Any, TypeVar

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Options
from dyncover_proofs.theorems.common.counting import (
    handshake,
    not_negative,
    over_nodes,
)
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import (
    LevelTheory,
    any_node,
    edge_changes,
    edge_levels,
    no_level_below_zero,
    node_weighs_each_edge,
)
from dyncover_spec.levels.stepwise_model import Stepwise
from dyncover_spec.logic.terms import Expr, Kind, implies, inverse
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import e, k, t, u, v

S = TypeVar("S", bound=Stepwise)


class StepwiseTheory(LevelTheory[S]):
    def __init__(self, model: S, options: Options | None = None) -> None:
        super().__init__(model, options)
        self.sealed.add(model.floor)
        self.target = model.chosen(k)
        self.rests = model.reached(t) & model.at_rest(t)

    def background(self) -> Iterable[Hint]:
        return [super().background(), each(floors(self), self.m.floor(v))]

    def usual_facts(self, step: Step | None) -> Iterable[Hint]:
        moving = [a_move(self), one_level_one_factor(self)] if step is self.m.move else []
        own = each(own_edges_are_part_of_the_weight(self), self.m.weight(t, v))
        return [super().usual_facts(step), moving if step else own]

    def is_never_stuck(self) -> Theorem:
        return dirty_node_can_move(self)

    def why_rises_stop(self) -> Hint:
        """Shows that a node does not rise past the model's `top`."""
        return ()

    def rises_stay_low(self) -> Theorem:
        """That no move ends above it."""
        return levels_stay_low(self)[0]

    def edges_stay_low(self) -> Theorem:
        """That no edge of any weight lies above it."""
        return levels_stay_low(self)[1]

    def other_steps(self) -> Hint:
        """Shows that a paper's own steps go on, where the nodes are at rest and it may not stop."""
        return ()


@lemma
def slack_exceeds_one(p: StepwiseTheory[Any]) -> Theorem:
    """A floor is a proper part of a capacity."""
    return p.show(p.c.slack > 1, bare=True)


@lemma
def floors(p: StepwiseTheory[Any]) -> Theorem:
    """A floor lies between 0 and the capacity, which is `slack` times as much."""
    capacity, floor, slack = p.m.capacity(v), p.m.floor(v), p.c.slack
    signed = p.show(capacity >= 0, p.assumed(), bare=True)
    exact = (p.m.floor, signs(slack * inverse(slack) - 1, capacity))
    goal = (floor * slack == capacity) & (floor >= 0) & (floor <= capacity)
    facts = (signed, exact, slack_exceeds_one(p), signs(floor, slack), signs(floor, slack - 1))
    return p.show(goal & ((floor > 0) == (capacity > 0)), facts, bare=True)


@lemma
def own_edges_are_part_of_the_weight(p: StepwiseTheory[Any]) -> Theorem:
    """The edges at a node's level weigh at least 0, and at most what the node does."""
    node = p.m.node(t, v)
    own = node.own_edges * node.unit
    return p.sums((own >= 0) & (own <= node.weight), edge_levels(p), given=p.m.reached(t))


@lemma
def one_level_only(p: StepwiseTheory[Any]) -> Theorem:
    """The mover goes up a level, or down a level from above 0."""
    m, level = p.m, p.m.level(t, p.mover)
    is_next = (p.target == level + 1) | ((p.target == level - 1) & (level > 0))
    goal = is_next & (m.level(t + 1, p.mover) == p.target) & (level >= 0)
    return p.show(goal, p.during(m.move), any_node(p), given=m.takes(m.move))


@lemma
def own_edges_follow(p: StepwiseTheory[Any]) -> Theorem:
    """The edges at the mover's level all follow it up, and some follow it down. No others move."""
    m, beta, node = p.m, p.c.beta, p.m.node(t, p.mover)
    moves, moved, rises = m.takes(m.move), m.moved(t, p.mover, p.target), p.target > node.level
    old, new, own = moved * node.unit, moved * m.unit(p.target), node.own_edges
    gain = m.weight(t + 1, p.mover) - node.weight
    hints = (one_level_only(p), edge_levels(p))
    parts = [
        p.sums(
            gain == new - old, p.during(m.move), one_level_only(p), edge_changes(p), given=moves
        ),
        p.sums((moved == own) & (old == beta * new), hints, given=moves & rises),
        p.sums((moved <= own) & (new == beta * old), hints, given=moves & ~rises),
        p.sums((old >= 0) & (new >= 0) & (old <= own * node.unit), hints, given=moves),
        not_negative(p, moved),
    ]
    return p.together(parts)


def a_move(p: StepwiseTheory[Any]) -> Hint:
    """All that is known of the node that moves at t."""
    own = at(own_edges_are_part_of_the_weight(p), v=p.mover)
    return [p.during(p.m.move), one_level_only(p), own_edges_follow(p), own]


@lemma
def one_level_one_factor(p: StepwiseTheory[Any]) -> Theorem:
    """At the higher of its two levels the mover weighs no more, and at least 1/β as much."""
    m, beta, node = p.m, p.c.beta, p.m.node(t, p.mover)
    rises, weights = p.target > node.level, (node.weight, m.weight(t + 1, p.mover))
    old, new = (m.moved(t, p.mover, p.target) * x for x in (node.unit, m.unit(p.target)))
    products = [signs(weights[1] - node.weight - new + old, beta)]
    products += [signs(x, beta - 1) for x in (node.weight - old, old, new)]
    cases = [
        p.show((b <= a) & (a <= beta * b), a_move(p), products, given=m.takes(m.move) & case)
        for case, (a, b) in ((rises, weights), (~rises, weights[::-1]))
    ]
    return p.together(cases)


@lemma
def dirty_node_can_move(p: StepwiseTheory[Any]) -> Theorem:
    """If no node can move, then none is dirty."""
    m, no_move = p.m, p.m.blocked[p.m.move]
    p.sealed.add(no_move.operator)
    tried = [each(rules.specialise(no_move, u, m.level(t, u) + x)) for x in (1, -1)]
    return p.show(m.is_never_stuck, tried, p.other_steps())


def some_end(p: StepwiseTheory[Any], condition: Expr) -> Expr:
    """That e has an end v of this kind. Where it is used, that end comes into sight."""
    return ~p.name("no_such_end", Kind.EVERY, [v], ~(p.m.has(e, v) & condition))


@lemma
def highest_end(p: StepwiseTheory[Any]) -> Theorem:
    """An edge has an end at its own level, which weighs at least as much as the edge does."""
    m, level = p.m, p.m.edge_level(t, e)
    bears = implies(m.weighs(t, e), m.weight(t, v) >= m.unit(level))
    has_an_end = (termwise(m.size(e) <= 0), p.assumed())
    facts = (
        m.edge_level,
        each(no_level_below_zero(p)),
        each(node_weighs_each_edge(p), m.has(e, v)),
    )
    goal = some_end(p, (m.level(t, v) == level) & bears) & (level >= 0)
    return p.show(goal, has_an_end, facts, given=m.reached(t))


def cost_within(p: StepwiseTheory[Any], rate: Expr, *hints: Hint, cost: Expr = None) -> Theorem:
    """At rest, a cover of nodes that are full to within `rate` is near the matching."""
    m, loads = p.m, over_nodes(p, "loads", p.m.weight(t, v))
    cost = m.cost(t) if cost is None else cost
    positive = p.show(rate > 0, slack_exceeds_one(p), bare=True)
    facts = (positive, any_node(p), each(signs(rate, m.weight(t, v))[0], m.weight(t, v)), hints)
    by_nodes = p.sums(cost <= rate * loads, facts, given=p.rests)
    shared = (handshake(p, loads, m.matching(t)), signs(rate, m.rank * m.matching(t) - loads))
    goal = cost <= rate * m.rank * m.matching(t)
    return p.show(goal, by_nodes, shared, positive, given=p.rests)


@lemma
def saturated_edges_are_part(p: StepwiseTheory[Any]) -> Theorem:
    """The edges at level 0 weigh no more than all edges do."""
    return p.sums(p.m.saturated(t) * p.m.full_weight <= p.m.matching(t))


@lemma
def heavy_above_level_zero(p: StepwiseTheory[Any]) -> Theorem:
    """At rest, a node above level 0 or at its floor is full to within the factor `slack`."""
    node = p.m.node(t, v)
    facts = (slack_exceeds_one(p), signs(node.weight - node.floor, p.c.slack))
    is_high = (node.level > 0) | (node.weight >= node.floor)
    return p.show(node.weight * p.c.slack >= node.capacity, facts, given=p.rests & is_high)


@lemma
def fuller_is_heavy_too(p: StepwiseTheory[Any]) -> Theorem:
    """If u is full to within the factor `slack`, then so is any node v that is as full."""
    m, slack = p.m, p.c.slack
    short, spare = (m.weight(t, x) * slack - m.capacity(x) for x in (v, u))
    lead = m.weight(t, v) * m.capacity(u) - m.weight(t, u) * m.capacity(v)
    facts = (signs(lead, slack), signs(spare, m.capacity(v)), signs(short, m.capacity(u)))
    given = m.is_as_full(t, v, u) & (spare >= 0) & (m.capacity(u) > 0)
    return p.show(short >= 0, facts, floors(p), slack_exceeds_one(p), given=given)


@lemma
def levels_stay_low(p: StepwiseTheory[Any]) -> tuple[Theorem, Theorem]:
    """Where all nodes start at level 0, no move ends above level L, and no edge lies above it."""
    m = p.m
    low = p.always(m.level(t, v) <= m.top, p.why_rises_stop())
    arrived = (p.during(m.move), at(low, t=t + 1, v=p.mover))
    return (
        p.show(p.target <= m.top, arrived, given=m.takes(m.move)),
        p.show(m.edge_level(t, e) <= m.top, m.edge_level, each(low), given=m.reached(t)),
    )
