"""The part of bhn's monitor that judges nodes and edges, and the state between updates."""

from collections.abc import Iterable
from typing import Any

from dyncover_spec.bhn import views
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.partition import is_in_cover, is_tight
from dyncover_spec.common.views import Totals
from dyncover_spec.events import Label
from dyncover_spec.monitor.base import Check, EdgeOutput, Monitor, Output
from dyncover_spec.monitor.bhn.mirror import Mirror, MirrorEdge, MirrorNode, NodeFields


class RestMonitor(Monitor[Constants]):
    agreement = views.CACHES

    def start(self) -> None:
        self.mirror = Mirror(self.c, self.parameters.units)
        self._work = (0, 0, 0)
        self._stepwise = self.check is Check.STEP
        self._judges_rest = self.check is not Check.FINAL
        self._endpoints: tuple[MirrorNode, ...] = ()
        self._rounds = self._fixes = self._probes = self._cover = 0
        self._tried = self._rematched = 0
        self._filled: set[MirrorNode] = set()  # those that have matched a spare copy
        self._touched: dict[MirrorNode, None] = {}
        self._touched_edges: dict[MirrorEdge, None] = {}

    @property
    def work(self) -> views.Work:
        """Of the latest update."""
        return views.Work(*self._work)

    def _touch(self, edge: MirrorEdge) -> None:
        self._touched_edges[edge] = self._touched[edge.a] = self._touched[edge.b] = None

    def _judge_node(self, node: MirrorNode, view: NodeFields) -> None:
        node.judged, label = view, node.label
        self.rules.hear[views.NODE_STEP](self, label, *view)
        if self.cache:
            if (cached := self.cache.cached_node(label)) == view:
                self.tally[self.agreed] += 1
            else:
                self.compare(views.Node, view, cached, label)

    def _judge_edge(self, edge: MirrorEdge) -> None:
        hear, units, a, b = self.rules.hear, self.mirror.units, edge.a, edge.b
        level, other_level = a.level, b.level
        shadow, other_shadow = level + edge.a_mark, other_level + edge.b_mark
        hear[views.EDGE_STEP](self, a.label, level, shadow, other_level, other_shadow)
        hear[views.EDGE_STEP](self, b.label, other_level, other_shadow, level, shadow)
        weight = units[shadow if shadow > other_shadow else other_shadow]
        ideal = units[level if level > other_level else other_level]
        hear[views.EDGE_WEIGHT](self, a.label, weight, ideal)

    def covers(self, label: Label) -> bool:
        return label in self.mirror.nodes and self.mirror.nodes[label].in_cover

    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        nodes = {node.label: views.Node(*self.mirror.view(node)) for node in self._touched}
        edges: dict[tuple[Label, ...], Any] = {
            (edge.a.label, edge.b.label): views.Edge(*edge.seen_from(edge.a))
            for edge in self._touched_edges
        }
        return nodes, edges

    def finish_update(self) -> None:
        mirror, lowest, room = self.mirror, self.c.K, self.c.one - self.c.gap
        self._work = (self._rounds, self._fixes, self._probes)
        looks: dict[MirrorNode, int] = {}
        for node in self._touched:
            has_spare = node.level == lowest and node.weight + node.residual <= room
            if not node.had_spare and (has_spare or node in self._filled):
                looks[node] = len(node.edges.get(lowest, ())) + len(node.edges.get(lowest + 1, ()))
            node.had_spare = has_spare
            load: Any = node  # which has the fields of a Load
            secure = node.level > lowest or is_tight(self.c, load)
            if node.was_secure and not secure:
                self._touched_edges |= node.edges_up_to(lowest + 1)
            node.was_secure = secure
            if (in_cover := is_in_cover(self.c, load)) != node.in_cover:
                self._cover += in_cover - node.in_cover
                node.in_cover = in_cover
        if self._judges_rest:
            self._judge_time(looks)
            for node in self._touched:
                view = node.view or mirror.view(node)
                self._judge_node_at_rest(node, view, node.weight, node.residual, node.in_cover)
            self._judge_edges_at_rest(self._touched_edges, self._cover, mirror.matching)
        for node in self._endpoints:
            if not node.edges and node.level == lowest:
                del mirror.nodes[node.label]

    def _judge_time(self, looks: dict[MirrorNode, int]) -> None:
        hear, (rounds, fixes, probes) = self.rules.hear, self._work
        work = rounds + fixes + probes
        turns = work + self._rematched + len(looks)
        steps = 1 + turns + self._tried
        for node, edges in looks.items():
            hear[views.LOOK](self, node.label, edges)
            steps += edges
        hear[views.WORK](self, None, rounds, fixes, probes)
        hear[views.CLOCKS.clock](self, None, 1, turns, work, steps)
        self.judge_count(views.CLOCKS, (work, steps, 0))

    def _judge_node_at_rest(
        self, node: MirrorNode, view: NodeFields, weight: int, residual: int, in_cover: bool
    ) -> None:
        hear, label = self.rules.hear, node.label
        self._judge_node(node, view)  # even if judged, so that the stored values are compared
        hear[views.NODE_AT_REST](self, label, *view)
        hear[views.LOAD](self, label, node.level, weight, residual)
        if self.cache:
            if (cached := self.cache.cached_output(label)) == (node.level, in_cover):
                self.tally[self.agreed] += 1
            else:
                self.compare(Output, (node.level, in_cover), cached, label)

    def _judge_edges_at_rest(self, edges: Iterable[MirrorEdge], cover: int, matching: int) -> None:
        """And the totals."""
        cache, hear, units = self.cache, self.rules.hear, self.mirror.units
        for edge in edges:
            a, b, residual = edge.a, edge.b, edge.residual
            a_load, b_load = (a.level, a.weight, a.residual), (b.level, b.weight, b.residual)
            hear[views.LOADED_EDGE](self, a.label, a_load, b_load, residual)
            if not self._stepwise:
                self._judge_edge(edge)
            if cache:
                if (cached := cache.cached_edge(edge.key)) == (units[edge.level] + residual,):
                    self.tally[self.agreed] += 1
                else:
                    self.compare(EdgeOutput, (units[edge.level] + residual,), cached, a.label)
        size, cost = len(self.mirror.edges), cover * self.c.one
        hear[views.TOTALS](self, None, size, cover, matching, cost, 0)
        if cache:
            self.compare(Totals, (size, cover, matching, cost, 0), cache.cached_totals())

    def audit(self) -> None:
        c, mirror = self.c, self.mirror
        if self._stepwise:
            for edge in mirror.edges.values():
                self._judge_edge(edge)
        cover = twice_matching = 0
        for node, view, weight, residual in mirror.recounted():
            in_cover = is_in_cover(c, views.Load(node.level, weight, residual))
            self._judge_node_at_rest(node, view, weight, residual, in_cover)
            cover += in_cover
            twice_matching += weight + residual + node.counted * c.heaviest
        self._judge_edges_at_rest(mirror.edges.values(), cover, twice_matching // 2)
