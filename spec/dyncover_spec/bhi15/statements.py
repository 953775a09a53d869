"""Property 2.1, Theorem 2.2 and Figure 1."""

from dyncover_spec.bhi15.views import AT, Edge, Move, Node
from dyncover_spec.common.views import Totals, has_edges
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.levels.stepwise import is_down_dirty, is_one_level, rises
from dyncover_spec.models.views import Comparison
from dyncover_spec.statements import statement


def is_up_dirty(c: Hierarchy, node: Node) -> bool:
    return node.weight >= c.one


@statement("bhi15.property-2.1", AT.node_at_rest)
def weight_suits_level(c: Hierarchy, node: Node) -> bool:
    """A node weighs less than 1, and above level 0 at least 1/(αβ)."""
    return 0 <= node.weight < c.one and (node.level == 0 or node.weight * c.slack >= c.one)


@statement("bhi15.theorem-2.2", AT.edge_at_rest)
def edge_is_covered(c: Hierarchy, edge: Edge) -> bool:
    """Every edge has an end above level 0."""
    return edge.best_end.level > 0


@statement("bhi15.theorem-2.2", AT.totals, given=has_edges)
def cover_is_near_matching(c: Hierarchy, totals: Totals) -> bool:
    """The nodes above level 0 number at most 2αβ times the fractional matching."""
    return totals.cost <= 2 * c.slack * totals.matching


@statement("bhi15.theorem-2.2", AT.any_cover)
def cover_is_near_optimum(c: Hierarchy, cover: Comparison) -> bool:
    """The cover is at most 2αβ times any fractional cover."""
    return cover.ours <= 2 * c.slack * cover.rival


@statement("bhi15.theorem-2.2", AT.any_matching)
def matching_is_near_optimum(c: Hierarchy, matching: Comparison) -> bool:
    """Any fractional matching is at most 2αβ times the one that is kept."""
    return matching.rival <= 2 * c.slack * matching.ours


@statement("bhi15.figure-1", AT.move)
def moves_one_level(c: Hierarchy, move: Move) -> bool:
    """A node that weighs 1 or more goes up a level, and one that is too light goes down a level."""
    return is_one_level(move, is_up_dirty(c, move.before))


@statement("bhi15.figure-1", AT.move, given=rises)
def rise_is_safe(c: Hierarchy, move: Move) -> bool:
    """A node rises only from below level L, and does not arrive too light."""
    return move.before.level < c.L and not is_down_dirty(move.after)
