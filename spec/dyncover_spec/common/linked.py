"""Lets `pickle` and `deepcopy` take a graph of any size.

Both recurse along links, so a path of a few hundred nodes is too deep for them. A node with edges
is therefore copied empty, wherever it is met, and its keeper fills all of them in, one by one.

The methods are registered with `copyreg`, and are not named `__reduce__`, because the model checker
rewinds an object in place only if it has no such hook.
"""

import copyreg
from collections.abc import Iterable
from typing import Any, Self

_FILLINGS = "fillings of the linked nodes"


class Linked:
    """A node. It is copied whole only together with its keeper."""

    __slots__ = ()
    edges: Any

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        copyreg.pickle(cls, cls._reduced)

    def _reduced(self) -> tuple[Any, ...]:
        return object.__new__, (type(self),), None if self.edges else self.__getstate__()

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        _fill(twin, self.__getstate__())
        return twin


class Keeper:
    """What knows all the nodes of a graph."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        copyreg.pickle(cls, cls._reduced)

    def nodes_to_copy(self) -> Iterable[object]:
        raise NotImplementedError

    def _reduced(self) -> tuple[Any, ...]:
        linked = (x for x in self.nodes_to_copy() if isinstance(x, Linked) and x.edges)
        fillings = {node: node.__getstate__() for node in linked}
        return object.__new__, (type(self),), {**vars(self), _FILLINGS: fillings}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        for node, filling in vars(self).pop(_FILLINGS, {}).items():
            _fill(node, filling)


def _fill(node: Linked, state: Any) -> None:
    """`state` is a dict of attributes, or that and a dict of slots."""
    for part in state if isinstance(state, tuple) else (state,):
        for name, value in (part or {}).items():
            setattr(node, name, value)
