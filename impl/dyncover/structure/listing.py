"""Keeps the machinery out of `help`, `dir` and completion, though subclasses can still use it."""

from abc import ABCMeta
from collections.abc import Iterable
from typing import Protocol, TypeVar

from dyncover.structure.algorithm import Algorithm
from dyncover.structure.figures import is_figure

Class = TypeVar("Class", bound=type)

_COUNTS = ("work", "recourse")
_SUPPLIED = {*vars(Algorithm), *Algorithm.__annotations__}
_listed: dict[type, list[str]] = {}


# Under a plain ABCMeta, a subclass that also implements a Protocol would be a metaclass conflict.
class _ListedType(type(Protocol), ABCMeta):  # type: ignore[misc]
    def __dir__(cls) -> Iterable[str]:
        return _listed.get(cls) or super().__dir__()


class Listed(metaclass=_ListedType):
    """A subclass that is not marked `public`, such as a user's own, lists all that it has."""

    def __dir__(self) -> Iterable[str]:
        return [*_listed[type(self)], *_COUNTS] if type(self) in _listed else super().__dir__()


def public(cls: Class) -> Class:
    """List only the figures, and what this class and its public bases add for users."""
    added = {name for base in cls.__mro__ if base is cls or base in _listed for name in vars(base)}
    _listed[cls] = [
        name
        for name in dir(cls)
        if name in ("__init__", "__repr__")
        or is_figure(getattr(cls, name))
        or (name in added and name not in _SUPPLIED and not name.startswith("_"))
    ]
    return cls
