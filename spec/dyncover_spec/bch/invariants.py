"""Section 2 and Property 3.1: what holds of the hierarchy."""

from dyncover_spec.bch.parameters import Constants
from dyncover_spec.bch.views import (
    ANY_COVER,
    ANY_MATCHING,
    CACHES,
    EDGE_AT_REST,
    NODE_AT_REST,
    NODE_STEP,
    TOTALS,
    Edge,
    Node,
)
from dyncover_spec.common.views import Agreement, Totals, has_edges
from dyncover_spec.models.views import Comparison
from dyncover_spec.statements import statement


def is_up_dirty(c: Constants, level: int, weight: int) -> bool:
    """Definition 2.5."""
    return weight * c.beta**2 > c.one if level == 0 else weight >= c.one


def is_down_dirty(c: Constants, level: int, weight: int) -> bool:
    """Definition 2.5."""
    return level > 0 and weight * c.alpha * c.beta**2 <= c.one


def has_slack(c: Constants, weight: int) -> bool:
    """1/β² < W ≤ 1/β."""
    return weight * c.beta**2 > c.one and weight * c.beta <= c.one


def is_super_clean(c: Constants, node: Node) -> bool:
    """Definition 2.6."""
    if node.level == 0:
        return node.weight * c.beta**2 <= c.one
    return has_slack(c, node.weight) and node.up_weight * c.beta**2 <= c.one


@statement("bch.invariant-2.2", NODE_AT_REST)
def weight_suits_level(c: Constants, node: Node) -> bool:
    """At level 0 a node weighs from 0 to 1/β²; above it, more than 1/(αβ²) and less than 1."""
    if node.level == 0:
        return 0 <= node.weight * c.beta**2 <= c.one
    return node.weight * c.alpha * c.beta**2 > c.one and node.weight < c.one


@statement("bch.property-3.1", NODE_AT_REST)
def is_clean(c: Constants, node: Node) -> bool:
    """No node is dirty when an update arrives."""
    level, weight = node.level, node.weight
    return not is_up_dirty(c, level, weight) and not is_down_dirty(c, level, weight)


@statement("bch.definition-2.5", NODE_STEP)
def clean_means_invariant(c: Constants, node: Node) -> bool:
    """A node keeps Invariant 2.2 exactly when it is not dirty."""
    return is_clean(c, node) == weight_suits_level(c, node)


@statement("bch.definition-2.6", NODE_STEP, given=is_super_clean)
def super_clean_is_clean(c: Constants, node: Node) -> bool:
    """A Super-Clean node is not dirty."""
    return is_clean(c, node)


@statement("bch.corollary-2.3", EDGE_AT_REST)
def edge_is_covered(c: Constants, edge: Edge) -> bool:
    """Every edge has an endpoint above level 0."""
    return edge.level > 0


@statement("bch.theorem-2.4", NODE_AT_REST)
def matching_is_feasible(c: Constants, node: Node) -> bool:
    """The edge weights put at most 1 on a node."""
    return node.weight <= c.one


@statement("bch.theorem-2.4", TOTALS, given=has_edges)
def cover_is_near_matching(c: Constants, totals: Totals) -> bool:
    """The cover is at most fαβ² times the fractional matching."""
    return totals.cover * c.one <= c.f * c.alpha * c.beta**2 * totals.matching


@statement("bch.theorem-2.4", ANY_COVER)
def cover_is_near_optimum(c: Constants, cover: Comparison) -> bool:
    """The cover is at most fαβ² times any fractional cover."""
    return cover.ours <= c.f * c.alpha * c.beta**2 * cover.rival


@statement("bch.theorem-2.4", ANY_MATCHING)
def matching_is_near_optimum(c: Constants, matching: Comparison) -> bool:
    """Any fractional matching is at most fαβ² times the one that is kept."""
    return matching.rival <= c.f * c.alpha * c.beta**2 * matching.ours


@statement("bch.section-2", NODE_STEP)
def level_in_range(c: Constants, node: Node) -> bool:
    """Levels run from 0 to L."""
    return 0 <= node.level <= c.L


@statement("bch.section-2", CACHES)
def stored_values_are_current(c: Constants, values: Agreement) -> bool:
    """What the implementation stores equals what the edges and levels imply."""
    return values.cached == values.derived
