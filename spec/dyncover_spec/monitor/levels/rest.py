"""The part of a monitor that follows edges and levels, and judges the state between updates."""

from abc import abstractmethod
from collections.abc import Collection, Container, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from dyncover_spec.common.exact import Weight
from dyncover_spec.common.parameters import C
from dyncover_spec.common.views import Totals
from dyncover_spec.cost.clock import Clocks
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label
from dyncover_spec.monitor.base import Cache, Check, EdgeOutput, Monitor, Output
from dyncover_spec.monitor.levels.mirror import Mirror, MirrorEdge, MirrorNode
from dyncover_spec.statements import Moment

_MOST_EDGES_ASKED_FOR = 4096  # up to here an audit also holds a cache to what it says of its tables


class Cached(NamedTuple):
    level: int
    weight: Weight


class EdgeLevel(NamedTuple):
    level: int


class Tables(NamedTuple):
    """A cache may have `tables` with these attributes, from which all its answers come.

    A node that is in them is cached with its `level` and `weight`, and an edge with the unit of
    its `level`. Reading them spares some calls. Whatever does not agree there is asked for.
    """

    node_table: Mapping[Label, Any]
    edge_table: Mapping[Hashable, Any]
    cover_table: Container[Label]
    units: tuple[int, ...]


_NO_TABLES = Tables({}, {}, (), ())


class LevelMonitor(Monitor[C]):
    node_at_rest: Moment[Any]
    edge_at_rest: Moment[Any]
    totals: Moment[Totals]
    clocks: Clocks

    def start(self) -> None:
        self.mirror = Mirror(self.parameters)
        self.stepwise = self.check is Check.STEP
        self.judges_rest = self.check is not Check.FINAL
        self._cover = self._cost = 0
        self._tables: Tables = getattr(self.cache, "tables", None) or _NO_TABLES
        self.rank = self.parameters.edge_sizes[-1]
        self.clock = (0, 0, 0, 0)  # a Clock, as of the last update
        self._endpoints: tuple[MirrorNode, ...] = ()

    @abstractmethod
    def view(self, node: MirrorNode) -> Any: ...

    @abstractmethod
    def judge_at_rest(self, nodes: Iterable[MirrorNode], edges: Iterable[MirrorEdge]) -> None: ...

    def new_node(self, label: Label) -> MirrorNode:
        return MirrorNode(label, 0, self.c.one)

    def in_cover(self, node: MirrorNode) -> bool:
        return node.level > 0

    def covers(self, label: Label) -> bool:
        return label in self.mirror.nodes and self.mirror.nodes[label].in_cover

    def may_expose_edges(self, node: MirrorNode) -> bool:
        """The node leaves the cover. Could a statement about its edges fail, though they stay?"""
        return False

    def forget(self, node: MirrorNode) -> None:
        """The node has no edge left, and is as good as new."""

    def insert(self, event: EdgeInserted) -> MirrorEdge:
        return self.mirror.insert(event.nodes, event.name, self.new_node)

    def delete(self, event: EdgeDeleted) -> MirrorEdge:
        edge = self.mirror.delete(event.nodes, event.name)
        self._endpoints = edge.ends
        return edge

    def judge_time(self, work: int, steps: int) -> int | None:
        """Of the update. Returns what `judge_count` does."""
        updates, turns, all_work, all_steps = self.clock
        updates += 1
        turns += self.mirror.turns
        all_work += work
        all_steps += steps
        self.clock = updates, turns, all_work, all_steps
        self.rules.hear[self.clocks.clock](self, None, updates, turns, all_work, all_steps)
        return self.judge_count(self.clocks, (work, steps, 0))

    def compare_nodes(self, nodes: Collection[MirrorNode]) -> None:
        if cache := self.cache:
            table, agreed = self._tables.node_table, len(nodes)
            for node in nodes:
                twin = table.get(node.label)
                if twin is None or twin.weight != node.weight or twin.level != node.level:
                    agreed -= 1
                    self.compare(
                        Cached, (node.level, node.weight), cache.cached_node(node.label), node.label
                    )
            self.tally[self.agreed] += agreed

    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        nodes = {node.label: self.view(node) for node in self.mirror.touched}
        return nodes, {edge.labels: EdgeLevel(edge.level) for edge in self.mirror.touched_edges}

    def finish_update(self) -> None:
        mirror = self.mirror
        nodes = mirror.touched
        for node in nodes:
            if node.degree and self.in_cover(node):
                if not node.in_cover:
                    self._join(node)
            elif node.in_cover:
                self._leave(node)
        if self.judges_rest:
            sizes = (
                len(mirror.edges),
                self._cover,
                mirror.matching,
                self._cost,
                mirror.at_level_zero,
            )
            self._judge_rest(nodes, mirror.touched_edges, sizes, self._tables)
            self.judge_time(mirror.work, self.rank * (1 + mirror.work) + mirror.tried)
        mirror.work = mirror.tried = mirror.turns = 0
        if self._endpoints:
            for node in self._endpoints:
                if not node.degree:
                    del mirror.nodes[node.label]
                    self.forget(node)
            self._endpoints = ()

    def _join(self, node: MirrorNode) -> None:
        node.in_cover = True
        self._cover += 1
        self._cost += node.capacity

    def _leave(self, node: MirrorNode) -> None:
        node.in_cover = False
        self._cover -= 1
        self._cost -= node.capacity
        if self.may_expose_edges(node):
            self.mirror.touched_edges |= node.edges

    def _judge_rest(
        self,
        nodes: Collection[MirrorNode],
        edges: Collection[MirrorEdge],
        totals: tuple[int, ...],
        tables: Tables,
    ) -> None:
        if cache := self.cache:
            units = self.mirror.units
            table, agrees = tables.node_table, cache.cached_totals() == totals
            for node in nodes:
                twin = table.get(node.label)
                if (
                    twin is None
                    or twin.weight != node.weight
                    or twin.level != node.level
                    or (node.label in tables.cover_table) is not node.in_cover
                ):
                    agrees &= cache.cached_output(node.label) == (node.level, node.in_cover)
                    agrees &= cache.cached_node(node.label) == (node.level, node.weight)
            table = tables.edge_table
            for edge in edges:
                twin = table.get(edge.key)
                if twin is None or tables.units[twin.level] is not units[edge.level]:
                    agrees &= cache.cached_edge(edge.key) == (units[edge.level],)
            if not agrees:
                self._judge_one_by_one(cache, nodes, edges, totals)
                return
            self.tally[self.agreed] += 2 * len(nodes) + len(edges) + 1
        self.judge_at_rest(nodes, edges)
        edge_count, cover, matching, cost, saturated = totals
        self.rules.hear[self.totals](self, None, edge_count, cover, matching, cost, saturated)

    def _judge_one_by_one(
        self,
        cache: Cache,
        nodes: Collection[MirrorNode],
        edges: Collection[MirrorEdge],
        totals: tuple[int, ...],
    ) -> None:
        """Each disagreement is reported beside whatever else fails at its node or edge."""
        for node in nodes:
            self.judge_at_rest([node], [])
            output = node.level, node.in_cover
            self.compare(Output, output, cache.cached_output(node.label), node.label)
        self.compare_nodes(nodes)
        for edge in edges:
            self.judge_at_rest([], [edge])
            weight = self.mirror.units[edge.level]
            self.compare(EdgeOutput, (weight,), cache.cached_edge(edge.key), edge.ends[0].label)
        self.judge(self.totals, Totals(*totals))
        self.compare(Totals, totals, cache.cached_totals())

    def audit(self) -> None:
        mirror = self.mirror
        mirror.recount()
        for node in mirror.nodes.values():
            node.in_cover = self.in_cover(node)
        cover = [node.capacity for node in mirror.nodes.values() if node.in_cover]
        totals = Totals(
            len(mirror.edges), len(cover), mirror.matching, sum(cover), mirror.at_level_zero
        )
        tables = self._tables if len(mirror.edges) > _MOST_EDGES_ASKED_FOR else _NO_TABLES
        self._judge_rest(mirror.nodes.values(), mirror.edges.values(), totals, tables)
