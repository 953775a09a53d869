"""Formulas as SMT-LIB text, which z3 and cvc5 both read, and z3's answer to it.

Every symbol is written as an unknown function. What defines it reaches the solver only as a fact.
"""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeVar

import z3

from dyncover_proofs.kernel import linear as linearising
from dyncover_spec.common.interruption import interruptibly
from dyncover_spec.logic.terms import BOOL, INT, REAL, Expr, Sort, Symbol, Term, sort_of, subterms

T = TypeVar("T")

# The limit is z3's count of its own steps, so an answer does not depend on the machine's load.
_EFFORT = 3_000_000
_TIMEOUT_MS = 300_000

_answers: dict[tuple[bytes, int], str] = {}


class Question:
    """Whether these formulas can all be true."""

    def __init__(self, formulas: Iterable[Expr], linear: bool) -> None:
        self.linear = linear
        self.formulas = [linearising.linear(x) if linear else x for x in formulas]
        self._names: dict[Any, str] = {}  # of symbols and sorts, and of terms by their ids
        self._uses = Counter[str]()
        self._lines = [f"(set-logic QF_UF{'L' if linear else 'N'}IRA)"]
        for term in subterms(*self.formulas):
            self._names[id(term)] = self._define(term)
        self._lines += [f"(assert {self.text(x)})" for x in self.formulas]
        self.script = "\n".join([*self._lines, "(check-sat)\n"])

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
        name, sort = f"p{len(self._lines)}", self._sort(term.sort)
        self._lines.append(f"(define-fun {name} () {sort} ({function} {' '.join(parts)}))")
        return name


def attempts_at(
    script: str, linear: bool, share: int = 1, read: Callable[[Any], T] | None = None
) -> tuple[str, T | None]:
    """The answer, and what `read` makes of a model. If nonlinear, luck with the seed matters."""
    efforts = [30 * _EFFORT] if linear else [_EFFORT // 10] * 3 + [_EFFORT]

    def attempts(context: Any) -> tuple[str, T | None]:
        for seed, effort in enumerate(efforts):
            solver = z3.SimpleSolver(ctx=context)
            solver.set(rlimit=effort // share, timeout=_TIMEOUT_MS, random_seed=seed, ctrl_c=False)
            solver.from_string(script)
            if (answer := solver.check()) != z3.unknown:
                break
        return str(answer), read(solver.model()) if read and answer == z3.sat else None

    return interruptibly(z3.Context, attempts)


def ask(question: Question, share: int = 1) -> str:
    """sat, unsat or unknown. The two readings of a paper put mostly the same questions."""
    key = hashlib.sha256(question.script.encode()).digest(), share
    if key not in _answers:
        _answers[key] = attempts_at(question.script, question.linear, share)[0]
    return _answers[key]
