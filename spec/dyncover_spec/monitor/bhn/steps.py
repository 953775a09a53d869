"""Turns the events of a bhn run into views, and has each judged."""

from collections.abc import Iterable
from typing import Any, ClassVar

from dyncover_spec import events
from dyncover_spec.bhn import views
from dyncover_spec.bhn.chains import down_level
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.partition import is_in_cover, is_tight
from dyncover_spec.bhn.status import halts
from dyncover_spec.common.views import Totals
from dyncover_spec.events import Label, Routine
from dyncover_spec.monitor.base import Check, EdgeOutput, IllegalStepError, Monitor, Output
from dyncover_spec.monitor.bhn.calls import MOVES, PIVOTS, Call, EdgeCall, FixCall, StatusCall, Step
from dyncover_spec.monitor.bhn.mirror import Mirror, MirrorEdge, MirrorNode
from dyncover_spec.statements import Moment


class BhnMonitor(Monitor[Constants]):
    grammar = "bhn.section-6"
    agreement = views.CACHES

    def start(self) -> None:
        self.mirror = Mirror(self.c, self.parameters.units)
        self.work = views.Work(0, 0, 0)  # of the latest update
        self._stepwise = self.check is Check.STEP
        self._newcomer = self.mirror.view(MirrorNode(None, self.c.K))
        self._stack: list[Call] = []
        self._endpoints: tuple[MirrorNode, ...] = ()
        self._woken: MirrorNode | None = None  # by the latest round
        self._open_round: tuple[MirrorNode, views.Node] | None = None
        self._chain: list[int] = []  # down-levels
        self._rounds = self._fixes = self._probes = self._dirty_nodes = self._cover = 0
        self._touched: dict[MirrorNode, None] = {}
        self._touched_edges: dict[MirrorEdge, None] = {}

    # Following the events

    def _inserted(self, event: events.EdgeInserted) -> None:
        self.require_edge_size(event.nodes)
        before = self._views_of(event.nodes)
        edge = self.mirror.insert(event.nodes)
        self._activate_ends(edge, views.INSERTION, before)
        self._edge_changed(edge)

    def _deleted(self, event: events.EdgeDeleted) -> None:
        before = self._views_of(event.nodes)
        self._activate_ends(self.mirror.delete(event.nodes), views.DELETION, before)

    def _views_of(self, labels: tuple[Label, ...]) -> dict[Label, views.Node]:
        known = self.mirror.nodes if self._stepwise else {}
        return {label: self.mirror.view(known[label]) for label in labels if label in known}

    def _activate_ends(
        self, edge: MirrorEdge, moment: Moment[views.Change], before: dict[Label, views.Node]
    ) -> None:
        for end in edge.ends if self._stepwise else ():
            change = views.Change(before.get(end.label, self._newcomer), self.mirror.view(end))
            self.judge(moment, change, end.label)
        self._endpoints = edge.ends
        self._touched = dict.fromkeys(edge.ends)
        self._touched_edges = {}
        self._woken = None
        self._rounds = self._fixes = self._probes = 0

    def _admit(self, step: Step, node: MirrorNode, edge: MirrorEdge | None = None) -> None:
        if self._stack:
            self._stack[-1].admit(step, node, edge)
        elif self._open_round:
            if node is not self._open_round[0] or step not in _WITHIN_ROUND:
                raise IllegalStepError("a round ends with UPDATE-STATUS of its node")
        elif step not in _ANYWHERE and (step not in _ON_ENDPOINTS or node not in self._endpoints):
            raise IllegalStepError("no subroutine that takes this step is running")

    def _round_taken(self, event: events.RoundTaken) -> None:
        node, units = self.mirror.node(event.node), self.mirror.units
        self._admit(events.RoundTaken, node)
        self._wake(node, rounds=1)
        self._open_round = (node, self.mirror.view(node))
        self.mirror.pass_on(node, units[event.exponent] if 0 <= event.exponent < len(units) else 0)

    def _quiet_rounds(self, event: events.QuietRounds) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.QuietRounds, node)
        self._wake(node, event.rounds)
        before = self.mirror.view(node)
        self.mirror.pass_on(node, event.rounds * min(node.round, abs(node.pending)))
        if self._stepwise:
            self.judge(views.QUIET, views.Change(before, self.mirror.view(node)), node.label)

    def _wake(self, node: MirrorNode, rounds: int) -> None:
        if self._stepwise:
            latest = self._woken or node
            half_done = latest is not node and latest.pending != 0
            self.judge(views.ROUND, views.Round(self._dirty_nodes, half_done), node.label)
        self._woken = node
        self._rounds += rounds
        self._chain = []

    def _mark_set(self, event: events.MarkSet) -> None:
        node, edge = self.mirror.node(event.node), self.mirror.edge((event.node, event.neighbour))
        self._admit(events.MarkSet, node, edge)
        self.mirror.set_mark(node, edge, event.mark)
        self._touch(edge)

    def _level_set(self, event: events.LevelSet) -> None:
        node = self.mirror.node(event.node)
        self._admit(events.LevelSet, node)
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
        self._admit(events.ResidualSet, edge.ends[0])
        self.mirror.set_residual(edge, event.copies * self.c.gap)
        self._touch(edge)

    def _touch(self, edge: MirrorEdge) -> None:
        self._touched_edges[edge] = None
        self._touched[edge.ends[0]] = self._touched[edge.ends[1]] = None

    def _edge_changed(self, edge: MirrorEdge) -> None:
        self._touch(edge)
        if self._stepwise:
            self._judge_edge(edge)

    def _entered(self, event: events.Entered) -> None:
        routine, node = event.routine, self.mirror.node(event.node)
        on_edge = routine in PIVOTS or routine in MOVES
        edge = self.mirror.edge((event.node, event.neighbour)) if on_edge else None
        self._admit(routine, node, edge)
        before = self.mirror.view(node)
        if edge:
            other = self.mirror.view(edge.other(node))
            self._stack.append(EdgeCall(routine, node, before, edge, edge.seen_from(node), other))
        elif routine is Routine.UPDATE_STATUS:
            above = min([level for level in node.edges if level > node.level], default=0)
            below = len(node.edges.get(node.level - 1, ()))
            if self._stepwise:
                self._judge_status_call(node, before)
            self._stack.append(StatusCall(routine, node, before, above, below))
        else:
            self._stack.append(FixCall(routine, node, before))
            if routine is Routine.FIX_DIRTY_NODE:
                self._fixes += 1
                if self._stepwise:
                    self._judge_link(node, before)

    def _left(self, event: events.Left) -> None:
        if not self._stack or self._stack[-1].routine is not event.routine:
            raise IllegalStepError("that subroutine is not the one running")
        call = self._stack.pop()
        if isinstance(call, StatusCall):
            if self._stepwise:
                self._judge_status(call)
            if not self._stack:
                self._open_round = None
        elif isinstance(call, EdgeCall):
            self._left_edge_call(call, bool(event.returned))
        elif isinstance(call, FixCall) and self._stepwise:
            self._judge_fix(call)

    # Judging the steps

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

    def _judge_status_call(self, node: MirrorNode, view: views.Node) -> None:
        self._judge_node(node, view)
        if self._stack and isinstance(caller := self._stack[-1], EdgeCall):
            self.judge(views.NEIGHBOUR_PIVOT, views.Change(caller.other_before, view), node.label)
        elif self._open_round:
            self.judge(views.OWN_ROUND, views.Change(self._open_round[1], view), node.label)
        if self.judge(views.STATUS_CALL, view, node.label).failed and halts(self.c, view):
            self.judge(views.HALTING, views.Halting(view, node.entry_weight), node.label)

    def _judge_status(self, call: StatusCall) -> None:
        node, after = call.node, self.mirror.view(call.node)
        status = views.Status(call.before, after, call.lowest_above, call.edges_below)
        self.judge(views.STATUS, status, node.label)
        self._judge_node(node, after)
        if not self._stack:
            self._judge_settled(node, after)
            if self._open_round:
                activation = views.Activation(self._open_round[1], after, natural=True)
                self.judge(views.ACTIVATION, activation, node.label)

    def _judge_settled(self, node: MirrorNode, view: views.Node) -> None:
        if not view.dirty:
            self.judge(views.SETTLED, view, node.label)

    def _left_edge_call(self, call: EdgeCall, returned: bool) -> None:
        node, edge = call.node, call.edge
        if call.routine in MOVES:
            self._edge_changed(edge)
        else:
            self._probes += 1
        if not self._stepwise:
            return
        rising = call.routine in (Routine.MOVE_UP, Routine.PIVOT_UP)
        if call.routine in PIVOTS:
            self._judge_pivot(call, rising, returned)
            return
        move = views.Move(rising, call.edge_before, edge.seen_from(node), returned)
        self.judge(views.MOVE, move, node.label)
        for end in edge.ends:
            self._judge_node(end, self.mirror.view(end))
        caller = self._stack[-1]
        if isinstance(caller, EdgeCall):
            caller.edge_after = edge.seen_from(caller.node)

    def _judge_pivot(self, call: EdgeCall, rising: bool, returned: bool) -> None:
        other = call.edge.other(call.node)
        before, after = call.other_before, self.mirror.view(other)
        move = views.Move(rising, call.edge_before, call.edge_after or call.edge_before, returned)
        self.judge(
            views.PIVOT, views.Pivot(move, call.before.state, before, after), call.node.label
        )
        self._judge_settled(other, after)
        succeeded = after.weight != before.weight
        if succeeded:
            self.judge(views.ACTIVATION, views.Activation(before, after, False), other.label)
        fix = self._stack[-1]
        if isinstance(fix, FixCall):
            fix.calls += 1
            fix.calls_after_success += fix.successes > 0
            fix.successes += succeeded
            if after.dirty and not before.dirty:
                fix.dirtied.append(other)

    def _judge_link(self, node: MirrorNode, view: views.Node) -> None:
        chain = self._chain
        chain.append(down_level(view))
        self.judge(views.FIX_CALL, view, node.label)
        link = views.Link(len(chain), chain[-1], chain[-3] if len(chain) > 2 else 0)
        self.judge(views.LINK, link, node.label)

    def _judge_fix(self, call: FixCall) -> None:
        node, after = call.node, self.mirror.view(call.node)
        if call.routine is Routine.FIX_DIRTY_NODE:
            other = self.mirror.view(call.dirtied[-1]) if call.dirtied else after
            response = views.Response(call.before, after, call.calls, len(call.dirtied), other)
            self.judge(views.RESPONSE, response, node.label)
            self._judge_settled(node, after)
            return
        counts = (call.calls, call.successes, call.calls_after_success)
        self.judge(views.FIX, views.Fix(call.routine, call.before, after, *counts), node.label)
        caller = self._stack[-1]
        if isinstance(caller, FixCall):
            caller.calls += 1
            caller.dirtied += call.dirtied

    # Judging the state between updates

    def recent_views(self) -> tuple[dict[Label, Any], dict[tuple[Label, ...], Any]]:
        nodes = {node.label: self.mirror.view(node) for node in self._touched}
        edges: dict[tuple[Label, ...], Any] = {
            (edge.ends[0].label, edge.ends[1].label): edge.seen_from(edge.ends[0])
            for edge in self._touched_edges
        }
        return nodes, edges

    def finish_update(self) -> None:
        if self._stack or self._open_round:
            raise IllegalStepError("a subroutine or a round is unfinished")
        c, edges = self.c, self._touched_edges
        self.work = views.Work(self._rounds, self._fixes, self._probes)
        for node in self._touched:
            load = node.load
            in_cover, secure = is_in_cover(c, load), node.level > c.K or is_tight(c, load)
            if node.was_secure and not secure:
                edges.update(dict.fromkeys(node.edges_up_to(c.K + 1)))
            self._cover += in_cover - node.in_cover
            node.in_cover, node.was_secure = in_cover, secure
        if self.check is not Check.FINAL:
            self.judge(views.WORK, self.work)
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
        matching = sum(load.weight + load.residual for _, _, load in nodes) // 2
        if self._stepwise:
            for edge in mirror.edges.values():
                self._judge_edge(edge)
        self._judge_rest(
            nodes,
            mirror.edges.values(),
            Totals(len(mirror.edges), cover, matching, cover * self.c.one),
        )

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


_STATES = {state.value: state for state in views.State}
_WITHIN_ROUND: set[Step] = {events.DirtySet, Routine.UPDATE_STATUS}
_ON_ENDPOINTS: set[Step] = {events.RoundTaken, events.QuietRounds, Routine.UPDATE_STATUS}
_ANYWHERE: set[Step] = {events.ResidualSet, Routine.FIX_DIRTY_NODE}
