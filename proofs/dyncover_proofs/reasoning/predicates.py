"""Formulas under a name, so that an argument which only passes them on never looks inside."""

from collections.abc import Callable
from typing import Any, TypeVar

from dyncover_proofs.reasoning.theory import Theory
from dyncover_spec.logic.terms import Expr, Kind, define, variable
from dyncover_spec.logic.tracing import holds, leaves, view_of

V = TypeVar("V")


def unknown(kind: type[V], name: str) -> V:
    """A view with a variable for each field."""
    return view_of(kind, lambda field, sort: variable(f"{field}@{name}", sort))


class Sealed:
    """A predicate of views like these unknown ones. Passing its `symbol` as a hint unfolds it."""

    def __init__(
        self, p: Theory[Any], name: str, predicate: Callable[..., Expr], *unknowns: Any
    ) -> None:
        self.symbol = define(name, Kind.SAME, leaves(unknowns), [], holds(predicate, *unknowns))
        p.sealed.add(self.symbol)

    def __call__(self, *views: Any) -> Expr:
        return self.symbol(*leaves(views))
