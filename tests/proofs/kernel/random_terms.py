"""Random terms over a small vocabulary, and random finite structures for them."""

import random
from fractions import Fraction

from dyncover_spec.logic import terms
from dyncover_spec.logic.terms import BOOL, INT, REAL, Kind, Sort, Symbol, make, variable
from spec.models.naive import Structure

A, B = Sort("A", finite=True), Sort("B", finite=True)
a, a2, b = variable("a", A), variable("a2", A), variable("b", B)
n, r, p = variable("n", INT), variable("r", REAL), variable("p", BOOL)
RATIONALS = [-2, Fraction(-1, 2), 0, Fraction(1, 3), 1, Fraction(3, 2), 2, 4]
UNKNOWNS = [
    Symbol("f", domain, sort)  # of one name, which must not confuse them
    for sort in (A, B, BOOL, INT, REAL)
    for domain in ((), (A,), (B,), (A, B), (INT,), (REAL,))
]


class Unassigned(Exception):
    """A witness is needed that has no value yet."""


class Sample(Structure):
    """A structure, and a source of terms. An unknown that is not called f is a witness."""

    def __init__(self, seed):
        self.random, self.table, self.witnesses = random.Random(seed), {}, {}
        sizes = {sort: range(self.random.randint(1, 3)) for sort in (A, B)}
        numbers = {INT: range(-2, 4), REAL: RATIONALS}
        super().__init__({**sizes, **numbers, BOOL: [False, True]}, self._unknown)

    def _unknown(self, symbol, arguments):
        key = (symbol, arguments)
        if symbol.name.endswith("times"):
            return arguments[0] * arguments[1]
        if symbol.name == "f":
            return self.table.setdefault(key, self.random.choice(self.ranges[symbol.sort]))
        if key not in self.witnesses:
            raise Unassigned(key)
        return self.witnesses[key]

    def term(self, sort, variables, depth=2):
        choice, own = self.random.choice, [x for x in variables if x.sort is sort]
        ways = ["variable"] * 2 * bool(own) + ["leaf"]
        ways += ["unknown", "unknown", "ite", *["operation"] * 4 * (not sort.finite)] * (depth > 0)

        def part(*sorts):
            return self.term(choice(sorts), variables, depth - 1)

        way = choice(ways)
        if way == "variable":
            return choice(own)
        if way == "leaf" and not sort.finite and self.random.random() < 0.4:
            return choice(self.ranges[sort])
        if way in ("leaf", "unknown"):
            at_hand = [x for x in UNKNOWNS if x.sort is sort and (depth > 0 or not x.domain)]
            symbol = choice(at_hand)
            return symbol(*map(part, symbol.domain))
        if way == "ite":
            return terms.ite(part(BOOL), part(sort), part(sort))
        if sort is not BOOL:
            return make(choice("+-*"), part(sort), part(sort, INT))
        head = choice(["<", "<", "=", "and", "or", "not"])
        if head == "=":
            kind = choice([A, B, BOOL, INT, REAL])
            return make(head, part(kind), part(kind))
        if head == "<":
            return make(head, part(INT, REAL), part(INT, REAL))
        return make(head, *(part(BOOL) for _ in range(1 if head == "not" else 2)))

    def defined(self, kind, parameters, bound, sort=REAL):
        """Its body depends on every variable."""
        sort = BOOL if kind is Kind.EVERY else sort
        names = [*parameters, *bound]
        table = Symbol("f", tuple(x.sort for x in names), sort)
        body = terms.ite(self.term(BOOL, names, 1), self.term(sort, names), table(*names))
        return terms.define("d", kind, parameters, bound, body)

    def _ways(self, formula, place, witnesses):
        """The values of the witnesses that make the formula true at the place."""
        self.witnesses = witnesses
        try:
            return [witnesses] if self.value(formula, place) else []
        except Unassigned as missing:
            (key,) = missing.args
            options = ({**witnesses, key: x} for x in self.ranges[key[0].sort])
            return [way for x in options for way in self._ways(formula, place, x)]

    def is_valid(self, formula):
        """True at every place, with one meaning of each witness for all places."""
        groups = []  # each has the witnesses that some places share, and the ways to choose them
        for place in self.places(terms.free_variables(formula)):
            ways = self._ways(formula, place, {})
            keys = {key for way in ways for key in way}
            for group in [x for x in groups if x[0] & keys]:
                groups.remove(group)
                keys |= group[0]
                merged = [x | y for x in ways for y in group[1] if x | y == y | x]
                ways = list({frozenset(x.items()): x for x in merged}.values())
            if not ways:
                return False
            groups.append((keys, ways))
        return True

    def somewhere(self, *variables):
        return {id(x): self.random.choice(self.ranges[x.sort]) for x in variables}
