"""Makes a nonlinear problem linear, in a way that can only add models.

Every comparison is expanded into a sum of products, and each product becomes an unknown of its
own. That forgets too much, so some of it is given back as facts of the form "for m > 0, a < b
exactly when m·a < m·b". If the linear problem has no model, neither has the original.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from dyncover_proofs.kernel.translate import Translator, numeral
from dyncover_spec.common.exact import Number
from dyncover_spec.logic.terms import Term

Polynomial = frozenset[tuple[tuple[str, ...], Number]]  # products of unknowns, with coefficients

_ONE: Polynomial = frozenset({((), 1)})
_expanded: dict[int, Polynomial] = {}


def _collected(parts: list[tuple[tuple[str, ...], Number]]) -> Polynomial:
    totals: dict[tuple[str, ...], Number] = defaultdict(int)
    for names, coefficient in parts:
        totals[names] += coefficient
    return frozenset(part for part in totals.items() if part[1])


@cache
def _times(a: Polynomial, b: Polynomial) -> Polynomial:
    return _collected([(tuple(sorted(x + y)), p * q) for x, p in a for y, q in b])


def expand(term: Term | Number) -> Polynomial:
    """A term as a sum of products. A comparison gives its left side minus its right."""
    if not isinstance(term, Term):
        return _collected([((), term)])
    if term.operator in ("real", "int"):
        return frozenset({((term.arguments[0],), 1)})
    if id(term) not in _expanded:
        left, right = map(expand, term.arguments)
        sign = 1 if term.operator == "+" else -1
        _expanded[id(term)] = (
            _times(left, right)
            if term.operator == "*"
            else _collected([*left, *((names, sign * q) for names, q in right)])
        )
    return _expanded[id(term)]


@cache
def _sum(polynomial: Polynomial) -> str:
    parts = [
        f"(* {numeral(coefficient)} |{'*'.join(names)}|)" if names else numeral(coefficient)
        for names, coefficient in sorted(polynomial)
    ]
    return f"(+ 0.0 0.0 {' '.join(parts)})"


class Lineariser(Translator):
    arithmetic = "L"

    def __init__(self, unknowns: Sequence[Term]) -> None:
        super().__init__(unknowns)
        self._comparisons: list[Term] = []

    def comparison(self, test: Term) -> str:
        self._comparisons.append(test)
        return f"({test.operator} {_sum(expand(test))} 0.0)"

    def declarations(self, text: str) -> str:
        products = dict.fromkeys(re.findall(r"\|\w+\*[\w*]+\|", text))
        return super().declarations(text) + "".join(f"(declare-const {x} Real)\n" for x in products)

    def scaling_facts(self, multipliers: Sequence[Sequence[Any]]) -> list[str]:
        """For each product of factors, and each comparison translated so far."""
        facts = []
        for factors in multipliers:
            product = _ONE
            for factor in factors:
                product = _times(product, expand(factor))
            if not any(names for names, _ in product):
                continue
            positive = " ".join(f"(> {_sum(expand(factor))} 0.0)" for factor in factors)
            same = " ".join(
                f"(= {self(test)} ({test.operator} {_sum(_times(product, expand(test)))} 0.0))"
                for test in self._comparisons
            )
            facts.append(f"(=> (and true {positive}) (and true {same}))")
        return facts
