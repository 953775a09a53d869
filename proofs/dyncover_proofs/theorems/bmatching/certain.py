"""bmatching: the part of section 4 that involves no chance."""

from dataclasses import replace

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhi.partition import constants
from dyncover_proofs.theorems.levels.stepwise import DUALITY, HANDSHAKE, any_node, sum_over_cover
from dyncover_spec.bmatching import certain
from dyncover_spec.bmatching import parameters as bmatching
from dyncover_spec.bmatching.views import Shares
from dyncover_spec.common.views import Totals
from dyncover_spec.levels.stepwise import Edge, Node


def _bmatching(w: World) -> tuple[bmatching.Constants, Node]:
    base = replace(constants(w, f=2), mu=1)
    c = bmatching.Constants(**vars(base), gamma=1 + 4 * base.epsilon, c_log_n=1, seed=0)
    node = any_node(w, c)
    w.take(certain.rests_as_in_bhi, c, lambda: node, key=True)
    return c, node


@obligation(certain.leaves_room, certain.light_edge_has_tight_end)
def equations_38_and_39(w: World) -> None:
    c, end = _bmatching(w)
    w.conclude(certain.leaves_room, c, lambda: end)
    w.conclude(certain.light_edge_has_tight_end, c, lambda: Edge(end.level, end))


@obligation(certain.optimum_is_near, trusts=(HANDSHAKE, DUALITY))
def fractional_ratio(w: World) -> None:
    (c, node), matching, saturated = _bmatching(w), w.real("matching"), w.count("saturated")
    cost, summed = sum_over_cover(w, node, lambda: node.level > 0, c.slack)
    w.assume(lambda: summed == 2 * matching and saturated <= matching)
    w.conclude(certain.optimum_is_near, c, lambda: Totals(1, 0, matching, cost, saturated))


@obligation(certain.weight_is_accounted_for)
def edge_by_edge(w: World) -> None:
    """Each edge adds its weight to w(E), and at least as much to the other side."""
    c, end = _bmatching(w)
    weight, shares = w.real("edge_weight"), Shares(*map(w.real, Shares._fields))
    w.assume(lambda: weight > 0 and certain.weight_is_accounted_for(c, shares))
    w.take(certain.light_edge_has_tight_end, c, lambda: Edge(end.level, end), key=True)
    w.conclude(
        certain.weight_is_accounted_for,
        c,
        lambda: Shares(
            shares.saturated + weight * (end.level == 0),
            shares.nearly_tight + weight * certain.is_nearly_tight(c, end.weight, end.capacity),
            shares.matching + weight,
        ),
    )
