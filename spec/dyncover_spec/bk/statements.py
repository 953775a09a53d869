"""Sections 2 and 4: the invariant, the loop of Figure 1 and what each move costs."""

from dyncover_spec.bk.views import AT, Edge, Move, Node
from dyncover_spec.common.views import Totals, has_edges
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.levels.stepwise import falls, is_down_dirty, is_one_level, rises
from dyncover_spec.models.views import Comparison
from dyncover_spec.statements import statement


def is_up_dirty(c: Hierarchy, node: Node) -> bool:
    """The node would still weigh at least 1 one level higher."""
    return (node.weight - c.one) * c.beta >= node.own_edges * node.unit * (c.beta - 1)


# With 1 for 1 + ε it belongs to the older loop of section 2, and is bhi15's Property 2.1.
# Section 4.1 gives that up: the ends of a lone edge weigh 1 at level 0, and are not up-dirty.
@statement("bk.invariant-2.1", AT.node_at_rest)
def weight_suits_level(c: Hierarchy, node: Node) -> bool:
    """As section 4.1 relaxes it: a node weighs under 1 + ε, and above level 0 at least 1 − ε."""
    return node.weight < c.beta * c.one and not is_down_dirty(node)


@statement("bk.figure-1", AT.move)
def moves_one_level(c: Hierarchy, move: Move) -> bool:
    """An up-dirty node goes up a level, and a down-dirty node goes down a level."""
    return is_one_level(move, is_up_dirty(c, move.before))


@statement("bk.figure-1", AT.node_at_rest)
def none_is_left_dirty(c: Hierarchy, node: Node) -> bool:
    """The loop runs until no node is dirty."""
    return not is_up_dirty(c, node) and not is_down_dirty(node)


@statement("bk.section-4.1", AT.edge_at_rest)
def edge_is_covered(c: Hierarchy, edge: Edge) -> bool:
    """Every edge has an end that weighs at least 1 − ε."""
    return edge.best_end.weight >= edge.best_end.floor


@statement("bk.section-4.1", AT.totals, given=has_edges)
def cover_is_near_matching(c: Hierarchy, totals: Totals) -> bool:
    """The cover is at most 2(1 + ε)/(1 − ε) times the weights divided by 1 + ε."""
    return totals.cost <= 2 * c.slack * totals.matching


@statement("bk.section-4.1", AT.any_cover)
def cover_is_near_optimum(c: Hierarchy, cover: Comparison) -> bool:
    """The cover is at most 2(1 + ε)/(1 − ε) times any fractional cover."""
    return cover.ours <= 2 * c.beta * c.slack * cover.rival


@statement("bk.section-4.1", AT.any_matching)
def matching_is_near_optimum(c: Hierarchy, matching: Comparison) -> bool:
    """Any fractional matching is at most 2(1 + ε)/(1 − ε) times the weights divided by 1 + ε."""
    return matching.rival <= 2 * c.slack * matching.ours


@statement("bk.section-4.1", AT.move, given=rises)
def loop_cannot_cycle(c: Hierarchy, move: Move) -> bool:
    """A node rises to level L at most, and does not arrive down-dirty."""
    return move.after.level <= c.L and not is_down_dirty(move.after)


@statement("bk.claim-2.2", AT.move, given=rises)
def rise_moves_own_edges(c: Hierarchy, move: Move) -> bool:
    """A rise from level k moves exactly the edges to neighbours at level k or below."""
    return move.moved == move.before.own_edges


@statement("bk.claim-2.3", AT.move, given=falls)
def fall_moves_own_edges(c: Hierarchy, move: Move) -> bool:
    """A fall from level k moves only edges to neighbours at level k or below."""
    return move.moved <= move.before.own_edges


@statement("bk.claim-4.1", AT.move, given=rises)
def rise_costs_its_loss(c: Hierarchy, move: Move) -> bool:
    """A rise from level k moves (W_{x→k} − W_{x→k+1}) (1 + ε)^(k+1)/ε edges."""
    return move.moved * move.after.unit * (c.beta - 1) == move.before.weight - move.after.weight


@statement("bk.claim-4.2", AT.move, given=falls)
def fall_is_cheap(c: Hierarchy, move: Move) -> bool:
    """A fall from level k looks at fewer than (1 + ε)^k edges."""
    return move.before.own_edges * move.before.unit < c.one
