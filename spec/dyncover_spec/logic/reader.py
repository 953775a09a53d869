"""Runs rewritten code on unknowns. It hands the code only values that nothing can change."""

import builtins
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from enum import Enum
from fractions import Fraction
from functools import partial
from types import FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any, NamedTuple, NoReturn

from dyncover_spec.common.ownership import is_users
from dyncover_spec.logic.rewriting import READER, UnreadableError, rewritten
from dyncover_spec.logic.terms import BOOL, Expr, Term, negation, sort_of, truth
from dyncover_spec.logic.tracing import at_once

_PLAIN = (bool, int, Fraction, str, type(None), Term)
_FUNCTIONS = (abs, all, any, len, max, min, sum, bool, tuple, Fraction)
_METHODS = ("get", "keys", "values", "_replace")
_MOST_UNROLLED = 16


class StandIn:
    """What code gets in place of a container. It may use the names without an underscore."""

    def __setattr__(self, name: str, value: object) -> None:
        if not name.startswith("_"):
            raise UnreadableError(f"it sets {name}, which only a primitive may")
        object.__setattr__(self, name, value)

    def __bool__(self) -> bool:
        raise UnreadableError(f"it takes {type(self).__name__} for a truth value")

    def __eq__(self, other: object) -> Expr:
        raise UnreadableError(f"it compares {type(self).__name__}")

    def __ne__(self, other: object) -> Expr:
        return negation(self == other)


class Unknown(StandIn):
    """Code may pass it on, and no more."""

    def __init__(self, what: str) -> None:
        self._what = what

    def _refuse(self, *arguments: object) -> NoReturn:
        raise UnreadableError(f"it uses {self._what}, which proofs do not follow")

    __call__ = __bool__ = __eq__ = __getattr__ = __getitem__ = __iter__ = _refuse
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __lt__ = __gt__ = _refuse


class Range(NamedTuple):
    start: Expr
    stop: Expr
    step: int

    @property
    def is_short(self) -> bool:
        return all(type(x) is int for x in self) and len(range(*self)[:99]) <= _MOST_UNROLLED


class _Counting(StandIn):
    def __init__(self, *bounds: Expr) -> None:
        self._range = Range(0, *bounds, 1) if len(bounds) == 1 else Range(*(*bounds, 1)[:3])

    def __iter__(self) -> Iterator[int]:
        if not self._range.is_short:
            raise UnreadableError("it goes through a range of unknown length")
        return iter(range(*self._range))


Locals = Callable[[], Mapping[str, Any]]


class Reader:
    """Enough for a predicate. A subclass adds what the methods of an algorithm need."""

    def __init__(self) -> None:
        self.replaced: dict[Any, Any] = {range: _Counting}

    def admitted(self, value: Any) -> Any:
        kind = type(value)
        if kind in _PLAIN or kind is ModuleType or isinstance(value, StandIn):
            return value
        if kind is tuple or kind is frozenset:
            return kind(map(self.admitted, value))
        for real, replacement in (
            *self.replaced.items(),
            *zip(_FUNCTIONS, _FUNCTIONS, strict=True),
        ):
            if value is real:
                return replacement
        if kind is FunctionType:
            return self.function(value)
        if self._is_kind(value if isinstance(value, type) else kind):
            is_clause = callable(value) and not isinstance(value, type)
            return partial(self.read(kind.__call__), value) if is_clause else value
        return Unknown(getattr(value, "__name__", f"a {kind.__name__}"))

    def _is_kind(self, kind: Any) -> bool:
        """Of ours: an enum, a view, the constants or a clause."""
        is_frozen = is_dataclass(kind) and vars(kind)["__dataclass_params__"].frozen
        return not is_users(kind) and (is_frozen or issubclass(kind, tuple | Enum))

    def function(self, function: Any) -> Callable[..., Any]:
        if is_users(function):
            return self.read(function)
        if function.__module__.startswith("dyncover_spec."):
            return lambda *arguments, **named: at_once(partial(function, *arguments, **named))
        return Unknown(function.__name__)

    def read(self, function: Any) -> Callable[..., Any]:
        """The function rewritten. Each name that it uses is looked up when it is called."""
        if type(function) is not FunctionType:
            raise UnreadableError(f"a {type(function).__name__} is no plain function")

        def run(*arguments: Any, **named: Any) -> Any:
            code, cells = function.__code__, function.__closure__ or ()
            closed = {x: y.cell_contents for x, y in zip(code.co_freevars, cells, strict=True)}
            visible = _Names(self, closed, function.__globals__, vars(builtins))
            visible |= {READER: self, "__class__": closed.get("__class__")}
            made = FunctionType(
                rewritten(code), visible, None, self.admitted(function.__defaults__)
            )
            made.__kwdefaults__ = {
                x: self.admitted(y) for x, y in (function.__kwdefaults__ or {}).items()
            }
            return made(*arguments, **named)

        return run

    def predicate(self, function: Any) -> Callable[..., Expr]:
        def answer(*arguments: Any) -> Expr:
            result = self.admitted(function)(*arguments)
            if type(result) not in (bool, int, Term):
                raise UnreadableError(f"it gives a {type(result).__name__}, and not True or False")
            return result

        return answer

    # What rewritten code calls

    def attribute(self, owner: Any, name: str) -> Any:
        if type(owner) in _PLAIN or (name.startswith("_") and name not in _METHODS):
            raise UnreadableError(f"it reads the attribute {name}")
        value = getattr(owner, name)
        is_method = isinstance(owner, tuple | MappingProxyType) and name in _METHODS
        if is_method or (isinstance(owner, StandIn) and type(value) is MethodType):
            return value
        return self.admitted(value)

    def writable(self, owner: Any) -> Any:
        if not isinstance(owner, StandIn):
            raise UnreadableError("it keeps state of its own")
        return owner

    def same(self, a: Any, b: Any) -> Expr:
        if isinstance(a, Unknown) or isinstance(b, Unknown):
            return (a if isinstance(a, Unknown) else b) == None  # noqa: E711
        if a is None or b is None or (isinstance(a, Enum) and isinstance(b, Enum)):
            return a is b
        if isinstance(a, StandIn) and type(a) is type(b):
            return a == b
        if all(type(x) in (bool, Term) and sort_of(x) is BOOL for x in (a, b)):
            return a == b
        raise UnreadableError("it uses `is` on what is no enum, truth value or None")

    def other(self, a: Any, b: Any) -> Expr:
        return negation(self.same(a, b))

    def unknown(self, what: str) -> Unknown:
        return Unknown(what)

    def raises(self) -> NoReturn:
        raise UnreadableError("it can raise an exception")

    def parent(self, kind: type) -> Any:
        raise UnreadableError("it calls super()")

    def each(self, items: Any, value: Callable[[Any], Any], wanted: Callable[[Any], Any]) -> Any:
        return (value(x) for x in items if truth(wanted(x)))

    def listed(self, items: Any) -> Any:
        """A list would be a tuple here, and the two are never equal."""
        return items if isinstance(items, StandIn) else _Listed(tuple(items))

    def mapping(self, keys: tuple[Any, ...], values: tuple[Any, ...]) -> Any:
        return MappingProxyType(dict(zip(keys, values, strict=True)))

    def turns(self, where: str, names: tuple[str, ...], items: Any) -> Iterator[tuple[Any, ...]]:
        """For each turn: the item, whether there is one, and these locals. None is a `while`."""
        frame = sys._getframe(1)

        def current() -> dict[str, Any]:
            return {x: Unknown(f"{x} before it is set") for x in names} | dict(frame.f_locals)

        if items is None or isinstance(items, _Counting):
            return self.counted_turns(where, names, getattr(items, "_range", None), current)
        return self.unrolled(names, items, current)

    def unrolled(
        self, names: tuple[str, ...], items: Iterable[Any], current: Locals
    ) -> Iterator[tuple[Any, ...]]:
        return ((item, True, *map(current().get, names)) for item in items)

    def counted_turns(
        self, where: str, names: tuple[str, ...], counted: Range | None, current: Locals
    ) -> Iterator[tuple[Any, ...]]:
        if counted is None or not counted.is_short:
            raise UnreadableError(f"{where} has a loop of unknown length")
        return self.unrolled(names, range(*counted), current)


class _Listed(StandIn):
    def __init__(self, items: tuple[Any, ...]) -> None:
        self._items = items

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __bool__(self) -> bool:
        return bool(self._items)


class _Names(dict[str, Any]):
    def __init__(self, reader: Reader, *scopes: Mapping[str, Any]) -> None:
        self._reader, self._scopes = reader, scopes

    def __missing__(self, name: str) -> Any:
        for scope in self._scopes:
            if name in scope:
                return self._reader.admitted(scope[name])
        raise UnreadableError(f"the name {name} is not defined")
