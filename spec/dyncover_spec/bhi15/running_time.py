"""The update time, by the argument that serves bhi."""

from dyncover_spec.bhi15.parameters import Constants
from dyncover_spec.bhi15.views import AT
from dyncover_spec.cost.clock import AMORTIZED
from dyncover_spec.cost.formulas import over
from dyncover_spec.logic.terms import Expr
from dyncover_spec.statements import Bound, Needs

WIDE_ENOUGH = Needs("alpha >= beta", lambda c: c.alpha >= c.beta)


def visits(c: Constants) -> Expr:
    """Of edges, per update."""
    return c.L + over(3 * (c.L + over(2 * c.beta, c.beta - 1)), c.alpha - 1)


def most_steps(c: Constants) -> Expr:
    return 2 * (1 + c.L + (1 + c.alpha * c.beta) * visits(c))


takes_few_steps, loops_end = AT.clocks.promise(
    "bhi15.work-bound",
    Bound(most_steps, AMORTIZED),
    "With α = β = 1 + ε, T updates take O(log n/ε²) T steps.",
    given=lambda c, clock: c.alpha > 1,  # so that it can be tried where it is not claimed
    needs=WIDE_ENOUGH,
)
