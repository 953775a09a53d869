"""The steps that insert and delete edges, and that move nodes."""

from abc import abstractmethod
from collections.abc import Hashable

from dyncover.choices import pick
from dyncover.levels.graph import Bucket, Edge, Node, Pair
from dyncover.structure import DynamicCover
from dyncover.structure.algorithm import count_of
from dyncover_spec.common.ownership import is_users
from dyncover_spec.common.parameters import C, Parameters
from dyncover_spec.cost.clock import Count
from dyncover_spec.events import Label, LevelSet


def _by_highest_end(edges: Bucket, mover: Node) -> dict[int, Bucket]:
    groups: dict[int, Bucket] = {}
    for edge, far in edges.items():
        if far is mover:
            highest = max([end.level for end in edge.ends])
        else:
            highest = far.level if far.level > mover.level else mover.level
        if highest in groups:
            groups[highest][edge] = far
        else:
            groups[highest] = {edge: far}
    return groups


class LevelCover(DynamicCover[C, Node, Edge]):
    @abstractmethod
    def classify(self, v: Node) -> None:
        """The node's weight or level has changed: note whether it is dirty, and whether calm."""

    @abstractmethod
    def fix_dirty(self) -> None: ...

    def _start_empty(self, parameters: Parameters[C]) -> None:
        super()._start_empty(parameters)
        self._arrival_clock = 0  # it dates the arrival of edges at their levels
        self._beyond_any_weight = self.units[0] << 128  # more than any node can weigh

    def is_our_own(self, *methods: object) -> bool:
        """A user's rule may turn on anything, so under it no node is ever calm."""
        return not any(map(is_users, (type(self), *methods)))

    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        if len(nodes) == 2:
            table = self.node_table
            u = table.get(nodes[0]) or self._admit_node(nodes[0])
            v = table.get(nodes[1]) or self._admit_node(nodes[1])
            upper, lower = (u, v) if u.level > v.level else (v, u)
            level = upper.level
            edge = self.edge_table[key] = Pair(u, v, level, self._arrival_clock)
            upper.own_edges[edge] = lower
            lower.hold(edge, upper)
            ends: tuple[Node, ...] = u, v
        else:
            ends, level = self._admit_hyperedge(key, nodes)
        weight = self.units[level]
        self.steps_beside_work += self._most_ends
        self.total_weight += weight
        if not level:
            self.saturated += 1
        for end in ends:
            end.degree += 1
            end.weight += weight
            if end.weight >= end.calm_below:
                self.classify(end)
        self.fix_dirty()

    def _admit_hyperedge(
        self, key: Hashable, nodes: tuple[Label, ...]
    ) -> tuple[tuple[Node, ...], int]:
        ends, level = [], 0
        for label in nodes:
            ends.append(end := self.node_table.get(label) or self._admit_node(label))
            if end.level > level:
                level = end.level
        edge = self.edge_table[key] = Edge(tuple(ends), level)
        for end in ends:
            end.hold(edge, end)
        return edge.ends, level

    def _admit_node(self, label: Label) -> Node:
        node = self.node_table[label] = self.new_node(label)
        node.calm_from = self._beyond_any_weight
        return node

    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        edge = self.edge_table.pop(key)
        ends, level, weight = edge.ends, edge.level, self.units[edge.level]
        self.steps_beside_work += self._most_ends
        self.total_weight -= weight
        self.saturated -= not level
        for end in ends:
            end.let_go(edge, level)
            end.degree -= 1
            end.weight -= weight
            if end.weight < end.calm_from:
                self.classify(end)
        self.fix_dirty()
        for end in ends:
            if not end.degree:
                self.set_in_cover(end.label, False)
                del self.node_table[end.label]

    def move(self, v: Node, level: int) -> None:
        """Only the edges below the higher of the two levels are visited."""
        start, v.level = v.level, level
        if level > start:
            if v.is_thinned:
                # A copy, since a walk through a dict also passes every item that has left it.
                v.own_edges, v.is_thinned = {**v.own_edges}, False
            if v.own_edges:
                self.work += len(v.own_edges)
                self.move_edges(v, v.own_edges, start, level)
            if v.lowest_above <= level:
                self._take_over_reached(v, start)
        elif level < start and v.own_edges:
            self._lower_own_edges(v, start)
        self.chain += 1
        self.classify(v)
        if self.emit:
            self.emit(tuple.__new__(LevelSet, (v.label, level)))  # in half the time

    def _take_over_reached(self, v: Node, start: int) -> None:
        """The edges that the node has reached or passed become its own."""
        for level, edges in v.take_reached(start).items():
            if level < v.level:
                self.work += len(edges)
                self.move_edges(v, edges, level, v.level)
                v.own_edges |= edges
            else:
                edges |= v.own_edges
                v.own_edges = edges

    def _lower_own_edges(self, v: Node, start: int) -> None:
        """Each of the node's own edges follows it as far as its other ends allow."""
        self.work += len(v.own_edges)
        groups, v.own_edges, v.is_thinned = _by_highest_end(v.own_edges, v), {}, False
        for level, edges in groups.items():
            if level < start:
                self.move_edges(v, edges, start, level)
            if level == v.level:
                v.own_edges = edges
            else:
                for edge, far in edges.items():
                    v.hold(edge, far)

    def move_edges(self, mover: Node, edges: Bucket, old: int, new: int) -> None:
        """The other ends put these edges in their new place. The mover does so itself."""
        change, rises = self.units[new] - self.units[old], new > old
        now = self._arrival_clock = self._arrival_clock + 1
        for edge, end in edges.items():
            edge.level = new
            edge.arrival = now
            if not (edge.is_loose and (rises or new >= end.lowest_above)):
                if end is mover:
                    self._move_hyperedge(mover, edge, old, change)
                    continue
                if edge.is_loose and new > end.level:
                    end.lowest_above = new
                else:
                    end.refile(edge, old, mover)
            end.weight = weight = end.weight + change
            if weight < end.calm_from if rises else weight >= end.calm_below:
                self.classify(end)
        if len(edges) > 1:
            change *= len(edges)
        mover.weight += change
        self.total_weight += change
        if not (old and new):
            self.saturated += -len(edges) if rises else len(edges)

    def _move_hyperedge(self, mover: Node, edge: Edge, old: int, change: int) -> None:
        for end in edge.ends:
            if end is not mover:
                end.refile(edge, old, end)
                end.weight += change
                if not end.calm_from <= end.weight < end.calm_below:
                    self.classify(end)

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
        return count_of((self.work, self._most_ends * self.work + self.steps_beside_work, 0))

    def cached_node(self, label: Label) -> tuple[int, int]:
        node = self.node_table.get(label) or self.new_node(label)
        return node.level, node.weight
