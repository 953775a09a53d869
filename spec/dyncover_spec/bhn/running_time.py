"""Lemmas 4.1 to 5.6 and Theorem 6.4, in the steps of the cost model."""

from collections.abc import Callable

from dyncover_spec.bhn.parameters import Constants, fixes, pivots, rounds
from dyncover_spec.bhn.views import CLOCKS, LOOK, SPENT, Look, Spent
from dyncover_spec.cost.bounds import at_most
from dyncover_spec.cost.clock import WORST_CASE
from dyncover_spec.events import Routine
from dyncover_spec.logic.terms import Expr, power
from dyncover_spec.statements import Bound


def levels(c: Constants) -> int:
    """As printed a node can reach level L + 1, and the bounds allow for that."""
    return c.L - c.K + 1


def one_probe(c: Constants) -> int:
    return 1 + levels(c)


def one_budget(c: Constants) -> int:
    return c.probes * (1 + levels(c))


def long_budget(c: Constants) -> int:
    return c.probes * c.L * (1 + levels(c))


def whole_call(c: Constants) -> int:
    return (1 + c.probes * c.L) * (1 + levels(c))


def low_edges(c: Constants) -> Expr:
    return power(c.beta, c.K + 1)


def rematching(c: Constants) -> Expr:
    """For each node that an update reaches: β copies to release, and a look for each partner."""
    return 2 * (c.beta + 1) * (c.beta + 1 + low_edges(c))


def most_steps(c: Constants) -> Expr:
    work = rounds(c) + fixes(c) + pivots(c)
    return (1 + work) * (1 + levels(c)) + (2 + pivots(c)) * rematching(c)


def _register_call(
    lemma: str, routine: Routine, most: Callable[[Constants], int], order: str
) -> None:
    @at_most(
        f"bhn.lemma-{lemma}",
        SPENT,
        Bound(most, "steps per call"),
        given=lambda c, call: call.routine is routine,
        says=f"{routine} takes {order} steps.",
    )
    def call_is_quick(c: Constants, call: Spent) -> tuple[int, int]:
        return call.steps, 1


_register_call("4.1", Routine.UPDATE_STATUS, levels, "O(log n)")
_register_call("4.2", Routine.PIVOT_UP, one_probe, "O(log n)")
_register_call("4.3", Routine.PIVOT_DOWN, one_probe, "O(log n)")
_register_call("5.2", Routine.FIX_DIRTY_NODE, whole_call, "O(log² n)")
_register_call("5.3", Routine.FIX_UP, one_probe, "O(log n)")
_register_call("5.4", Routine.FIX_DOWN_B, one_budget, "O(β⁵ log n)")
_register_call("5.5", Routine.FIX_DOWN, long_budget, "O(β⁵ L log n)")
_register_call("5.6", Routine.FIX_UP_B, one_budget, "O(β⁵ log n)")


@at_most("bhn.residual-degree", LOOK, Bound(low_edges, "edges per look"))
def look_is_short(c: Constants, look: Look) -> tuple[int, int]:
    """From the proof of Lemma 3.2: a node has at most β^(K+1) edges on which to find a partner."""
    return look.edges, 1


takes_few_steps, loops_end = CLOCKS.promise(
    "bhn.theorem-6.4",
    Bound(most_steps, WORST_CASE),
    "For constant β and K an update takes O(log³ n) steps, the residual matching's included.",
)
