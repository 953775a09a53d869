"""The part of bhn's monitor that judges nodes and edges, and the state between updates."""

from collections.abc import Iterable
from typing import Any

from dyncover_spec.bhn import views
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.partition import is_in_cover, is_tight
from dyncover_spec.common.views import Totals
from dyncover_spec.events import Label
from dyncover_spec.monitor.base import Check, EdgeOutput, Monitor, Output
from dyncover_spec.monitor.bhn.mirror import Mirror, MirrorEdge, MirrorNode

Rested = tuple[MirrorNode, views.Node, views.Load, bool]  # and whether it is in the cover

_made = tuple.__new__  # in half the time of a NamedTuple's own constructor


class RestMonitor(Monitor[Constants]):
    agreement = views.CACHES

    def start(self) -> None:
        self.mirror = Mirror(self.c, self.parameters.units)
        self._work = (0, 0, 0)
        self._stepwise = self.check is Check.STEP
        self._is_judged_at_rest = self.check is not Check.FINAL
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

    def _judge_node(self, node: MirrorNode, view: views.Node) -> None:
        if view is node.judged:
            return
        node.judged = view
        self.judge(views.NODE_STEP, view, node.label)
        if self.cache:
            self.compare(views.Node, view, self.cache.cached_node(node.label), node.label)

    def _judge_edge(self, edge: MirrorEdge) -> None:
        hear, units, a, b = self.rules.hear, self.mirror.units, edge.a, edge.b
        level, shadow, other_level, other_shadow = edge.seen_from(a)
        hear[views.EDGE_STEP](self, a.label, level, shadow, other_level, other_shadow)
        hear[views.EDGE_STEP](self, b.label, other_level, other_shadow, level, shadow)
        weight = units[shadow if shadow > other_shadow else other_shadow]
        ideal = units[level if level > other_level else other_level]
        hear[views.EDGE_WEIGHT](self, a.label, weight, ideal)

    def covers(self, label: Label) -> bool:
        return label in self.mirror.nodes and self.mirror.nodes[label].in_cover

    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        nodes = {node.label: self.mirror.view(node) for node in self._touched}
        edges: dict[tuple[Label, ...], Any] = {
            (edge.a.label, edge.b.label): views.Edge(*edge.seen_from(edge.a))
            for edge in self._touched_edges
        }
        return nodes, edges

    def finish_update(self) -> None:
        c, mirror, edges = self.c, self.mirror, self._touched_edges
        self._work = (self._rounds, self._fixes, self._probes)
        looks: dict[MirrorNode, int] = {}
        nodes: list[Rested] = []
        for node in self._touched:
            level, weight, residual = node.level, node.true_weight, node.residual
            load = _made(views.Load, (level, weight, residual))
            has_spare = level == c.K and weight + residual + c.gap <= c.one
            if not node.had_spare and (has_spare or node in self._filled):
                looks[node] = len(node.edges.get(c.K, ())) + len(node.edges.get(c.K + 1, ()))
            node.had_spare = has_spare
            in_cover, secure = is_in_cover(c, load), level > c.K or is_tight(c, load)
            if node.was_secure and not secure:
                edges.update(dict.fromkeys(node.edges_up_to(c.K + 1)))
            self._cover += in_cover - node.in_cover
            node.in_cover, node.was_secure = in_cover, secure
            nodes.append((node, node.view or mirror.view(node), load, in_cover))
        if self._is_judged_at_rest:
            self._judge_time(looks)
            self._judge_rest(nodes, edges, self._cover, mirror.matching)
        for node in self._endpoints:
            if not node.edges and node.level == c.K:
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

    def _judge_rest(
        self, nodes: Iterable[Rested], edges: Iterable[MirrorEdge], cover: int, matching: int
    ) -> None:
        cache, hear = self.cache, self.rules.hear
        for node, view, load, in_cover in nodes:
            label = node.label
            node.judged = None  # so that the implementation's values are compared afresh
            self._judge_node(node, view)
            self.judge(views.NODE_AT_REST, view, label)
            self.judge(views.LOAD, load, label)
            if cache:
                self.compare(Output, (node.level, in_cover), cache.cached_output(label), label)
        for edge in edges:
            a, b = edge.a, edge.b
            a_load = (a.level, a.true_weight, a.residual)
            b_load = (b.level, b.true_weight, b.residual)
            hear[views.LOADED_EDGE](self, a.label, a_load, b_load, edge.residual)
            if not self._stepwise:
                self._judge_edge(edge)
            if cache:
                weight = self.mirror.units[edge.level] + edge.residual
                self.compare(EdgeOutput, (weight,), cache.cached_edge((a.label, b.label)), a.label)
        size, cost = len(self.mirror.edges), cover * self.c.one
        hear[views.TOTALS](self, None, size, cover, matching, cost, 0)
        if cache:
            self.compare(Totals, (size, cover, matching, cost, 0), cache.cached_totals())

    def audit(self) -> None:
        c, mirror = self.c, self.mirror
        nodes: list[Rested] = []
        cover = twice_matching = 0
        for node, view, residual in mirror.recounted():
            load = _made(views.Load, (node.level, view.weight + view.pending, residual))
            in_cover = is_in_cover(c, load)
            nodes.append((node, view, load, in_cover))
            cover += in_cover
            twice_matching += load.weight + residual + node.counted * c.heaviest
        if self._stepwise:
            for edge in mirror.edges.values():
                self._judge_edge(edge)
        self._judge_rest(nodes, mirror.edges.values(), cover, twice_matching // 2)
