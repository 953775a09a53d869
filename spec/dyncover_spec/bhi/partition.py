"""Sections 2.1 to 2.4 and 3: the (α, β)-partition, λ-maximality and the set cover."""

from dyncover_spec.bhi.parameters import Constants
from dyncover_spec.bhi.views import AT, DUAL, MAXIMAL, RUNG, Dual, Maximal, Rung
from dyncover_spec.common.views import Totals, has_edges
from dyncover_spec.levels.stepwise import Edge, Move, Node, is_one_level
from dyncover_spec.models.views import Comparison
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Needs, statement

SET_COVER = Needs("mu above every cost", lambda c: c.mu > c.dearest)


def is_up_dirty(node: Node) -> bool:
    return node.weight > node.capacity


def is_in_cover(c: Constants, level: int, weight: int, capacity: int) -> bool:
    """S* as printed. Repaired, the nodes above level 0: they lie in S*, and are enough."""
    if Repair.LAMBDA_IS_F_ALPHA_BETA in c.repairs:
        return level > 0
    return weight * c.maximality >= capacity


def is_unsaturated(c: Constants, edge: Edge) -> bool:
    return edge.level > 0


@statement("bhi.definition-2.7", AT.node_at_rest, given=lambda c, node: node.capacity > 0)
def level_in_range(c: Constants, node: Node) -> bool:
    """Levels run from 0 to L."""
    return 0 <= node.level <= c.L


@statement("bhi.lemma-2.8", RUNG)
def weight_falls_gently(c: Constants, rung: Rung) -> bool:
    """One level up, a node weighs no more, and at least 1/β as much."""
    return rung.upper <= rung.lower <= c.beta * rung.upper


@statement("bhi.lemma-2.8", RUNG)
def light_at_the_top(c: Constants, rung: Rung) -> bool:
    """At level L a node would weigh at most c_min/α."""
    return rung.top * c.alpha <= c.cheapest


@statement("bhi.invariant-2.9", AT.node_at_rest)
def weight_suits_level(c: Constants, node: Node) -> bool:
    """A node weighs at most its capacity, and above level 0 at least c* = c/(fαβ)."""
    return node.weight <= node.capacity and (node.level == 0 or node.weight >= node.floor)


@statement("bhi.figure-2", AT.move)
def moves_one_level(c: Constants, move: Move) -> bool:
    """RECOVER raises a node above its capacity by a level, and lowers one below c* by a level."""
    return is_one_level(move, is_up_dirty(move.before))


@statement("bhi.theorem-2.10", AT.node_at_rest)
def weights_are_feasible(c: Constants, node: Node) -> bool:
    """No node carries more than its capacity."""
    return node.weight <= node.capacity


@statement("bhi.theorem-2.10", AT.edge_at_rest, given=is_unsaturated)
def is_maximal_within_f_alpha_beta(c: Constants, edge: Edge) -> bool:
    """An edge that weighs less than μ has an end that is full to within the factor fαβ."""
    return edge.best_end.weight * c.slack >= edge.best_end.capacity


@statement("bhi.theorem-2.3", AT.edge_at_rest, given=is_unsaturated)
def is_maximal_within_lambda(c: Constants, edge: Edge) -> bool:
    """The weights are λ-maximal: λ = f + 1 + εf as printed, and fαβ as repaired."""
    return edge.best_end.weight * c.maximality >= edge.best_end.capacity


@statement("bhi.theorem-2.3", AT.any_matching)
def matching_is_near_optimum(c: Constants, matching: Comparison) -> bool:
    """So any solution of LP (1) is at most λf + 1 times the one that is kept."""
    return matching.rival <= (c.maximality * c.f + 1) * matching.ours


@statement("bhi.theorem-2.2", MAXIMAL)
def any_maximal_is_near_optimum(c: Constants, solution: Maximal) -> bool:
    """For any λ ≥ 1, any solution of LP (1) is at most λf + 1 times any λ-maximal one."""
    return solution.rival <= (solution.factor * c.f + 1) * solution.value


@statement("bhi.theorem-2.2", AT.totals, given=has_edges)
def dual_is_near_matching(c: Constants, totals: Totals) -> bool:
    """The cover's cost, plus μ for each edge of weight μ, is at most λf + 1 times the matching."""
    return totals.cost + totals.saturated * c.mu <= (c.maximality * c.f + 1) * totals.matching


@statement("bhi.lemma-3.1", AT.edge_at_rest, needs=SET_COVER)
def no_edge_is_saturated(c: Constants, edge: Edge) -> bool:
    """With μ above every cost no edge weighs μ, so the dual has no use for z."""
    return is_unsaturated(c, edge)


@statement("bhi.lemma-3.1", DUAL, needs=SET_COVER)
def dual_relaxes_set_cover(c: Constants, dual: Dual) -> bool:
    """Any solution of LP (4) gives a fractional set cover, which is cheaper unless z is 0."""
    value = dual.on_nodes + c.mu * dual.on_edges
    is_cover = dual.spread_at_node >= 0 and dual.spread_at_edge >= 1
    return is_cover and (
        dual.spread_cost < value if dual.on_edges > 0 else dual.spread_cost <= value
    )


@statement("bhi.theorem-3.2", AT.edge_at_rest, needs=SET_COVER)
def element_is_covered(c: Constants, edge: Edge) -> bool:
    """Every element lies in a chosen set."""
    end = edge.best_end
    return is_in_cover(c, end.level, end.weight, end.capacity)


@statement("bhi.theorem-3.2", AT.totals, given=has_edges, needs=SET_COVER)
def cover_is_near_matching(c: Constants, totals: Totals) -> bool:
    """The chosen sets cost at most λf times the fractional matching."""
    return totals.cost <= c.maximality * c.f * totals.matching


@statement("bhi.theorem-3.2", AT.any_cover, needs=SET_COVER)
def cover_is_near_optimum(c: Constants, cover: Comparison) -> bool:
    """The chosen sets cost at most λf times any fractional set cover."""
    return cover.ours <= c.maximality * c.f * cover.rival
