"""bmatching: the fractional matching."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, ClassVar

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Options, proves
from dyncover_proofs.theorems.bhi.levels import all_edges_are_light, margin, rates_are_in_order
from dyncover_proofs.theorems.common.counting import fewer_than_n_edges
from dyncover_proofs.theorems.common.duality import above_any_matching, carried_by
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import any_node, edge_lies_at_its_highest_node
from dyncover_proofs.theorems.levels.stepwise import (
    StepwiseTheory,
    cost_within,
    fuller_is_heavy_too,
    heavy_above_level_zero,
    highest_end,
    saturated_edges_are_part,
    some_end,
)
from dyncover_spec.bmatching import certain
from dyncover_spec.bmatching.model import M_S, BMatchingModel
from dyncover_spec.models.names import e, t, u, v
from dyncover_spec.statements import Clause


class BMatching(StepwiseTheory[BMatchingModel]):
    model = BMatchingModel
    examples: ClassVar = {"one": 1, "epsilon": Fraction(1, 10), "c_log_n": 1}

    def __init__(self, model: BMatchingModel, options: Options | None = None) -> None:
        super().__init__(model, options)
        self.sealed |= {model.is_rounded, model.is_rounded_from, model.is_rounded_at}
        self.sealed |= {model.has_points, model.is_lucky, model.is_all_big, model.is_sure}

    def background(self) -> Iterable[Hint]:
        return [super().background(), each(capacities(self), self.m.capacity(v))]

    def why_rises_stop(self) -> Hint:
        return light_at_level_l(self)

    def other_steps(self) -> Hint:
        return rules.specialise(self.m.blocked[self.m.announce], M_S)


@lemma
def capacities(p: BMatching) -> Theorem:
    """A reduced capacity is positive, and the full one is γ times as much."""
    m, c, reduced, full = p.m, p.c, p.m.capacity(v), p.m.full_capacity(v)
    products = [signs(c.gamma / c.gamma - 1, full), signs(m.whole_capacity(v), c.one)]
    products += [signs(reduced, c.gamma), signs(reduced, c.epsilon)]
    goal = (reduced * c.gamma == full) & (reduced > 0) & (reduced <= full)
    return p.show(goal & (m.whole_capacity(v) >= 1), products, p.assumed(), bare=True)


@lemma
def light_at_level_l(p: BMatching) -> Theorem:
    """From level L up, fewer than n edges weigh less than any capacity."""
    m, c, degree, level = p.m, p.c, p.m.degree(t, v), p.m.level(t, v)
    top, given = m.unit(m.top), m.reached(t) & (level >= m.top)
    by_edges = p.sums(
        m.weight(t, v) <= degree * top, each(edge_lies_at_its_highest_node(p)), given=given
    )
    products = [signs(c.m - degree, top), signs(c.n - 1, c.n), signs(c.m, top, margin(p) - 1)]
    facts = (
        by_edges,
        fewer_than_n_edges(p),
        all_edges_are_light(p),
        rates_are_in_order(p),
        products,
    )
    return p.show(m.weight(t, v) <= m.capacity(v), facts, p.assumed(), given=given)


@proves(certain.rests_as_in_bhi, certain.leaves_room)
def when_the_loop_ends(p: BMatching, clause: Clause[Any]) -> Hint:
    return any_node(p)


@lemma
def heavy_is_tight(p: BMatching) -> Theorem:
    """A node that is full to within the factor fαβ is nearly-tight."""
    spare = p.m.weight(t, v) * p.c.slack - p.m.capacity(v)
    return p.show(p.m.is_tight(t, v), signs(spare, p.c.gamma), given=spare >= 0)


@proves(certain.light_edge_has_tight_end)
def by_its_highest_end(p: BMatching, clause: Clause[Any]) -> Hint:
    heavy = (each(heavy_above_level_zero(p)), each(fuller_is_heavy_too(p), over=u))
    return [highest_end(p), heavy, heavy_is_tight(p)]


@lemma
def ratio(p: BMatching) -> Theorem:
    """At rest the nodes above level 0, with the edges of E*, cost (2γfαβ + 1) w(E) at most."""
    m, c = p.m, p.c
    by_nodes = cost_within(p, c.slack, each(heavy_above_level_zero(p)))
    scaled = signs(2 * c.slack * m.matching(t) - m.cost(t), c.gamma)
    dual = m.cost(t) * c.gamma + m.saturated(t) * c.one
    goal = dual <= (2 * c.gamma * c.slack + 1) * m.matching(t)
    return p.show(goal, by_nodes, scaled, saturated_edges_are_part(p), given=p.rests)


@proves(certain.optimum_is_near)
def node_by_node(p: BMatching, clause: Clause[Any]) -> Hint:
    return ratio(p)


@proves(certain.matching_is_near_optimum)
def through_the_dual(p: BMatching, clause: Clause[Any]) -> Hint:
    m = p.m
    cover = (m.rival_matching, m.covers(t, v), m.cost(t) * p.c.gamma, highest_end(p))
    return [ratio(p), above_any_matching(p, *cover, given=p.rests, left_out=m.saturated(t))]


@proves(certain.weight_is_accounted_for)
def edge_by_edge(p: BMatching, clause: Clause[Any]) -> Hint:
    m, is_tight = p.m, p.m.is_tight(t, v)
    facts = (highest_end(p), each(heavy_above_level_zero(p)), each(heavy_is_tight(p)))
    is_light = p.rests & m.live(t, e) & (m.edge_level(t, e) != 0)
    found = p.show(some_end(p, is_tight), facts, given=is_light)
    weights = (m.matching(t), m.weight(t, v), is_tight, found)
    borne, bound = carried_by(p, *weights, given=p.rests, left_out=m.saturated(t), most=p.c.one)
    return [bound, p.sums(borne <= m.tight_weight(t))]
