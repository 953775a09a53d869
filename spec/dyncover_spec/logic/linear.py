"""Comparisons of sums: a normal form, its Python source, and what earlier answers imply."""

import math
from collections.abc import Callable, Collection, Iterable
from fractions import Fraction
from typing import NamedTuple

from dyncover_spec.common.exact import Number, simplest

Sum = dict[str, Number]  # a factor for the source of each unknown, and for "" the constant
Terms = tuple[tuple[str, int], ...]
Signs = frozenset[int]

_ANY_SIGN = frozenset({-1, 0, 1})
_LONG = 2**256


def plus(a: Sum, b: Sum, sign: int = 1) -> Sum:
    total = {x: a.get(x, 0) + sign * b.get(x, 0) for x in a | b}
    return {x: factor for x, factor in total.items() if factor}


def times(a: Sum, b: Sum) -> Sum:
    """A product of unknowns is a new unknown. Multiplying it out would make more products."""
    if not a or not b:
        return {}
    if set(b) == {""}:
        return {x: factor * b[""] for x, factor in a.items()}
    if set(a) == {""}:
        return times(b, a)
    (left_factor, left), (right_factor, right) = _reduced(a), _reduced(b)
    product = " * ".join(sorted(_bracketed(x) for x in (left, right)))
    return {product: left_factor * right_factor}


def _reduced(total: Sum) -> tuple[Fraction, Terms]:
    """A factor, and whole terms without a common divisor, of which the first is positive."""
    terms = sorted(total.items(), reverse=True)
    above = math.gcd(*[factor.numerator for _, factor in terms])
    below = math.lcm(*[factor.denominator for _, factor in terms])
    shared = Fraction(above if terms[0][1] > 0 else -above, below)
    return shared, tuple([(x, int(factor / shared)) for x, factor in terms])


def _added(terms: Iterable[tuple[str, int]]) -> str:
    source = ""
    for x, factor in terms:
        size = f"{abs(factor):#x}"  # Python limits the length of decimal numbers
        source += " - " if factor < 0 else " + "
        source += size if not x else x if abs(factor) == 1 else f"{size} * {x}"
    return source.removeprefix(" + ") or "0"


def _bracketed(terms: Terms) -> str:
    return terms[0][0] if len(terms) == 1 else f"({_added(terms)})"


def _with_one_long_product(terms: list[tuple[str, int]]) -> list[tuple[str, int]]:
    long = [(x, factor) for x, factor in terms if x and abs(factor) > _LONG]
    if len(long) < 2 or (shared := math.gcd(*[factor for _, factor in long])) < _LONG:
        return terms
    group = _bracketed(tuple([(x, factor // shared) for x, factor in long]))
    return [(group, shared), *(term for term in terms if term not in long)]


class _Quotients(dict[int, tuple[int, int]]):
    """For a number, it and a positive constant divided by their greatest common divisor."""

    def __init__(self, constant: int) -> None:
        self._constant = constant

    def __missing__(self, number: int) -> tuple[int, int]:
        shared = math.gcd(number, self._constant)
        self[number] = number // shared, self._constant // shared
        return self[number]


def _cancelled(
    terms: list[tuple[str, int]], few_valued: Collection[str], name_of: Callable[[object], str]
) -> list[tuple[str, int]]:
    """Divides a·u and K·b by what u shares with the long constant K, which spares long products."""
    (product, short), (other, long) = sorted(terms, key=lambda term: abs(term[1]))
    parts = product.split(" * ")
    unit = next((x for x in parts if x in few_valued), None)
    if not unit or not other or abs(long) < _LONG or "(" in product:
        return terms
    parts.remove(unit)
    quotients = f"{name_of(_Quotients(abs(long)))}[{unit}]"
    return [
        (" * ".join([f"{quotients}[0]", *parts]), short),
        (f"{quotients}[1] * {other}", 1 if long > 0 else -1),
    ]


class Comparison(NamedTuple):
    """That the terms, less the threshold, have this sign."""

    terms: Terms
    threshold: Number
    sign: int

    def source(self, few_valued: Collection[str], name_of: Callable[[object], str]) -> str:
        above, below = self.threshold.as_integer_ratio()
        if len(self.terms) == 1 and not above and not self.sign:
            return f"not {self.terms[0][0]}"
        terms = _with_one_long_product([(x, factor * below) for x, factor in self.terms])
        terms += [("", -above)] * bool(above)
        if len(terms) == 2:
            terms = _cancelled(terms, few_valued, name_of)
        left = _added([(x, factor) for x, factor in terms if factor > 0])
        right = _added([(x, -factor) for x, factor in terms if factor < 0])
        return f"{left} {('==', '>', '<')[self.sign]} {right}"


def compared(total: Sum, sign: int) -> Comparison | bool:
    """That the sum has this sign."""
    constant, unknowns = total.get("", 0), {x: factor for x, factor in total.items() if x}
    if not unknowns:
        return (constant > 0) - (constant < 0) == sign
    shared, terms = _reduced(unknowns)
    return Comparison(terms, simplest(-constant / shared), sign if shared > 0 else -sign)


class Facts:
    """Answers to comparisons. What follows from them holds for any real numbers."""

    def __init__(self) -> None:
        self._signs: dict[Terms, list[tuple[Number, Signs]]] = {}

    def note(self, comparison: Comparison, answer: bool) -> None:
        terms, threshold, sign = comparison
        signs = frozenset({sign}) if answer else _ANY_SIGN - {sign}
        self._signs.setdefault(terms, []).append((threshold, signs))

    def implied(self, comparison: Comparison) -> bool | None:
        terms, threshold, sign = comparison
        possible = _ANY_SIGN
        for other, signs in self._signs.get(terms, ()):
            if other == threshold:
                possible &= signs
            elif other < threshold and 1 not in signs:
                return sign < 0
            elif other > threshold and -1 not in signs:
                return sign > 0
        return None if sign in possible and len(possible) > 1 else sign in possible
