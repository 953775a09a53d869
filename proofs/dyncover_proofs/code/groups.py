"""Sets of nodes or edges of any size, and what code can do with one without a loop."""

from collections.abc import Callable
from typing import Any

from dyncover_proofs.code.walk import Walk
from dyncover_spec.logic.reader import StandIn
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import (
    BOOL,
    INT,
    Expr,
    Kind,
    Sort,
    Symbol,
    Term,
    define,
    free_variables,
    implies,
    ite,
    negation,
    variable,
)
from dyncover_spec.logic.tracing import holds, traced

TALLY = "tally"  # the name of the sum that a Counter becomes
_KEY = variable("key", INT)
_defined: dict[tuple[Any, ...], Symbol] = {}


def _over(name: str, kind: Kind, bound: Term, body: Expr) -> Term:
    """Every path that builds the same body gets the same symbol."""
    parameters = sorted(
        (x for x in free_variables(body) if x is not bound), key=lambda x: x is _KEY
    )
    key = (name, id(bound), id(body) if type(body) is Term else (body,))
    if key not in _defined:
        _defined[key] = define(name, kind, parameters, [bound], body)
    applied: Term = _defined[key](*parameters)
    return applied


class Group(StandIn):
    """The real container may be changed or replaced, so this one lasts only until a change."""

    def __init__(
        self,
        walk: Walk,
        sort: Sort,
        has: Callable[[Expr], Expr],
        item: Callable[[Expr], Any],
        size: Expr = None,
        is_empty: Expr = None,
    ) -> None:
        self._walk, self._sort, self._has, self._item = walk, sort, has, item
        self._size, self._is_empty = size, size <= 0 if is_empty is None else is_empty
        self._changes = walk.changes

    def _require_current(self) -> None:
        if self._changes != self._walk.changes:
            raise UnreadableError("it keeps a set of nodes or edges while the graph changes")

    def __bool__(self) -> bool:
        self._require_current()
        return not self._is_empty

    def __iter__(self) -> Any:
        raise UnreadableError("it goes through a set of nodes or edges")


def counted_by(walk: Walk, total: Term, item: Callable[[Expr], Any]) -> Group:
    """What one of the model's sums counts."""
    meaning = total.operator.definition
    sort = meaning.bound[0].sort
    return Group(walk, sort, lambda x: meaning.at(total.arguments, [x]) > 0, item, total)


class Mapped(StandIn):
    """A number for each member of a group."""

    def __init__(self, group: Group, value: Callable[[Any], Any], wanted: Callable[[Any], Any]):
        group._require_current()
        self._walk, self._point = group._walk, group._walk.fresh("member", group._sort)
        item = group._item(self._point)
        self._has = group._has(self._point) & holds(lambda: wanted(item))
        self._value = traced(lambda: value(item))


class Tally(StandIn):
    def __init__(self, values: Mapped) -> None:
        if not isinstance(values, Mapped):
            raise UnreadableError("it makes a Counter of something other than a comprehension")
        counted = ite(values._has & (values._value == _KEY), 1, 0)
        self._total = _over(TALLY, Kind.SUM, values._point, counted)

    def __getitem__(self, key: Expr) -> Expr:
        return self._total.operator(*self._total.arguments[:-1], key)

    def __iter__(self) -> Any:
        raise UnreadableError("it goes through a Counter")


def size_of(items: Any) -> Expr:
    if not isinstance(items, Group):
        return len(items)
    items._require_current()
    if items._size is None:
        raise UnreadableError("it counts a set whose size the model does not have")
    return items._size


def extreme(function: Callable[..., Any], *items: Any, **named: Any) -> Any:
    """`min` or `max`. Of a group's members, any might be the one."""
    if isinstance(group := items[0], Group) and not items[1:] and list(named) == ["key"]:
        Mapped(group, named["key"], lambda member: True)  # so the key can be read, and only looks
        return any_of(group._walk, group)
    if function is not max or not isinstance(values := items[0], Mapped):
        return function(*items, **named)
    if items[1:] or list(named) != ["default"]:
        raise UnreadableError("it takes the maximum of a set that may be empty")
    least = named["default"]
    values._walk.require("no-value-below-the-default", implies(values._has, values._value >= least))
    return _over("highest", Kind.MAX, values._point, ite(values._has, values._value, least))


def as_list(items: Any) -> Any:
    if not isinstance(items, Group):
        raise UnreadableError("it makes a list, which could be changed")
    return items


def any_of(walk: Walk, items: Any) -> Any:
    """Whichever a chooser might pick."""
    if not isinstance(items, Group):
        *others, last = items
        return next((x for x in others if walk.fresh("picked", BOOL)), last)
    items._require_current()
    walk.require("picks-from-something", negation(items._is_empty))
    point = walk.fresh("picked", items._sort)
    walk.assume(items._has(point))
    return items._item(point)
