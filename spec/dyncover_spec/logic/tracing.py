"""Turns the specification's Python functions into terms, by calling them on unknowns."""

from collections.abc import Callable, Iterator
from enum import Enum
from functools import cache, partial
from typing import Any, TypeVar, get_type_hints

from dyncover_spec.logic.paths import decided, joined
from dyncover_spec.logic.terms import (
    BOOL,
    INT,
    REAL,
    Expr,
    Sort,
    Term,
    conjunction,
    ite,
    make,
    truth,
)

V = TypeVar("V")
E = TypeVar("E", bound=Enum)
_NEVER = (False, None)


def traced(function: Callable[..., Any], *arguments: Any) -> Expr:
    """What the function returns, as one term; or as a view of terms, if it returns a view."""
    return joined(partial(function, *map(lazy, arguments)), _either)


def holds(predicate: Callable[..., Any], *arguments: Any) -> Expr:
    return traced(lambda *values: _on_this_path(truth(predicate(*values))), *arguments)


def at_once(function: Callable[[], Any]) -> Any:
    """Within a trace: the function's value, on one path for each enum or None that it can be."""

    def join(test: Term, a: dict[Any, Any], b: dict[Any, Any]) -> dict[Any, Any]:
        made = {
            x: (ite(test, a.get(x, _NEVER)[0], b.get(x, _NEVER)[0]), y[1])
            for x, y in (a | b).items()
        }
        if Term in a and Term in b:
            made[Term] = made[Term][0], _either(test, a[Term][1], b[Term][1])
        return made

    def outcome() -> dict[Any, Any]:
        value = function()
        return {value if value is None or isinstance(value, Enum | str) else Term: (True, value)}

    *others, (_, last) = joined(outcome, join).values()
    return next((value for when, value in others if when), last)


def _on_this_path(formula: Expr) -> Expr:
    """`a and b` returns a itself where a is false."""
    is_negated = type(formula) is Term and formula.operator == "not"
    answer = decided(formula.arguments[0] if is_negated else formula)
    return formula if answer is None else answer != is_negated


def _either(test: Term, a: Any, b: Any) -> Any:
    if not isinstance(a, tuple):
        return ite(test, a, b)
    return _like(a, [_either(test, x, y) for x, y in zip(slots(a), slots(b), strict=True)])


def member(kind: type[E], position: Expr) -> E:
    """The member of an enum that a term stands for. Each becomes a path of the trace."""
    if isinstance(position, kind):
        return position
    *others, last = kind
    return next((x for i, x in enumerate(others) if position == i), last)


def slots(view: Any) -> list[Any]:
    """A view's fields as they are stored, with a term where an enum is unknown."""
    return list(tuple.__iter__(view))


def leaves(view: Any) -> list[Expr]:
    return [y for x in slots(view) for y in leaves(x)] if isinstance(view, tuple) else [view]


def same(a: Any, b: Any) -> Expr:
    """That two views agree in every field."""
    return conjunction(*(make("=", x, y) for x, y in zip(leaves(a), leaves(b), strict=True)))


def _like(view: Any, fields: list[Any]) -> Any:
    plain: Any = type(view)
    kind = _lazy_kind(plain)
    for i, enum in getattr(kind, "enums", {}).items():
        if type(fields[i]) is int:
            fields[i] = member(enum, fields[i])
    return tuple.__new__(kind, fields)


def lazy(view: V) -> V:
    """The view, such that reading an unknown enum from it gives each member in turn."""
    if not isinstance(view, tuple) or not hasattr(view, "_fields"):
        return view
    made: V = _like(view, [lazy(x) for x in slots(view)])
    return made


@cache
def _lazy_kind(kind: Any) -> Any:
    if hasattr(kind, "enums") or not hasattr(kind, "_fields"):
        return kind
    hints = enumerate(get_type_hints(kind).values())
    enums = {i: x for i, x in hints if isinstance(x, type) and issubclass(x, Enum)}
    if not enums:
        return kind

    def item(view: Any, i: Any) -> Any:
        if isinstance(i, slice):
            return tuple(item(view, j) for j in range(len(view))[i])
        value = tuple.__getitem__(view, i)
        return member(enums[i % len(view)], value) if i % len(view) in enums else value

    def items(view: Any) -> Iterator[Any]:
        return (item(view, i) for i in range(len(view)))

    def replace(view: Any, **changes: Any) -> Any:
        return _like(view, slots(kind(*slots(view))._replace(**changes)))

    names = {kind._fields[i]: property(lambda view, i=i: item(view, i)) for i in enums}  # type: ignore[misc]
    methods = {"__getitem__": item, "__iter__": items, "_replace": replace}
    return type(kind.__name__, (kind,), {**names, **methods, "enums": enums})


def view_of(kind: type[V], field: Callable[[str, Sort], Expr], prefix: str = "") -> V:
    """A view whose every number is what `field` makes of its name and sort."""
    fields = []
    for name, hint in get_type_hints(kind, include_extras=True).items():
        if hasattr(hint, "_fields"):
            fields.append(view_of(hint, field, f"{prefix}{name}."))
        else:
            is_whole = hint is int or (isinstance(hint, type) and issubclass(hint, Enum))
            fields.append(field(prefix + name, BOOL if hint is bool else INT if is_whole else REAL))
    return lazy(kind(*fields))
