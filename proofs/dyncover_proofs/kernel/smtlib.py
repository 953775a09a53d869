"""Formulas as SMT-LIB text, which z3 and cvc5 both read.

Every symbol is written as an unknown function. What defines it reaches the solver only as a fact.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from dyncover_spec.logic.terms import BOOL, INT, REAL, Expr, Sort, Symbol, Term, sort_of, subterms


class Writer:
    """For one reader, who is told of each term once."""

    def __init__(self) -> None:
        self._names: dict[Any, str] = {}  # of symbols and sorts, and of terms by their ids
        self._uses = Counter[str]()
        self._written: set[int] = set()
        self._lines: list[str] = []

    def __len__(self) -> int:
        return len(self._written)

    def asserting(self, formulas: Sequence[Expr]) -> str:
        self._lines = []
        for term in subterms(*formulas, seen=self._written):
            self._names[id(term)] = self._define(term)
        return "\n".join([*self._lines, *(f"(assert {self.text(x)})" for x in formulas)])

    def text(self, x: Expr, wanted: Sort | None = None) -> str:
        if type(x) is Term:
            name = self._names[id(x)]
            return f"(to_real {name})" if wanted is REAL and x.sort is INT else name
        if type(x) is bool:
            return str(x).lower()
        size = f"{abs(x.numerator)}{'.0' * (wanted is REAL or type(x) is Fraction)}"
        size = size if x.denominator == 1 else f"(/ {size} {x.denominator}.0)"
        return size if x >= 0 else f"(- {size})"

    def _new_name(self, stem: str) -> str:
        """Numbered, so that things of one name stay apart, and apart from SMT-LIB's own words."""
        stem = "".join(x if x.isascii() and x.isalnum() else "_" for x in stem)
        self._uses[stem] += 1
        return f"|{stem}.{self._uses[stem]}|"

    def _sort(self, sort: Sort) -> str:
        if sort not in (BOOL, INT, REAL) and sort not in self._names:
            self._names[sort] = self._new_name(sort.name)
            self._lines.append(f"(declare-sort {self._names[sort]} 0)")
        return self._names.get(sort, sort.name)

    def _declare(self, stem: str, domain: Iterable[Sort], sort: Sort) -> str:
        name = self._new_name(stem)
        signature = f"({' '.join(map(self._sort, domain))}) {self._sort(sort)}"
        self._lines.append(f"(declare-fun {name} {signature})")
        return name

    def _define(self, term: Term) -> str:
        head, arguments = term.operator, term.arguments
        if head == "variable":
            return self._declare(arguments[0], (), term.sort)
        if type(head) is Symbol:
            if head not in self._names:
                self._names[head] = self._declare(head.name, head.domain, head.sort)
            parts = list(map(self.text, arguments, head.domain))
        else:
            wanted = REAL if REAL in map(sort_of, arguments) else None
            parts = [self.text(x, wanted) for x in arguments]
        function = self._names.get(head, head)
        if not parts:
            return str(function)
        name, sort = f"p{len(self._names)}", self._sort(term.sort)
        self._lines.append(f"(define-fun {name} () {sort} ({function} {' '.join(parts)}))")
        return name
