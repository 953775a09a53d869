"""Solutions from HiGHS. They are floats, and decide nothing until they are checked exactly."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from dyncover.extras import require_extra
from dyncover_spec.common.exact import Number
from dyncover_spec.common.parameters import Costs
from dyncover_spec.errors import InputError
from dyncover_spec.events import Label

_SECONDS = 120.0
_DIGITS = 11  # in which a fractional cover and a packing must agree
_ROUNDS = 5
_GRAIN = 2**96  # parts of the finest cost, so that rounding a packing down loses next to nothing
_PARTS = 720_720  # of a node. Every number up to 16 divides it, so most vertices are kept exactly.
_WHOLE = _PARTS * 2**48
_MAGNIFIED = 2**10  # what HiGHS is shown for the amount in doubt

Rows = list[list[int]]  # each edge's nodes, by number


class Solution(NamedTuple):
    cost: float
    cover: dict[Label, float]  # each node's share
    packing: list[float]  # the dual: a weight for each edge


def cover_optimum(edges: Iterable[tuple[Label, ...]], costs: Costs) -> Fraction:
    """The cost of a fractional cover that a packing shows to be the least, to one part in 10¹¹.

    HiGHS sees a range of about ten digits. So each round asks it only how to improve the packing,
    with the costs that this leaves unpaid, magnified until the remaining doubt is of its size.
    """
    labels, rows = _numbered(edges)
    scale = math.lcm(*(costs.get(label, 1).denominator for label in labels)) * _GRAIN
    prices = [int(costs.get(label, 1) * scale) for label in labels]
    if any(price < 0 for price in prices):
        raise InputError("there is no LP optimum, as a cost is negative")
    packing, unpaid = [0] * len(rows), prices
    cheapest = [min([prices[node] for node in row]) for row in rows]
    upper, lower, doubt = Fraction(sum(cheapest)), 0, max(cheapest, default=0)
    for _ in range(_ROUNDS):
        # A node that is dearer than all the edges' cheapest ends together is of no use.
        most = doubt * max(_MAGNIFIED, 2 * len(rows))
        node_prices, surplus_prices = (
            [min(amount, most) * _MAGNIFIED / (doubt or 1) for amount in amounts]
            for amounts in (unpaid, packing if lower else [])
        )
        _, shares, changes = _solve(rows, node_prices, surplus_prices)
        wanted = [
            weight + round(change * _WHOLE) * doubt // (_MAGNIFIED * _WHOLE)
            for weight, change in zip(packing, changes, strict=True)
        ]
        packing, unpaid = _feasible_packing(rows, prices, wanted)
        lower = max(lower, sum(packing))
        upper = min(upper, _cost_of_cover(rows, prices, shares))
        doubt = math.ceil(upper - lower)
        if doubt * 10**_DIGITS <= lower:
            return upper / scale
    raise InputError(
        f"no LP optimum is given: HiGHS's cover and packing do not agree to {_DIGITS} digits"
    )


def _feasible_packing(
    rows: Rows, prices: list[int], wanted: list[int]
) -> tuple[list[int], list[int]]:
    """Each edge gets as much of what is wanted as its nodes can pay. Also what they have left."""
    packing, unpaid = [], list(prices)
    for row, weight in zip(rows, wanted, strict=True):
        packing.append(max(0, min(weight, *[unpaid[node] for node in row])))
        for node in row:
            unpaid[node] -= packing[-1]
    return packing, unpaid


def _cost_of_cover(rows: Rows, prices: list[int], shares: Sequence[float]) -> Fraction:
    """Of the shares, once each edge's cheapest node has made up what the edge lacks."""
    parts = [_in_parts(share) for share in shares]
    for row in rows:
        if (lack := _WHOLE - sum([parts[node] for node in row])) > 0:
            parts[min(row, key=prices.__getitem__)] += lack
    return Fraction(sum([part * price for part, price in zip(parts, prices, strict=True)]), _WHOLE)


def _in_parts(share: float) -> int:
    nearest = round(share * _PARTS)
    is_near = abs(share - nearest / _PARTS) < (1e-14 if nearest else 1e-11)
    return max(0, nearest * (_WHOLE // _PARTS) if is_near else round(share * _WHOLE))


def best_cover(
    edges: Iterable[tuple[Label, ...]], cost: Callable[[Label], Number], integral: bool = False
) -> Solution:
    """A suggestion, which may be far from the best where costs are tiny or far apart."""
    labels, rows = _numbered(edges)
    prices = [float(cost(label)) for label in labels]
    scale = max(1.0, max(prices, default=0) / 1e9)  # HiGHS takes 1e20 for infinity
    value, shares, packing = _solve(rows, [price / scale for price in prices], [], integral)
    cover = dict(zip(labels, shares, strict=True))
    return Solution(value * scale, cover, [weight * scale for weight in packing])


def _numbered(edges: Iterable[tuple[Label, ...]]) -> tuple[list[Label], Rows]:
    numbers: dict[Label, int] = {}
    rows = [[numbers.setdefault(label, len(numbers)) for label in edge] for edge in edges]
    return list(numbers), rows


def _solve(
    rows: Rows, prices: list[float], surplus_prices: list[float], integral: bool = False
) -> tuple[float, list[float], list[float]]:
    """The least cost, the nodes' shares and the edges' weights.

    With `surplus_prices`, covering an edge more than once has a price, and its weight may be
    negative by as much.
    """
    highspy = require_extra("highspy", "lp", "the LP optimum")
    if not rows:
        return 0.0, [], []
    starts, members, signs = list[int](), list[int](), list[int]()
    for surplus, row in enumerate(rows, len(prices)):
        starts.append(len(members))
        members += row
        signs += [1] * len(row)
        if surplus_prices:
            members.append(surplus)
            signs.append(-1)
    solver, size, count = highspy.Highs(), len(prices) + len(surplus_prices), len(rows)
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", _SECONDS)
    # No upper bounds, or their duals would be missing from the packing.
    solver.addVars(size, [0] * size, [highspy.kHighsInf] * size)
    solver.changeColsCost(size, range(size), prices + surplus_prices)
    most = 1 if surplus_prices else highspy.kHighsInf
    solver.addRows(count, [1] * count, [most] * count, len(members), starts, members, signs)
    if integral:
        solver.changeColsIntegrality(size, range(size), [highspy.HighsVarType.kInteger] * size)
    solver.run()
    if (status := solver.getModelStatus()) == highspy.HighsModelStatus.kTimeLimit:
        raise InputError(f"HiGHS found no optimum within {_SECONDS:.0f} s")
    if status != highspy.HighsModelStatus.kOptimal:
        raise InputError(f"HiGHS found no optimum: {solver.modelStatusToString(status)}")
    found: Any = solver.getSolution()
    return float(solver.getObjectiveValue()), found.col_value[: len(prices)], found.row_dual
