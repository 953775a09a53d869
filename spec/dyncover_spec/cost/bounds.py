"""A clause that holds a count to a formula. The formula that is shown is the one that is proved."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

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
