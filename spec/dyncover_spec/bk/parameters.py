"""The constants of bk."""

from collections.abc import Mapping

from dyncover_spec.common.exact import Number, NumberLike
from dyncover_spec.common.parameters import (
    DEFAULT_NODES,
    UNIT_COSTS,
    Costs,
    Parameters,
    Preset,
    read_settings,
)
from dyncover_spec.levels.parameters import (
    Hierarchy,
    graph_parameters,
    require_epsilon,
    usual_epsilon,
)
from dyncover_spec.logic.terms import Expr
from dyncover_spec.readings import Reading

NAMES = ("epsilon", "n")


def beta_and_slack(epsilon: Expr) -> tuple[Expr, Expr]:
    """β is 1 + ε, and a node's floor is 1 − ε."""
    return 1 + epsilon, 1 / (1 - epsilon)


def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]:
    return {
        "epsilon": usual_epsilon(preset),
        "n": DEFAULT_NODES,
        **read_settings("bk", settings, NAMES),
    }


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Hierarchy]:
    values = settings_for(preset or Preset.PAPER, settings)
    beta, slack = beta_and_slack(require_epsilon(values["epsilon"]))
    return graph_parameters("bk", reading, values, beta, slack, ratio=2 * beta * slack)
