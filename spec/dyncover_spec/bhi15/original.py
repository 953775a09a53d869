"""The scale of the paper that the decomposition comes from, which public code follows.

A node's floor is 1 and its capacity αβ, which it may reach. The ledger has no row for these
clauses: they judge other people's logs, and are not proved.
"""

from collections.abc import Mapping

from dyncover_spec.bhi15.parameters import checked_beta_and_slack
from dyncover_spec.bhi15.parameters import settings_for as usual_settings
from dyncover_spec.common.exact import Number, NumberLike
from dyncover_spec.common.parameters import UNIT_COSTS, Costs, Parameters, Preset
from dyncover_spec.common.views import Totals, has_edges
from dyncover_spec.levels.parameters import Hierarchy, graph_parameters
from dyncover_spec.levels.stepwise import Edge, Moments, Move, Node, is_one_level
from dyncover_spec.readings import Reading
from dyncover_spec.statements import statement

NAME = "bhi15-original"
AT = Moments(NAME, f"{NAME}.loop")


def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]:
    """Here ε stands for α = 1 + 3ε and β = 1 + ε."""
    return usual_settings(preset, settings, widening=3)


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Hierarchy]:
    values = settings_for(preset or Preset.PAPER, settings)
    beta, slack = checked_beta_and_slack(values)
    return graph_parameters(NAME, reading, values, beta, slack, 2 * slack, slack.denominator)


def capacity(c: Hierarchy) -> int:
    return c.one * c.slack.numerator // c.slack.denominator


@statement(f"{NAME}.invariant", AT.node_at_rest)
def weight_suits_level(c: Hierarchy, node: Node) -> bool:
    """A node weighs at most αβ, and above level 0 at least 1."""
    return node.weight <= c.slack * c.one and (node.level == 0 or node.weight >= c.one)


@statement(f"{NAME}.loop", AT.move)
def moves_one_level(c: Hierarchy, move: Move) -> bool:
    """A node that weighs more than αβ goes up a level, and one that is too light goes down one."""
    return is_one_level(move, move.before.weight > c.slack * c.one)


@statement(f"{NAME}.cover", AT.edge_at_rest)
def edge_is_covered(c: Hierarchy, edge: Edge) -> bool:
    """Every edge has an end that weighs at least 1."""
    return edge.best_end.weight >= c.one


@statement(f"{NAME}.cover", AT.totals, given=has_edges)
def cover_is_near_matching(c: Hierarchy, totals: Totals) -> bool:
    """The cover is at most 2αβ times the weights divided by αβ."""
    return totals.cover * c.one <= 2 * totals.matching
