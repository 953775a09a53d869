"""The monitor of bmatching: the fractional matching, and the three sets rounded from it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from dyncover_spec.bmatching import certain, views
from dyncover_spec.bmatching.parameters import Constants, is_big
from dyncover_spec.cost.clock import Count
from dyncover_spec.events import AnswerSet, EdgeDeleted, EdgeRounded, Label, edge_key
from dyncover_spec.levels.stepwise import Edge
from dyncover_spec.monitor.base import Check, IllegalStepError
from dyncover_spec.monitor.levels.bhi import capacitated_node
from dyncover_spec.monitor.levels.mirror import MirrorEdge, MirrorNode
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor, fullest

_NOWHERE = (False, False, False)
CANDIDATES = ("H_B", "M_S", "E*")


class BMatchingMonitor(StepwiseMonitor[Constants]):
    grammar = "bmatching.section-4"
    moments = views.AT

    def start(self) -> None:
        super().start()
        self._sets: dict[MirrorEdge, tuple[bool, bool, bool]] = {}  # H_B, H_S, M_S
        self._in_h_b, self._in_m_s = Counter[MirrorNode](), Counter[MirrorNode]()
        self._in_h_s = Counter[MirrorNode]()
        self._small_capacity = self._small_in_h_s = 0  # the largest so far
        self._converted = 0  # edges of the nodes that the update turned big or small
        self._degrees: dict[MirrorNode, views.Degrees] = {}  # as of the last update
        self._tight: dict[MirrorNode, int] = {}  # the nodes of T, with their weights then
        self._h_b = self._m_s = self._overfull = self._tight_weight = 0
        self._answer = "M_S"

    def new_node(self, label: Label) -> MirrorNode:
        return capacitated_node(self.parameters, label)

    def _is_tight(self, node: MirrorNode) -> bool:
        return certain.is_nearly_tight(self.c, node.weight, node.capacity)

    def edge_view(self, edge: MirrorEdge) -> Edge:
        return Edge(edge.level, self.view(fullest(edge.ends)))

    def may_expose_edges(self, node: MirrorNode) -> bool:
        return node in self._tight and not self._is_tight(node)

    def forget(self, node: MirrorNode) -> None:
        for table in (self._degrees, self._in_h_b, self._in_h_s, self._in_m_s):
            table.pop(node, None)

    def _set(self, edge: MirrorEdge, sets: tuple[bool, bool, bool]) -> None:
        old = self._sets.pop(edge, _NOWHERE)
        if any(sets):
            self._sets[edge] = sets
        self._h_b += sets[0] - old[0]
        self._m_s += sets[2] - old[2]
        for end in edge.ends:
            self._in_h_b[end] += sets[0] - old[0]
            self._in_h_s[end] += sets[1] - old[1]
            self._in_m_s[end] += sets[2] - old[2]
            self.touched[end] = None

    def deleted(self, event: EdgeDeleted) -> None:
        self._set(self.delete(event), _NOWHERE)

    def rounded(self, event: EdgeRounded) -> None:
        edge = self.mirror.edges.get(edge_key(self.mirror.edges, (event.node, event.neighbour)))
        if edge is None:
            raise IllegalStepError("there is no such edge")
        self._set(edge, (event.in_h_b, event.in_h_s, event.in_m_s))
        self.touched_edges[edge] = None

    def answer_set(self, event: AnswerSet) -> None:
        if event.candidate not in CANDIDATES:
            raise IllegalStepError(f"the candidates are {', '.join(CANDIDATES)}")
        self._answer = event.candidate

    @property
    def answer_size(self) -> int:
        return self._sizes()[CANDIDATES.index(self._answer)]

    def _sizes(self) -> tuple[int, int, int]:
        return self._h_b, self._m_s, self.mirror.at_level_zero

    def finish_update(self) -> None:
        edges, self._converted = dict(self.touched_edges), 0
        for node in self.touched:
            capacity = int(
                self.parameters.costs.get(node.label, self.parameters.settings["capacity"])
            )
            big = is_big(self.c, sum(map(len, node.edges.values())), capacity)
            counts = (self._in_h_b[node], self._in_m_s[node], len(node.edges.get(0, ())))
            old, new = self._degrees.get(node), views.Degrees(capacity, big, *counts)
            if old and (old.big != big or old.in_m_s == capacity != new.in_m_s):
                edges.update(dict.fromkeys(node.incident()))
                self._converted += (old.big != big) * sum(map(len, node.edges.values()))
            self._overfull += (new.in_h_b > capacity) - bool(old and old.in_h_b > capacity)
            self._degrees[node] = new
            if not big:
                self._small_capacity = max(self._small_capacity, capacity)
                self._small_in_h_s = max(self._small_in_h_s, self._in_h_s[node])
        if self.check is not Check.FINAL:
            self._judge_rounding(self.touched, edges)
        super().finish_update()
        for node in self.touched:
            self._tight_weight -= self._tight.pop(node, 0)
            if self._is_tight(node):
                self._tight[node] = node.weight
                self._tight_weight += node.weight
        if self.check is not Check.FINAL:
            saturated = self.mirror.at_level_zero * self.c.one
            self.judge(
                views.SHARES, views.Shares(saturated, self._tight_weight, self.mirror.matching)
            )

    def judge_time(self, derived: Count) -> int | None:
        if (cached := super().judge_time(derived)) is not None:
            redrawn = 1 + derived.work + self._converted
            sizes = (self._small_capacity, self._small_in_h_s)
            self.judge(views.UPKEEP, views.Upkeep(cached, redrawn, *sizes))
        return cached

    def _judge_rounding(self, nodes: Iterable[MirrorNode], edges: Iterable[MirrorEdge]) -> None:
        for node in nodes:
            self.judge(views.DEGREES, self._degrees[node], node.label)
        for edge in edges:
            (u, v), sets = edge.ends, self._sets.get(edge, _NOWHERE)
            view = views.RoundedEdge(
                self.mirror.units[edge.level], self._degrees[u], self._degrees[v], *sets
            )
            self.judge(views.ROUNDED, view, u.label)
        is_h_b = self._answer == "H_B"
        self.judge(
            views.ANSWER, views.Answer(*self._sizes(), self._overfull, is_h_b, self.answer_size)
        )

    def audit(self) -> None:
        super().audit()
        self._judge_rounding(self.mirror.nodes.values(), self.mirror.edges.values())

    handlers: ClassVar[Mapping[type, Any]] = {
        **StepwiseMonitor.handlers,
        EdgeDeleted: deleted,
        EdgeRounded: rounded,
        AnswerSet: answer_set,
    }
