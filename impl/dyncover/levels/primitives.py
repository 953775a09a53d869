"""Nodes with their edges in buckets by level, and the steps that move them."""

from abc import abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass, field

from dyncover.choices import pick
from dyncover.structure import DynamicCover
from dyncover_spec.common.linked import Linked
from dyncover_spec.common.parameters import C
from dyncover_spec.cost.clock import Count
from dyncover_spec.events import Label, LevelSet


@dataclass(slots=True, eq=False)
class Node(Linked):
    label: Label
    level: int = 0
    capacity: int = 0
    floor: int = 0
    weight: int = 0
    in_cover: bool = False
    edges: dict[int, dict["Edge", None]] = field(default_factory=dict)  # by level, if not empty
    degree: int = 0


@dataclass(slots=True, eq=False)
class Edge:
    ends: tuple[Node, ...]
    level: int

    @property
    def labels(self) -> tuple[Label, ...]:
        return tuple([end.label for end in self.ends])


def _by_highest_end(edges: dict[Edge, None]) -> dict[int, dict[Edge, None]]:
    groups: dict[int, dict[Edge, None]] = {}
    for edge in edges:
        groups.setdefault(max([end.level for end in edge.ends]), {})[edge] = None
    return groups


class LevelCover(DynamicCover[C, Node, Edge]):
    @abstractmethod
    def classify(self, v: Node) -> None:
        """The node's weight or level has changed: note whether it is dirty."""

    @abstractmethod
    def fix_dirty(self) -> None: ...

    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        table, level, ends = self.node_table, 0, []
        for label in nodes:
            end = table.get(label)
            if end is None:
                end = table[label] = self.new_node(label)
            ends.append(end)
            if end.level > level:
                level = end.level
        edge = self.edge_table[key] = Edge(tuple(ends), level)
        weight = self.units[level]
        self.steps_beside_work += self._most_ends
        self.total_weight += weight
        self.saturated += not level
        for end in ends:
            end.weight += weight
            end.degree += 1
            if level in end.edges:
                end.edges[level][edge] = None
            else:
                end.edges[level] = {edge: None}
            self.classify(end)
        self.fix_dirty()

    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        edge = self.edge_table.pop(key)
        level, weight = edge.level, self.units[edge.level]
        self.steps_beside_work += self._most_ends
        self.total_weight -= weight
        self.saturated -= not level
        for end in edge.ends:
            end.weight -= weight
            end.degree -= 1
            if len(end.edges[level]) == 1:
                del end.edges[level]
            else:
                del end.edges[level][edge]
            self.classify(end)
        self.fix_dirty()
        for end in edge.ends:
            if not end.edges:
                self.set_in_cover(end.label, False)
                del self.node_table[end.label]

    def move(self, v: Node, level: int) -> None:
        """Only the edges below the higher of the two levels are visited."""
        start, v.level = v.level, level
        for k in range(start, level):
            if k in v.edges:
                self.work += len(v.edges[k])
                self.move_edges(v, v.edges.pop(k), k, level)
        if level < start and start in v.edges:
            self.work += len(v.edges[start])
            for highest, edges in _by_highest_end(v.edges.pop(start)).items():
                if highest == start:
                    v.edges[start] = edges
                else:
                    self.move_edges(v, edges, start, highest)
        self.chain += 1
        self.classify(v)
        if self.emit:
            self.emit(LevelSet(v.label, level))

    def move_edges(self, mover: Node, edges: dict[Edge, None], old: int, new: int) -> None:
        """The mover has let go of these edges, and takes them back all at once."""
        change = self.units[new] - self.units[old]
        for edge in edges:
            edge.level = new
            for end in edge.ends:
                if end is not mover:
                    end.weight += change
                    by_level = end.edges
                    if len(by_level[old]) > 1:
                        del by_level[old][edge]
                        alone = {edge: None}
                    else:
                        alone = by_level.pop(old)
                    if new in by_level:
                        by_level[new][edge] = None
                    else:
                        by_level[new] = alone
                    self.classify(end)
        count = len(edges)
        change *= count
        mover.weight += change
        self.total_weight += change
        self.saturated += count * ((not new) - (not old))
        if new in mover.edges:
            mover.edges[new] |= edges
        else:
            # A copy, since a walk through a dict also passes every item that has left it.
            mover.edges[new] = {**edges}

    def take(self, dirty: dict[Node, None]) -> Node:
        """The node leaves the set, and its move puts it back if it is still dirty."""
        if self.chooser is None:
            return dirty.popitem()[0]
        node = pick(self.chooser, list(dirty))
        del dirty[node]
        return node

    def distance_to_dirty(self, label: Label) -> int:
        node = self.stored(label)
        return min(node.weight - node.floor, node.capacity - node.weight) // (
            self.units[node.level] or 1
        )

    def scaled_weight(self, edge: Edge) -> int:
        return self.units[edge.level]

    def cached_count(self) -> Count:
        return Count(self.work, self._most_ends * self.work + self.steps_beside_work)

    def cached_node(self, label: Label) -> tuple[int, int]:
        node = self.node_table.get(label) or self.new_node(label)
        return node.level, node.weight
