"""The monitor of bhi, which also keeps the bank account."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, ClassVar

from dyncover_spec.bhi import bank, views
from dyncover_spec.bhi.parameters import Constants, capacity_of
from dyncover_spec.bhi.partition import is_in_cover
from dyncover_spec.bhi.views import AT, RUNG, Rung
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label
from dyncover_spec.levels.parameters import floor_of
from dyncover_spec.levels.stepwise import Move
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.levels.mirror import MirrorEdge, MirrorNode, Sharing
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor
from dyncover_spec.readings import Repair


def capacitated_node(parameters: Parameters[Constants], label: Label) -> MirrorNode:
    capacity = capacity_of(parameters, label)
    level = 0 if capacity else len(parameters.units) - 1
    return MirrorNode(label, level, capacity, floor_of(parameters.constants, capacity))


class BhiMonitor(StepwiseMonitor[Constants]):
    grammar = "bhi.figure-2"
    moments = AT

    def start(self) -> None:
        super().start()
        self._accounts: dict[MirrorNode, views.Account] = {}
        self._rates: dict[int, int] = {}
        self._count = self._potential = 0
        self._beta = self.c.beta.as_integer_ratio()
        self._per_level = int(self.c.beta * self.c.coin)

    def new_node(self, label: Label) -> MirrorNode:
        return capacitated_node(self.parameters, label)

    def in_cover(self, node: MirrorNode) -> bool:
        return is_in_cover(self.c, node.level, node.weight, node.capacity)

    def may_expose_edges(self, node: MirrorNode) -> bool:
        # As printed, an edge can lean on any of its ends.
        as_printed = Repair.LAMBDA_IS_F_ALPHA_BETA not in self.c.repairs
        return as_printed and node.in_cover and not self.in_cover(node)

    def forget(self, node: MirrorNode) -> None:
        if node in self._accounts:
            self._potential -= self._accounts.pop(node).potential

    def _edge_potential(self, level: int) -> int:
        return self._per_level * (self.c.L - level) if self.mirror.units[level] else 0

    def _settle(self, node: MirrorNode, insertions: int = 0) -> int:
        """Bring the node's account up to date, and return what it released."""
        c, old, unit = self.c, self._accounts.get(node), self.mirror.units[node.level]
        p, q = self._beta
        counted = old.insertions if old else 0
        is_active = bank.is_active(c, counted, node.capacity)
        if insertions and not is_active:
            counted += 1
            is_active = bank.is_active(c, counted, node.capacity)
        if not is_active:
            potential = counted * p * (c.coin // (c.f * (p - q)))
        elif (spare := node.capacity * q - node.weight * p) > 0:
            if node.level not in self._rates:
                self._rates[node.level] = c.coin // (c.f * (p - q) * unit)
            potential = spare * self._rates[node.level]
        else:
            potential = 0
        account = views.Account(node.level, unit, node.weight, node.capacity, counted, potential)
        self._accounts[node] = account
        self.judge(views.ACCOUNT, account, node.label)
        return (old.potential if old else 0) - potential

    def _deposit(self, edge: MirrorEdge, sign: int) -> None:
        if self.stepwise:
            counts = sign > 0 and self.mirror.units[edge.level] > 0
            released = sum([self._settle(end, counts) for end in edge.ends])
            amount = sign * self._edge_potential(edge.level) - released
            self._potential += amount
            self.judge(views.DEPOSIT, views.Deposit(amount), edge.ends[0].label)

    def inserted(self, event: EdgeInserted) -> None:
        if len(self.mirror.edges) >= self.c.m:
            raise IllegalStepError(f"there would be more than m = {self.c.m} edges")
        self._deposit(self.insert(event), +1)

    def deleted(self, event: EdgeDeleted) -> None:
        self._deposit(self.delete(event), -1)

    def after_move(
        self, node: MirrorNode, move: Move, moved: list[MirrorEdge], others: Sharing
    ) -> None:
        k, label, rising = move.before.level, node.label, move.after.level > move.before.level
        units, weights = self.mirror.units, (move.before.weight, move.after.weight)
        degree = sum([len(edges) for level, edges in node.edges.items() if units[level]])
        self.judge(
            RUNG,
            Rung(*(weights if rising else weights[::-1]), degree * units[max(self.c.L, 0)]),
            label,
        )
        by_edges = self._judge_edges(node, rising, k, moved)
        by_others = 0
        for other, shared in others.items():
            released = self._settle(other)
            by_others += released
            self.judge(views.BYSTANDER, views.Bystander(rising, shared, released), other.label)
        turn = views.Turn(move, self._settle(node), by_edges, by_others)
        self.judge(views.TURN, turn, label)
        self._count += move.moved
        self._potential -= turn.by_node + by_edges + by_others

    def _judge_edges(self, node: MirrorNode, rising: bool, k: int, moved: list[MirrorEdge]) -> int:
        """Judge the edges that moved, and one that did not. Returns what they released."""
        kinds: defaultdict[tuple[int, int, int], int] = defaultdict(int)
        for edge in moved:
            kinds[edge.held_at(node), k, edge.level] += 1
        stayed: Iterable[MirrorEdge] = node.edges.get(k + 1 if rising else k, ())
        for edge in stayed:
            if (held := edge.held_at(node)) >= edge.level:
                kinds[held, edge.level, max(held, node.level)] += 1
            break
        total = 0
        for (held, before, after), count in kinds.items():
            potential = self._edge_potential(before)
            released = potential - self._edge_potential(after)
            total += count * released
            view = views.EdgeMove(rising, k, held, before, after, potential, released)
            self.judge(views.EDGE_MOVE, view, node.label)
        return total

    def finish_update(self) -> None:
        super().finish_update()
        if self.stepwise:
            self.judge(views.BALANCE, views.Balance(self.updates, self._count, self._potential))

    def judge_static(self, weights: Mapping[Hashable, int], frozen: set[Label]) -> None:
        """Judge what Figure 1 returned for the present graph: a weight for each edge's key."""
        first, judged = self.mirror.units[max(self.c.L, 0)], {}
        for node in self.mirror.nodes.values():
            if own := [weights[edge.key] for edge in node.incident() if edge.key in weights]:
                view = views.StaticNode(
                    node.label in frozen, len(own) * first, sum(own), node.capacity, node.floor
                )
                self.judge(views.STATIC_NODE, view, node.label)
                judged[node] = view
        for key, weight in weights.items():
            ends = self.mirror.edges[key].ends
            fullest = max((judged[end] for end in ends), key=lambda x: Fraction(x.weight, x.floor))
            self.judge(views.STATIC_EDGE, views.StaticEdge(weight, fullest), ends[0].label)

    handlers: ClassVar[Mapping[type, Any]] = {
        **StepwiseMonitor.handlers,
        EdgeInserted: inserted,
        EdgeDeleted: deleted,
    }
