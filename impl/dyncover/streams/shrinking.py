"""Makes a list of updates shorter and plainer, as long as it still does what it did."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Generic, Protocol, Self, TypeVar

from dyncover_spec.events import Label


class AnyUpdate(Protocol):
    @property
    def inserts(self) -> bool: ...
    @property
    def nodes(self) -> tuple[Label, ...]: ...
    def renamed(self, names: Mapping[Label, Label]) -> Self: ...


U = TypeVar("U", bound=AnyUpdate)


class Shrinker(Generic[U]):
    """`attempt` skips a candidate's invalid updates, and returns the part that did it, if any."""

    def __init__(
        self,
        updates: Sequence[U],
        attempt: Callable[[list[U]], list[U] | None],
        is_spent: Callable[[], bool],
    ) -> None:
        self.best = list(updates)
        self._attempt = attempt
        self._is_spent = is_spent

    def offer(self, candidate: list[U]) -> bool:
        kept = None if self._is_spent() else self._attempt(candidate)
        if kept is not None:
            self.best = kept
        return kept is not None

    def drop_updates(self) -> None:
        while not self._is_spent():
            size = len(self.best)
            self._remove_groups(_lifetimes(self.best))
            self._remove_groups(_by_node(self.best))
            self._remove_groups([[i] for i in range(len(self.best))])
            if len(self.best) == size:
                break

    def merge_nodes(self) -> None:
        """Let later nodes be earlier ones that they share no neighbour with."""
        for node in reversed(numbering(self.best)):
            if self._is_spent():
                return
            for other in itertools.islice(_strangers(self.best, node), 2):
                if self.rename({node: other}):
                    break

    def number_nodes(self) -> None:
        self.rename(numbering(self.best))

    def rename(self, names: Mapping[Label, Label]) -> bool:
        return self.offer([update.renamed(names) for update in self.best])

    def _remove_groups(self, groups: list[list[int]]) -> None:
        """Delta debugging: drop many groups of updates at a time, then ever fewer."""
        original, gone, width = self.best, set[int](), len(groups)
        while width and not self._is_spent():
            start = 0
            while start < len(groups) and not self._is_spent():
                dropped = gone.union(*groups[start : start + width])
                if self.offer([x for i, x in enumerate(original) if i not in dropped]):
                    gone, groups = dropped, groups[:start] + groups[start + width :]
                else:
                    start += width
            width //= 2


def numbering(updates: Sequence[AnyUpdate]) -> dict[Label, Label]:
    """From 0, in order of appearance."""
    nodes = dict.fromkeys(node for update in updates for node in update.nodes)
    return {node: i for i, node in enumerate(nodes)}


def _lifetimes(updates: Sequence[AnyUpdate]) -> list[list[int]]:
    """Each insertion that was undone, with its deletion."""
    open_since: dict[frozenset[Label], int] = {}
    pairs = []
    for index, update in enumerate(updates):
        key = frozenset(update.nodes)
        if update.inserts:
            open_since[key] = index
        else:
            pairs.append([open_since.pop(key), index])
    return pairs


def _by_node(updates: Sequence[AnyUpdate]) -> list[list[int]]:
    """The updates of each node that has more than a leaf's."""
    groups: dict[Label, list[int]] = {}
    for index, update in enumerate(updates):
        for node in update.nodes:
            groups.setdefault(node, []).append(index)
    return [group for group in groups.values() if len(group) > 2]


def _strangers(updates: Sequence[AnyUpdate], node: Label) -> Iterator[Label]:
    around: dict[Label, set[Label]] = {}
    for update in updates:
        for end in update.nodes:
            around.setdefault(end, set()).update(update.nodes)
    mine = around.get(node, set())
    return (other for other, theirs in around.items() if mine and not mine & theirs)
