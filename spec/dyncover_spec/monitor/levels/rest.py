"""The part of a monitor that follows edges and levels, and judges the state between updates."""

from abc import abstractmethod
from collections.abc import Collection, Iterable
from operator import add
from typing import Any, NamedTuple

from dyncover_spec.common.exact import Weight
from dyncover_spec.common.parameters import C
from dyncover_spec.common.views import Totals
from dyncover_spec.cost.clock import Clock, Clocks, Count
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label
from dyncover_spec.monitor.base import Check, EdgeOutput, IllegalStepError, Monitor, Output
from dyncover_spec.monitor.levels.mirror import Mirror, MirrorEdge, MirrorNode, Sharing
from dyncover_spec.statements import Moment


class Cached(NamedTuple):
    level: int
    weight: Weight


class EdgeLevel(NamedTuple):
    level: int


class LevelMonitor(Monitor[C]):
    node_at_rest: Moment[Any]
    edge_at_rest: Moment[Any]
    totals: Moment[Totals]
    clocks: Clocks

    def start(self) -> None:
        self.mirror = Mirror(self.parameters.units)
        self.stepwise = self.check is Check.STEP
        self.touched: dict[MirrorNode, None] = {}
        self.touched_edges: dict[MirrorEdge, None] = {}
        self.uncompared: list[MirrorNode] = []
        self._cover = self._cost = 0
        self.rank = self.parameters.edge_sizes[-1]
        self.clock = Clock(0, 0, 0, 0)  # as of the last update
        self._work = self._tried = self._turns = 0  # since then
        self.spent = (0, 0)  # steps of the latest move, on edges and on levels
        self._endpoints: tuple[MirrorNode, ...] = ()

    @abstractmethod
    def view(self, node: MirrorNode) -> Any: ...

    @abstractmethod
    def edge_view(self, edge: MirrorEdge) -> Any: ...

    def new_node(self, label: Label) -> MirrorNode:
        return MirrorNode(label, capacity=self.c.one)

    def in_cover(self, node: MirrorNode) -> bool:
        return node.level > 0

    def covers(self, label: Label) -> bool:
        return label in self.mirror.nodes and self.mirror.nodes[label].in_cover

    def may_expose_edges(self, node: MirrorNode) -> bool:
        """Whether a statement about the node's edges could fail without the edges having moved."""
        return False

    def forget(self, node: MirrorNode) -> None:
        """The node has no edge left, and is as good as new."""

    def insert(self, event: EdgeInserted) -> MirrorEdge:
        self.require_edge_size(event.nodes)
        edge = self.mirror.insert(event.nodes, event.name, self.new_node)
        if len(self.mirror.nodes) > self.c.n:
            raise IllegalStepError(f"there are more than n = {self.c.n} nodes")
        self.touched, self.touched_edges = dict.fromkeys(edge.ends), {edge: None}
        self._endpoints = ()
        return edge

    def delete(self, event: EdgeDeleted) -> MirrorEdge:
        edge = self.mirror.delete(event.nodes, event.name)
        self.touched, self.touched_edges = dict.fromkeys(edge.ends), {}
        self._endpoints = edge.ends
        return edge

    def move(self, node: MirrorNode, level: int) -> tuple[list[MirrorEdge], Sharing]:
        """Moves the node in the mirror, and counts what that costs."""
        start = node.level
        visited = sum([len(x) for k, x in node.edges.items() if k < level or k == start])
        moved, others = self.mirror.set_level(node, level)
        self.touched_edges |= dict.fromkeys(moved)
        self.spent = (self.rank * visited, abs(level - start))
        self._work += visited
        self._tried += abs(level - start)
        self._turns += 1
        return moved, others

    def judge_time(self, derived: Count) -> int | None:
        self.judge(self.clocks.clock, self.clock)
        return self.judge_count(self.clocks, derived)

    def compare_caches(self) -> None:
        self._compare_nodes(self.uncompared)
        self.uncompared = []

    def _compare_nodes(self, nodes: Iterable[MirrorNode]) -> None:
        if cache := self.cache:
            for node in nodes:
                label = node.label
                self.compare(Cached, (node.level, node.weight), cache.cached_node(label), label)

    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        nodes = {node.label: self.view(node) for node in self.touched}
        return nodes, {edge.labels: EdgeLevel(edge.level) for edge in self.touched_edges}

    def finish_update(self) -> None:
        for node in self.touched:
            if self.may_expose_edges(node):
                self.touched_edges.update(dict.fromkeys(node.incident()))
            joins = (bool(node.edges) and self.in_cover(node)) - node.in_cover
            if joins:
                node.in_cover = joins > 0
                self._cover += joins
                self._cost += joins * node.capacity
        if self.check is not Check.FINAL:
            mirror = self.mirror
            totals = Totals(
                len(mirror.edges), self._cover, mirror.matching, self._cost, mirror.at_level_zero
            )
            self._judge_rest(self.touched, self.touched_edges, totals)
            steps = self.rank * (1 + self._work) + self._tried
            self.clock = Clock(*map(add, self.clock, (1, self._turns, self._work, steps)))
            self.judge_time(Count(self._work, steps))
        self._work = self._tried = self._turns = 0
        self.uncompared = []
        for node in self._endpoints:
            if not node.edges:
                del self.mirror.nodes[node.label]
                self.forget(node)

    def _judge_rest(
        self, nodes: Collection[MirrorNode], edges: Iterable[MirrorEdge], totals: Totals
    ) -> None:
        cache, units = self.cache, self.mirror.units
        for node in nodes:
            label = node.label
            self.judge(self.node_at_rest, self.view(node), label)
            if cache:
                self.compare(Output, (node.level, node.in_cover), cache.cached_output(label), label)
        self._compare_nodes(nodes)
        for edge in edges:
            label = edge.ends[0].label
            self.judge(self.edge_at_rest, self.edge_view(edge), label)
            if cache:
                self.compare(EdgeOutput, (units[edge.level],), cache.cached_edge(edge.key), label)
        self.judge(self.totals, totals)
        if cache:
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
        self._judge_rest(mirror.nodes.values(), mirror.edges.values(), totals)
