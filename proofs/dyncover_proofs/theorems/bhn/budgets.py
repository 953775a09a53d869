"""bhn: a FIX subroutine can spend its whole budget only in a very large graph.

Many failed probes mean many light edges. A probe fails only on a neighbour about as high as the
edge, and that neighbour needs many edges of its own to stay so high. The lemma is not the paper's.
"""

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhn.edges import any_pivot
from dyncover_proofs.theorems.bhn.unknowns import (
    after_response,
    after_status,
    any_edge,
    any_node,
    any_settled_node,
    any_sound_edge,
    assume_real,
    constants,
)
from dyncover_spec.bhn import fixes, partition, pivots
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.table import threshold
from dyncover_spec.bhn.views import State

SPENT_BUDGET = "bhn.spent-budget"
PROBING_STATES = (State.UP_B, State.DOWN_B, State.DOWN)


def most_weight(c: Constants) -> int:
    """Of any node, with what is pending."""
    return c.one + c.heaviest


def probed_neighbours_are_high(c: Constants) -> bool:
    """The budget is so large that they lie above level K."""
    return c.beta * most_weight(c) <= c.heaviest * c.probes


def least_degree(c: Constants) -> tuple[int, int]:
    """Of each neighbour probed, as a numerator and a denominator."""
    return c.probes * (threshold(c, 3) - c.heaviest), c.beta**2 * most_weight(c)


def least_edges(c: Constants) -> int:
    numerator, denominator = least_degree(c)
    return c.probes * numerator // (2 * denominator)


def _register_direction(rising: bool) -> None:
    @obligation(SPENT_BUDGET, name=f"failed-pivot-{'up' if rising else 'down'}")
    def failed_probe(w: World) -> None:
        """A failed probe's edge is at the node's level, or one up, and its other end is near it."""
        c = constants(w, whole_levels=True)
        edge = any_sound_edge(w, c, any_edge(w, "edge"))
        other = any_node(w, "other", level=edge.other_level)
        pivot, _ = any_pivot(w, c, edge, rising, other, other)
        w.assume(lambda: not pivots.changes_weight(pivot().move))
        w.show(
            lambda: edge.height == edge.level + (pivot().state is State.UP_B),
            lambda: edge.other_level >= edge.height - 1,
        )


_register_direction(True)
_register_direction(False)


@obligation(SPENT_BUDGET)
def probed_edges_are_light(w: World) -> None:
    """Where a FIX ends with no success and edges left, its budget of them fits in one node."""
    c = constants(w)
    start = any_node(w, "start", PROBING_STATES, dirty=True)
    assume_real(w, c, start)
    w.take(abstraction.pending_is_small, c, start)
    fixed = after_response(w, c, start)
    w.take(partition.fits_its_state, c, after_status(w, c, fixed))
    w.assume(lambda: fixed().weight == start().weight)
    w.assume(lambda: fixes.candidates(start().state, fixed()) > 0)
    w.show(lambda: fixes.candidates(start().state, start()) > c.probes)

    def weigh_less_than(limit: int) -> bool:
        lighter_by = c.beta if start().state is State.UP_B else 1
        return c.probes * start().unit < lighter_by * limit

    w.show(lambda: weigh_less_than(most_weight(c)))
    w.cannot_show(lambda: weigh_less_than(threshold(c, 3)))


@obligation(
    SPENT_BUDGET,
    trusts=("each probe is on another neighbour, and degrees add up to twice the edges",),
)
def probed_neighbours_have_many_edges(w: World) -> None:
    """A node at most one level below so light an edge has a large degree."""
    c, probed, degree = constants(w), w.real("probed_weight"), w.count("degree")
    other = any_settled_node(w, c, name="other")
    w.need("a budget of at least β^(K+1) + β", lambda: probed_neighbours_are_high(c))
    w.cite(partition.weight_is_near_ideal)
    w.rely(lambda: c.probes * probed < most_weight(c))
    w.assume(
        lambda: other().unit <= c.beta * probed,
        lambda: other().weight + other().pending <= degree * c.beta * other().unit,
    )
    numerator, denominator = least_degree(c)
    w.show(lambda: degree * denominator >= numerator)
