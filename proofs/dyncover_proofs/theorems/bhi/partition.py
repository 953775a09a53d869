"""bhi, sections 2.1 to 2.3 and 3: what holds of the partition that is kept."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi.levels import (
    Bhi,
    edge_levels_are_bounded,
    enough_levels,
    free_node_weighs_nothing,
    levels_are_bounded,
    light_at_level_l,
    rates_are_in_order,
)
from dyncover_proofs.theorems.common.counting import over_nodes
from dyncover_proofs.theorems.common.duality import above_any_matching, below_any_cover
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import any_node
from dyncover_proofs.theorems.levels.stepwise import (
    cost_within,
    fuller_is_heavy_too,
    heavy_above_level_zero,
    highest_end,
    one_level_one_factor,
    one_level_only,
    saturated_edges_are_part,
    some_end,
)
from dyncover_spec.bhi import partition, running_time
from dyncover_spec.logic.terms import ite
from dyncover_spec.models.names import e, t, u, v
from dyncover_spec.statements import Clause


@proves(partition.weight_suits_level, partition.weights_are_feasible)
def when_the_loop_ends(p: Bhi, clause: Clause[Any]) -> Hint:
    return any_node(p)


@proves(partition.level_in_range)
def never_above_the_top(p: Bhi, clause: Clause[Any]) -> Hint:
    return [any_node(p), levels_are_bounded(p), enough_levels(p)]


@proves(partition.weight_falls_gently)
def by_the_edges_that_follow(p: Bhi, clause: Clause[Any]) -> Hint:
    return [one_level_only(p), one_level_one_factor(p)]


@proves(partition.light_at_the_top)
def by_the_choice_of_l(p: Bhi, clause: Clause[Any]) -> Hint:
    return at(light_at_level_l(p), v=p.mover)


@proves(partition.is_maximal_within_f_alpha_beta, partition.is_maximal_within_lambda)
def by_its_highest_end(p: Bhi, clause: Clause[Any]) -> Hint:
    """An end in the cover will do, and so will one that is as full as the highest end."""
    weight = p.m.weight(t, v)
    chosen = (rates_are_in_order(p), signs(weight, p.c.slack - p.c.maximality), any_node(p))
    free = (each(free_node_weighs_nothing(p)), each(signs(weight, p.c.maximality)[0]))
    heavy = (each(heavy_above_level_zero(p)), each(fuller_is_heavy_too(p), over=u))
    return [highest_end(p), chosen, free, heavy]


@proves(partition.no_edge_is_saturated)
def no_end_could_bear_it(p: Bhi, clause: Clause[Any]) -> Hint:
    return [highest_end(p), edge_levels_are_bounded(p)]


@lemma
def cover_has_an_end(p: Bhi) -> Theorem:
    """At rest, every edge above level 0 has an end in the cover."""
    m = p.m
    given = p.rests & m.live(t, e) & (m.edge_level(t, e) > 0)
    return p.show(some_end(p, m.covers(t, v)), highest_end(p), given=given)


@proves(partition.element_is_covered)
def as_it_is_unsaturated(p: Bhi, clause: Clause[Any]) -> Hint:
    return [p.clause(partition.no_edge_is_saturated), cover_has_an_end(p)]


@lemma
def ratio(p: Bhi) -> Theorem:
    """At rest the cover costs at most λf times the matching, of which the edges at μ are part."""
    by_nodes = cost_within(p, p.c.maximality, each(heavy_above_level_zero(p)))
    return p.together([by_nodes, saturated_edges_are_part(p)])


@proves(partition.dual_is_near_matching, partition.cover_is_near_matching)
def node_by_node(p: Bhi, clause: Clause[Any]) -> Hint:
    return ratio(p)


@proves(partition.cover_is_near_optimum)
def through_the_matching(p: Bhi, clause: Clause[Any]) -> Hint:
    m, rival = p.m, p.m.rival_cover
    dual = below_any_cover(p, rival, m.matching(t), m.weight(t, v), given=p.rests)
    gap = rival.cost() - m.matching(t)
    return [ratio(p), dual, rates_are_in_order(p), signs(gap, p.c.maximality, p.c.f)]


@proves(running_time.matching_is_within_f_squared)
def through_the_upper_levels(p: Bhi, clause: Clause[Any]) -> Hint:
    """Whichever nodes the reading puts in the cover, those above level 0 will do."""
    m, c, is_high = p.m, p.c, p.m.level(t, v) > 0
    cost = over_nodes(p, "upper_cost", ite(is_high, m.capacity(v), 0))
    within = cost_within(p, c.slack, each(heavy_above_level_zero(p)), cost=cost)
    hints = (highest_end(p), edge_levels_are_bounded(p))
    dual = above_any_matching(
        p, m.rival_matching, is_high, cost, hints, given=p.rests, left_out=m.saturated(t)
    )
    return [within, saturated_edges_are_part(p), dual]


@proves(partition.matching_is_near_optimum)
def through_the_cover(p: Bhi, clause: Clause[Any]) -> Hint:
    m, hints = p.m, (cover_has_an_end(p), edge_levels_are_bounded(p))
    cover = (m.rival_matching, m.covers(t, v), m.cost(t))
    return [ratio(p), above_any_matching(p, *cover, hints, given=p.rests, left_out=m.saturated(t))]
