"""What every object that a structure reaches holds at one moment, to be put back in place."""

import inspect
import pickle
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence
from enum import Enum
from fractions import Fraction
from functools import lru_cache
from gc import get_referents
from random import Random
from types import FunctionType, MemberDescriptorType, MethodType
from typing import Any, Generic, NamedTuple, TypeVar

T = TypeVar("T")
Rows = list[tuple[Any, ...]]  # objects of one class, each followed by what it holds

_EMPTY = object()
_ATTRIBUTE_HOOKS = ("__getattr__", "__getattribute__", "__setattr__", "__delattr__")
_PICKLING_HOOKS = ("__reduce_ex__", "__reduce__", "__getstate__")
_UNCHANGING = {int, bool, str, bytes, float, range, type(None), Fraction}  # and enums and classes


class OpaqueError(Exception):
    """An object keeps its state where a snapshot cannot see it."""


class Snapshot(Generic[T]):
    """Refilling the same objects is many times quicker than making new ones.

    Everything is put back, whether or not it has changed. So the snapshots of one structure can be
    rewound to in any order, whatever has happened to it in between.
    """

    def __init__(self, root: T, shared: Collection[int]) -> None:
        """`shared` has the ids of the objects that are to be left as they are."""
        self._root = root
        self._rows: list[tuple[Callable[[Rows], None], Rows]] = []
        for kind, items in _reached_from(root, shared).items():
            if layout := _LAYOUTS[kind]:
                try:
                    self._rows.append((layout.refill, layout.read(items)))
                except AttributeError:
                    self._note_with_empty_slots(layout, items)

    def _note_with_empty_slots(self, layout: "_Layout", items: list[Any]) -> None:
        whole: Rows = []
        gapped: Rows = []
        for x in items:
            try:
                whole += layout.read([x])
            except AttributeError:
                gapped += [(x, name, getattr(x, name, _EMPTY)) for name in layout.slots]
        self._rows += [(layout.refill, whole), (_refill_slot_by_slot, gapped)]

    def rewind(self) -> T:
        for refill, rows in self._rows:
            refill(rows)
        return self._root


def _reached_from(root: object, shared: Collection[int]) -> dict[type, list[Any]]:
    """The objects that can change or hold one that can, by class."""
    found: dict[type, list[Any]] = {dict: []}
    seen, held, unchanging = set(shared), [root], _UNCHANGING
    while held:
        new = []
        for item in held:
            if type(item) not in unchanging and id(item) not in seen:
                seen.add(id(item))
                if type(item) in found:
                    found[type(item)].append(item)
                elif _is_state(item):
                    found[type(item)] = [item]
                else:
                    continue
                new.append(item)
        held = get_referents(*new)
    # An object may hold its attributes itself, until it is asked for their dict.
    owners = (x for kind, items in found.items() if kind.__dictoffset__ for x in items)
    found[dict] += [x for x in map(vars, owners) if id(x) not in seen]
    return found


def _is_state(item: object) -> bool:
    kind = type(item)
    if kind in _LAYOUTS:
        return True
    if kind is FunctionType:
        _require_global(item)
        return False
    if issubclass(kind, (Enum, type)):
        _UNCHANGING.add(kind)
        return False
    if _hides_state(item):
        raise OpaqueError
    _LAYOUTS[kind] = _layout_of_slots(kind)
    return True


@lru_cache(maxsize=1000)
def _require_global(function: object) -> None:
    """One that belongs to a module or a class is no part of a structure's state."""
    try:
        pickle.dumps(function)
    except (pickle.PicklingError, AttributeError):
        raise OpaqueError from None


def _hides_state(item: object) -> bool:
    """Whether there may be more to the object than its slots, its dict and a tuple's members."""
    kind = type(item)
    if issubclass(kind, (dict, list, set)) or _has_own(kind, _PICKLING_HOOKS):
        return True
    if _has_own(kind, ("__getnewargs__", "__getnewargs_ex__")):
        return not issubclass(kind, tuple)
    try:
        item.__reduce_ex__(pickle.HIGHEST_PROTOCOL)
    except TypeError:  # it has fields that only native code can see
        return True
    return False


class _Layout(NamedTuple):
    """Code that is made for one class, since `getattr` and `setattr` take several times as long."""

    read: Callable[[list[Any]], Rows]
    refill: Callable[[Rows], None]
    slots: Sequence[str]


def _layout(read: str, refill: str, slots: Sequence[str] = ()) -> _Layout:
    code: dict[str, Any] = {}
    exec(f"def read(items): return [(x, {read}) for x in items]", code)
    exec(f"def refill(rows):\n    {refill}", code)
    return _Layout(code["read"], code["refill"], slots)


def _layout_of_slots(kind: type) -> _Layout | None:
    members = (x for base in kind.__mro__ for x in vars(base).values())
    slots = [x for x in members if type(x) is MemberDescriptorType]
    if not slots:
        return None
    is_shadowed = any(inspect.getattr_static(kind, x.__name__, None) is not x for x in slots)
    if is_shadowed or _has_own(kind, _ATTRIBUTE_HOOKS):
        raise OpaqueError
    names = [slot.__name__ for slot in slots]
    fields = ", ".join(f"x.{name}" for name in names)
    return _layout(fields, f"for x, {fields} in rows: pass", names)


def _refill_slot_by_slot(rows: Rows) -> None:
    for item, name, value in rows:
        setattr(item, name, value)
        if value is _EMPTY:
            delattr(item, name)


def _has_own(kind: type, hooks: Sequence[str]) -> bool:
    return any(getattr(kind, x, None) is not getattr(object, x, None) for x in hooks)


_LAYOUTS: dict[type, _Layout | None] = {
    **dict.fromkeys([tuple, frozenset, MethodType]),
    dict: _layout("x.copy()", "for x, items in rows: x.clear(); x |= items"),
    defaultdict: _layout("{**x}", "for x, items in rows: x.clear(); x |= items"),
    Counter: _layout("{**x}", "for x, items in rows: x.clear(); dict.update(x, items)"),
    list: _layout("x.copy()", "for x, x[:] in rows: pass"),
    set: _layout("x.copy()", "for x, members in rows: x.clear(); x |= members"),
    Random: _layout("x.getstate()", "for x, state in rows: x.setstate(state)"),
}
