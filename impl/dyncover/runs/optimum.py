"""Reference values from HiGHS. They are floats, and take part in no decision."""

from collections.abc import Iterable

from dyncover.extras import require_extra
from dyncover_spec.common.parameters import Costs
from dyncover_spec.errors import InputError
from dyncover_spec.events import Label

_SECONDS = 120.0


def cover_optimum(
    edges: Iterable[tuple[Label, ...]], costs: Costs, integral: bool = False
) -> float:
    """The least cost of a fractional cover, or of a cover."""
    highspy = require_extra("highspy", "lp", "the LP optimum")
    columns: dict[Label, int] = {}
    starts, members = list[int](), list[int]()
    for edge in edges:
        starts.append(len(members))
        members += [columns.setdefault(label, len(columns)) for label in edge]
    if not starts:
        return 0.0
    prices = [float(costs.get(label, 1)) for label in columns]
    scale = max(1.0, max(prices) / 1e9)  # HiGHS takes 1e20 for infinity
    solver, size, rows = highspy.Highs(), len(columns), len(starts)
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", _SECONDS)
    solver.addVars(size, [0] * size, [1] * size)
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
    return float(solver.getObjectiveValue()) * scale
