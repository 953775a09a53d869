"""Where a trace is composed: our own implementation plays along, within the header's limits."""

import itertools
from collections.abc import Iterator
from random import Random

from dyncover.adversary.cast import Edge
from dyncover.bch import BCH
from dyncover.conformance.graph import Graph
from dyncover.conformance.headers import Header
from dyncover.errors import UpdateError
from dyncover.streams.updates import Update, deletion, insertion
from dyncover.structure import AnyCover, instrumented
from dyncover_spec.common.parameters import DEFAULT_NODES
from dyncover_spec.events import Label
from dyncover_spec.monitor import Check


class Stage:
    """Nodes are numbered from 0, and stay below n. The first `hubs` are never handed out."""

    def __init__(self, header: Header, rng: Random) -> None:
        self.header, self.rng, self.graph = header, rng, Graph()
        self.room = header.room
        self.most_edges = int(header.numbers.get("m", DEFAULT_NODES))
        self.rank = min(header.rank, self.room)
        self.structure: AnyCover
        if header.has_steps:
            self.structure = instrumented(header.reference, header.parameters, Check.OFF)
        else:  # the adversary needs some levels to watch
            self.structure = BCH(preset="small", f=min(self.rank, 1000))
        self.cast(0)

    def cast(self, hubs: int) -> None:
        if hubs > self.room:
            raise UpdateError("there are too few nodes")
        self._hubs = self._unused = hubs
        self._idle: list[int] = []

    def apply(self, update: Update) -> None:
        self.structure.apply(update)
        self.graph.apply(update)
        for node in () if update.inserts else update.nodes:
            if node not in self.graph.around and isinstance(node, int) and not self._is_hub(node):
                self._idle.append(node)

    def leaves(self, hub: int, count: int) -> Edge:
        """Nodes without an edge while there are any, and then nodes that other hubs have too."""
        fresh = [self._idle.pop() for _ in range(min(count, len(self._idle)))]
        fresh += range(self._unused, min(self._unused + count - len(fresh), self.room))
        self._unused = max([self._unused - 1, *fresh]) + 1
        if len(fresh) == count:
            return tuple(fresh)
        known = range(self._hubs, self._unused)
        start = self.rng.randrange(len(known) or 1)
        busy = (x for x in itertools.chain(known[start:], known[:start]) if x not in fresh)
        for rest in _windows(busy, count - len(fresh)):
            if not self.graph.has(insertion(hub, *fresh, *rest)):
                return (*fresh, *rest)
        raise UpdateError("there are too few nodes")

    def grown(self, hub: int) -> Update:
        return insertion(hub, *self.leaves(hub, 1))

    def leaves_of(self, hub: int) -> list[Label]:
        ends = (x for key in self.graph.around.get(hub, ()) for x in self.graph.edges[key])
        return [end for end in ends if not self._is_hub(end)]

    def _is_hub(self, node: Label) -> bool:
        return node in range(self._hubs)

    def degree(self, hub: int) -> int:
        return len(self.graph.around.get(hub, ()))

    def emptied(self, hub: int | None = None) -> Iterator[Update]:
        """Delete the hub's edges, or all, in any order."""
        keys = list(self.graph.edges if hub is None else self.graph.around.get(hub, ()))
        self.rng.shuffle(keys)
        return (deletion(*self.graph.edges[key]) for key in keys)


def _windows(items: Iterator[int], width: int) -> Iterator[Edge]:
    window: Edge = ()
    for item in items:
        window = (*window, item)[-width:]
        if len(window) == width:
            yield window
