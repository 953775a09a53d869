"""Turns the events of a bch run into views, and has each judged."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

from dyncover_spec.bch import views
from dyncover_spec.bch.invariants import is_up_dirty
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.common.exact import Number
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Entered, Label, Left, LevelSet, Routine
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.levels.mirror import MirrorEdge, MirrorNode, Profile, profile_of, weighed
from dyncover_spec.monitor.levels.rest import LevelMonitor


@dataclass(slots=True, eq=False)
class BchNode(MirrorNode):
    """With section 4's tallies for its current epoch and phase."""

    epochs: int = 1
    charges: int = 0
    reasons_to_rise: int = 0  # Δ^T + Δ^down over the phase
    reasons_to_fall: int = 0  # Δ^T + Δ^up over the epoch


Fields = tuple[int, int, int]  # of a views.Node
Frame = tuple[Routine, BchNode, Fields, Profile]  # with the node as the subroutine found it
_RISE, _FALL = Routine.FIX_UP_DIRTY, Routine.FIX_DOWN_DIRTY


@cache
def _i_down_of_a_fall(alpha: Number, beta: Number, level: int) -> Fraction:
    return Fraction(beta) ** (level - 2) / alpha


class BchMonitor(LevelMonitor[Constants]):
    grammar = "bch.figure-1"
    agreement, clocks = views.CACHES, views.CLOCKS
    node_at_rest, edge_at_rest, totals = views.NODE_AT_REST, views.EDGE_AT_REST, views.TOTALS

    def start(self) -> None:
        super().start()
        self.c_up = self.c_down = 0
        self.i_down: Number = 0
        self._up_dirty: set[MirrorNode] = set()
        self._uncompared: list[MirrorNode] = []
        self._frame: Frame | None = None
        self._visited = 0  # edges, by the latest move

    def new_node(self, label: Label) -> MirrorNode:
        return BchNode(label, 0, self.c.one)

    def _fields(self, node: MirrorNode) -> Fields:
        return node.level, node.weight, node.weight - node.own * self.mirror.units[node.level]

    def view(self, node: MirrorNode) -> views.Node:
        return views.Node(*self._fields(node))

    def judge_at_rest(self, nodes: Iterable[MirrorNode], edges: Iterable[MirrorEdge]) -> None:
        hear, units = self.rules.hear[views.NODE_AT_REST], self.mirror.units
        for x in nodes:
            hear(self, x.label, x.level, x.weight, x.weight - x.own * units[x.level])
        hear = self.rules.hear[views.EDGE_AT_REST]
        last_level, passed = 0, None
        for edge in edges:
            if edge.level == last_level and passed:
                self.tally[passed] += 1
            else:
                last_level = edge.level
                passed = hear(self, edge.ends[0].label, last_level)

    def _inserted(self, event: EdgeInserted) -> None:
        ends: Any = self.mirror.insert(event.nodes, event.name, self.new_node).ends
        for end in ends:
            end.reasons_to_rise += 1
        self._uncompared = []
        self._weights_changed(ends)

    def _deleted(self, event: EdgeDeleted) -> None:
        ends: Any = self.delete(event).ends
        for end in ends:
            end.reasons_to_rise += 1
            end.reasons_to_fall += 1
        self._uncompared = []
        self._weights_changed(ends)

    def _entered(self, event: Entered) -> None:
        routine = event.routine
        node: Any = self.mirror.nodes.get(event.node)
        rising = routine is _RISE
        if self._frame or node is None or not (rising or routine is _FALL):
            raise IllegalStepError("FIX-DIRTY fixes one known node at a time")
        before, profile = self._fields(node), profile_of(node, not rising)
        self._frame = routine, node, before, profile
        if self.stepwise:
            self.compare_nodes(self._uncompared)
            self._uncompared = []
            self.rules.hear[views.CALL](self, node.label, rising, before, len(self._up_dirty))
            if rising:
                self._judge_search_for_level(node, before, profile)

    def _judge_search_for_level(self, node: MirrorNode, before: Fields, profile: Profile) -> None:
        hear, units, label, c = self.rules.hear, self.mirror.units, node.label, self.c
        (k, weight, above), top = before, len(units) - 1
        at = up_to = node.own
        hear[views.CEILING](self, label, node.degree * units[top])
        while k < top:
            unit, next_at = units[k + 1], profile.get(k + 1, 0)
            above -= next_at * unit
            next_weight = above + (up_to + next_at) * unit
            hear[views.RUNG](self, label, units[k], weight, next_weight, at, up_to)
            if next_weight * c.beta <= c.one:
                return
            k, weight, at, up_to = k + 1, next_weight, next_at, up_to + next_at

    def _level_set(self, event: LevelSet) -> None:
        frame, (label, level) = self._frame, event
        if not frame or label != (node := frame[1]).label or node.level != frame[2][0]:
            raise IllegalStepError("a level changes once, in the FIX subroutine of that node")
        rising = level > node.level
        changed: Any
        _, changed, self._visited = self.mirror.set_level(node, level)
        for other in changed:
            if rising:
                other.reasons_to_fall += changed[other]
            else:
                other.reasons_to_rise += changed[other]
        self._weights_changed(changed)

    def _left(self, event: Left) -> None:
        frame, self._frame = self._frame, None
        if not frame or event.routine is not frame[0]:
            raise IllegalStepError("that subroutine is not running")
        routine, node, before, profile = frame
        if node.level == before[0]:
            raise IllegalStepError("a FIX subroutine moves its node")
        if self.stepwise:
            self.compare_nodes(self._uncompared)
            self._uncompared = []
            if routine is _RISE:
                charged = self._judge_rise(node, before, profile)
            else:
                charged = self._judge_fall(node, before, profile)
            hear, climbed = self.rules.hear, node.level - before[0]
            levels, on_edges = abs(climbed), self.rank * self._visited
            hear[views.CHARGE](self, node.label, climbed > 0, levels, charged, on_edges, levels)
            hear[views.COUNTERS](self, None, self.updates, self.c_up, self.c_down, self.i_down)

    def _judge_rise(self, node: BchNode, before: Fields, profile: Profile) -> int:
        """Returns the edges that are charged for it."""
        hear, units, label = self.rules.hear, self.mirror.units, node.label
        start, level, after = before[0], node.level, self._fields(node)
        one_short, _, charged = weighed(profile, units, level - 1)
        up_weight = weighed(profile, units, level - 3)[1] if level - 3 > start else before[2]
        node.epochs += 1
        hear[views.UP_JUMP](
            self, label, before, after, one_short, units[start], units[level], charged
        )
        jump = before, after, one_short, units[start], units[level], charged
        causes = node.reasons_to_rise
        hear[views.PHASE](self, label, jump, node.epochs, node.charges, causes, up_weight)
        node.charges += charged
        node.reasons_to_fall = 0
        self.c_up += charged
        return charged

    def _judge_fall(self, node: BchNode, before: Fields, profile: Profile) -> int:
        hear, units, start = self.rules.hear, self.mirror.units, before[0]
        one_short, _, _ = weighed(profile, units, min(node.level + 1, len(units) - 1))
        _, _, charged = weighed(profile, units, start)
        jump = before, self._fields(node), one_short, units[start], units[node.level], charged
        hear[views.DOWN_JUMP](self, node.label, *jump)
        hear[views.EPOCH](self, node.label, jump, node.reasons_to_fall)
        node.epochs = 1
        node.charges = node.reasons_to_rise = node.reasons_to_fall = 0
        self.c_down += charged
        self.i_down += _i_down_of_a_fall(self.c.alpha, self.c.beta, start)
        return charged

    def _weights_changed(self, nodes: Iterable[MirrorNode]) -> None:
        if self.stepwise:
            hear, units, up_dirty = self.rules.hear, self.mirror.units, self._up_dirty
            is_dirty = self.rules.compiled[is_up_dirty]
            self._uncompared += nodes
            for node in nodes:
                level, weight = node.level, node.weight
                hear[views.NODE_STEP](
                    self, node.label, level, weight, weight - node.own * units[level]
                )
                if is_dirty(level, weight):
                    up_dirty.add(node)
                elif node in up_dirty:
                    up_dirty.remove(node)

    def finish_update(self) -> None:
        if self._frame:
            raise IllegalStepError("a subroutine is still running")
        has_moved = self.mirror.turns
        LevelMonitor.finish_update(self)
        if has_moved and self.stepwise:
            counters = self.updates, self.c_up, self.c_down, self.i_down
            self.rules.hear[views.TIMED](self, None, counters, self.clock[2], self.clock[3])

    handlers: ClassVar = {
        EdgeInserted: _inserted,
        EdgeDeleted: _deleted,
        Entered: _entered,
        LevelSet: _level_set,
        Left: _left,
    }
