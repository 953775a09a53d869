"""Turns a moment's predicates into one Python function, for fixed constants.

The predicates are traced as they are for z3. The function that comes out makes no calls, and has
no fractions: constants are multiplied out, and each comparison is cleared of denominators.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, get_type_hints

from dyncover_spec.exact import Number
from dyncover_spec.terms import Formula, Term, formula_of, term

_NUMBERS = (int, bool, Number)


class _Multiple(NamedTuple):
    """A known factor times an expression, or the factor alone."""

    factor: Fraction
    source: str | None

    def over(self, divisor: Fraction) -> str:
        # In hexadecimal, since Python limits the length of decimal numbers.
        whole = f"({int(self.factor / divisor):#x})"
        if self.source is None:
            return whole
        return self.source if self.factor == divisor else f"{whole} * {self.source}"


def _in_whole_numbers(left: _Multiple, operator: str, right: _Multiple) -> _Multiple:
    """`left operator right`, with the largest positive factor that both share taken out."""
    a, b = left.factor, right.factor
    shared = Fraction(
        math.gcd(a.numerator, b.numerator) or 1, math.lcm(a.denominator, b.denominator)
    )
    return _Multiple(shared, f"({left.over(shared)} {operator} {right.over(shared)})")


def _expression(value: Term | Number) -> _Multiple:
    if not isinstance(value, Term):
        return _Multiple(Fraction(value), None)
    if value.operator == "field":
        return _Multiple(Fraction(1), value.arguments[0])
    left, right = map(_expression, value.arguments)
    if value.operator == "*":
        unknowns = " * ".join(filter(None, (left.source, right.source)))
        return _Multiple(left.factor * right.factor, f"({unknowns})")
    return _in_whole_numbers(left, "==" if value.operator == "=" else value.operator, right)


def _condition(formula: Formula) -> str:
    if isinstance(formula, bool):
        return str(formula)
    yes, no = _condition(formula.if_true), _condition(formula.if_false)
    return f"({yes} if {_expression(formula.test).source} else {no})"


def _unknown_view(kind: Any, name: str) -> tuple[Any, str]:
    """A view with an unknown in each field, and the pattern that unpacks a real one."""
    if kind in _NUMBERS:
        return term("field", name), name
    if not hasattr(kind, "_fields"):
        raise TypeError(f"{name} is not a number")
    parts = [_unknown_view(x, f"{name}_{i}") for i, x in enumerate(get_type_hints(kind).values())]
    return kind(*(part for part, _ in parts)), f"({', '.join(text for _, text in parts)},)"


def compiled(
    predicates: Sequence[Callable[[Any, Any], bool]], c: Any, kind: type
) -> Callable[[Any], int] | None:
    """A function of a view, with bit i set if predicate i holds. None if they cannot be traced."""
    try:
        view, pattern = _unknown_view(kind, "x")
        formulas = [formula_of(partial(predicate, c, view)) for predicate in predicates]
    except TypeError:
        return None
    lines = ["def answers(view):", f"{pattern} = view", "bits = 0"]
    lines += [f"if {_condition(x)}: bits += {1 << i}" for i, x in enumerate(formulas)]
    names: dict[str, Any] = {}
    exec("\n    ".join([*lines, "return bits"]), names)
    answers: Callable[[Any], int] = names["answers"]
    return answers
