"""Solutions from HiGHS. They are floats, and decide nothing until they are checked exactly."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from dyncover.extras import require_extra
from dyncover_spec.common.exact import Number
from dyncover_spec.common.parameters import Costs
from dyncover_spec.errors import InputError
from dyncover_spec.events import Label

_SECONDS = 120.0


class Solution(NamedTuple):
    cost: float
    cover: dict[Label, float]  # each node's share
    packing: list[float]  # the dual: a weight for each edge


def cover_optimum(
    edges: Iterable[tuple[Label, ...]], costs: Costs, integral: bool = False
) -> float:
    """The least cost of a fractional cover, or of a cover."""
    return best_cover(edges, lambda label: costs.get(label, 1), integral).cost


def best_cover(
    edges: Iterable[tuple[Label, ...]], cost: Callable[[Label], Number], integral: bool = False
) -> Solution:
    highspy = require_extra("highspy", "lp", "the LP optimum")
    columns: dict[Label, int] = {}
    starts, members = list[int](), list[int]()
    for edge in edges:
        starts.append(len(members))
        members += [columns.setdefault(label, len(columns)) for label in edge]
    if not starts:
        return Solution(0.0, {}, [])
    prices = [float(cost(label)) for label in columns]
    scale = max(1.0, max(prices) / 1e9)  # HiGHS takes 1e20 for infinity
    solver, size, rows = highspy.Highs(), len(columns), len(starts)
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", _SECONDS)
    # No upper bounds, or their duals would be missing from the packing.
    solver.addVars(size, [0] * size, [highspy.kHighsInf] * size)
    solver.changeColsCost(size, range(size), [price / scale for price in prices])
    solver.addRows(
        rows,
        [1] * rows,
        [highspy.kHighsInf] * rows,
        len(members),
        starts,
        members,
        [1] * len(members),
    )
    if integral:
        solver.changeColsIntegrality(size, range(size), [highspy.HighsVarType.kInteger] * size)
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise InputError(f"HiGHS found no optimum within {_SECONDS:.0f} s")
    found: Any = solver.getSolution()
    return Solution(
        float(solver.getObjectiveValue()) * scale,
        dict(zip(columns, found.col_value, strict=True)),
        [weight * scale for weight in found.row_dual],
    )
