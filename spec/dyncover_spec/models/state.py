"""A model's state: variables, which steps write, and the quantities that are defined from them."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from dyncover_spec.logic.terms import Expr, Kind, Symbol, Term, conjunction, define
from dyncover_spec.logic.tracing import leaves, traced, view_of
from dyncover_spec.models.names import BY_NAME

V = TypeVar("V")


@dataclass(frozen=True, eq=False)
class Variable:
    """One value, or one for each node or edge. `variable(t, v)` is that of v after t steps."""

    symbol: Symbol
    indices: tuple[Term, ...]
    initially: Expr

    def __call__(self, time: Expr, *place: Expr) -> Expr:
        return self.symbol(time, *place)

    def becomes(self, value: Expr, *at: Expr, where: Expr = True) -> "Write":
        """At one place, or else at each of which `where` holds. Both may mention the indices."""
        places = [index == place for index, place in zip(self.indices, at, strict=False)]
        return Write(self, conjunction(*places, where), value)


class Write(NamedTuple):
    variable: Variable
    where: Expr
    value: Expr


@dataclass(frozen=True)
class Snapshot(Generic[V]):
    """A variable for each field of a view, to remember it by."""

    kind: type[V]
    variables: dict[str, Variable]

    def __call__(self, time: Expr) -> V:
        return view_of(self.kind, lambda name, sort: self.variables[name](time))

    def becomes(self, view: V) -> Iterator[Write]:
        for variable, value in zip(self.variables.values(), leaves(view), strict=True):
            yield variable.becomes(value)


def parameters_of(method: Callable[..., Any]) -> list[Term]:
    return [BY_NAME[name] for name in list(inspect.signature(method).parameters)[1:]]


def _definition(kind: Kind) -> Callable[[Callable[..., Expr]], "cached_property[Symbol]"]:
    def decorate(method: Callable[..., Expr]) -> "cached_property[Symbol]":
        def symbol(model: Any) -> Symbol:
            names = parameters_of(method)
            body = traced(method, model, *names)
            split = len(names) - (kind is not Kind.SAME)
            return define(method.__name__, kind, names[:split], names[split:], body)

        symbol.__doc__ = method.__doc__
        return cached_property(symbol)

    return decorate


# Each makes a symbol of a method. The last three bind its last parameter, which callers omit.
defined = _definition(Kind.SAME)
total = _definition(Kind.SUM)
maximum = _definition(Kind.MAX)
every = _definition(Kind.EVERY)
