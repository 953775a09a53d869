"""The part of bhn's monitor that judges each call of a subroutine."""

from dyncover_spec.bhn import views
from dyncover_spec.bhn.chains import down_level
from dyncover_spec.bhn.status import halts
from dyncover_spec.events import Routine
from dyncover_spec.monitor.bhn.calls import Call, EdgeCall, FixCall, StatusCall
from dyncover_spec.monitor.bhn.mirror import DIRTY, STATE, WEIGHT, MirrorNode, NodeFields
from dyncover_spec.monitor.bhn.rest import RestMonitor

# Looking a member up in its enum is slow.
_RISING = (Routine.MOVE_UP, Routine.PIVOT_UP)
_FIX_DIRTY_NODE = Routine.FIX_DIRTY_NODE


class SubroutineMonitor(RestMonitor):
    def start(self) -> None:
        super().start()
        self._stack: list[Call] = []
        self._open_round: tuple[MirrorNode, NodeFields] | None = None
        self._chain: list[int] = []  # down-levels

    def _judge_status_call(self, node: MirrorNode, view: NodeFields) -> None:
        hear, label = self.rules.hear, node.label
        if view is not node.judged:
            self._judge_node(node, view)
        if self._stack and type(caller := self._stack[-1]) is EdgeCall:
            hear[views.NEIGHBOUR_PIVOT](self, label, caller.other_before, view)
        elif self._open_round:
            hear[views.OWN_ROUND](self, label, self._open_round[1], view)
        hear[views.STATUS_CALL](self, label, *view)
        if self.fresh_violations:
            named = views.Node(*view)
            if self.rules.benches[views.STATUS_CALL].rule(named).failed and halts(self.c, named):
                self.judge(views.HALTING, views.Halting(named, node.entry_weight), label)

    def _judge_status(self, call: StatusCall) -> None:
        hear, node = self.rules.hear, call.node
        after, label = node.view or self.mirror.view(node), node.label
        hear[views.STATUS](self, label, call.before, after, call.lowest_above, call.edges_below)
        if after is not node.judged:
            self._judge_node(node, after)
        if not self._stack:
            self._judge_settled(node, after)
            if self._open_round:
                hear[views.ACTIVATION](self, label, self._open_round[1], after, True)

    def _judge_settled(self, node: MirrorNode, view: NodeFields) -> None:
        if not view[DIRTY]:
            self.rules.hear[views.SETTLED](self, node.label, *view)

    def _judge_move(self, call: EdgeCall, returned: bool) -> None:
        node, edge, rising = call.node, call.edge, call.routine in _RISING
        after = edge.seen_from(node)
        self.rules.hear[views.MOVE](self, node.label, rising, call.edge_before, after, returned)
        for end in (edge.a, edge.b):
            if (view := self.mirror.view(end)) is not end.judged:
                self._judge_node(end, view)
        caller = self._stack[-1]
        if isinstance(caller, EdgeCall):
            caller.edge_after = after if caller.node is node else edge.seen_from(caller.node)

    def _judge_pivot(self, call: EdgeCall, returned: bool) -> None:
        hear, other, rising = self.rules.hear, call.edge.other(call.node), call.routine in _RISING
        before, after = call.other_before, self.mirror.view(other)
        move = (rising, call.edge_before, call.edge_after or call.edge_before, returned)
        hear[views.PIVOT](self, call.node.label, move, call.before[STATE], before, after)
        self._judge_settled(other, after)
        succeeded = after[WEIGHT] != before[WEIGHT]
        if succeeded:
            hear[views.ACTIVATION](self, other.label, before, after, False)
        fix = self._stack[-1]
        if isinstance(fix, FixCall):
            fix.calls += 1
            fix.calls_after_success += fix.successes > 0
            fix.successes += succeeded
            if after[DIRTY] and not before[DIRTY]:
                fix.dirtied.append(other)

    def _judge_link(self, node: MirrorNode, view: NodeFields) -> None:
        chain = self._chain
        chain.append(down_level(views.Node._make(view)))
        self.rules.hear[views.FIX_CALL](self, node.label, *view)
        two_back = chain[-3] if len(chain) > 2 else 0
        self.rules.hear[views.LINK](self, node.label, len(chain), chain[-1], two_back)

    def _judge_fix(self, call: FixCall) -> None:
        hear, node, before = self.rules.hear, call.node, call.before
        after, label = self.mirror.view(node), node.label
        if call.routine is _FIX_DIRTY_NODE:
            other = self.mirror.view(call.dirtied[-1]) if call.dirtied else after
            hear[views.RESPONSE](self, label, before, after, call.calls, len(call.dirtied), other)
            self._judge_settled(node, after)
            return
        probes, successes, late = call.calls, call.successes, call.calls_after_success
        hear[views.FIX](self, label, call.routine, before, after, probes, successes, late)
        caller = self._stack[-1]
        if isinstance(caller, FixCall):
            caller.calls += 1
            caller.dirtied += call.dirtied
