"""Makes a formula linear, in a way that can only add models.

Each number is expanded into a sum of products, and the solver is told nothing of `times`, the
function that forms them. If that leaves no model, there is none in which it multiplies.
"""

from fractions import Fraction
from functools import reduce

from dyncover_spec.logic.terms import INT, REAL, Expr, Symbol, Term, ite, make

times = Symbol("times", (REAL, REAL), REAL)
whole_times = Symbol("whole_times", (INT, INT), INT)  # where a whole number is called for

# By the ids of the factors: a coefficient, and the factors.
Polynomial = dict[tuple[int, ...], tuple[int | Fraction, tuple[Term, ...]]]

_expanded: dict[int, Polynomial] = {}
_linear: dict[tuple[int, bool], Expr] = {}


def _place(factor: Expr) -> tuple[str, int]:
    """By name first, so that equal factors are likely to stand in the same place."""
    if type(factor) is not Term:
        return "", 0
    name = factor.arguments[0] if factor.operator == "variable" else factor.operator
    return str(getattr(name, "name", name)), factor.digest


def _collected(parts: list[tuple[int | Fraction, tuple[Term, ...]]]) -> Polynomial:
    totals: Polynomial = {}
    for coefficient, unordered in parts:
        factors = tuple(sorted(unordered, key=_place))
        key = tuple(map(id, factors))
        totals[key] = (totals.get(key, (0,))[0] + coefficient, factors)
    return {key: part for key, part in totals.items() if part[0]}


def expand(x: Expr) -> Polynomial:
    if type(x) is not Term:
        return _collected([(x, ())])
    if x.operator not in ("+", "-", "*"):
        return {(id(x),): (1, (x,))}
    if id(x) not in _expanded:
        left, right = (list(expand(y).values()) for y in x.arguments)
        if x.operator == "*":
            parts = [(p * q, a + b) for p, a in left for q, b in right]
        else:
            parts = left + [(q if x.operator == "+" else -q, b) for q, b in right]
        _expanded[id(x)] = _collected(parts)
    return _expanded[id(x)]


def _product(factors: tuple[Term, ...], whole: bool) -> Expr:
    for i, factor in enumerate(factors if len(factors) > 1 else ()):
        if factor.operator == "ite":
            test, a, b = factor.arguments
            rest = reduce(Term.__mul__, factors[:i] + factors[i + 1 :])
            return ite(linear(test), linear(a * rest, whole), linear(b * rest, whole))
    parts = sorted((linear(factor, whole) for factor in factors), key=_place)
    return reduce(whole_times if whole else times, parts) if parts else 1


def linear(x: Expr, whole: bool = False) -> Expr:
    if type(x) is not Term or x.operator == "variable":
        return x
    if (id(x), whole) not in _linear:
        if x.operator in ("+", "-", "*"):
            parts = (q * _product(factors, whole) for q, factors in expand(x).values())
            made = sum(sorted(parts, key=_place))
        elif type(x.operator) is Symbol:
            wanted = zip(x.arguments, x.operator.domain, strict=True)
            made = x.operator(*(linear(y, sort is INT) for y, sort in wanted))
        else:
            is_whole = whole and x.operator == "ite"
            made = make(x.operator, *(linear(y, is_whole) for y in x.arguments))
        _linear[id(x), whole] = made
    return _linear[id(x), whole]
