"""Nodes and edges, and how a node finds its edges at a level.

The edges at one level are in the order in which they came to it. That order decides which dirty
node is taken next, so stored runs depend on it.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from operator import attrgetter
from typing import Any

from dyncover_spec.common.linked import Linked
from dyncover_spec.events import Label

# Nearly every edge that moves has its far end well below it, and that end has few such edges. So
# up to this many lie loose in a chain, where they need no care as they move. A node with more files
# them all by level, which keeps the cost of each step bounded by a constant.
MOST_LOOSE = 32

_FEW = 8
_NO_LEVEL = 2**29
_ARRIVAL = attrgetter("level", "arrival")

# With each edge its far end. A hyperedge has no one far end, and has the node itself in that place.
Bucket = dict["Edge", "Node"]


class Edge:
    """In a structure it has one end, or more than two. Those with two are `Pair`s."""

    __slots__ = ("_ends", "arrival", "is_loose", "level")

    def __init__(self, ends: tuple["Node", ...], level: int) -> None:
        self._ends = ends
        self.level = level
        self.arrival = 0  # when it came to that level
        self.is_loose = False  # at its lower end

    @property
    def ends(self) -> tuple["Node", ...]:
        return self._ends

    @property
    def labels(self) -> tuple[Label, ...]:
        return tuple([end.label for end in self.ends])


class Pair(Edge):
    """It has no tuple of ends, which would be one more object for the garbage collector to walk."""

    __slots__ = ("first", "next_loose", "second")

    def __init__(self, first: "Node", second: "Node", level: int, arrival: int) -> None:
        self._ends = ()
        self.first = first
        self.second = second
        self.level = level
        self.arrival = arrival
        self.is_loose = False
        self.next_loose: Pair | None = None

    @property
    def ends(self) -> tuple["Node", ...]:
        return self.first, self.second

    @property
    def labels(self) -> tuple[Label, ...]:
        return self.first.label, self.second.label


class _Weighed(Linked):
    """What each move of an edge reads of its far end. A base's slots lie first, and together."""

    __slots__ = ("calm_from", "weight")


class Node(_Weighed):
    """Its own edges are those at its level. Those above it are either all loose or all filed."""

    __slots__ = (
        "calm_below",
        "capacity",
        "degree",
        "filed",
        "floor",
        "in_cover",
        "is_thinned",
        "label",
        "level",
        "loose",
        "loose_room",
        "lowest_above",
        "own_edges",
    )

    def __init__(
        self,
        label: Label,
        level: int = 0,
        capacity: int = 0,
        floor: int = 0,
        weight: int = 0,
        in_cover: bool = False,
        edges: Mapping[int, Iterable[Edge]] | None = None,
    ) -> None:
        self.label = label
        self.level = level
        self.capacity = capacity
        self.floor = floor
        self.weight = weight
        self.in_cover = in_cover
        self.degree = 0
        self.own_edges: Bucket = {}
        self.is_thinned = False  # `own_edges` may have been far larger than it is
        self.loose: Pair | None = None  # the newest, which leads to the others
        self.loose_room = MOST_LOOSE  # 0 while edges are filed
        self.filed: dict[int, Bucket] | None = None  # no bucket is empty, and nor is the whole
        self.lowest_above = _NO_LEVEL  # no edge above the node is lower than this
        # No `classify` is due until a loss takes it below the first, or a gain to the second.
        self.calm_from = self.calm_below = 0
        if edges:
            for edge in chain.from_iterable(edges.values()):
                self.hold(edge, self)
                self.degree += 1

    @property
    def edges(self) -> Mapping[int, Bucket]:
        """A view of all its edges, by level."""
        return _ByLevel(self)

    def all_edges(self) -> list[Edge]:
        filed = [edge for edges in self.filed.values() for edge in edges] if self.filed else []
        return [*self.own_edges, *self._loose_edges(), *filed]

    def _loose_edges(self) -> list[Pair]:
        """The newest first."""
        edges, edge = [], self.loose
        while edge:
            edges.append(edge)
            edge = edge.next_loose
        return edges

    def count_at(self, level: int) -> int:
        """The number of its edges at this level."""
        if level == self.level:
            return len(self.own_edges)
        if self.filed:
            return len(self.filed.get(level, ()))
        count, edge = 0, self.loose if level >= self.lowest_above else None
        while edge:
            count += edge.level == level
            edge = edge.next_loose
        return count

    def hold(self, edge: Edge, far: "Node") -> None:
        if edge.level == self.level:
            self.own_edges[edge] = far
        elif self.loose_room and type(edge) is Pair:
            edge.is_loose = True
            edge.next_loose, self.loose = self.loose, edge
            self.loose_room -= 1
            if edge.level < self.lowest_above:
                self.lowest_above = edge.level
        else:
            filed = self.filed or self._file_all()
            if edge.level in filed:
                filed[edge.level][edge] = far
            else:
                filed[edge.level] = {edge: far}

    def let_go(self, edge: Edge, level: int) -> None:
        """The node has held the edge at this level."""
        if level == self.level:
            del self.own_edges[edge]
            if len(self.own_edges) > _FEW:
                self.is_thinned = True
        elif not self.filed:
            newer = None
            found: Any = self.loose
            while found != edge:
                newer, found = found, found.next_loose
            self._unlink(found, newer)
        elif len(self.filed[level]) > 1:
            del self.filed[level][edge]
        else:
            self._take_filed(self.filed, level)

    def refile(self, edge: Edge, old: int, far: "Node") -> None:
        """Another end has moved the edge from the level `old`."""
        filed, new = self.filed, edge.level
        if not filed or old == self.level or new == self.level:
            self.let_go(edge, old)
            self.hold(edge, far)
            return
        if len(filed[old]) > 1:
            del filed[old][edge]
            alone = {edge: far}
        else:
            alone = filed.pop(old)
        if new in filed:
            filed[new][edge] = far
        else:
            filed[new] = alone

    def take_reached(self, start: int) -> dict[int, Bucket]:
        """It has risen from `start`. The edges that are no longer above it, lowest first."""
        if filed := self.filed:
            reached = {}
            for level in range(start + 1, self.level + 1):
                if level in filed:
                    reached[level] = self._take_filed(filed, level)
                    self.is_thinned = True
            return reached
        return self._take_loose(self.level)

    def _take_loose(self, level: int) -> dict[int, Bucket]:
        """Those up to this level."""
        taken, lowest = [], _NO_LEVEL
        newer, edge = None, self.loose
        while edge:
            older = edge.next_loose
            if edge.level <= level:
                self._unlink(edge, newer)
                taken.append(edge)
            else:
                newer = edge
                if edge.level < lowest:
                    lowest = edge.level
            edge = older
        self.lowest_above = lowest
        return _in_buckets(self, taken) if taken else {}

    def _unlink(self, edge: Pair, newer: Pair | None) -> None:
        if newer:
            newer.next_loose = edge.next_loose
        else:
            self.loose = edge.next_loose
        edge.is_loose, edge.next_loose = False, None
        self.loose_room += 1

    def _file_all(self) -> dict[int, Bucket]:
        self.filed = self._take_loose(_NO_LEVEL) if self.loose else {}
        self.loose_room = self.lowest_above = 0
        return self.filed

    def _take_filed(self, filed: dict[int, Bucket], level: int) -> Bucket:
        if len(filed) == 1:
            self.filed, self.loose_room, self.lowest_above = None, MOST_LOOSE, _NO_LEVEL
        return filed.pop(level)


def _in_buckets(node: Node, edges: list[Pair]) -> dict[int, Bucket]:
    """Of loose edges, the newest first. Those that arrived together became loose in order."""
    if len(edges) > 1:
        edges.reverse()
        edges.sort(key=_ARRIVAL)
    buckets: dict[int, Bucket] = {}
    for edge in edges:
        far = edge.second if edge.first is node else edge.first
        if edge.level in buckets:
            buckets[edge.level][edge] = far
        else:
            buckets[edge.level] = {edge: far}
    return buckets


class _ByLevel(Mapping[int, Bucket]):
    """It has no empty bucket."""

    def __init__(self, node: Node) -> None:
        self._node = node

    def _above(self) -> dict[int, Bucket]:
        return self._node.filed or _in_buckets(self._node, self._node._loose_edges())

    def __getitem__(self, level: int) -> Bucket:
        node = self._node
        return node.own_edges if level == node.level and node.own_edges else self._above()[level]

    def __iter__(self) -> Iterator[int]:
        return iter([self._node.level] * bool(self._node.own_edges) + sorted(self._above()))

    def __len__(self) -> int:
        return bool(self._node.own_edges) + len(self._above())

    def __bool__(self) -> bool:
        return self._node.degree > 0
