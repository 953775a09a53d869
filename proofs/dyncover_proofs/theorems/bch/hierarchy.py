"""bch, sections 2 and 3."""

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bch.unknowns import any_jump, any_node, constants
from dyncover_proofs.theorems.levels.ladder import POWERS, Ladder
from dyncover_spec.bch import invariants, jumps
from dyncover_spec.bch.views import Ceiling, Edge, Node
from dyncover_spec.common.views import Totals


@obligation(invariants.clean_means_invariant)
def clean_exactly_when_invariant(w: World) -> None:
    c = constants(w)
    node = Node(w.integer("level"), w.real("weight"), 0)
    w.rely(lambda: node.level >= 0 and node.weight >= 0)
    w.conclude(invariants.clean_means_invariant, c, lambda: node)


@obligation(invariants.super_clean_is_clean)
def stricter_than_clean(w: World) -> None:
    c, node = constants(w), any_node(w)
    w.rely(lambda: invariants.is_super_clean(c, node))
    w.show(lambda: invariants.super_clean_is_clean.holds(c, node))


@obligation(
    invariants.weight_suits_level,
    invariants.is_clean,
    trusts=("Figure 1 runs until no node is dirty",),
)
def holds_when_the_loop_ends(w: World) -> None:
    c, node = constants(w), any_node(w)
    w.rely(
        lambda: not invariants.is_up_dirty(c, node.level, node.weight),
        lambda: not invariants.is_down_dirty(c, node.level, node.weight),
    )
    w.conclude(invariants.is_clean, c, lambda: node)
    w.conclude(invariants.weight_suits_level, c, lambda: node)


@obligation(invariants.edge_is_covered, trusts=(POWERS,))
def no_edge_at_level_zero(w: World) -> None:
    c, end, edge = constants(w), any_node(w), Edge(w.integer("edge_level"))
    weight = Ladder(w, c.beta, (0, 1)).unit(edge.level, "edge_weight")
    w.assume(lambda: end.level <= edge.level and weight <= end.weight)
    w.take(invariants.weight_suits_level, c, lambda: end, key=True)
    w.conclude(invariants.edge_is_covered, c, lambda: edge)


@obligation(invariants.matching_is_feasible)
def feasible(w: World) -> None:
    c, node = constants(w), any_node(w)
    w.take(invariants.weight_suits_level, c, lambda: node, key=True)
    w.conclude(invariants.matching_is_feasible, c, lambda: node)


@obligation(
    invariants.cover_is_near_matching,
    trusts=("the nodes' weights add up to at most f times the matching", "weak LP duality"),
)
def ratio(w: World) -> None:
    """Node by node, the cover stays within αβ² of the weight summed so far."""
    c, node = constants(w), any_node(w)
    cover, summed, matching = w.count("cover"), w.real("summed"), w.real("matching")
    w.assume(lambda: cover <= c.alpha * c.beta**2 * summed)
    w.take(invariants.weight_suits_level, c, lambda: node, key=True)
    w.show(lambda: cover + (node.level > 0) <= c.alpha * c.beta**2 * (summed + node.weight))
    w.assume(lambda: summed <= c.f * matching)
    w.conclude(invariants.cover_is_near_matching, c, lambda: Totals(1, cover, matching, cover))


@obligation(
    jumps.target_level_exists,
    trusts=("edges are distinct sets, so a node has at most n^f", "β^(L−1) ≥ n^f, by definition"),
)
def light_at_the_top(w: World) -> None:
    c, degree, most, unit = constants(w), w.count("degree"), w.real("n_to_f"), w.real("top_unit")
    w.assume(lambda: unit > 0 and most * unit * c.beta <= 1)
    w.rely(lambda: degree <= most)
    w.conclude(jumps.target_level_exists, c, lambda: Ceiling(degree * unit))


@obligation(jumps.lands_super_clean, trusts=(POWERS,))
def any_fall(w: World) -> None:
    c = constants(w)
    jump = any_jump(w, c, rising=False).jump
    w.conclude(jumps.lands_super_clean, c, lambda: jump)


@obligation(jumps.rises_with_slack, trusts=(POWERS,))
def any_rise(w: World) -> None:
    c = constants(w)
    jump = any_jump(w, c, rising=True).jump
    w.conclude(jumps.rises_with_slack, c, lambda: jump)


@obligation(jumps.falls_with_slack, trusts=(POWERS,))
def any_fall_as_printed(w: World) -> None:
    c = constants(w)
    jump = any_jump(w, c, rising=False).jump
    w.conclude(jumps.falls_with_slack, c, lambda: jump)
