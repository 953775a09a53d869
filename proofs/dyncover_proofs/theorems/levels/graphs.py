"""What bk and bhi15 share: every node has capacity 1, and the cover has an end of every edge."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.common.counting import fewer_than_n_edges
from dyncover_proofs.theorems.common.duality import above_any_matching, below_any_cover
from dyncover_proofs.theorems.common.powers import light_enough
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import edge_lies_at_its_highest_node
from dyncover_proofs.theorems.levels.stepwise import (
    StepwiseTheory,
    cost_within,
    heavy_above_level_zero,
    highest_end,
    slack_exceeds_one,
    some_end,
)
from dyncover_spec.logic.terms import Expr
from dyncover_spec.models.names import e, t, v


@lemma
def light_at_level_l(p: StepwiseTheory[Any]) -> Theorem:
    """From level L up, a node weighs less than 1."""
    m, c, degree = p.m, p.c, p.m.degree(t, v)
    top, given = m.unit(c.L), m.reached(t) & (m.level(t, v) >= c.L)
    by_edges = p.sums(
        m.weight(t, v) <= degree * top, each(edge_lies_at_its_highest_node(p)), given=given
    )
    few = (fewer_than_n_edges(p), signs(c.n - degree, top), at(light_enough(p), many=c.n))
    return p.show(m.weight(t, v) < c.one, by_edges, few, given=given)


@lemma
def cover_has_an_end(p: StepwiseTheory[Any]) -> Theorem:
    """At rest, every edge has an end in the cover."""
    given = p.rests & p.m.live(t, e)
    return p.show(some_end(p, p.m.covers(t, v)), highest_end(p), given=given)


@lemma
def ratio(p: StepwiseTheory[Any]) -> Theorem:
    """At rest the cover is at most 2·slack times the weights."""
    return cost_within(p, p.c.slack, each(heavy_above_level_zero(p)))


def beside_a_cover(p: StepwiseTheory[Any], overload: Expr, fits: Theorem) -> Hint:
    """`fits` bounds a node's weight by `overload`."""
    m, rival = p.m, p.m.rival_cover
    weights = (m.matching(t), m.weight(t, v))
    dual = below_any_cover(p, rival, *weights, fits, given=p.rests, overload=overload)
    gap = overload * rival.cost() - m.matching(t)
    return [ratio(p), dual, slack_exceeds_one(p), signs(gap, p.c.slack)]


def beside_a_matching(p: StepwiseTheory[Any]) -> Hint:
    m = p.m
    cover = (m.covers(t, v), m.cost(t))
    return [
        ratio(p),
        above_any_matching(p, m.rival_matching, *cover, cover_has_an_end(p), given=p.rests),
    ]


@lemma
def has_levels(p: StepwiseTheory[Any]) -> Theorem:
    """L is positive."""
    facts = (at(light_enough(p), many=p.c.n), signs(p.c.n - 2, p.m.unit(p.c.L)))
    return p.show((p.c.L > 0) & (p.m.unit(0) > 0), facts)
