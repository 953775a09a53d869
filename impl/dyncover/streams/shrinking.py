"""Makes a list of updates shorter and plainer, as long as it still does what it did."""

import itertools
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Generic, Protocol, Self, TypeVar

from dyncover_spec.events import Label


class AnyUpdate(Protocol):
    @property
    def inserts(self) -> bool: ...
    @property
    def nodes(self) -> tuple[Label, ...]: ...
    def renamed(self, names: Mapping[Label, Label]) -> Self: ...


_FEW = 64  # so many updates are also tried one by one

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
        """By structure: whole hubs, edges that came and went, and like leaves by their number."""
        while not self._is_spent():
            size = len(self.best)
            self._remove_groups(_by_hub(self.best, with_links=True))
            self._remove_groups(_by_hub(self.best, with_links=False))
            self._remove_groups(_lifetimes(self.best))
            self._lower_degrees_together()
            self._thin_runs()
            if len(self.best) == size <= _FEW:
                self._remove_groups([[index] for index in range(size)])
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
                if self.offer(_without(original, dropped)):
                    gone, groups = dropped, groups[:start] + groups[start + width :]
                else:
                    start += width
            width //= 2

    def _lower_degrees_together(self) -> None:
        """Hubs that must keep pace with each other lose their first leaves at once."""
        count = len(self.best) // 4
        while count and len(runs := _leaves_by_hub(self.best)) > 1 and not self._is_spent():
            dropped = {index for run in runs for index in run[:count]}
            count = min(count, max(map(len, runs)))
            if not self.offer(_without(self.best, dropped)):
                count //= 2

    def _thin_runs(self) -> None:
        """If one of several like updates must stay, the others are not tried."""
        original, gone = self.best, set[int]()
        for run in reversed(_runs(original)):
            count = 1
            while count and run and not self._is_spent():
                if self.offer(_without(original, gone.union(run[-count:]))):
                    gone, run, count = gone.union(run[-count:]), run[:-count], 2 * count
                else:
                    count //= 2


def _without(updates: list[U], dropped: Collection[int]) -> list[U]:
    return [update for index, update in enumerate(updates) if index not in dropped]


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


def _hubs_of(updates: Sequence[AnyUpdate]) -> list[tuple[Label, ...]]:
    """For each update, those of its nodes that take part in more than a leaf does."""
    counts = Counter(node for update in updates for node in update.nodes)
    return [tuple(node for node in update.nodes if counts[node] > 2) for update in updates]


def _by_hub(updates: Sequence[AnyUpdate], with_links: bool) -> list[list[int]]:
    """Each hub's updates. One that is left only its links to other hubs becomes their leaf."""
    groups: dict[Label, list[int]] = {}
    for index, hubs in enumerate(_hubs_of(updates)):
        for hub in hubs if with_links or len(hubs) == 1 else ():
            groups.setdefault(hub, []).append(index)
    return list(groups.values())


def _runs(updates: Sequence[AnyUpdate]) -> list[list[int]]:
    """Stretches in which one hub only gains leaves, or only loses them."""
    hubs = _hubs_of(updates)

    def kind(index: int) -> object:
        return (updates[index].inserts, hubs[index]) if len(hubs[index]) == 1 else index

    return [list(run) for _, run in itertools.groupby(range(len(updates)), kind)]


def _leaves_by_hub(updates: Sequence[AnyUpdate]) -> list[list[int]]:
    """For each hub, the insertions of its leaves."""
    groups = _by_hub(updates, with_links=False)
    return [leaves for group in groups if (leaves := [i for i in group if updates[i].inserts])]


def _strangers(updates: Sequence[AnyUpdate], node: Label) -> Iterator[Label]:
    around: dict[Label, set[Label]] = {}
    for update in updates:
        for end in update.nodes:
            around.setdefault(end, set()).update(update.nodes)
    mine = around.get(node, set())
    return (other for other, theirs in around.items() if mine and not mine & theirs)
