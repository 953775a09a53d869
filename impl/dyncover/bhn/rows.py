"""Table 1 as code that reads a stored node, so that no view is built to test one.

The code is generated from a trace of `fits`, and holds no rule of its own.
"""

from collections.abc import Callable
from typing import Any

from dyncover.bhn.graph import Node
from dyncover_spec.bhn import views
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.table import TABLE, fits
from dyncover_spec.bhn.views import State
from dyncover_spec.logic.terms import INT, Expr, Term, free_variables, variable
from dyncover_spec.logic.tracing import holds

# The fields of a view that the rows read.
_STORED = {
    "level": "y.level",
    "weight": "y.weight",
    "pending": "y.pending",
    "up_marks": "len(y.up)",
    "down_marks": "len(y.down)",
    "at_level": "(len(y.at_level) + y.counted)",
    "markable": "(len(y.at_level) + y.counted - y.blocked)",
}
_SYNTAX = {
    **{operator: f"({{}} {operator} {{}})" for operator in "+-*<"},
    "=": "({} == {})",
    "not": "(not {})",
    "ite": "({1} if {0} else {2})",
}


def _source(term: Expr, limits: list[str] | None = None) -> str:
    """With `limits`, each part that is constant is put in that list, and read from there."""
    if not isinstance(term, Term):
        return repr(term)
    if limits is not None and all(repr(x).startswith("c.") for x in free_variables(term)):
        if (limit := _source(term)) not in limits:
            limits.append(limit)
        return f"limits[{limits.index(limit)}]"
    if term.operator == "variable":
        return repr(term)
    return _SYNTAX[term.operator].format(*(_source(x, limits) for x in term.arguments))


def _rows(limits: list[str]) -> dict[State, str]:
    c: Any = Constants._make(variable(f"c.{x}", INT) for x in Constants._fields)
    stored: Any = {x: variable(source, INT) for x, source in _STORED.items()}
    node = views.Node(**dict.fromkeys(views.Node._fields, NotImplemented) | stored)
    return {state: _source(holds(fits, c, state, node), limits) for state in TABLE}


def _method(*lines: str) -> Any:
    """For a structure that keeps `limits_of` its constants as `row_limits`."""
    names: dict[str, Any] = {"__name__": __name__, **State.__members__}
    exec("\n ".join(["def row_test(self, y):", "limits = self.row_limits", *lines]), names)
    return names["row_test"]


_limits: list[str] = []
_ROWS = _rows(_limits)

limits_of: Callable[[Constants], tuple[int, ...]] = eval(f"lambda c: ({', '.join(_limits)},)")

# Whether y meets the row of its state, and the state whose row it meets.
is_fit: Callable[[Any, Node], bool] = _method(
    *(f"if y.state is {state.name}: return {row}" for state, row in _ROWS.items())
)
fitting_state: Callable[[Any, Node], State | None] = _method(
    *(f"if {row}: return {state.name}" for state, row in _ROWS.items())
)
