"""Theorem 2.1, and the lemmas that take it from the counters to the steps of the cost model."""

from typing import Any

from dyncover_spec.bch.accounting import AMPLE_ALPHA
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.bch.views import CHARGE, CLOCKS, TIMED, Timed
from dyncover_spec.common.exact import Number
from dyncover_spec.cost.bounds import at_most
from dyncover_spec.cost.clock import AMORTIZED
from dyncover_spec.cost.formulas import over
from dyncover_spec.levels.cost import Charge, is_fall, is_rise
from dyncover_spec.statements import Bound, Needs, statement

BETA_FROM_2 = Needs("beta >= 2", lambda c: c.beta >= 2)


def one_for_each_end(c: Constants) -> int:
    return c.f


def one_step(c: Constants) -> int:
    return 1


def most_steps(c: Constants) -> Number:
    return c.f**2 * c.beta**2 * (12 + 21 * c.beta)


_FOR_AN_EDGE = Bound(one_for_each_end, "steps per edge")
_FOR_A_COUNT = Bound(one_for_each_end, "steps per unit of 4T + C^up + C^down + 2αβ I^down/f")


@at_most("bch.lemma-2.7", CHARGE, _FOR_AN_EDGE, given=is_rise)
def rise_takes_f_for_an_edge(c: Constants, charge: Charge) -> tuple[int, int]:
    """A rise to level j spends f steps on each edge whose other ends lie below j."""
    return charge.on_edges, charge.edges


@at_most("bch.lemma-2.8", CHARGE, _FOR_AN_EDGE, given=is_fall)
def fall_takes_f_for_an_edge(c: Constants, charge: Charge) -> tuple[int, int]:
    """A fall from level i spends f steps on each edge whose other ends lie no higher than i."""
    return charge.on_edges, charge.edges


@at_most("bch.claim-4.11", CHARGE, Bound(one_step, "steps per level"), given=is_rise)
def level_is_found_quickly(c: Constants, charge: Charge) -> tuple[int, int]:
    """A rise from level i finds its level j in j − i steps."""
    return charge.on_levels, charge.levels


@at_most("bch.lemma-4.1", TIMED, _FOR_A_COUNT, needs=BETA_FROM_2)
def steps_follow_the_counters(c: Constants, run: Timed) -> tuple[int, Any]:
    """T updates take at most f (4T + C^up + C^down) + 2αβ I^down steps, on any final graph."""
    n = run.counters
    return run.steps, 4 * n.updates + n.c_up + n.c_down + over(2 * c.alpha * c.beta * n.i_down, c.f)


@statement("bch.lemma-4.1", TIMED)
def counters_count_the_visits(c: Constants, run: Timed) -> bool:
    """The edges that moves have visited number C^up + C^down."""
    return run.work == run.counters.c_up + run.counters.c_down


takes_few_steps, loops_end = CLOCKS.promise(
    "bch.theorem-2.1",
    Bound(most_steps, AMORTIZED),
    "With the paper's α, T updates take O(f²) T steps.",
    needs=AMPLE_ALPHA,
)
