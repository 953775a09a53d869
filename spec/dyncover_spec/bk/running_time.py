"""What a move costs, and the update time."""

from math import ceil

from dyncover_spec.bk.views import AT
from dyncover_spec.cost.bounds import at_most
from dyncover_spec.cost.clock import AMORTIZED
from dyncover_spec.cost.formulas import over
from dyncover_spec.levels.cost import Charge, is_fall, is_rise
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.logic.terms import Expr, ceil_log
from dyncover_spec.statements import Bound


def two_steps(c: Hierarchy) -> int:
    return 2


def half(c: Hierarchy) -> Expr:
    """A level at which an edge weighs about √ε."""
    epsilon = c.beta - 1
    return ceil(over(ceil_log(c.beta, 1 / epsilon), 2))


def visits(c: Hierarchy) -> Expr:
    """Of edges, per update."""
    epsilon = c.beta - 1
    return 16 * c.beta ** half(c) * (3 * c.beta / epsilon + 2 * half(c))


def most_steps(c: Hierarchy) -> Expr:
    epsilon = c.beta - 1
    return 2 * (1 + 1 / epsilon + 2 * (1 / epsilon) ** 2 + visits(c))


def most_steps_in_short(c: Hierarchy) -> Expr:
    epsilon = c.beta - 1
    return 8 * (1 + 4 * c.beta**2 * (2 + 3 * c.beta)) * (1 / epsilon) ** 2


_FOR_AN_EDGE = Bound(two_steps, "steps per edge, and as many more")


@at_most("bk.claim-2.2", AT.charge, _FOR_AN_EDGE, given=is_rise)
def rise_takes_its_own_edges(c: Hierarchy, charge: Charge) -> tuple[int, int]:
    """A rise from level k takes time in proportion to the neighbours at level k or below."""
    return charge.on_edges + charge.on_levels, charge.edges + 1


@at_most("bk.claim-2.3", AT.charge, _FOR_AN_EDGE, given=is_fall)
def fall_takes_its_own_edges(c: Hierarchy, charge: Charge) -> tuple[int, int]:
    """So does a fall from level k."""
    return charge.on_edges + charge.on_levels, charge.edges + 1


takes_few_steps, loops_end = AT.clocks.promise(
    "bk.work-bound",
    Bound(most_steps, AMORTIZED),
    "Ours: whatever n is, an update takes O(1/ε²) turns and visits O(log(1/ε)/ε^1.5) edges, "
    "amortized.",
)
takes_few_steps_in_short, loops_end_in_short = AT.clocks.promise(
    "bk.theorem-1.1", Bound(most_steps_in_short, AMORTIZED), "T updates take O(1/ε²) T steps."
)
