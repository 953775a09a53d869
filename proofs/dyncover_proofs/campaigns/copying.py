"""Ways back to an earlier state of a structure and its monitor, whatever classes they use."""

import io
import pickle
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from enum import Enum
from fractions import Fraction
from functools import cache, partial
from types import MethodType
from typing import Any

from dyncover.structure import AnyCover

_UNCHANGING = frozenset({int, bool, str, bytes, float, range, type(None), Fraction, type})
_HOOKS = ("__reduce_ex__", "__reduce__", "__getstate__", "__setattr__")


class Freezer:
    """Copies share the original's constants and tally. The bytes are never stored."""

    def __init__(self, original: AnyCover) -> None:
        self._shared = shared = [original.parameters, original.c, original.units]
        if monitor := original.monitor:
            shared += [monitor.tally, monitor.rules, monitor.agreed]
        self._index = {id(item): index for index, item in enumerate(shared)}

    def freeze(self, structure: AnyCover) -> bytes:
        structure.chooser, structure.emit = None, structure.monitor
        stream = io.BytesIO()
        pickler = _Pickler(stream, pickle.HIGHEST_PROTOCOL)
        pickler.index = self._index
        pickler.dump(structure)
        return stream.getvalue()

    def thaw(self, frozen: bytes) -> AnyCover:
        unpickler = _Thawer(io.BytesIO(frozen))
        unpickler.shared = self._shared
        structure: AnyCover = unpickler.load()
        return structure

    def rewinder(self, frozen: bytes) -> Callable[[], AnyCover]:
        """Each call gives the frozen state again, and may take back what the last call gave."""
        try:
            return _Snapshot(self.thaw(frozen), self._index).rewind
        except _OpaqueError:
            return partial(self.thaw, frozen)


class _Pickler(pickle.Pickler):
    index: Mapping[int, int]

    def persistent_id(self, item: Any) -> int | None:
        return self.index.get(id(item))


class _Thawer(pickle.Unpickler):
    shared: Sequence[Any]

    def persistent_load(self, index: int) -> Any:
        return self.shared[index]


class _OpaqueError(Exception):
    """An object keeps its state where a snapshot cannot see it."""


@cache
def _slots(kind: type) -> tuple[str, ...]:
    if issubclass(kind, (dict, list, set)) or any(
        getattr(kind, hook) is not getattr(object, hook) for hook in _HOOKS
    ):
        raise _OpaqueError
    return tuple(name for base in kind.__mro__ for name in vars(base).get("__slots__", ()))


class _Snapshot:
    """Refills the same objects, which is several times quicker than making new ones."""

    def __init__(self, structure: AnyCover, shared: Collection[int]) -> None:
        self._structure = structure
        self._containers: list[tuple[Callable[[], None], Callable[[Any], None], Any]] = []
        self._slots: list[tuple[Any, str, Any]] = []
        seen, waiting = set(shared), list[Any]([structure])
        for item in waiting:
            if type(item) not in _UNCHANGING and id(item) not in seen:
                seen.add(id(item))
                waiting += self._note(item)

    def _note(self, item: Any) -> Collection[Any]:
        """Note what the item holds now, and return that."""
        kind: Any = type(item)
        if kind in (dict, defaultdict, Counter):
            self._containers.append((item.clear, dict.update.__get__(item), dict(item)))
            return [*item, *item.values()]
        if kind in (list, set):
            refill = item.extend if kind is list else item.update
            self._containers.append((item.clear, refill, item.copy()))
            return list(item)
        if isinstance(item, Enum):
            return ()
        if kind is MethodType:
            return (item.__self__,)
        held = [vars(item)] if hasattr(item, "__dict__") else []
        if isinstance(item, (tuple, frozenset)):
            return [*item, *held]
        if not held and not _slots(kind):
            raise _OpaqueError
        for name in _slots(kind):
            if name.startswith("__") or not hasattr(item, name):
                raise _OpaqueError
            held.append(getattr(item, name))
            self._slots.append((item, name, held[-1]))
        return held

    def rewind(self) -> AnyCover:
        for clear, refill, contents in self._containers:
            clear()
            refill(contents)
        for item, name, value in self._slots:
            setattr(item, name, value)
        return self._structure
