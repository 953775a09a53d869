"""The (α, β)-decomposition as section 2 of the bhn paper states it: the baseline."""

from collections.abc import Mapping

from dyncover_spec.common.exact import Number, NumberLike, ceil_log, whole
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
from dyncover_spec.common.views import Totals
from dyncover_spec.errors import ParameterError
from dyncover_spec.levels.stepwise import (
    Edge,
    Hierarchy,
    Moments,
    Move,
    Node,
    is_down_dirty,
    is_one_level,
    require_epsilon,
    rises,
    scaled_powers,
    usual_epsilon,
)
from dyncover_spec.readings import Reading
from dyncover_spec.statements import statement

NAMES = ("epsilon", "alpha", "beta", "n")
AT = Moments("bhi15", "bhi15.section-2")


def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]:
    """α and β are 1 + ε unless they are set."""
    chosen = read_settings("bhi15", settings, NAMES)
    epsilon = require_epsilon(chosen.pop("epsilon", usual_epsilon(preset)))
    return {"alpha": 1 + epsilon, "beta": 1 + epsilon, "n": DEFAULT_NODES, **chosen}


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Hierarchy]:
    values = settings_for(preset or Preset.PAPER, settings)
    alpha, beta, n = values["alpha"], values["beta"], whole("n", values["n"], 2, MAX_NODES)
    if alpha < 1 or beta <= 1:
        raise ParameterError(f"alpha must be at least 1 and beta above 1, not {alpha} and {beta}")
    top, chosen = ceil_log(beta, n), option(Reading, reading)
    units = scaled_powers(beta, alpha * beta, top + 1)
    c = Hierarchy(beta, alpha * beta, n, top, units[0], chosen.repairs)
    return Parameters(
        "bhi15", chosen, values, {"L": top}, c, units, range(2, 3), Bounds(2 * c.slack)
    )


def is_up_dirty(c: Hierarchy, node: Node) -> bool:
    return node.weight >= c.one


@statement("bhi15.property-2.1", AT.node_at_rest)
def weight_suits_level(c: Hierarchy, node: Node) -> bool:
    """A node weighs less than 1, and above level 0 at least 1/(αβ)."""
    return 0 <= node.weight < c.one and (node.level == 0 or node.weight * c.slack >= c.one)


@statement("bhi15.theorem-2.2", AT.edge_at_rest)
def edge_is_covered(c: Hierarchy, edge: Edge) -> bool:
    """Every edge has an end above level 0."""
    return edge.best_end.level > 0


@statement("bhi15.theorem-2.2", AT.totals, given=lambda c, totals: totals.edges > 0)
def cover_is_near_matching(c: Hierarchy, totals: Totals) -> bool:
    """The nodes above level 0 number at most 2αβ times the fractional matching."""
    return totals.cost <= 2 * c.slack * totals.matching


@statement("bhi15.figure-1", AT.move)
def moves_one_level(c: Hierarchy, move: Move) -> bool:
    """A node that weighs 1 or more goes up a level, and one that is too light goes down a level."""
    return is_one_level(move, is_up_dirty(c, move.before))


@statement("bhi15.figure-1", AT.move, given=rises)
def rise_is_safe(c: Hierarchy, move: Move) -> bool:
    """A node rises only from below level L, and does not arrive too light."""
    return move.before.level < c.L and not is_down_dirty(move.after)
