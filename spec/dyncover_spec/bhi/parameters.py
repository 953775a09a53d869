"""The constants of bhi: α = 1 + 1/f + 3ε, β = 1 + ε and L."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from dyncover_spec.common.exact import Number, NumberLike, whole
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
from dyncover_spec.cost.formulas import over
from dyncover_spec.errors import ParameterError
from dyncover_spec.events import Label
from dyncover_spec.levels.parameters import Hierarchy, require_epsilon, scaled_powers, usual_epsilon
from dyncover_spec.logic.terms import Expr, ceil_log
from dyncover_spec.readings import Reading, Repair

NAMES = ("epsilon", "f", "m", "mu", "cost")
_MAX_RANK = 10**7


@dataclass(frozen=True)
class Constants(Hierarchy):
    """`slack` is fαβ, so a node's floor is the paper's c*."""

    epsilon: Fraction
    alpha: Number
    f: int
    m: int
    mu: int  # μ, c_min and c_max, on the scale of weights
    cheapest: int
    dearest: int
    per_cost: Number  # the capacity, on that scale, of a node that costs 1
    usual_capacity: int  # of a node whose cost is not listed
    coin: int  # the scale of potentials

    @cached_property
    def maximality(self) -> Number:
        """λ in Theorems 2.3 and 3.2."""
        if Repair.LAMBDA_IS_F_ALPHA_BETA in self.repairs:
            return self.slack
        return self.f + 1 + self.epsilon * self.f

    @property
    def mu_over_c_min(self) -> Expr:
        return over(self.mu, self.cheapest)


def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]:
    return {
        "epsilon": usual_epsilon(preset),
        "f": 2,
        "m": 2**32,
        "cost": 1,
        **read_settings("bhi", settings, NAMES),
    }


def rates(epsilon: Expr, f: Expr) -> tuple[Expr, Expr, Expr]:
    """α, β and fαβ."""
    f_alpha, beta = f + 1 + 3 * epsilon * f, 1 + epsilon
    return f_alpha / f, beta, f_alpha * beta


def top_level(
    epsilon: Expr, f: Expr, m: Expr, mu: Expr, cheapest: Expr, repairs: frozenset[Repair]
) -> Expr:
    """L. Any scale will do that μ and c_min share."""
    alpha, beta, _ = rates(epsilon, f)
    spread = m * mu * alpha / cheapest
    top = ceil_log(beta, spread * f if Repair.TOP_LEVEL_ALLOWS_FOR_F in repairs else spread)
    return max(top, 1 + math.ceil(1 / epsilon)) if Repair.ENOUGH_LEVELS in repairs else top


def hierarchy(
    epsilon: Fraction,
    f: int,
    m: int,
    mu: Number,
    costs: Iterable[Number],
    usual_cost: Number,
    repairs: frozenset[Repair],
    shrunk_by: Number = 1,
) -> tuple[Constants, tuple[int, ...]]:
    """The constants and μβ^-level. Nodes that cost nothing sit at a last level of no weight."""
    capacities = {Fraction(cost) / shrunk_by for cost in {*costs, usual_cost} if cost}
    alpha, beta, slack = rates(epsilon, f)
    top = top_level(epsilon, f, m, mu, min(capacities), repairs)
    factor = math.lcm(mu.denominator, *(x.denominator for x in capacities))
    powers = scaled_powers(beta, slack, max(top, 0) + 1, factor)
    one, units = powers[0], tuple(int(mu * power) for power in powers)
    p, q = beta.numerator, beta.denominator
    c = Constants(
        *(beta, slack, MAX_NODES, top, one, repairs, epsilon, alpha, f, m),
        mu=units[0],
        cheapest=int(min(capacities) * one),
        dearest=int(max(capacities) * one),
        per_cost=one / Fraction(shrunk_by),
        usual_capacity=int(usual_cost * one / Fraction(shrunk_by)),
        coin=f * (p - q) * q * units[0] * q ** len(units),
    )
    return c, (*units, 0)


def capacity_of(parameters: Parameters[Constants], label: Label) -> int:
    c, cost = parameters.constants, parameters.costs.get(label)
    return c.usual_capacity if cost is None else int(cost * c.per_cost)


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Constants]:
    """Unless μ is set, it is one more than the highest cost, as in Lemma 3.1."""
    values = settings_for(preset or Preset.PAPER, settings)
    epsilon, chosen = require_epsilon(values["epsilon"]), option(Reading, reading)
    f, m = whole("f", values["f"], 1, _MAX_RANK), whole("m", values["m"], 1, DEFAULT_NODES**2)
    for node, cost in costs.items():
        if cost < 0:
            raise ParameterError(f"the cost of {node!r} must not be negative, but is {cost}")
    mu = values.get("mu", max([values["cost"], *costs.values()]) + 1)
    if mu < 1 or values["cost"] <= 0:
        raise ParameterError("mu must be at least 1, and cost must be positive")
    c, units = hierarchy(epsilon, f, m, mu, costs.values(), values["cost"], chosen.repairs)
    derived = {"mu": mu, "alpha": c.alpha, "beta": c.beta, "L": c.L}
    bounds = Bounds(c.maximality * f + (c.mu <= c.dearest), 3 * c.L / epsilon)
    return Parameters("bhi", chosen, values, derived, c, units, range(1, f + 1), bounds, costs)
