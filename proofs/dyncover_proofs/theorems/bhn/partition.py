"""bhn, section 3: from the six states to a nice-partition, a cover and a matching."""

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhn.unknowns import any_edge, any_node, constants
from dyncover_proofs.theorems.levels.ladder import POWERS, Ladder
from dyncover_spec.bhn import activations, partition
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices.margins import keeps_its_margin
from dyncover_spec.bhn.table import fits, threshold
from dyncover_spec.bhn.views import EdgeWeight, Load, LoadedEdge, State
from dyncover_spec.common.views import Totals

_COPIES = (
    "a node uses at most ⌊β (1 − W)⌋ copies, and the matching between copies is maximal "
    "(the monitor checks the conditions that follow, not the copies)"
)


def _any_bands(w: World) -> Constants:
    """Constants whose bands have any width, so that a broken variant can make it negative."""
    c = constants(w)._replace(gap=w.real("band_width"))
    w.rely(lambda: c.gap > 0)
    return c


@obligation(partition.rows_exclude_each_other)
def any_two_rows(w: World) -> None:
    c, node = constants(w), any_node(w, "node", [State.UP])
    w.conclude(partition.rows_exclude_each_other, c, node)
    w.cannot_show(
        lambda: (
            not fits(c, State.IDLE, node()) or not fits(c, State.UP_B, node()._replace(up_marks=1))
        )
    )


@obligation(partition.any_state_is_nice)
def any_row(w: World) -> None:
    c = _any_bands(w)
    w.conclude(partition.any_state_is_nice, c, any_node(w, "node", [State.UP]))


@obligation(partition.weight_is_near_ideal, partition.edge_is_nice, trusts=(POWERS,))
def any_shadow_levels(w: World) -> None:
    c, edge = constants(w), any_edge(w, "edge")
    ladder, height, ideal = Ladder(w, c.beta), w.integer("height"), w.integer("ideal_level")
    weights = EdgeWeight(ladder.unit(height, "weight"), ladder.unit(ideal, "ideal"))
    w.assume(lambda: height == edge.height and ideal == max(edge.level, edge.other_level))
    w.take(partition.shadow_is_near_level, c, lambda: edge, key=True)
    w.take(partition.shadow_is_near_level, c, lambda: edge.flipped, key=True)
    w.conclude(partition.edge_is_nice, c, lambda: weights)


@obligation(partition.node_is_nice)
def any_resting_node(w: World) -> None:
    c = constants(w)
    node = any_node(w, "node")
    w.cite(keeps_its_margin)  # without Theorem 6.3 an update need not end
    w.take(activations.nothing_is_left_over, c, node)
    w.take(partition.rests_in_its_state, c, node, key=True)
    w.conclude(
        partition.node_is_nice, c, lambda: Load(node().level, node().weight + node().pending, 0)
    )


def _any_load(w: World, c: Constants, name: str) -> tuple[Load, int]:
    """A nice node that keeps within its copies, and the weight of all that it has."""
    load = Load(w.real(f"{name}_level"), w.real(f"{name}_weight"), w.real(f"{name}_residual"))
    capacity = w.real(f"{name}_capacity")
    w.take(partition.node_is_nice, c, lambda: load, key=True)
    w.assume(lambda: load.weight >= 0 and 0 <= load.residual <= capacity)
    w.rely(lambda: capacity <= c.one - load.weight < capacity + c.gap)
    return load, capacity


@obligation(partition.load_is_feasible, trusts=(_COPIES,))
def condition_a(w: World) -> None:
    c = constants(w)
    load, _ = _any_load(w, c, "node")
    w.conclude(partition.load_is_feasible, c, lambda: load)


@obligation(partition.residual_edge_is_blocked, partition.edge_is_covered, trusts=(_COPIES,))
def condition_b_and_cover(w: World) -> None:
    c = constants(w)
    (u, u_has), (v, v_has) = _any_load(w, c, "u"), _any_load(w, c, "v")
    edge = LoadedEdge(u, v, 0)
    w.rely(lambda: not partition.is_residual(c, edge) or u.residual == u_has or v.residual == v_has)
    w.conclude(partition.residual_edge_is_blocked, c, lambda: edge)
    w.conclude(partition.edge_is_covered, c, lambda: edge)


@obligation(
    partition.cover_is_near_matching,
    trusts=("the nodes' loads add up to twice the matching", "weak LP duality"),
)
def ratio(w: World) -> None:
    """Node by node, f(β) times the cover stays below the load summed so far."""
    c = constants(w)
    load = Load(0, w.real("weight"), w.real("residual"))
    cover, summed, matching = w.count("cover"), w.real("summed"), w.real("matching")
    w.assume(lambda: cover * threshold(c, 3) <= summed)
    w.take(partition.load_is_feasible, c, lambda: load, key=True)
    w.show(
        lambda: (
            (cover + partition.is_in_cover(c, load)) * threshold(c, 3)
            <= summed + load.weight + load.residual
        )
    )
    w.assume(lambda: summed == 2 * matching)
    w.conclude(partition.cover_is_near_matching, c, lambda: Totals(1, cover, matching, cover))
