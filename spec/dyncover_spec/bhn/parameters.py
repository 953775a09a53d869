"""Equation 5: the constants of bhn."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from dyncover_spec.common.exact import Number, NumberLike, level_weights, whole
from dyncover_spec.common.parameters import (
    DEFAULT_NODES,
    MAX_NODES,
    UNIT_COSTS,
    Bounds,
    Costs,
    Parameters,
    Preset,
    option,
    read_settings,
)
from dyncover_spec.errors import ParameterError
from dyncover_spec.logic.terms import Expr, ceil_log
from dyncover_spec.readings import Reading, Repair

NAMES = ("beta", "K", "n", "epsilon", "probes")
LEAST_BETA = 4  # below it f(β) = 1 − 3/β is not positive
_MAX_BETA = 1000
_MAX_K = 200


class Constants(NamedTuple):
    beta: int
    K: int
    n: int
    L: int
    probes: int  # the budget of Figures 9 and 11, β⁵ in the paper; Figure 10 has L times as many
    one: int
    gap: int  # 1/β, the width of a band of Table 1
    heaviest: int  # β^-K, the most that an edge can weigh
    repairs: frozenset[Repair]


def top_level(beta: Expr, lowest: Expr, n: Expr, repairs: frozenset[Repair]) -> Expr:
    """L, which is raised to K where n is small."""
    return max(lowest, ceil_log(beta, n) + (Repair.ONE_MORE_LEVEL in repairs))


def usual_probes(beta: int) -> int:
    return beta**5


def least_probes(beta: Expr) -> Expr:
    """The budget from which Theorem 6.3 is proved for every β."""
    return beta**3


def longest_chain(c: Constants) -> int:
    return 2 * (c.L - c.K + 1)


def rounds(c: Constants) -> int:
    """The most in an update, as are `fixes` and `pivots`: β² for each endpoint."""
    return 2 * c.beta**2


def fixes(c: Constants) -> int:
    return rounds(c) * longest_chain(c)


def pivots(c: Constants) -> int:
    return fixes(c) * c.probes * c.L


def most_work(c: Constants) -> tuple[int, int, int]:
    return rounds(c), fixes(c), pivots(c)


def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]:
    """The preset, overridden by `settings`. An ε stands for the least β with ratio 2 + ε."""
    chosen = read_settings("bhn", settings, NAMES)
    if "epsilon" in chosen:
        epsilon = Fraction(chosen.pop("epsilon"))
        if "beta" in chosen:
            raise ParameterError("epsilon fixes beta, so set only one of them")
        if not 0 < epsilon < 1:
            raise ParameterError(f"epsilon must lie strictly between 0 and 1, not {epsilon}")
        chosen["beta"] = math.ceil(3 * (2 + epsilon) / epsilon)
    kind = option(Preset, preset)
    if kind is Preset.TIGHT:
        beta = chosen.get("beta", LEAST_BETA)
        return {"beta": beta, "K": 2, "n": DEFAULT_NODES, "probes": least_probes(beta), **chosen}
    lowest = 20 if kind is Preset.PAPER else 2
    return {"beta": 5, "K": lowest, "n": DEFAULT_NODES, **chosen}


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Constants]:
    values = settings_for(preset or Preset.SMALL, settings)
    # Lemma 3.2 makes β copies of a node and Assumption 6.2 takes β rounds, so β is whole.
    beta = whole("beta", values["beta"], LEAST_BETA, _MAX_BETA)
    lowest, n = whole("K", values["K"], 1, _MAX_K), whole("n", values["n"], 2, MAX_NODES)
    chosen = option(Reading, reading)
    top = top_level(beta, lowest, n, chosen.repairs)
    # As printed, a node can reach level L + 1, and its rounds are one level finer still.
    units = level_weights(beta, top + 2)
    probes = whole("probes", values.get("probes", usual_probes(beta)), 1, _MAX_BETA**5)
    scale = (units[0], units[1], units[lowest])
    constants = Constants(beta, lowest, n, top, probes, *scale, chosen.repairs)
    work = most_work(constants)
    bounds = Bounds(Fraction(2 * beta, beta - 3), sum(work), True, longest_chain(constants))
    return Parameters("bhn", chosen, values, {"L": top}, constants, units, range(2, 3), bounds)
