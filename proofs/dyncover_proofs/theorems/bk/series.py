"""A sum over the levels above a node's own, of something that depends on its weight there."""

from collections.abc import Callable

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, all_at, at, change
from dyncover_proofs.theorems.bk.statements import Bk
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.bystanders import (
    bystander_follows,
    goes,
    update_changes_one_unit,
)
from dyncover_proofs.theorems.levels.hierarchy import (
    any_node,
    mover_arrives_as_planned,
    weight_by_level,
)
from dyncover_proofs.theorems.levels.stepwise import one_level_only
from dyncover_spec.logic.terms import REAL, Expr, Kind, define, implies, ite, variable
from dyncover_spec.models.names import e, j, t, v

w, later, gain = (variable(name, REAL) for name in ("w", "later", "gain"))


class Series:
    """`term` is a formula in the level j and the weight w.

    The theorem `grows` says that the term is not negative, is 0 if w is at most the floor, and
    gains at most `gain` times a slope if w does.
    """

    def __init__(self, p: Bk, name: str, term: Expr, grows: Theorem) -> None:
        self._p, self._term, self._grows = p, term, grows
        body = ite(j > p.m.level(t, v), at(term, w=p.m.weight_at(t, v, j)), 0)
        self._partial = define(name, Kind.SERIES, [t, v, j], [], body)(t, v, j)
        self.total = at(self._partial, j=p.m.top + 1)

    def _for_all_lengths(self, formula: Expr, *hints: Hint) -> Theorem:
        p, recursion = self._p, rules.series(self._partial)
        facts = (recursion, at(recursion, t=t + 1), any_node(p), hints)
        return at(p.for_naturals(formula, j, facts), j=p.m.top + 1)

    def gaining(self, most: Expr) -> Theorem:
        """Of the term at level j, if the step adds no more than this to the weight there."""
        before, after = (self._p.m.weight_at(x, v, j) for x in (t, t + 1))
        return at(self._grows, w=before, later=after, gain=most)

    def changes_by(self, most: Expr, given: Expr, *hints: Hint) -> Theorem:
        """`most` bounds the change of the terms below level j."""
        formula = implies(given, change(self._partial) <= most)
        return self._for_all_lengths(formula, self.gaining(0), hints)

    def ramps(
        self, slope: Expr, height: Callable[[Expr], Expr], last: Expr, given: Expr, *hints: Hint
    ) -> Theorem:
        """The terms gain `slope` times the steps of `height`, up to level `last` and no further."""
        first, stop = self._p.m.level(t, v) + 1, last + 1
        reached = ite(j <= stop, slope * height(j), slope * height(stop))
        most = ite((j <= first) | (stop <= first), 0, reached - slope * height(first))
        same = [signs(height(x) - height(y), slope) for x in (j, j + 1) for y in (first, stop)]
        return self.changes_by(most, given, same, hints)

    def at_the_mover(self, up: bool) -> Theorem:
        """A rise takes away the term of the new level, and a fall brings in one that is 0."""
        p, m = self._p, self._p.m
        dropped = at(self._term, j=p.target, w=m.weight(t + 1, v))
        weighed = [at(weight_by_level(p), t=x) for x in (t, t + 1)]
        same = [at(mover_arrives_as_planned(p), k=j), p.during(m.move), one_level_only(p), weighed]
        most = ite(j > p.target, -dropped, 0) if up else 0
        return self.changes_by(most, goes(p, up) & (v == p.mover), same)

    def beside_a_rise(self) -> Theorem:
        p = self._p
        return self.changes_by(0, goes(p, True) & (v != p.mover), bystander_follows(p, True))

    def unless_inserted(self) -> Theorem:
        """A step that is no move, and that inserts no edge at v, adds nothing."""
        p, m = self._p, self._p.m
        is_other = m.takes(m.insert, m.delete) & ~self.is_inserted()
        return self.changes_by(0, is_other, update_changes_one_unit(p))

    def is_inserted(self) -> Expr:
        m = self._p.m
        return m.takes(m.insert) & m.has(m.chosen(e), v)

    def is_not_negative(self) -> Theorem:
        return self._for_all_lengths(self._partial >= 0, self.gaining(0))

    def starts_empty(self) -> Theorem:
        p = self._p
        facts = (
            p.sums(p.m.weight_at(0, v, j) == 0),
            all_at([rules.series(self._partial), self.gaining(0)], t=0),
        )
        return self._for_all_lengths(at(self._partial, t=0) <= 0, facts)
