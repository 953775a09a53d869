"""Sections 3 to 3.2: the nice-partition, its shadow-levels and its residual matching."""

from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.table import TABLE, fits, fitting_state, threshold
from dyncover_spec.bhn.views import (
    ANY_COVER,
    ANY_MATCHING,
    CACHES,
    EDGE_STEP,
    EDGE_WEIGHT,
    LOAD,
    LOADED_EDGE,
    NODE_AT_REST,
    NODE_STEP,
    SETTLED,
    TOTALS,
    Edge,
    EdgeWeight,
    Load,
    LoadedEdge,
    Node,
)
from dyncover_spec.common.views import Agreement, Totals, has_edges
from dyncover_spec.models.views import Comparison
from dyncover_spec.readings import Repair
from dyncover_spec.statements import statement


@statement("bhn.corollary-3.5", EDGE_WEIGHT)
def weight_is_near_ideal(c: Constants, edge: EdgeWeight) -> bool:
    """An edge's weight is within a factor β of what the levels of its ends alone would give."""
    return edge.weight * c.beta >= edge.ideal and edge.weight <= edge.ideal * c.beta


@statement("bhn.definition-3.1", EDGE_WEIGHT)
def edge_is_nice(c: Constants, edge: EdgeWeight) -> bool:
    """Condition 1: an edge's weight is as Corollary 3.5 says."""
    return weight_is_near_ideal(c, edge)


def is_nice(c: Constants, level: int, weight: int) -> bool:
    return weight < c.one and (level == c.K or weight >= threshold(c, 3))


@statement("bhn.definition-3.1", LOAD)
def node_is_nice(c: Constants, node: Load) -> bool:
    """Conditions 2 and 3: a node's true weight is below 1, and above level K at least f(β)."""
    return is_nice(c, node.level, node.weight)


def is_tight(c: Constants, node: Load) -> bool:
    return node.weight + node.residual >= threshold(c, 1)


def is_in_cover(c: Constants, node: Load) -> bool:
    return node.weight + node.residual >= threshold(c, 3)


def is_residual(c: Constants, edge: LoadedEdge) -> bool:
    return edge.one_end.level == c.K and edge.other_end.level == c.K


@statement("bhn.lemma-3.2", LOAD)
def load_is_feasible(c: Constants, node: Load) -> bool:
    """Condition (a): a node's weight and residual weight add up to between 0 and 1."""
    return 0 <= node.weight + node.residual <= c.one


@statement("bhn.lemma-3.2", LOADED_EDGE, given=is_residual)
def residual_edge_is_blocked(c: Constants, edge: LoadedEdge) -> bool:
    """Condition (b): an edge within level K has an end that carries at least 1 − 1/β in all."""
    return is_tight(c, edge.one_end) or is_tight(c, edge.other_end)


@statement("bhn.section-3", LOADED_EDGE, given=lambda c, edge: edge.residual != 0)
def residual_weight_is_in_place(c: Constants, edge: LoadedEdge) -> bool:
    """Residual weight is positive, and lies only on edges within level K."""
    return edge.residual > 0 and is_residual(c, edge)


@statement("bhn.lemma-3.2", LOADED_EDGE)
def edge_is_covered(c: Constants, edge: LoadedEdge) -> bool:
    """Every edge has an end that carries at least f(β) in all."""
    return is_in_cover(c, edge.one_end) or is_in_cover(c, edge.other_end)


@statement("bhn.lemma-3.2", TOTALS, given=has_edges)
def cover_is_near_matching(c: Constants, totals: Totals) -> bool:
    """The cover is at most 2/f(β) times the fractional matching."""
    return totals.cover * threshold(c, 3) <= 2 * totals.matching


@statement("bhn.lemma-3.2", ANY_COVER)
def cover_is_near_optimum(c: Constants, cover: Comparison) -> bool:
    """The cover is at most 2/f(β) times any fractional cover."""
    return cover.ours * threshold(c, 3) <= 2 * c.one * cover.rival


@statement("bhn.lemma-3.2", ANY_MATCHING)
def matching_is_near_optimum(c: Constants, matching: Comparison) -> bool:
    """Any fractional matching is at most 2/f(β) times the one that is kept."""
    return matching.rival * threshold(c, 3) <= 2 * c.one * matching.ours


@statement("bhn.section-3.1", NODE_STEP)
def level_from_k(c: Constants, node: Node) -> bool:
    """No level is below K."""
    return node.level >= c.K


@statement("bhn.section-3.1", NODE_STEP)
def level_up_to_l(c: Constants, node: Node) -> bool:
    """No level is above L."""
    return node.level <= c.L


@statement("bhn.section-3.1", EDGE_STEP)
def shadow_from_k(c: Constants, edge: Edge) -> bool:
    """No shadow-level is below K."""
    return edge.shadow >= c.K


@statement("bhn.section-3.1", EDGE_STEP)
def shadow_up_to_l(c: Constants, edge: Edge) -> bool:
    """No shadow-level is above L."""
    return edge.shadow <= c.L


@statement("bhn.invariant-3.4", EDGE_STEP)
def shadow_is_near_level(c: Constants, edge: Edge) -> bool:
    """A shadow-level is at most one away from its node's level."""
    return edge.level - 1 <= edge.shadow <= edge.level + 1


@statement("bhn.invariant-3.6", NODE_STEP)
def marks_point_one_way(c: Constants, node: Node) -> bool:
    """A node is preparing to rise or preparing to fall, never both."""
    return node.up_marks == 0 or node.down_marks == 0


def is_marked(c: Constants, edge: Edge) -> bool:
    return edge.shadow != edge.level


@statement("bhn.invariant-3.7", EDGE_STEP, given=is_marked, without=Repair.UP_MARK_ALLOWS_ONE_MORE)
def other_end_is_below_level(c: Constants, edge: Edge) -> bool:
    """On an edge that a node has marked, the other end's shadow-level is at most its own level."""
    return edge.other_shadow <= edge.level


@statement("bhn.invariant-3.7", EDGE_STEP, given=is_marked, under=Repair.UP_MARK_ALLOWS_ONE_MORE)
def other_end_is_below_mark(c: Constants, edge: Edge) -> bool:
    """On a marked edge the other shadow-level is at most the node's level, plus 1 if up-marked."""
    return edge.other_shadow <= max(edge.level, edge.shadow)


@statement("bhn.table-1", SETTLED)
def fits_its_state(c: Constants, node: Node) -> bool:
    """A clean node meets the row of the state that it is in, by the weight it believes in."""
    return fits(c, node.state, node)


@statement("bhn.table-1", NODE_AT_REST)
def rests_in_its_state(c: Constants, node: Node) -> bool:
    """Between updates a node meets the row of the state that it is in."""
    return fits(c, node.state, node)


@statement("bhn.table-1", NODE_STEP)
def rows_exclude_each_other(c: Constants, node: Node) -> bool:
    """No node meets two rows."""
    return sum(1 for state in TABLE if fits(c, state, node)) <= 1


@statement("bhn.lemma-3.8", NODE_STEP, given=lambda c, node: fitting_state(c, node) is not None)
def any_state_is_nice(c: Constants, node: Node) -> bool:
    """A node that meets a row of Table 1 meets conditions 2 and 3 of Definition 3.1."""
    return is_nice(c, node.level, node.weight)


@statement("bhn.section-3.4", CACHES)
def stored_values_are_current(c: Constants, values: Agreement) -> bool:
    """What the implementation stores equals what the edges, levels and marks imply."""
    return values.cached == values.derived


NODE_STEP.sometimes("belief.below-zero", lambda c, node: node.weight < 0)
LOADED_EDGE.sometimes("residual.on-edge", lambda c, edge: edge.residual > 0)
