"""The monitor of bmatching: the fractional matching, and the three sets rounded from it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from dyncover_spec.bmatching import certain, views
from dyncover_spec.bmatching.parameters import Constants, is_big
from dyncover_spec.events import AnswerSet, EdgeDeleted, EdgeRounded, Label, edge_key
from dyncover_spec.levels.parameters import floor_of
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.levels.bhi import capacitated_node
from dyncover_spec.monitor.levels.mirror import Edges, MirrorEdge, MirrorNode
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor, fullest

_NOWHERE = (False, False, False)
CANDIDATES = ("H_B", "M_S", "E*")


@dataclass(slots=True, eq=False)
class RoundedNode(MirrorNode):
    whole_capacity: int = 0
    in_h_b: int = 0
    in_h_s: int = 0
    in_m_s: int = 0
    degrees: tuple[int, bool, int, int, int] | None = None  # a views.Degrees, as of the last update
    tight_weight: int = 0  # its weight then, if it was in T


class BMatchingMonitor(StepwiseMonitor[Constants]):
    grammar = "bmatching.section-4"
    moments = views.AT

    def start(self) -> None:
        super().start()
        self._sets: dict[MirrorEdge, tuple[bool, bool, bool]] = {}  # H_B, H_S, M_S
        self._usual_floor = floor_of(self.c, self.c.usual_capacity)
        self._small_capacity = self._small_in_h_s = 0  # the largest so far
        self._converted = 0  # edges of the nodes that the update turned big or small
        self._h_b = self._m_s = self._overfull = self._tight_weight = 0
        self._answer = "M_S"

    def new_node(self, label: Label) -> MirrorNode:
        parameters = self.parameters
        node = capacitated_node(RoundedNode, parameters, self._usual_floor, label)
        node.whole_capacity = int(parameters.costs.get(label, parameters.settings["capacity"]))
        return node

    def judge_edges_at_rest(self, edges: Iterable[MirrorEdge]) -> None:
        hear = self.rules.hear[self.edge_at_rest]
        last, last_level, passed = None, 0, None
        for edge in edges:
            end = fullest(edge.ends)
            if end is last and edge.level == last_level and passed:
                self.tally[passed] += 1
            else:
                last, last_level = end, edge.level
                passed = hear(self, edge.ends[0].label, last_level, self.fields(end))

    def may_expose_edges(self, node: MirrorNode) -> bool:
        """It is by leaving T that a node does."""
        return False

    def _set(self, edge: MirrorEdge, sets: tuple[bool, bool, bool]) -> None:
        old = self._sets.pop(edge, _NOWHERE)
        if sets != _NOWHERE:
            self._sets[edge] = sets
        h_b, h_s, m_s = sets[0] - old[0], sets[1] - old[1], sets[2] - old[2]
        self._h_b += h_b
        self._m_s += m_s
        ends: Any = edge.ends
        for end in ends:
            end.in_h_b += h_b
            end.in_h_s += h_s
            end.in_m_s += m_s
            self.mirror.touched[end] = None

    def deleted(self, event: EdgeDeleted) -> None:
        self._set(self.delete(event), _NOWHERE)

    def rounded(self, event: EdgeRounded) -> None:
        edge = self.mirror.edges.get(edge_key(self.mirror.edges, (event.node, event.neighbour)))
        if edge is None:
            raise IllegalStepError("there is no such edge")
        self._set(edge, (event.in_h_b, event.in_h_s, event.in_m_s))
        self.mirror.touched_edges[edge] = None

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
        edges, self._converted = self.mirror.touched_edges.copy(), 0
        for node in self.mirror.touched:
            self._note_degrees(node, edges)
            self._note_tightness(node)
        if self.judges_rest:
            self._judge_rounding(self.mirror.touched, edges)
        super().finish_update()
        if self.judges_rest:
            mirror = self.mirror
            saturated = mirror.at_level_zero * self.c.one
            self.rules.hear[views.SHARES](
                self, None, saturated, self._tight_weight, mirror.matching
            )

    def _note_degrees(self, node: Any, due: Edges) -> None:
        """Its edges become `due` for judging if the change bears on them."""
        capacity, old = node.whole_capacity, node.degrees
        big = self.rules.compiled[is_big](node.degree, capacity)
        new = capacity, big, node.in_h_b, node.in_m_s, 0 if node.level else node.own
        if new != old:
            node.degrees = new
            self._overfull += node.in_h_b > capacity
            if old:
                _, was_big, in_h_b, in_m_s, _ = old
                self._overfull -= in_h_b > capacity
                if was_big != big or in_m_s == capacity != node.in_m_s:
                    due |= node.edges
                    self._converted += (was_big != big) * node.degree
        if not big:
            if capacity > self._small_capacity:
                self._small_capacity = capacity
            if node.in_h_s > self._small_in_h_s:
                self._small_in_h_s = node.in_h_s

    def _note_tightness(self, node: Any) -> None:
        weight = (
            node.weight
            if self.rules.compiled[certain.is_nearly_tight](node.weight, node.capacity)
            else 0
        )
        if weight != node.tight_weight:
            if not weight:
                self.mirror.touched_edges |= node.edges
            self._tight_weight += weight - node.tight_weight
            node.tight_weight = weight

    def judge_time(self, work: int, steps: int) -> int | None:
        if (by_chance := super().judge_time(work, steps)) is not None:
            sizes = (self._small_capacity, self._small_in_h_s)
            self.judge(views.UPKEEP, views.Upkeep(by_chance, 1 + work + self._converted, *sizes))
        return by_chance

    def _judge_rounding(self, nodes: Iterable[Any], edges: Iterable[Any]) -> None:
        hear, units, sets = self.rules.hear, self.mirror.units, self._sets
        for node in nodes:
            capacity, big, in_h_b, in_m_s, in_e_star = node.degrees
            hear[views.DEGREES](self, node.label, capacity, big, in_h_b, in_m_s, in_e_star)
        for edge in edges:
            (u, v), (h_b, h_s, m_s) = edge.ends, sets.get(edge, _NOWHERE)
            hear[views.ROUNDED](
                self, u.label, units[edge.level], u.degrees, v.degrees, h_b, h_s, m_s
            )
        sizes, is_h_b = self._sizes(), self._answer == "H_B"
        hear[views.ANSWER](self, None, *sizes, self._overfull, is_h_b, self.answer_size)

    def audit(self) -> None:
        super().audit()
        self._judge_rounding(self.mirror.nodes.values(), self.mirror.edges.values())

    handlers: ClassVar[Mapping[type, Any]] = {
        **StepwiseMonitor.handlers,
        EdgeDeleted: deleted,
        EdgeRounded: rounded,
        AnswerSet: answer_set,
    }
