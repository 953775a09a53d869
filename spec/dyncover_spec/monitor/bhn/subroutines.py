"""The part of bhn's monitor that judges each call of a subroutine."""

from dyncover_spec.bhn import views
from dyncover_spec.bhn.chains import down_level
from dyncover_spec.bhn.status import halts
from dyncover_spec.events import Routine
from dyncover_spec.monitor.bhn.calls import PIVOTS, Call, EdgeCall, FixCall, StatusCall
from dyncover_spec.monitor.bhn.mirror import MirrorNode
from dyncover_spec.monitor.bhn.rest import RestMonitor


class SubroutineMonitor(RestMonitor):
    def start(self) -> None:
        super().start()
        self._stack: list[Call] = []
        self._open_round: tuple[MirrorNode, views.Node] | None = None
        self._chain: list[int] = []  # down-levels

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

    def _judge_edge_call(self, call: EdgeCall, returned: bool) -> None:
        node, edge = call.node, call.edge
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
