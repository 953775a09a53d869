"""A model's terms over finite sorts, whose elements are numbered from 0."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

from dyncover_spec.logic.terms import (
    COMPUTED,
    Definition,
    Expr,
    Kind,
    Sort,
    Symbol,
    Term,
    conjunction,
    ite,
    make,
    subterms,
    variable,
)

Point = tuple[int, ...]
Frame = dict[int, Expr]  # values of terms, by their ids


class UndecidedError(Exception):
    """Says why the unrolling ends without an answer."""


def symbols_in(*roots: Expr) -> set[Symbol]:
    """Through definitions too."""
    seen: set[int] = set()
    found, due = set(), list(roots)
    while due:
        for x in subterms(due.pop(), seen=seen):
            if type(x.operator) is Symbol:
                found.add(x.operator)
                due += [x.operator.definition.body] if x.operator.definition else []
    return found


def _keys(values: Sequence[Expr]) -> list[Any]:
    return [(id(x),) if type(x) is Term else x for x in values]


def _larger(a: Expr, b: Expr) -> Expr:
    return ite(a < b, b, a)


@dataclass
class Grounding:
    """A function that is neither defined nor `known` gives an unknown at each of its arguments."""

    sizes: Mapping[Sort, int]
    known: Mapping[Symbol, Callable[..., Expr]]
    _applied: dict[tuple[Any, ...], Expr] = field(default_factory=dict)
    _frames: dict[tuple[Any, ...], Frame] = field(default_factory=dict)

    def knowing(self, more: Mapping[Symbol, Callable[..., Expr]]) -> "Grounding":
        """`more` may only fill gaps, since the values worked out so far are kept."""
        kept = {key: x for key, x in self._applied.items() if type(x) is not Term}
        return replace(self, known={**self.known, **more}, _applied=kept, _frames={})

    def points(self, over: Sequence[Term]) -> Iterator[Point]:
        return itertools.product(*(range(self.sizes[x.sort]) for x in over))

    def at(self, term: Expr, names: Sequence[Term], values: Sequence[Expr]) -> Expr:
        """The term, with these values for these of its subterms."""
        ids = tuple(map(id, names))
        frame = dict(zip(ids, values, strict=True))
        return self._value(term, self._frames.setdefault((ids, *_keys(values)), frame))

    def _value(self, x: Expr, frame: Frame) -> Expr:
        if type(x) is not Term:
            return x
        value = frame.get(id(x))
        if value is None:
            value = frame[id(x)] = self._work_out(x, frame)
        return value

    def _work_out(self, x: Term, frame: Frame) -> Expr:
        head = x.operator
        if head == "variable":
            return x
        if head == "ite":
            test = self._value(x.arguments[0], frame)
            if type(test) is bool:
                return self._value(x.arguments[1 if test else 2], frame)
        parts = []
        for argument in x.arguments:
            parts.append(part := self._value(argument, frame))
            if (part is False and head == "and") or (part is True and head == "or"):
                return part
        if type(head) is not Symbol:
            return make(head, *parts)
        key = (head, *_keys(parts))
        if key not in self._applied:
            self._applied[key] = self._apply(head, parts)
        return self._applied[key]

    def _apply(self, symbol: Symbol, arguments: list[Expr]) -> Expr:
        if symbol in COMPUTED:
            return symbol(*arguments)
        if symbol.definition:
            return self._unfold(symbol.definition, arguments)
        if any(type(x) is Term for x in arguments):
            raise UndecidedError(f"the model applies {symbol.name} to an unknown")
        if symbol in self.known:
            return self.known[symbol](*arguments)
        # Named by identity too, since two symbols may share a name.
        return variable(f"{symbol.name}{arguments}@{id(symbol)}", symbol.sort)

    def _unfold(self, definition: Definition, arguments: list[Expr]) -> Expr:
        if not all(x.sort.finite for x in definition.bound):
            raise UndecidedError("the model quantifies over numbers")
        ids, parts = [id(x) for x in (*definition.parameters, *definition.bound)], []
        for point in self.points(definition.bound):
            frame = dict(zip(ids, (*arguments, *point), strict=True))
            parts.append(self._value(definition.body, frame))
            if definition.kind is Kind.EVERY and parts[-1] is False:
                return False
        if definition.kind is Kind.EVERY:
            return conjunction(*parts)
        if definition.kind is Kind.SUM:
            return sum(parts)
        return reduce(_larger, parts) if definition.kind is Kind.MAX else parts[0]
