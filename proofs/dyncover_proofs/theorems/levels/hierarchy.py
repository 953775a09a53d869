"""How levels give weights, in any hierarchy where an edge lies at its highest node."""

from collections.abc import Iterable
from typing import Any, TypeVar

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Options, Theory
from dyncover_proofs.theorems.common.counting import not_negative, one_of
from dyncover_proofs.theorems.common.powers import ladder
from dyncover_spec.levels.model import Levels
from dyncover_spec.logic.terms import Expr, implies, ite
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import e, i, j, k, t, u, v

L = TypeVar("L", bound=Levels)


class LevelTheory(Theory[L]):
    def __init__(self, model: L, options: Options | None = None) -> None:
        super().__init__(model, options)
        self.sealed |= {model.unit, model.edge_level, model.held_at}
        self.mover = model.chosen(u)
        self.moves: tuple[Step, ...] = tuple(x for x in model.steps if model.level in x.effects)

    def background(self) -> Iterable[Hint]:
        return ladder(self)

    def usual_facts(self, step: Step | None) -> Iterable[Hint]:
        if step is None:
            return [any_node(self), profile(self), edge_levels(self)]
        return [arrival(self, self.m.chosen(k))] if step in self.moves else []


def higher(a: Expr, b: Expr) -> Expr:
    return ite(a < b, b, a)


@lemma
def no_level_below_zero(p: LevelTheory[Any]) -> Theorem:
    """No node is below level 0."""
    return p.always(p.m.level(t, v) >= 0)


@lemma
def edge_lies_at_its_highest_node(p: LevelTheory[Any]) -> Theorem:
    """Seen from an end v, an edge lies at v's level or at that of the other ends."""
    m = p.m
    held, level = m.held_at(t, e, v), m.edge_level(t, e)
    goal = (held >= 0) & (level >= 0) & implies(m.has(e, v), level == higher(m.level(t, v), held))
    unfolded = (m.edge_level, m.held_at, each(no_level_below_zero(p)))
    return p.show(goal, unfolded, given=m.reached(t))


def edge_levels(p: LevelTheory[Any]) -> Hint:
    return each(edge_lies_at_its_highest_node(p), p.m.held_at(t, e, v))


@lemma
def edges_follow_the_mover(p: LevelTheory[Any]) -> Theorem:
    """A step changes the levels of the mover's edges alone, and not where their other ends are."""
    m, mover = p.m, p.mover
    held, is_own = m.held_at(t, e, mover), m.takes(*p.moves) & m.has(e, mover)
    after = ite(is_own, higher(m.level(t + 1, mover), held), m.edge_level(t, e))
    goal = (m.edge_level(t + 1, e) == after) & (m.held_at(t + 1, e, mover) == held)
    return p.by_steps(goal, m.edge_level, m.held_at, each(no_level_below_zero(p)))


def edge_changes(p: LevelTheory[Any]) -> Hint:
    """What becomes of each edge in sight, in the step at t."""
    return [each(edges_follow_the_mover(p)), edge_levels(p)]


@lemma
def weight_by_level(p: LevelTheory[Any]) -> Theorem:
    """A node weighs what it would weigh at its own level."""
    m = p.m
    goal = m.weight(t, v) == m.weight_at(t, v, m.level(t, v))
    return p.sums(goal, edge_levels(p), given=m.reached(t))


@lemma
def one_stop(p: LevelTheory[Any]) -> Theorem:
    """No weight or count is negative."""
    m = p.m
    own, counted = m.own_edges(t, v, k), not_negative(p, m.own_edges(t, v, k), m.up_weight(t, v, k))
    return p.show(counted.formula & (own * m.unit(k) >= 0), counted)


@lemma
def two_stops(p: LevelTheory[Any]) -> Theorem:
    """How a node's edges at one level bear on its edges at a higher one."""
    m = p.m
    own, up = m.own_edges(t, v, i), m.up_weight(t, v, i)
    lifted, weight = up + own * m.unit(j), m.weight_at(t, v, j)
    parts = [
        p.sums(x, given=i < j)
        for x in (own <= m.own_edges(t, v, j), m.up_weight(t, v, j) <= up, weight <= lifted)
    ]
    parts += [p.sums(weight >= lifted, given=j == i + 1)]
    parts += [p.sums(weight <= m.weight_at(t, v, i), given=i < j)]
    return p.together(parts)


def profile(p: LevelTheory[Any]) -> Hint:
    """For every node, and every level at which it is weighed."""
    m = p.m
    return [
        each(weight_by_level(p), m.weight(t, v)),
        each(one_stop(p), m.up_weight(t, v, k)),
        each(two_stops(p), m.up_weight(t, v, i), m.up_weight(t, v, j)),
    ]


@lemma
def weight_is_not_negative(p: LevelTheory[Any]) -> Theorem:
    """No node weighs less than 0."""
    return not_negative(p, p.m.weight(t, v))


def any_node(p: LevelTheory[Any]) -> Hint:
    """Neither the level nor the weight of a node in sight is negative."""
    levels = each(no_level_below_zero(p), p.m.level(t, v))
    return [levels, each(weight_is_not_negative(p), p.m.weight(t, v))]


@lemma
def node_weighs_each_edge(p: LevelTheory[Any]) -> Theorem:
    """A node weighs at least as much as any of its edges."""
    return one_of(p, p.m.weight(t, v), e)


@lemma
def mover_arrives_as_planned(p: LevelTheory[Any]) -> Theorem:
    """A move leaves the mover's edges, at any level that it might take, as they were."""
    m, mover = p.m, p.mover
    hints = (p.during(*p.moves), each(edges_follow_the_mover(p)))
    parts = [
        p.sums(x(t + 1, mover, k) == x(t, mover, k), hints, given=m.takes(*p.moves))
        for x in (m.own_edges, m.up_weight)
    ]
    return p.together(parts)


def arrival(p: LevelTheory[Any], target: Expr) -> Hint:
    """The mover's view after the step at t, which takes it to this level."""
    return [at(mover_arrives_as_planned(p), k=target), at(weight_by_level(p), t=t + 1, v=p.mover)]
