"""z3's answers about ground formulas.

A power with an unknown exponent is an unknown number, held to a table. The table gains a row
whenever a solution lies off its rows, so a solution is exact, and "none" holds at every level.
"""

import operator
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import prod
from typing import Any

import z3

from dyncover_proofs.explore.bounded.grounding import UndecidedError
from dyncover_proofs.kernel.linear import expand, linear, times, whole_times
from dyncover_spec.logic.terms import BOOL, INT, Expr, Term, power, subterms

# z3 is called for a slice of time at once, so that limits and Ctrl-C are noticed in between.
_SLICE_MS, _SLICES = 250, 240

_OPERATIONS: dict[Any, Callable[..., Any]] = {
    **{"+": operator.add, "-": operator.sub, "<": operator.lt, "=": operator.eq},
    **dict.fromkeys(("*", times, whole_times), operator.mul),
    **{"and": z3.And, "or": z3.Or, "not": z3.Not, "ite": z3.If},
}


def _numeral(x: int | Fraction, context: Any) -> Any:
    """By way of Decimal, since `str` refuses whole numbers as long as a fine scale makes them."""
    if type(x) is int:
        return z3.IntVal(f"{Decimal(x):f}", context)
    return z3.RealVal(f"{Decimal(x.numerator):f}/{Decimal(x.denominator):f}", context)


class _Table:
    """base ** exponent."""

    def __init__(self, base: Fraction, exponent: Any) -> None:
        self.base, self.exponent, self.value = base, exponent, z3.FreshReal(ctx=exponent.ctx)
        self.rows: set[int] = set()
        self.facts = self.value > 0

    def add(self, row: int) -> Any:
        below, at, above = (_numeral(self.base**x, self.value.ctx) for x in range(row - 1, row + 2))
        facts = z3.And(
            z3.Implies(self.exponent < row, self.value <= below),
            z3.Implies(self.exponent == row, self.value == at),
            z3.Implies(self.exponent > row, self.value >= above),
        )
        self.rows.add(row)
        self.facts = z3.And(self.facts, facts)
        return facts


class Solver:
    def __init__(self, levels: int) -> None:
        self._levels = levels
        self._context = z3.Context()
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set(timeout=_SLICE_MS, ctrl_c=False)
        self._translated: dict[int, Any] = {}
        self._tables: dict[tuple[Any, ...], _Table] = {}
        self._table_of: dict[int, _Table] = {}
        self._answers: dict[tuple[int, ...], list[tuple[int, ...]]] = {}

    def is_possible(self, formula: Expr) -> bool:
        return formula if type(formula) is bool else bool(self.solutions(formula))

    def solutions(
        self, formula: Expr, bounded: Sequence[Term] = (), levels: Sequence[Term] = ()
    ) -> list[tuple[int, ...]]:
        """All values of these whole numbers. The formula itself must bound the first kind."""
        key = tuple(map(id, (formula, *bounded, *levels)))
        if key not in self._answers:
            self._solver.push()
            try:
                self._answers[key] = self._enumerate(linear(formula), bounded, levels)
            finally:
                self._solver.pop()
        return self._answers[key]

    def _enumerate(
        self, formula: Expr, bounded: Sequence[Term], levels: Sequence[Term]
    ) -> list[tuple[int, ...]]:
        unknowns = [self._translate(x) for x in (*bounded, *levels)]
        self._solver.add(self._translate(formula))
        ids = (id(x) for x in subterms(formula) if x.operator is power)
        tables = list(dict.fromkeys(self._table_of[x] for x in ids))
        self._solver.add(*(x.facts for x in tables))
        found, is_cut_off = [], False
        while self._check():
            model = self._solver.model()
            exponents = [(x, model.eval(x.exponent, True).as_long()) for x in tables]
            if missing := [(x, exponent) for x, exponent in exponents if exponent not in x.rows]:
                is_cut_off |= not self._extend(*missing[0])
                continue
            values = [model.eval(x, True) for x in unknowns]
            found.append(tuple(x.as_long() for x in values))
            if not unknowns:
                return found
            is_cut_off |= any(abs(x) > self._levels for x in found[-1][len(bounded) :])
            if is_cut_off:
                break
            self._solver.add(z3.Or([x != y for x, y in zip(unknowns, values, strict=True)]))
        if is_cut_off:
            raise UndecidedError(f"the model goes beyond the run's {self._levels} levels")
        return sorted(found)

    def _check(self) -> bool:
        for _ in range(_SLICES):
            if (answer := self._solver.check()) != z3.unknown:
                return bool(answer == z3.sat)
        raise UndecidedError("z3 gave no answer")

    def _extend(self, table: _Table, exponent: int) -> bool:
        """Adds a row. If the table can grow no further that way, looks only within it."""
        row = max(-self._levels, min(self._levels, exponent))
        if row in table.rows:
            self._solver.add(table.exponent >= -self._levels, table.exponent <= self._levels)
            return False
        self._solver.add(table.add(row))
        return True

    def _translate(self, x: Expr) -> Any:
        if type(x) is not Term:
            return (z3.BoolVal if type(x) is bool else _numeral)(x, self._context)
        if id(x) not in self._translated:
            self._translated[id(x)] = self._build(x)
        return self._translated[id(x)]

    def _build(self, x: Term) -> Any:
        if x.operator == "variable":
            if x.sort.finite:
                raise UndecidedError(f"the model leaves a {x.sort.name.lower()} unknown")
            kind = {BOOL: z3.FreshBool, INT: z3.FreshInt}.get(x.sort, z3.FreshReal)
            return kind(ctx=self._context)
        if x.operator in _OPERATIONS:
            return _OPERATIONS[x.operator](*map(self._translate, x.arguments))
        if x.operator is power and type(x.arguments[0]) is not Term and x.arguments[0] > 1:
            return self._power(x, Fraction(x.arguments[0]))
        raise UndecidedError(f"the model applies {x.operator.name} to an unknown")

    def _power(self, x: Term, base: Fraction) -> Any:
        """Exponents that differ by a constant share a table, so their ratio is right beyond it."""
        parts = dict(expand(x.arguments[1]))
        shift = int(parts.pop((), (0,))[0])
        rest = sum(q * prod(factors) for q, factors in parts.values())
        key = (base, id(rest))
        if key not in self._tables:
            self._tables[key] = _Table(base, self._translate(rest))
        table = self._table_of[id(x)] = self._tables[key]
        return table.value * _numeral(base**shift, self._context)
