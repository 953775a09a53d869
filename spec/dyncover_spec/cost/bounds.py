"""A clause that holds a count to a formula. The formula that is shown is the one that is proved."""

import re
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, NamedTuple, TypeVar

from dyncover_spec.common.exact import Number
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.cost.formulas import formula_text
from dyncover_spec.statements import Bound, Clause, Moment, statement

V = TypeVar("V")
Measure = Callable[[Any, V], tuple[Any, Any]]


def at_most(
    statement_id: str, at: Moment[V], bound: Bound, **options: Any
) -> Callable[[Measure[V]], Clause[V]]:
    """The function returns what was spent, and how many times the bound is allowed for it."""

    def register(measure: Measure[V]) -> Clause[V]:
        @wraps(measure)
        def holds(c: Any, view: V) -> Any:
            spent, times = measure(c, view)
            return spent <= bound.formula(c) * times

        return statement(statement_id, at, bound=bound, **options)(holds)

    return register


class Stated(NamedTuple):
    """A bound, for a reader."""

    statement: str
    formula: str
    unit: str
    value: Number | None  # None at constants for which it is not claimed
    at: dict[str, str]  # those constants

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"value": None if self.value is None else str(self.value)}


def first_bound(clauses: Iterable[Clause[Any]], at: Parameters[Any] | None) -> Stated | None:
    for clause in clauses:
        if bound := clause.bound:
            stated = Stated(clause.statement, formula_text(bound.formula), bound.unit, None, {})
            if at is None:
                return stated
            c, names = at.constants, re.findall(r"\w+", stated.formula)
            more = {x: str(getattr(c, x)) for x in names if hasattr(c, x) and x not in at.values}
            value = bound.formula(c) if clause.needs.met(c) else None
            return stated._replace(value=value, at=at.values | more)
    return None
