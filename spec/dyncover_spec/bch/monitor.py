"""Turns the events of a bch run into views, and has each judged."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple

from dyncover_spec.bch import views
from dyncover_spec.bch.invariants import is_up_dirty
from dyncover_spec.bch.mirror import Mirror, MirrorEdge, MirrorNode, Profile
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Entered, Label, Left, LevelSet, Routine
from dyncover_spec.monitor import Check, EdgeOutput, IllegalStepError, Monitor, Output, Totals


@dataclass(slots=True)
class History:
    """Section 4's tallies for one node's current epoch and phase."""

    epochs: int = 1
    charges: int = 0
    reasons_to_rise: int = 0  # Δ^T + Δ^down over the phase
    reasons_to_fall: int = 0  # Δ^T + Δ^up over the epoch


class Frame(NamedTuple):
    routine: Routine
    node: MirrorNode
    before: views.Node
    profile: Profile


class BchMonitor(Monitor[Constants]):
    grammar = "bch.figure-1"
    agreement = views.CACHES

    def start(self) -> None:
        self.mirror = Mirror(self.parameters.units)
        self.counters = views.Counters(0, 0, 0, 0)
        self._histories: defaultdict[MirrorNode, History] = defaultdict(History)
        self._up_dirty: set[MirrorNode] = set()
        self._frame: Frame | None = None
        self._touched: dict[MirrorNode, None] = {}
        self._touched_edges: dict[MirrorEdge, None] = {}
        self._uncompared: list[MirrorNode] = []

    def _inserted(self, event: EdgeInserted) -> None:
        self.require_edge_size(event.nodes)
        edge = self.mirror.insert(event.nodes)
        self._touched_edges[edge] = None
        for end in edge.ends:
            self._histories[end].reasons_to_rise += 1
        self._weights_changed(edge.ends)

    def _deleted(self, event: EdgeDeleted) -> None:
        edge = self.mirror.delete(event.nodes)
        for end in edge.ends:
            self._histories[end].reasons_to_rise += 1
            self._histories[end].reasons_to_fall += 1
        self._weights_changed(edge.ends)

    def _entered(self, event: Entered) -> None:
        node = self.mirror.nodes.get(event.node)
        rising = event.routine is Routine.FIX_UP_DIRTY
        if self._frame or node is None or not (rising or event.routine is Routine.FIX_DOWN_DIRTY):
            raise IllegalStepError("FIX-DIRTY fixes one known node at a time")
        profile = Profile(node, self.mirror.units, going_down=not rising)
        self._frame = Frame(event.routine, node, self.mirror.view(node), profile)
        if self.check is Check.STEP:
            self._compare_caches()
            call = views.Call(rising, self._frame.before, len(self._up_dirty))
            self.judge(views.CALL, call, node.label)
            if rising:
                self._judge_search_for_level(node, profile)

    def _judge_search_for_level(self, node: MirrorNode, profile: Profile) -> None:
        units = self.mirror.units
        self.judge(views.CEILING, views.Ceiling(profile.weight_at(len(units) - 1)), node.label)
        for k in range(node.level, len(units) - 1):
            weight, next_weight = profile.weight_at(k), profile.weight_at(k + 1)
            at = len(node.edges.get(k, ()))
            rung = views.Rung(units[k], weight, next_weight, at, profile.edges_up_to(k))
            self.judge(views.RUNG, rung, node.label)
            if next_weight * self.c.beta <= self.c.one:
                return

    def _level_set(self, event: LevelSet) -> None:
        frame = self._frame
        if not frame or event.node != frame.node.label or frame.node.level != frame.before.level:
            raise IllegalStepError("a level changes once, in the FIX subroutine of that node")
        node = frame.node
        rising = event.level > node.level
        changed = {node: None}
        for edge in self.mirror.set_level(node, event.level):
            self._touched_edges[edge] = None
            for end in edge.ends:
                if end is not node:
                    changed[end] = None
                    self._histories[end].reasons_to_fall += rising
                    self._histories[end].reasons_to_rise += not rising
        self._weights_changed(changed)

    def _left(self, event: Left) -> None:
        frame, self._frame = self._frame, None
        if not frame or event.routine is not frame.routine:
            raise IllegalStepError("that subroutine is not running")
        if frame.node.level == frame.before.level:
            raise IllegalStepError("a FIX subroutine moves its node")
        if self.check is Check.STEP:
            self._compare_caches()
            if frame.routine is Routine.FIX_UP_DIRTY:
                self._judge_rise(frame)
            else:
                self._judge_fall(frame)
            self.judge(views.COUNTERS, self.counters._replace(updates=self.updates))

    def _jump(self, frame: Frame, one_short: int, charged_up_to: int) -> views.Jump:
        units, after = self.mirror.units, self.mirror.view(frame.node)
        return views.Jump(
            frame.before,
            after,
            frame.profile.weight_at(min(one_short, len(units) - 1)),
            units[frame.before.level],
            units[after.level],
            frame.profile.edges_up_to(charged_up_to),
        )

    def _judge_rise(self, frame: Frame) -> None:
        node, history = frame.node, self._histories[frame.node]
        jump = self._jump(frame, one_short=node.level - 1, charged_up_to=node.level - 1)
        history.epochs += 1
        up_weight = frame.profile.up_weight_at(max(node.level - 3, frame.before.level))
        phase = views.Phase(
            jump, history.epochs, history.charges, history.reasons_to_rise, up_weight
        )
        self.judge(views.UP_JUMP, jump, node.label)
        self.judge(views.PHASE, phase, node.label)
        history.charges += jump.edges_charged
        history.reasons_to_fall = 0
        self.counters = self.counters._replace(c_up=self.counters.c_up + jump.edges_charged)

    def _judge_fall(self, frame: Frame) -> None:
        node, left_level = frame.node, frame.before.level
        jump = self._jump(frame, one_short=node.level + 1, charged_up_to=left_level)
        history = self._histories.pop(node, History())
        self.judge(views.DOWN_JUMP, jump, node.label)
        self.judge(views.EPOCH, views.Epoch(jump, history.reasons_to_fall), node.label)
        self.counters = self.counters._replace(
            c_down=self.counters.c_down + jump.edges_charged,
            i_down=self.counters.i_down + Fraction(self.c.beta) ** (left_level - 2) / self.c.alpha,
        )

    def _weights_changed(self, nodes: Iterable[MirrorNode]) -> None:
        for node in nodes:
            self._touched[node] = None
            if self.check is Check.STEP:
                self.judge(views.NODE_STEP, self.mirror.view(node), node.label)
                self._uncompared.append(node)
                if is_up_dirty(self.c, node.level, node.weight):
                    self._up_dirty.add(node)
                else:
                    self._up_dirty.discard(node)

    def _compare_caches(self) -> None:
        if self.cache:
            for node in self._uncompared:
                derived = views.Cached(node.level, node.weight)
                self.compare(derived, self.cache.cached_node(node.label), node.label)
        self._uncompared.clear()

    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        nodes = {node.label: self.mirror.view(node) for node in self._touched}
        return nodes, {edge.labels: views.Edge(edge.level) for edge in self._touched_edges}

    def finish_update(self) -> None:
        if self._frame:
            raise IllegalStepError("a subroutine is still running")
        if self.check is not Check.FINAL:
            self._judge_rest(
                ((node, self.mirror.view(node)) for node in self._touched),
                ((edge, edge.level) for edge in self._touched_edges),
                self.mirror.totals(),
            )
        for node in self._touched:
            if not node.edges and node.level == 0:
                del self.mirror.nodes[node.label]
                self._histories.pop(node, None)
        self._touched.clear()
        self._touched_edges.clear()
        self._uncompared.clear()

    def _judge_rest(
        self,
        nodes: Iterable[tuple[MirrorNode, views.Node]],
        edges: Iterable[tuple[MirrorEdge, int]],
        totals: Totals,
    ) -> None:
        cache = self.cache
        for node, view in nodes:
            self.judge(views.NODE_AT_REST, view, node.label)
            if cache:
                label = node.label
                self.compare(views.Cached(view.level, view.weight), cache.cached_node(label), label)
                self.compare(Output(view.level, view.level > 0), cache.cached_output(label), label)
        for edge, level in edges:
            labels = edge.labels
            self.judge(views.EDGE_AT_REST, views.Edge(level), labels[0])
            if cache:
                weight = EdgeOutput(self.mirror.units[level])
                self.compare(weight, cache.cached_edge(labels), labels[0])
        self.judge(views.TOTALS, totals)
        if cache:
            self.compare(totals, cache.cached_totals())

    def audit(self) -> None:
        units, nodes = self.mirror.units, self.mirror.nodes.values()
        levels = {edge: max(end.level for end in edge.ends) for edge in self.mirror.edges.values()}
        weights, up_weights = Counter[MirrorNode](), Counter[MirrorNode]()
        for edge, level in levels.items():
            for end in edge.ends:
                weights[end] += units[level]
                up_weights[end] += units[level] if level > end.level else 0
        cover = sum(node.level > 0 for node in nodes)
        self._judge_rest(
            ((node, views.Node(node.level, weights[node], up_weights[node])) for node in nodes),
            levels.items(),
            Totals(len(levels), cover, sum(units[level] for level in levels.values())),
        )

    handlers: ClassVar = {
        EdgeInserted: _inserted,
        EdgeDeleted: _deleted,
        Entered: _entered,
        LevelSet: _level_set,
        Left: _left,
    }
