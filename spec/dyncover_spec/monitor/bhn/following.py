"""Follows the events of a bhn run, and refuses those that are out of place."""

from typing import ClassVar

from dyncover_spec import events
from dyncover_spec.bhn import views
from dyncover_spec.events import Label, Routine
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.bhn.calls import MOVES, PIVOTS, EdgeCall, FixCall, StatusCall, Step
from dyncover_spec.monitor.bhn.mirror import MirrorEdge, MirrorNode, NodeFields
from dyncover_spec.monitor.bhn.subroutines import SubroutineMonitor
from dyncover_spec.statements import Moment


class BhnMonitor(SubroutineMonitor):
    grammar = "bhn.section-6"

    def start(self) -> None:
        super().start()
        self._newcomer = self.mirror.view(self.mirror.new_node(None))
        self._woken: MirrorNode | None = None  # by the latest round
        self._dirty_nodes = 0

    def _inserted(self, event: events.EdgeInserted) -> None:
        self.require_edge_size(labels := event.nodes)
        a_was, b_was = self._view_of(labels[0]), self._view_of(labels[1])
        edge = self.mirror.insert(labels)
        self._activate_ends(edge, views.INSERTION, a_was, b_was)
        self._touched_edges[edge] = None
        if self._stepwise:
            self._judge_edge(edge)

    def _deleted(self, event: events.EdgeDeleted) -> None:
        mirror = self.mirror
        edge = mirror.edge(event.nodes)
        a_was, b_was = mirror.view(edge.a), mirror.view(edge.b)
        mirror.delete(edge)
        self._activate_ends(edge, views.DELETION, a_was, b_was)

    def _view_of(self, label: Label) -> NodeFields:
        node = self.mirror.nodes.get(label)
        return self._newcomer if node is None else node.view or self.mirror.view(node)

    def _activate_ends(
        self, edge: MirrorEdge, moment: Moment[views.Change], a_was: NodeFields, b_was: NodeFields
    ) -> None:
        self._endpoints = a, b = edge.a, edge.b
        if self._stepwise:
            self.rules.hear[moment](self, a.label, a_was, self.mirror.view(a))
            self.rules.hear[moment](self, b.label, b_was, self.mirror.view(b))
        self._touched = {a: None, b: None}
        self._touched_edges = {}
        self._woken = None
        self._rounds = self._fixes = self._probes = self._tried = self._rematched = 0
        self._filled.clear()

    def _admit(self, step: Step, node: MirrorNode, edge: MirrorEdge | None = None) -> None:
        if self._stack:
            self._stack[-1].admit(step, node, edge)
        elif self._open_round:
            if node is not self._open_round[0] or step not in _WITHIN_ROUND:
                raise IllegalStepError("a round ends with UPDATE-STATUS of its node")
        elif step not in _ANYWHERE and (step not in _ON_ENDPOINTS or node not in self._endpoints):
            raise IllegalStepError("no subroutine that takes this step is running")

    def _round_taken(self, event: events.RoundTaken) -> None:
        mirror, exponent = self.mirror, event.exponent
        node, units = self._wake(event, 1), mirror.units
        self._open_round = (node, node.view or mirror.view(node))
        mirror.pass_on(node, units[exponent] if 0 <= exponent < len(units) else 0)

    def _quiet_rounds(self, event: events.QuietRounds) -> None:
        mirror, rounds = self.mirror, event.rounds
        node = self._wake(event, rounds)
        before, left = node.view or mirror.view(node), abs(node.pending)
        mirror.pass_on(node, rounds * (node.round if node.round < left else left))
        if self._stepwise:
            self.rules.hear[views.QUIET](self, node.label, before, mirror.view(node))

    def _wake(self, event: events.RoundTaken | events.QuietRounds, rounds: int) -> MirrorNode:
        node = self.mirror.node(event[0])
        if self._stack or self._open_round or node not in self._endpoints:
            self._admit(type(event), node)  # which refuses it
        if self._stepwise:
            latest = self._woken or node
            half_done = latest is not node and latest.pending != 0
            self.rules.hear[views.ROUND](self, node.label, self._dirty_nodes, half_done)
        self._woken = node
        self._rounds += rounds
        if self._chain:
            self._chain = []
        return node

    def _mark_set(self, event: events.MarkSet) -> None:
        node, edge = self.mirror.node(event.node), self.mirror.edge((event.node, event.neighbour))
        self._admit(events.MarkSet, node, edge)
        self.mirror.set_mark(node, edge, event.mark)
        self._touch(edge)

    def _level_set(self, event: events.LevelSet) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.LevelSet, node)
        self._tried += max(event.level - node.level, 0)
        for edge in self.mirror.set_level(node, event.level):
            self._edge_changed(edge)

    def _state_set(self, event: events.StateSet) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.StateSet, node)
        if event.state not in _STATES:
            raise IllegalStepError("Table 1 has no such state")
        self.mirror.set_state(node, _STATES[event.state])

    def _dirty_set(self, event: events.DirtySet) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.DirtySet, node)
        self._dirty_nodes += event.dirty - node.dirty
        self.mirror.set_dirty(node, event.dirty)

    def _residual_set(self, event: events.ResidualSet) -> None:
        edge = self.mirror.edge((event.node, event.neighbour))
        self._admit(events.ResidualSet, edge.a)
        self._rematched += 1
        residual = event.copies * self.c.gap
        if residual > edge.residual:
            self._filled.update((edge.a, edge.b))
        self.mirror.set_residual(edge, residual)
        self._touch(edge)

    def _edge_changed(self, edge: MirrorEdge) -> None:
        self._touch(edge)
        if self._stepwise:
            self._judge_edge(edge)

    def _entered(self, event: events.Entered) -> None:
        routine, mirror = event.routine, self.mirror
        node = mirror.node(event.node)
        before, steps = node.view or mirror.view(node), self._fixes + self._probes + self._tried
        if routine is _UPDATE_STATUS:
            self._admit(routine, node)
            above = below = 0
            for at in node.edges:
                if at > node.level:
                    above = above if 0 < above < at else at
                elif at == node.level - 1:
                    below = len(node.edges[at])
            if self._stepwise:
                self._judge_status_call(node, before)
            self._stack.append(StatusCall(routine, node, before, steps, above, below))
        elif routine in _ON_AN_EDGE:
            edge = mirror.edge((event.node, event.neighbour))
            self._admit(routine, node, edge)
            seen, other = edge.seen_from(node), mirror.view(edge.other(node))
            self._stack.append(EdgeCall(routine, node, before, steps, edge, seen, other))
        else:
            self._admit(routine, node)
            self._stack.append(FixCall(routine, node, before, steps, []))
            if routine is _FIX_DIRTY_NODE:
                self._fixes += 1
                if self._stepwise:
                    self._judge_link(node, before)

    def _left(self, event: events.Left) -> None:
        if not self._stack or self._stack[-1].routine is not event.routine:
            raise IllegalStepError("that subroutine is not the one running")
        call = self._stack.pop()
        if type(call) is StatusCall:
            if self._stepwise:
                self._judge_status(call)
            if not self._stack:
                self._open_round = None
        elif type(call) is EdgeCall:
            if call.routine in MOVES:
                self._edge_changed(call.edge)
                if self._stepwise:
                    self._judge_move(call, bool(event.returned))
                return  # a MOVE has no steps of its own to count
            self._probes += 1
            if self._stepwise:
                self._judge_pivot(call, bool(event.returned))
        elif type(call) is FixCall and self._stepwise:
            self._judge_fix(call)
        if self._stepwise:
            steps = self._fixes + self._probes + self._tried - call.steps_before
            self.rules.hear[views.SPENT](self, call.node.label, call.routine, steps)

    def finish_update(self) -> None:
        if self._stack or self._open_round:
            raise IllegalStepError("a subroutine or a round is unfinished")
        super().finish_update()

    handlers: ClassVar = {
        events.EdgeInserted: _inserted,
        events.EdgeDeleted: _deleted,
        events.RoundTaken: _round_taken,
        events.QuietRounds: _quiet_rounds,
        events.Entered: _entered,
        events.Left: _left,
        events.MarkSet: _mark_set,
        events.LevelSet: _level_set,
        events.StateSet: _state_set,
        events.DirtySet: _dirty_set,
        events.ResidualSet: _residual_set,
    }


_UPDATE_STATUS, _FIX_DIRTY_NODE = Routine.UPDATE_STATUS, Routine.FIX_DIRTY_NODE
_ON_AN_EDGE = {*PIVOTS, *MOVES}
_STATES = {state.value: state for state in views.State}
_WITHIN_ROUND: set[Step] = {events.DirtySet, Routine.UPDATE_STATUS}
_ON_ENDPOINTS: set[Step] = {events.RoundTaken, events.QuietRounds, Routine.UPDATE_STATUS}
_ANYWHERE: set[Step] = {events.ResidualSet, Routine.FIX_DIRTY_NODE}
