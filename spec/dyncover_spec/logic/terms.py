"""Turns a Python predicate into a formula by running it down every path.

Arithmetic on a Term builds a larger Term. A comparison has to answer True or False at once, so
`formula_of` runs the predicate again and again, with each combination of answers that it can
ask for. The result is a decision tree over the comparisons, with the predicate's values as leaves.
"""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

_MAX_PATHS = 200_000


class Term:
    """Equal expressions are one object, so a comparison that recurs is recognised."""

    __slots__ = ("arguments", "operator")
    operator: str
    arguments: tuple[Any, ...]

    def __add__(self, other: Any) -> Any:
        return self if _is(other, 0) else term("+", self, other)

    def __sub__(self, other: Any) -> Any:
        return self if _is(other, 0) else term("-", self, other)

    def __rsub__(self, other: Any) -> Any:
        return term("-", other, self)

    def __mul__(self, other: Any) -> Any:
        return 0 if _is(other, 0) else self if _is(other, 1) else term("*", self, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Any:
        return term("-", 0, self)

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __pow__(self, exponent: int) -> Any:
        if not isinstance(exponent, int) or exponent < 1:
            raise TypeError("an unknown can be raised only to a known, positive, whole power")
        return self if exponent == 1 else self * self ** (exponent - 1)

    def __lt__(self, other: Any) -> bool:
        return _answer(term("<", self, other))

    def __gt__(self, other: Any) -> bool:
        return _answer(term("<", other, self))

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    def __eq__(self, other: object) -> bool:
        return self is other or _answer(term("=", self, other))

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        raise TypeError("an unknown cannot be a key: that would compare it by identity")


class Branch(NamedTuple):
    test: Term
    if_true: "Formula"
    if_false: "Formula"


Formula = Branch | bool

_terms: dict[tuple[Any, ...], Term] = {}
_branches: dict[tuple[int, int, int], Branch] = {}
_paths: list["_Path"] = []
_tracing = threading.RLock()  # monitors on different threads may compile at once


def term(operator: str, *arguments: Any) -> Term:
    first, last = arguments[0], arguments[-1]
    if type(first) is float or type(last) is float:
        raise TypeError("a predicate must use exact numbers, not floats")
    key = (
        operator,
        (id(first),) if type(first) is Term else first,
        (id(last),) if type(last) is Term else last,
    )
    if key not in _terms:
        made = Term()
        made.operator, made.arguments = operator, arguments
        _terms.setdefault(key, made)
    return _terms[key]


def _is(value: Any, number: int) -> bool:
    return not isinstance(value, Term) and value == number


class _Path:
    """One run of a predicate: the first answers are prescribed, and later ones are True."""

    def __init__(self, prescribed: list[bool]) -> None:
        self.prescribed = prescribed
        self.tests: list[Term] = []
        self.answers: dict[int, bool] = {}


def _answer(test: Term) -> bool:
    if not _paths:
        raise TypeError("unknowns can be compared only inside a predicate")
    path = _paths[-1]
    if id(test) not in path.answers:
        position = len(path.tests)
        path.answers[id(test)] = position >= len(path.prescribed) or path.prescribed[position]
        path.tests.append(test)
    return path.answers[id(test)]


def formula_of(predicate: Callable[[], bool]) -> Formula:
    runs = 0

    def explore(prescribed: list[bool]) -> Formula:
        nonlocal runs
        runs += 1
        if runs > _MAX_PATHS:
            raise RuntimeError("the predicate has too many paths; split it")
        path = _Path(prescribed)
        _paths.append(path)
        try:
            formula: Formula = bool(predicate())
        finally:
            _paths.pop()
        for position in reversed(range(len(prescribed), len(path.tests))):
            otherwise = [*prescribed, *[True] * (position - len(prescribed)), False]
            formula = _branch(path.tests[position], formula, explore(otherwise))
        return formula

    with _tracing:
        return explore([])


def _branch(test: Term, if_true: Formula, if_false: Formula) -> Formula:
    if if_true is if_false:
        return if_true
    key = (id(test), id(if_true), id(if_false))
    return _branches.setdefault(key, Branch(test, if_true, if_false))
