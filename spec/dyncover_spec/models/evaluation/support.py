"""Finds the few nodes or edges at which a term can matter.

A tie is `x = y` or `has` between an index and something known, so it holds at few places. If a
term simplifies to its neutral value once some ties are false, no other place needs a visit.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dyncover_spec.logic.terms import Expr, Symbol, Term, free_variables, replaced, subterms


class Tie(NamedTuple):
    atom: Term
    known: Term  # the side that is not the index


class Support(NamedTuple):
    bound: Term
    ties: list[Tie] | None  # None for the whole sort
    elsewhere: Expr = None  # the term's value where no tie holds

    @property
    def is_small(self) -> bool:
        """Within the ends of some edges, and not the edges of some node."""
        return self.ties is not None and all(
            x.atom.operator == "=" or x.atom.arguments[1] is self.bound for x in self.ties
        )


def mentions(x: Expr, variables: Sequence[Term]) -> bool:
    return any(y is z for y in free_variables(x) for z in variables)


def support(
    body: Expr,
    index: Term,
    has: Symbol,
    is_known: Callable[[Term], bool],
    is_neutral: Callable[[Expr], bool],
) -> Support:
    def without(ties: list[Tie]) -> Expr:
        return replaced(body, {id(x.atom): False for x in ties})

    ties = [
        Tie(atom, other)
        for atom in subterms(body)
        if atom.operator is has or atom.operator == "="
        for one, other in (atom.arguments, atom.arguments[::-1])
        if one is index and not mentions(other, [index]) and is_known(other)
    ]
    if not is_neutral(without(ties)):
        return Support(index, None)
    for tie in sorted(ties, key=lambda x: x.atom.operator == "="):  # the wider ones go first
        others = [x for x in ties if x is not tie]
        ties = others if is_neutral(without(others)) else ties
    return Support(index, ties, without(ties))


def loops(body: Expr, indices: Sequence[Term], has: Symbol, neutral: Expr) -> list[Support]:
    """Nested loops, outermost first, which reach every place where the body is not `neutral`."""
    if not indices:
        return []
    options = [
        support(body, x, has, lambda y: not mentions(y, indices), lambda y: y is neutral)
        for x in indices
    ]
    best = min(options, key=lambda x: (not x.is_small, x.ties is None, x.bound.sort.name))
    return [best, *loops(body, [x for x in indices if x is not best.bound], has, neutral)]


def preconditions(body: Expr, indices: Sequence[Term], neutral: Expr) -> list[Term]:
    """Formulas without the indices, each of which must hold if the body is ever not `neutral`."""
    if type(body) is not Term or body.operator != "ite":
        return []
    found, tests = [], [body.arguments[0]]
    for test in tests:
        if mentions(test, indices):
            tests += test.arguments if test.operator == "and" else ()
        elif replaced(body, {id(test): False}) is neutral:
            found.append(test)
    return found
