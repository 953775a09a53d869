"""Turns a moment's predicates into one Python function, for fixed constants.

The predicates are traced as they are for z3. The code that comes out has their calls inlined, and
no fractions: constants are multiplied out, and each comparison is cleared of denominators.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from fractions import Fraction
from typing import Any, NamedTuple, get_type_hints

from dyncover_spec.common.exact import Number
from dyncover_spec.logic.terms import BOOL, REAL, Expr, Term, variable
from dyncover_spec.logic.tracing import holds

Predicates = Sequence[Callable[[Any, Any], bool]]
Answers = Callable[[Any], int]

_NUMBERS = (int, bool, Number)
_OPERATORS = {"+": "+", "-": "-", "*": "*", "<": "<", "=": "==", "not": "not", "ite": None}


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


def _shared_factor(a: Fraction, b: Fraction) -> Fraction:
    """The largest positive one, which leaves both whole."""
    return Fraction(math.gcd(a.numerator, b.numerator) or 1, math.lcm(a.denominator, b.denominator))


def _expression(value: Expr) -> _Multiple:
    if not isinstance(value, Term):
        return _Multiple(Fraction(value), None)
    if value.operator == "variable":
        return _Multiple(Fraction(1), value.arguments[0])
    if value.operator not in _OPERATORS:
        raise TypeError(f"{value} is more than adding, multiplying and comparing")
    if value.operator == "not":
        return _Multiple(Fraction(1), f"(not {_condition(value.arguments[0])})")
    left, right = map(_expression, value.arguments[-2:])
    if value.operator == "*":
        unknowns = " * ".join(filter(None, (left.source, right.source)))
        return _Multiple(left.factor * right.factor, f"({unknowns})")
    shared = _shared_factor(left.factor, right.factor)
    between = _OPERATORS[value.operator] or f"if {_condition(value.arguments[0])} else"
    source = f"({left.over(shared)} {between} {right.over(shared)})"
    return _Multiple(Fraction(1) if value.sort is BOOL else shared, source)


def _condition(formula: Expr) -> str:
    return _expression(formula).over(Fraction(1))


def _pattern(kind: Any, name: str, numbers: list[str], members: list[str]) -> str:
    """What unpacks a view. The names that it binds are added to the lists."""
    if kind in _NUMBERS or (isinstance(kind, type) and issubclass(kind, Enum)):
        (numbers if kind in _NUMBERS else members).append(name)
        return name
    if not hasattr(kind, "_fields"):
        raise TypeError(f"{name} is neither a number nor a member of an enum")
    fields = enumerate(get_type_hints(kind).values())
    return f"({''.join(_pattern(x, f'{name}_{i}', numbers, members) + ', ' for i, x in fields)})"


def _view(kind: Any, name: str, values: Mapping[str, Any]) -> Any:
    if name in values:
        return values[name]
    fields = enumerate(get_type_hints(kind).values())
    return kind(*(_view(x, f"{name}_{i}", values) for i, x in fields))


def _function(*lines: str, **names: Any) -> Answers:
    exec("\n    ".join(["def answers(view):", *lines]), names)
    answers: Answers = names["answers"]
    return answers


class _Cases(dict[tuple[Enum, ...], Answers]):
    """A function for each combination of states and routines that a view has had."""

    def __init__(self, predicates: Predicates, c: Any, kind: type) -> None:
        self._predicates, self._c, self._kind = predicates, c, kind
        self._numbers: list[str] = []
        self.members: list[str] = []
        self.unpacking = f"{_pattern(kind, 'x', self._numbers, self.members)} = view"

    def __missing__(self, members: tuple[Enum, ...]) -> Answers:
        values: dict[str, Any] = dict(zip(self.members, members, strict=True))
        view = _view(self._kind, "x", values | {x: variable(x, REAL) for x in self._numbers})
        lines = [self.unpacking, "bits = 0"]
        for i, predicate in enumerate(self._predicates):
            try:
                condition = _condition(holds(predicate, self._c, view))
            except TypeError:  # it does more than add, multiply and compare
                condition = f"predicates[{i}](c, view)"
            lines.append(f"if {condition}: bits += {1 << i}")
        self[members] = _function(*lines, "return bits", predicates=self._predicates, c=self._c)
        return self[members]


def compiled(predicates: Predicates, c: Any, kind: type) -> Answers | None:
    """A function of a view, with bit i set if predicate i holds. None if the view is not plain."""
    try:
        cases = _Cases(predicates, c, kind)
    except TypeError:
        return None
    if not cases.members:
        return cases[()]
    choice = f"return cases[{', '.join(cases.members)},](view)"
    return _function(cases.unpacking, choice, cases=cases)
