"""Theorem 2.11 and Corollary 2.4: the update time.

The paper counts the edges that change level. The cost model also counts those that a fall visits
in vain, and the turns that move no edge. The latter are what makes μ/c_min matter.
"""

from dyncover_spec.bhi.parameters import Constants
from dyncover_spec.bhi.views import AT
from dyncover_spec.common.exact import Number
from dyncover_spec.cost.clock import AMORTIZED
from dyncover_spec.logic.terms import Expr, ceil_log
from dyncover_spec.models.views import Comparison
from dyncover_spec.statements import Bound, Needs, statement

LIKE_COSTS = Needs("mu <= 8 c_min", lambda c: c.mu <= 8 * c.cheapest)


def top(c: Constants) -> int:
    """As printed, L can be negative."""
    return max(0, c.L)


def visits(c: Constants) -> Number:
    """Of edges, per update."""
    return c.beta * (top(c) + 1 / c.epsilon) / c.epsilon


def most_steps(c: Constants) -> Number:
    return c.f * (1 + top(c) + (1 + 16 * c.alpha * c.beta) * visits(c))


def spread(c: Constants) -> Expr:
    """The levels at which a single edge is too much for the cheapest node."""
    return max(0, ceil_log(c.beta, c.mu_over_c_min))


def most_steps_at_any_costs(c: Constants) -> Expr:
    return c.f * (1 + 5 * top(c) + (5 + 4 * c.epsilon * spread(c)) * visits(c))


takes_few_steps, loops_end = AT.clocks.promise(
    "bhi.theorem-2.11",
    Bound(most_steps, AMORTIZED),
    "T updates take O(fL/ε) T steps, where L is O(log(m + n)/ε).",
    needs=LIKE_COSTS,
)
takes_few_steps_at_any_costs, loops_end_at_any_costs = AT.clocks.promise(
    "bhi.work-bound",
    Bound(most_steps_at_any_costs, AMORTIZED),
    "Ours: whatever the costs, T updates take O(fL/ε) (1 + log(μ/c_min)) T steps.",
)


@statement("bhi.corollary-2.4", AT.any_matching)
def matching_is_within_f_squared(c: Constants, matching: Comparison) -> bool:
    """Any solution of LP (1) is at most f²αβ + 1 times the one that is kept."""
    return matching.rival <= (c.slack * c.f + 1) * matching.ours
