"""The part of bhn's monitor that judges nodes and edges, and the state between updates."""

from collections.abc import Iterable
from typing import Any

from dyncover_spec.bhn import views
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.partition import is_in_cover, is_tight
from dyncover_spec.common.views import Totals
from dyncover_spec.cost.clock import Clock, Count
from dyncover_spec.events import Label
from dyncover_spec.monitor.base import Check, EdgeOutput, Monitor, Output
from dyncover_spec.monitor.bhn.mirror import Mirror, MirrorEdge, MirrorNode


class RestMonitor(Monitor[Constants]):
    agreement = views.CACHES

    def start(self) -> None:
        self.mirror = Mirror(self.c, self.parameters.units)
        self.work = views.Work(0, 0, 0)  # of the latest update
        self._stepwise = self.check is Check.STEP
        self._endpoints: tuple[MirrorNode, ...] = ()
        self._rounds = self._fixes = self._probes = self._cover = 0
        self._tried = self._rematched = 0
        self._filled: set[MirrorNode] = set()  # those that have matched a spare copy
        self._touched: dict[MirrorNode, None] = {}
        self._touched_edges: dict[MirrorEdge, None] = {}

    def _touch(self, edge: MirrorEdge) -> None:
        self._touched_edges[edge] = None
        self._touched[edge.ends[0]] = self._touched[edge.ends[1]] = None

    def _judge_node(self, node: MirrorNode, view: views.Node) -> None:
        if view is node.judged:
            return
        node.judged = view
        self.judge(views.NODE_STEP, view, node.label)
        if self.cache:
            self.compare(views.Node, view, self.cache.cached_node(node.label), node.label)

    def _judge_edge(self, edge: MirrorEdge) -> None:
        units, (a, b) = self.mirror.units, edge.ends
        view = edge.seen_from(a)
        self.judge(views.EDGE_STEP, view, a.label)
        self.judge(views.EDGE_STEP, view.flipped, b.label)
        weights = views.EdgeWeight(units[view.height], units[max(a.level, b.level)])
        self.judge(views.EDGE_WEIGHT, weights, a.label)

    def covers(self, label: Label) -> bool:
        return label in self.mirror.nodes and self.mirror.nodes[label].in_cover

    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        nodes = {node.label: self.mirror.view(node) for node in self._touched}
        edges: dict[tuple[Label, ...], Any] = {
            (edge.ends[0].label, edge.ends[1].label): edge.seen_from(edge.ends[0])
            for edge in self._touched_edges
        }
        return nodes, edges

    def finish_update(self) -> None:
        c, edges = self.c, self._touched_edges
        self.work = views.Work(self._rounds, self._fixes, self._probes)
        looks: dict[MirrorNode, int] = {}
        for node in self._touched:
            load = node.load
            has_spare = node.level == c.K and load.weight + load.residual + c.gap <= c.one
            if not node.had_spare and (has_spare or node in self._filled):
                looks[node] = len(node.edges.get(c.K, ())) + len(node.edges.get(c.K + 1, ()))
            node.had_spare = has_spare
            in_cover, secure = is_in_cover(c, load), node.level > c.K or is_tight(c, load)
            if node.was_secure and not secure:
                edges.update(dict.fromkeys(node.edges_up_to(c.K + 1)))
            self._cover += in_cover - node.in_cover
            node.in_cover, node.was_secure = in_cover, secure
        if self.check is not Check.FINAL:
            self._judge_time(looks)
            self._judge_rest(
                ((node, self.mirror.view(node), node.load) for node in self._touched),
                edges,
                Totals(
                    len(self.mirror.edges), self._cover, self.mirror.matching, self._cover * c.one
                ),
            )
        for node in self._endpoints:
            if not node.edges and node.level == c.K:
                del self.mirror.nodes[node.label]

    def _judge_time(self, looks: dict[MirrorNode, int]) -> None:
        for node, edges in looks.items():
            self.judge(views.LOOK, views.Look(edges), node.label)
        work = sum(self.work)
        turns = work + self._rematched + len(looks)
        steps = 1 + turns + self._tried + sum(looks.values())
        self.judge(views.WORK, self.work)
        self.judge(views.CLOCKS.clock, Clock(1, turns, work, steps))
        self.judge_count(views.CLOCKS, Count(work, steps))

    def _judge_rest(
        self,
        nodes: Iterable[tuple[MirrorNode, views.Node, views.Load]],
        edges: Iterable[MirrorEdge],
        totals: Totals,
    ) -> None:
        cache = self.cache
        for node, view, load in nodes:
            node.judged = None  # so that the implementation's values are compared afresh
            self._judge_node(node, view)
            self.judge(views.NODE_AT_REST, view, node.label)
            self.judge(views.LOAD, load, node.label)
            if cache:
                output = (node.level, is_in_cover(self.c, load))
                self.compare(Output, output, cache.cached_output(node.label), node.label)
        for edge in edges:
            labels = (edge.ends[0].label, edge.ends[1].label)
            self.judge(views.LOADED_EDGE, edge.loaded, labels[0])
            if not self._stepwise:
                self._judge_edge(edge)
            if cache:
                weight = self.mirror.units[edge.level] + edge.residual
                self.compare(EdgeOutput, (weight,), cache.cached_edge(labels), labels[0])
        self.judge(views.TOTALS, totals)
        if cache:
            self.compare(Totals, totals, cache.cached_totals())

    def audit(self) -> None:
        mirror, nodes = self.mirror, []
        for node in mirror.nodes.values():
            view = mirror.recounted_view(node)
            residual = sum(edge.residual for edges in node.edges.values() for edge in edges)
            nodes.append((node, view, views.Load(node.level, view.weight + view.pending, residual)))
        cover = sum(is_in_cover(self.c, load) for _, _, load in nodes)
        unbuilt = sum(node.counted for node, _, _ in nodes) * self.c.heaviest
        matching = (sum(load.weight + load.residual for _, _, load in nodes) + unbuilt) // 2
        if self._stepwise:
            for edge in mirror.edges.values():
                self._judge_edge(edge)
        self._judge_rest(
            nodes,
            mirror.edges.values(),
            Totals(len(mirror.edges), cover, matching, cover * self.c.one),
        )
