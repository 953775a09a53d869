"""Live read-only views. One that was taken earlier refuses too, once an update is cut short."""

from collections.abc import Collection, Hashable, Iterable, Iterator, KeysView, Mapping, Set
from typing import Any, NoReturn

from dyncover.structure.algorithm import Algorithm
from dyncover_spec.events import Label, edge_key


class View:
    def __init__(self, owner: Algorithm[Any, Any, Any]) -> None:
        self._owner = owner

    def _whole(self) -> Any:
        self._owner._require_answers()
        return self._owner

    def __copy__(self) -> NoReturn:
        raise TypeError("a copy of a view would be live too; use set(view) or list(view)")


@KeysView.register
class LabelView(View, Set[Label]):
    """The keys of one of the owner's tables."""

    def __init__(self, owner: Algorithm[Any, Any, Any], table: dict[Any, Any]) -> None:
        self._owner, self._table = owner, table

    @property
    def _mapping(self) -> dict[Any, Any]:
        self._owner._require_answers()
        return self._table

    def __contains__(self, label: object) -> bool:
        if self._owner._was_cut_short:  # this is the query of users' inner loops
            self._owner._require_answers()
        return label in self._table

    @classmethod
    def _from_iterable(cls, labels: Iterable[Any]) -> set[Any]:
        return set(labels)

    def __len__(self) -> int:
        return len(self._mapping)

    def __iter__(self) -> Iterator[Label]:
        return iter(self._mapping)

    def __reversed__(self) -> Iterator[Label]:
        return reversed(self._mapping.keys())

    def __repr__(self) -> str:
        return f"{type(self).__name__}({list(self)})"


class EdgeView(View, Collection[tuple[Label, ...]]):
    """The live edges, in order of insertion. Membership ignores the order of an edge's nodes."""

    def __len__(self) -> int:
        return len(self._whole().edge_table)

    def __iter__(self) -> Iterator[tuple[Label, ...]]:
        return (edge.labels for edge in self._whole().edge_table.values())

    def __contains__(self, nodes: object) -> bool:
        edges: Mapping[Hashable, object] = self._whole().edge_table
        return isinstance(nodes, Iterable) and edge_key(edges, tuple(nodes)) in edges
