"""What a term means, in the plainest way. It shares no code with the evaluator or the kernel."""

import itertools
import math
import operator
from fractions import Fraction

from dyncover_spec.logic import terms
from dyncover_spec.logic.terms import Kind, Term


def least_exponent(base, value):
    if base <= 1 or value <= 0:
        return 0  # nothing is claimed of it
    k = 0
    while Fraction(base) ** k < value:
        k += 1
    while Fraction(base) ** (k - 1) >= value:
        k -= 1
    return k


OPERATIONS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<": operator.lt,
    "=": operator.eq,
    "not": operator.not_,
    terms.power: lambda x, k: Fraction(x) ** k if x or k >= 0 else 0,
    terms.inverse: lambda x: 1 / Fraction(x) if x else 1,
    terms.ceiling: math.ceil,
    terms.ceil_log: least_exponent,
}
FOLDS = {Kind.SUM: sum, Kind.MAX: max, Kind.EVERY: all, Kind.SAME: next}


class Structure:
    """`ranges` lists each sort. `unknown(symbol, arguments)` gives what has no definition."""

    def __init__(self, ranges, unknown):
        self.ranges, self.unknown, self._defined = ranges, unknown, {}

    def places(self, variables):
        """Every way to give the variables values, each by the variable's id."""
        every = itertools.product(*(self.ranges[x.sort] for x in variables))
        return (dict(zip(map(id, variables), values, strict=True)) for values in every)

    def value(self, x, place=()):
        return self._value(x, dict(place))

    def _value(self, x, known):
        if type(x) is not Term:
            return x
        if id(x) not in known:
            head, parts = x.operator, (self._value(y, known) for y in x.arguments)
            if head == "ite":
                known[id(x)] = self._value(x.arguments[1 if next(parts) else 2], known)
            elif head in ("and", "or"):
                known[id(x)] = all(parts) if head == "and" else any(parts)
            elif head in OPERATIONS:
                known[id(x)] = OPERATIONS[head](*parts)
            else:
                apply = self._expanded if head.definition else self.unknown
                known[id(x)] = apply(head, tuple(parts))
        return known[id(x)]

    def _expanded(self, symbol, arguments):
        if (symbol, arguments) not in self._defined:
            meaning = symbol.definition
            given = dict(zip(map(id, meaning.parameters), arguments, strict=True))
            if meaning.kind is Kind.SERIES:
                last, length = id(meaning.parameters[-1]), arguments[-1]
                below, above = (
                    sum(self.value(meaning.body, given | {last: x}) for x in places)
                    for places in (range(length), range(length, 0))
                )
                self._defined[symbol, arguments] = below - above
            else:
                values = (self.value(meaning.body, given | x) for x in self.places(meaning.bound))
                self._defined[symbol, arguments] = FOLDS[meaning.kind](values)
        return self._defined[symbol, arguments]
