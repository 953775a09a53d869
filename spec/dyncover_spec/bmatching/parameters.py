"""The constants of section 4. The fractional matching is bhi's, with capacities divided by γ."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from dyncover_spec.bhi import parameters as bhi
from dyncover_spec.common.exact import Number, NumberLike, ceil_log, whole
from dyncover_spec.common.parameters import (
    DEFAULT_NODES,
    UNIT_COSTS,
    Bounds,
    Costs,
    Parameters,
    Preset,
    option,
    read_settings,
)
from dyncover_spec.errors import ParameterError
from dyncover_spec.levels.parameters import require_epsilon
from dyncover_spec.logic.terms import Expr
from dyncover_spec.readings import Reading, Repair

NAMES = ("epsilon", "n", "c", "capacity", "seed")


@dataclass(frozen=True)
class Constants(bhi.Constants):
    gamma: Number
    c_log_n: Number  # with the logarithm to base 2, rounded up
    seed: int

    @cached_property
    def tightness(self) -> Number:
        """λ."""
        return self.gamma * self.slack if Repair.LAMBDA_ALLOWS_FOR_GAMMA in self.repairs else 4

    @cached_property
    def boost(self) -> Fraction:
        """cλ log n/ε, by which H_S scales an edge's weight to get its chance."""
        return self.c_log_n * self.tightness / self.epsilon


def shrinkage(epsilon: Expr) -> Expr:
    """γ."""
    return 1 + 4 * epsilon


def is_big(c: Constants, degree: int, capacity: int) -> bool:
    return capacity >= c.boost if Repair.BIG_BY_CAPACITY in c.repairs else degree >= c.c_log_n


def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]:
    """The paper wants c large. The small preset makes it tiny, to give small graphs big nodes."""
    usual: dict[str, Number] = {"epsilon": Fraction(1, 10), "n": DEFAULT_NODES, "c": 2}
    if option(Preset, preset) is Preset.SMALL:
        usual = {"epsilon": Fraction(1, 5), "n": 4096, "c": Fraction(1, 200)}
    return {**usual, "capacity": 1, "seed": 0, **read_settings("bmatching", settings, NAMES)}


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Constants]:
    values = settings_for(preset or Preset.PAPER, settings)
    epsilon, chosen = require_epsilon(values["epsilon"], Fraction(1, 4)), option(Reading, reading)
    n, seed = whole("n", values["n"], 2, DEFAULT_NODES), whole("seed", values["seed"], 0, 2**64)
    usual = whole("capacity", values["capacity"], 1, n)
    for node, capacity in costs.items():
        whole(f"the capacity of {node!r}", capacity, 1, n)
    if values["c"] <= 0:
        raise ParameterError(f"c must be positive, not {values['c']}")
    gamma = shrinkage(epsilon)
    base, units = bhi.hierarchy(epsilon, 2, n * n, 1, costs.values(), usual, chosen.repairs, gamma)
    c = Constants(
        **vars(replace(base, n=n)), gamma=gamma, c_log_n=values["c"] * ceil_log(2, n), seed=seed
    )
    derived = {"lambda": c.tightness, "gamma": gamma, "L": c.L}
    bounds = Bounds(2 * gamma * c.slack + 1, 3 * c.L / epsilon)
    return Parameters("bmatching", chosen, values, derived, c, units, range(2, 3), bounds, costs)
