"""The monitor's own copy of the hypergraph, built from events alone."""

from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass, field
from operator import mul
from typing import Any

from dyncover_spec.common.linked import Keeper, Linked
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.events import Label, edge_key
from dyncover_spec.monitor.base import ODD_EDGE, IllegalStepError

_new = object.__new__  # in half the time of a call of the class
_MOST_PASSED = 8  # edges above a node's level that its moves may look at in vain


@dataclass(slots=True, eq=False)
class MirrorNode(Linked):
    """A move looks at the edges that are `near`. Those that it would pass too often are `filed`."""

    label: Label
    level: int = 0
    capacity: int = 0
    floor: int = 0
    weight: int = 0
    degree: int = 0
    own: int = 0  # edges at its level
    in_cover: bool = False  # as of the last update
    near: "Edges" = field(default_factory=dict)
    filed: "dict[int, Edges] | None" = None  # by level, which is above the node's

    @property
    def edges(self) -> "Edges":
        edges = self.near.copy()
        for more in (self.filed or {}).values():
            edges |= more
        return edges

    def edge_at(self, level: int, but: "Edges") -> "MirrorEdge | None":
        for edge in self.filed[level] if self.filed and level in self.filed else self.near:
            if edge.level == level and edge not in but:
                return edge
        return None

    def file_edges_above(self) -> None:
        self.filed = filed = self.filed or {}
        edges, self.near = self.near, {}
        for edge in edges:
            if edge.level == self.level:
                self.near[edge] = None
            else:
                filed.setdefault(edge.level, {})[edge] = None

    def unfile(self, edge: "MirrorEdge", level: int) -> None:
        """The edge is leaving this level."""
        if self.filed and edge not in self.near:
            del self.filed[level][edge]
            if not self.filed[level]:
                del self.filed[level]
            self.near[edge] = None


@dataclass(slots=True, eq=False)
class MirrorEdge:
    key: Hashable
    ends: tuple[MirrorNode, ...]
    level: int = 0

    @property
    def labels(self) -> tuple[Label, ...]:
        return tuple([end.label for end in self.ends])

    def held_at(self, node: MirrorNode | None) -> int:
        """ℓ_v(e). The papers leave it undefined for a one-node edge; 0 keeps ℓ(e) = ℓ(v)."""
        highest = 0
        for end in self.ends:
            if end.level > highest and end is not node:
                highest = end.level
        return highest


Edges = dict[MirrorEdge, None]
Sharing = dict[MirrorNode, int]  # nodes, each with how many of some edges it has


Profile = dict[int, int]  # a node's edges counted by ℓ_v(e), which gives its weight at any level


def profile_of(node: MirrorNode, going_down: bool) -> Profile:
    """Only on the way down does it matter how far below the node its neighbours lie."""
    if node.own == node.degree and not going_down:
        return {node.level: node.own}
    counts = {level: len(edges) for level, edges in node.filed.items()} if node.filed else {}
    for edge in node.near:
        level = edge.held_at(node) if going_down else edge.level
        counts[level] = counts[level] + 1 if level in counts else 1
    return counts


def weighed(profile: Profile, units: tuple[int, ...], level: int) -> tuple[int, int, int]:
    """The weight at a level, the part of it from edges above that, and how many the others are."""
    above = edges = 0
    for other in profile:
        if other > level:
            above += profile[other] * units[other]
        else:
            edges += profile[other]
    return above + edges * units[level], above, edges


class Mirror(Keeper):
    def __init__(self, parameters: Parameters[Any]) -> None:
        self.units = parameters.units
        self._sizes, self._room = parameters.edge_sizes, parameters.constants.n
        self.nodes: dict[Label, MirrorNode] = {}
        self.edges: dict[Hashable, MirrorEdge] = {}
        self.matching = 0
        self.at_level_zero = 0  # edges
        self.largest_degree = 0  # so far
        # Of the latest update: what it has touched, in order, and what its moves have cost.
        self.touched: dict[MirrorNode, Any] = {}
        self.touched_edges: Edges = {}
        self.work = self.tried = self.turns = 0  # edges visited, levels, and moves

    def nodes_to_copy(self) -> Iterable[object]:
        return self.nodes.values()

    def node(self, label: Label) -> MirrorNode:
        if label not in self.nodes:
            raise IllegalStepError("there is no such node")
        return self.nodes[label]

    def insert(
        self, labels: tuple[Label, ...], name: Label, new_node: Callable[[Label], MirrorNode]
    ) -> MirrorEdge:
        if len(labels) != len({*labels}) or len(labels) not in self._sizes:
            raise IllegalStepError(ODD_EDGE)
        key, nodes, level = edge_key(self.edges, labels, name), self.nodes, 0
        if key in self.edges:
            raise IllegalStepError("the edge is already present")
        ends: dict[MirrorNode, None] = {}
        for label in labels:
            end = nodes.get(label)
            if end is None:
                end = nodes[label] = new_node(label)
            if end.level > level:
                level = end.level
            ends[end] = None
        edge = self.edges[key] = _new(MirrorEdge)
        edge.key, edge.ends, edge.level = key, tuple(ends), level
        self.touched, self.touched_edges = ends, {edge: None}
        weight = self.units[level]
        self.matching += weight
        if not level:
            self.at_level_zero += 1
        for end in edge.ends:
            end.weight += weight
            end.near[edge] = None
            end.degree += 1
            if end.degree > self.largest_degree:
                self.largest_degree = end.degree
            if end.level == level:
                end.own += 1
        if len(nodes) > self._room:
            raise IllegalStepError(f"there are more than n = {self._room} nodes")
        return edge

    def delete(self, labels: tuple[Label, ...], name: Label) -> MirrorEdge:
        edge = self.edges.pop(edge_key(self.edges, labels, name), None)
        if edge is None:
            raise IllegalStepError("there is no such edge")
        self.touched, self.touched_edges = dict.fromkeys(edge.ends), {}
        level, weight = edge.level, self.units[edge.level]
        self.matching -= weight
        if not level:
            self.at_level_zero -= 1
        for end in edge.ends:
            end.weight -= weight
            end.degree -= 1
            if end.level == level:
                end.own -= 1
            elif end.filed:
                end.unfile(edge, level)
            del end.near[edge]
        return edge

    def set_level(self, node: MirrorNode, level: int) -> tuple[Edges, Sharing, int]:
        """Returns the edges that moved, the node with their other ends, and the edges visited."""
        if not 0 <= level < len(self.units):
            raise IllegalStepError(f"no node can need level {level}")
        start, node.level = node.level, level
        moved: Edges = {}
        changed = {node: 0}
        if level > start:
            if node.filed:
                for reached in range(start + 1, level + 1):
                    node.near |= node.filed.pop(reached, ())
            met = 0
            for edge in node.near:
                if edge.level < level:
                    moved[edge] = None
                elif edge.level == level:
                    met += 1
            visited = len(moved)
            if visited > node.own:  # it has passed some
                for edge in moved:
                    self._shift((edge,), edge.level, level, node, changed)
            elif moved:
                self._shift(moved, start, level, node, changed)
            node.own = visited + met
            self.tried += level - start
        else:
            visited = node.own
            self._fall(node, start, moved, changed)
            self.tried += start - level
        if len(node.near) > node.own + _MOST_PASSED:
            node.file_edges_above()
        self.touched |= changed
        self.touched_edges |= moved
        self.work += visited
        self.turns += 1
        return moved, changed, visited

    def _fall(self, node: MirrorNode, start: int, moved: Edges, changed: Sharing) -> None:
        targets: dict[int, Edges] = {}
        for edge in node.near:
            if edge.level == start:
                targets.setdefault(edge.held_at(None), {})[edge] = None
        for new, edges in targets.items():
            if new < start:
                moved |= edges
                self._shift(edges, start, new, node, changed)
        node.own = len(targets.get(node.level, ()))

    def _shift(
        self, edges: Collection[MirrorEdge], old: int, new: int, mover: MirrorNode, changed: Sharing
    ) -> None:
        change = self.units[new] - self.units[old]
        for edge in edges:
            edge.level = new
            for end in edge.ends:
                if end is not mover:
                    changed[end] = changed[end] + 1 if end in changed else 1
                    end.weight += change
                    if end.level == old:
                        end.own -= 1
                        continue
                    if end.level == new:
                        end.own += 1
                    if end.filed:
                        end.unfile(edge, old)
        if len(edges) > 1:
            change *= len(edges)
        mover.weight += change
        self.matching += change
        if not (old and new):
            self.at_level_zero += len(edges) if old else -len(edges)

    def recount(self) -> None:
        """Work out every edge's level and every sum again, from the nodes' levels alone."""
        for node in self.nodes.values():
            node.weight = node.own = 0
        units, edges_at = self.units, [0] * len(self.units)
        for edge in self.edges.values():
            ends, level = edge.ends, 0
            for end in ends:
                if end.level > level:
                    level = end.level
            edge.level = level
            edges_at[level] += 1
            for end in ends:
                end.weight += units[level]
                if end.level == level:
                    end.own += 1
        self.matching, self.at_level_zero = sum(map(mul, edges_at, units)), edges_at[0]
