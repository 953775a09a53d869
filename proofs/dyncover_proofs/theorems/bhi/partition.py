"""bhi, sections 2.1 to 2.3 and 3."""

from typing import Any

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.levels.ladder import POWERS
from dyncover_proofs.theorems.levels.stepwise import (
    DUALITY,
    HANDSHAKE,
    LOOP_ENDS,
    any_move,
    any_node,
    epsilon_of,
    sum_over_cover,
)
from dyncover_spec.bhi import partition, static, views
from dyncover_spec.bhi.parameters import Constants
from dyncover_spec.common.views import Totals
from dyncover_spec.levels.stepwise import Edge, Node, is_down_dirty
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Clause

_TOP = "a node has at most m edges, and β^L is as large as the definition of L says"


def constants(w: World, f: Any = None) -> Constants:
    """Of L, only the lower bound that the repaired reading adds is known."""
    epsilon, f = epsilon_of(w), f or w.constant("f")
    top, mu, cheapest, dearest = map(w.real, ("L", "mu", "cheapest", "dearest"))
    w.assume(lambda: f >= 1 and mu > 0 and 0 < cheapest <= dearest)
    w.suggest(lambda: "f" in w.scope.fixed or f == 2)
    beta, f_alpha = 1 + epsilon, f + 1 + 3 * epsilon * f
    alpha = w.quotient("alpha", f_alpha, f)
    base = (beta, f_alpha * beta, 0, top, 1, w.scope.repairs)
    return Constants(*base, epsilon, alpha, f, 0, mu, cheapest, dearest, 1, 1, coin=1)


def assume_enough_levels(w: World, c: Constants) -> None:
    if Repair.ENOUGH_LEVELS in c.repairs:
        w.rely(lambda: (c.L - 1) * c.epsilon >= 1)


def _resting_node(w: World, c: Constants) -> Node:
    node = any_node(w, c, unit=1)
    w.assume(lambda: c.cheapest <= node.capacity <= c.dearest)
    w.take(partition.weight_suits_level, c, lambda: node, key=True)
    return node


@obligation(partition.weight_suits_level, partition.weights_are_feasible, trusts=(LOOP_ENDS,))
def when_the_loop_ends(w: World) -> None:
    c = constants(w)
    node = any_node(w, c)
    w.rely(lambda: not partition.is_up_dirty(node) and not is_down_dirty(node))
    w.conclude(partition.weight_suits_level, c, lambda: node)
    w.conclude(partition.weights_are_feasible, c, lambda: node)


def _register_edge(clause: Clause[Edge]) -> None:
    @obligation(clause, name="by-its-highest-end")
    def argue(w: World) -> None:
        c = constants(w)
        end = _resting_node(w, c)
        w.assume(lambda: end.own_edges >= 1 and (end.level > 0 or end.unit == c.mu))
        w.conclude(clause, c, lambda: Edge(end.level, end))


def _register_ratio(clause: Clause[Totals]) -> None:
    @obligation(clause, name="ratio", trusts=(HANDSHAKE, DUALITY))
    def argue(w: World) -> None:
        c, matching, saturated = constants(w), w.real("matching"), w.count("saturated")
        node = _resting_node(w, c)

        def in_cover() -> bool:
            return partition.is_in_cover(c, node.level, node.weight, node.capacity)

        w.scale_by([c.maximality], [c.f], [c.epsilon], [c.epsilon, c.f])
        cost, summed = sum_over_cover(w, node, in_cover, c.maximality)
        w.rely(lambda: summed <= c.f * matching and saturated * c.mu <= matching)
        w.conclude(clause, c, lambda: Totals(1, 0, matching, cost, saturated))


def _register_rung(rising: bool) -> None:
    @obligation(partition.weight_falls_gently, name="rise" if rising else "fall", trusts=(POWERS,))
    def argue(w: World) -> None:
        c = constants(w)
        move = any_move(w, c, rising)
        weights = (move.before.weight, move.after.weight)
        rung = views.Rung(*(weights if rising else weights[::-1]), 0)
        w.conclude(partition.weight_falls_gently, c, lambda: rung)


def _weight_at_the_top(w: World, c: Constants) -> Any:
    weight = w.real("weight_at_level_L")
    spread = c.f if Repair.TOP_LEVEL_ALLOWS_FOR_F in c.repairs else 1
    w.rely(lambda: 0 <= weight * c.alpha * spread <= c.cheapest)
    return weight


@obligation(partition.light_at_the_top, static.starts_feasible, trusts=(_TOP,))
def at_level_l(w: World) -> None:
    c = constants(w)
    weight = _weight_at_the_top(w, c)
    w.conclude(partition.light_at_the_top, c, lambda: views.Rung(0, 0, weight))
    w.conclude(static.starts_feasible, c, lambda: views.StaticNode(False, weight, 0, c.cheapest, 0))


@obligation(partition.level_in_range, trusts=("a node that has reached level L weighs W_v(L)",))
def any_rise(w: World) -> None:
    c = constants(w)
    assume_enough_levels(w, c)
    w.show(lambda: c.L >= 0)
    move = any_move(w, c, rising=True)
    top = views.Rung(0, 0, move.before.weight)
    w.cite(partition.light_at_the_top)
    w.assume(
        lambda: move.before.capacity >= c.cheapest,
        lambda: move.before.level + 1 <= c.L or partition.light_at_the_top(c, top),
    )
    w.take(partition.moves_one_level, c, lambda: move, key=True)
    w.conclude(partition.level_in_range, c, lambda: move.after)


@obligation(
    static.ends_within_beta_of_floor,
    static.ends_maximal,
    trusts=(_TOP, "Figure 1 freezes a node when it reaches c*, and an edge only with such an end"),
)
def figure_1(w: World) -> None:
    """A node starts within βc*, and each pass multiplies only the weights of nodes below c*."""
    c = constants(w)
    node, grown = any_node(w, c), w.real("weight_after_pass")
    w.assume(lambda: node.capacity >= c.cheapest)

    def at(weight: Any) -> views.StaticNode:
        return views.StaticNode(weight >= node.floor, 0, weight, node.capacity, node.floor)

    first = _weight_at_the_top(w, c)
    w.conclude(static.ends_within_beta_of_floor, c, lambda: at(first))
    frozen_stays = Repair.FROZEN_EDGES_STAY_FROZEN in c.repairs
    w.assume(
        lambda: static.ends_within_beta_of_floor(c, at(node.weight)),
        lambda: node.weight <= grown <= c.beta * node.weight,
    )
    w.rely(lambda: not frozen_stays or node.weight < node.floor or grown == node.weight)
    w.conclude(static.ends_within_beta_of_floor, c, lambda: at(grown))
    weight = w.real("edge_weight")
    w.assume(lambda: weight == c.mu or (weight < c.mu and at(grown).frozen))
    w.conclude(static.ends_maximal, c, lambda: views.StaticEdge(weight, at(grown)))


for _edge_clause in (
    partition.is_maximal_within_f_alpha_beta,
    partition.is_maximal_within_lambda,
    partition.no_edge_is_saturated,
    partition.element_is_covered,
):
    _register_edge(_edge_clause)
_register_ratio(partition.dual_is_near_matching)
_register_ratio(partition.cover_is_near_matching)
_register_rung(rising=True)
_register_rung(rising=False)
