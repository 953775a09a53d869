"""Turns the events of a bch run into views, and has each judged."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, NamedTuple

from dyncover_spec.bch import views
from dyncover_spec.bch.invariants import is_up_dirty
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Entered, Left, LevelSet, Routine
from dyncover_spec.levels.cost import Charge
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.levels.mirror import MirrorEdge, MirrorNode, Profile
from dyncover_spec.monitor.levels.rest import LevelMonitor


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


class BchMonitor(LevelMonitor[Constants]):
    grammar = "bch.figure-1"
    agreement, clocks = views.CACHES, views.CLOCKS
    node_at_rest, edge_at_rest, totals = views.NODE_AT_REST, views.EDGE_AT_REST, views.TOTALS

    def start(self) -> None:
        super().start()
        self.counters = views.Counters(0, 0, 0, 0)
        self._histories: defaultdict[MirrorNode, History] = defaultdict(History)
        self._up_dirty: set[MirrorNode] = set()
        self._frame: Frame | None = None

    def view(self, node: MirrorNode) -> views.Node:
        own = len(node.edges.get(node.level, ())) * self.mirror.units[node.level]
        return views.Node(node.level, node.weight, node.weight - own)

    def edge_view(self, edge: MirrorEdge) -> views.Edge:
        return views.Edge(edge.level)

    def forget(self, node: MirrorNode) -> None:
        self._histories.pop(node, None)

    def _inserted(self, event: EdgeInserted) -> None:
        edge = self.insert(event)
        for end in edge.ends:
            self._histories[end].reasons_to_rise += 1
        self._weights_changed(edge.ends)

    def _deleted(self, event: EdgeDeleted) -> None:
        edge = self.delete(event)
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
        self._frame = Frame(event.routine, node, self.view(node), profile)
        if self.stepwise:
            self.compare_caches()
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
        _, others = self.move(node, event.level)
        for other, shared in others.items():
            if rising:
                self._histories[other].reasons_to_fall += shared
            else:
                self._histories[other].reasons_to_rise += shared
        self._weights_changed((node, *others))

    def _left(self, event: Left) -> None:
        frame, self._frame = self._frame, None
        if not frame or event.routine is not frame.routine:
            raise IllegalStepError("that subroutine is not running")
        if frame.node.level == frame.before.level:
            raise IllegalStepError("a FIX subroutine moves its node")
        if self.stepwise:
            self.compare_caches()
            if frame.routine is Routine.FIX_UP_DIRTY:
                self._judge_rise(frame)
            else:
                self._judge_fall(frame)
            self.judge(views.COUNTERS, self.counters._replace(updates=self.updates))

    def _jump(self, frame: Frame, one_short: int, charged_up_to: int) -> views.Jump:
        units, after = self.mirror.units, self.view(frame.node)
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
        self._judge_charge(node, jump)
        history.charges += jump.edges_charged
        history.reasons_to_fall = 0
        self.counters = self.counters._replace(c_up=self.counters.c_up + jump.edges_charged)

    def _judge_fall(self, frame: Frame) -> None:
        node, left_level = frame.node, frame.before.level
        jump = self._jump(frame, one_short=node.level + 1, charged_up_to=left_level)
        history = self._histories.pop(node, History())
        self.judge(views.DOWN_JUMP, jump, node.label)
        self.judge(views.EPOCH, views.Epoch(jump, history.reasons_to_fall), node.label)
        self._judge_charge(node, jump)
        self.counters = self.counters._replace(
            c_down=self.counters.c_down + jump.edges_charged,
            i_down=self.counters.i_down + Fraction(self.c.beta) ** (left_level - 2) / self.c.alpha,
        )

    def _judge_charge(self, node: MirrorNode, jump: views.Jump) -> None:
        climbed = jump.after.level - jump.before.level
        charge = Charge(climbed > 0, abs(climbed), jump.edges_charged, *self.spent)
        self.judge(views.CHARGE, charge, node.label)

    def _weights_changed(self, nodes: Iterable[MirrorNode]) -> None:
        for node in nodes:
            self.touched[node] = None
            if self.stepwise:
                self.judge(views.NODE_STEP, self.view(node), node.label)
                self.uncompared.append(node)
                if is_up_dirty(self.c, node.level, node.weight):
                    self._up_dirty.add(node)
                else:
                    self._up_dirty.discard(node)

    def finish_update(self) -> None:
        if self._frame:
            raise IllegalStepError("a subroutine is still running")
        turns = self.clock.turns
        super().finish_update()
        if self.stepwise and self.clock.turns > turns:
            counters = self.counters._replace(updates=self.updates)
            self.judge(views.TIMED, views.Timed(counters, self.clock.work, self.clock.steps))

    handlers: ClassVar = {
        EdgeInserted: _inserted,
        EdgeDeleted: _deleted,
        Entered: _entered,
        LevelSet: _level_set,
        Left: _left,
    }
