"""The constants of bhi15."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from dyncover_spec.common.exact import Number, NumberLike
from dyncover_spec.common.parameters import (
    DEFAULT_NODES,
    UNIT_COSTS,
    Costs,
    Parameters,
    Preset,
    read_settings,
)
from dyncover_spec.errors import ParameterError
from dyncover_spec.levels.parameters import (
    Hierarchy,
    graph_parameters,
    require_epsilon,
    usual_epsilon,
)
from dyncover_spec.logic.terms import Expr
from dyncover_spec.readings import Reading

NAMES = ("epsilon", "alpha", "beta", "n")


@dataclass(frozen=True)
class Constants(Hierarchy):
    alpha: Number


def beta_and_slack(alpha: Expr, beta: Expr) -> tuple[Expr, Expr]:
    """A node's floor is 1/(αβ)."""
    return beta, alpha * beta


def checked_beta_and_slack(values: Mapping[str, Number]) -> tuple[Number, Number]:
    alpha, beta = values["alpha"], values["beta"]
    if alpha < 1 or beta <= 1:
        raise ParameterError(f"alpha must be at least 1 and beta above 1, not {alpha} and {beta}")
    return beta_and_slack(alpha, beta)


def settings_for(
    preset: str, settings: Mapping[str, NumberLike], widening: int = 1
) -> dict[str, Number]:
    """Unless they are set, β is 1 + ε and α is 1 + `widening` times ε."""
    chosen = read_settings("bhi15", settings, NAMES)
    epsilon = require_epsilon(chosen.pop("epsilon", usual_epsilon(preset)))
    return {"alpha": 1 + widening * epsilon, "beta": 1 + epsilon, "n": DEFAULT_NODES, **chosen}


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Hierarchy]:
    values = settings_for(preset or Preset.PAPER, settings)
    beta, slack = checked_beta_and_slack(values)
    shared = graph_parameters("bhi15", reading, values, beta, slack, ratio=2 * slack)
    return replace(shared, constants=Constants(**vars(shared.constants), alpha=values["alpha"]))
