"""The edges that a list of updates leaves."""

from collections.abc import Hashable

from dyncover.streams.updates import Update
from dyncover_spec.events import Label

Nodes = tuple[Label, ...]


def key_of(update: Update) -> Hashable:
    return frozenset(update.nodes) if update.name is None else (update.name,)


class Graph:
    def __init__(self) -> None:
        self.edges: dict[Hashable, Nodes] = {}
        self.around: dict[Label, dict[Hashable, None]] = {}  # of each node that has an edge
        self.largest_degree = 0  # so far

    def has(self, update: Update) -> bool:
        return key_of(update) in self.edges

    def admits(self, update: Update) -> bool:
        if not update.inserts:
            return self.has(update)
        return not self.has(update) and 0 < len(update.nodes) == len(set(update.nodes))

    def apply(self, update: Update) -> None:
        key = key_of(update)
        if update.inserts:
            self.edges[key] = update.nodes
            for node in update.nodes:
                own = self.around.setdefault(node, {})
                own[key] = None
                self.largest_degree = max(self.largest_degree, len(own))
            return
        for node in self.edges.pop(key):
            del self.around[node][key]
            if not self.around[node]:
                del self.around[node]
