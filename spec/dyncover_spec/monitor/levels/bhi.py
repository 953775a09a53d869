"""The monitor of bhi, which also keeps the bank account."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from operator import mul
from typing import Any, ClassVar, TypeVar

from dyncover_spec.bhi import bank, views
from dyncover_spec.bhi.parameters import Constants, capacity_of
from dyncover_spec.bhi.partition import is_in_cover
from dyncover_spec.bhi.views import AT
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label, LevelSet
from dyncover_spec.levels.parameters import floor_of
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.levels.mirror import Edges, MirrorNode
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor
from dyncover_spec.readings import Repair

N = TypeVar("N", bound=MirrorNode)


def capacitated_node(
    kind: type[N], parameters: Parameters[Constants], usual_floor: int, label: Label
) -> N:
    c, capacity = parameters.constants, capacity_of(parameters, label)
    level = 0 if capacity else len(parameters.units) - 1
    floor = usual_floor if capacity == c.usual_capacity else floor_of(c, capacity)
    return kind(label, level, capacity, floor)


@dataclass(slots=True, eq=False)
class BhiNode(MirrorNode):
    """With its account."""

    insertions: int = 0
    is_active: bool = False
    potential: int = 0
    spare: int = 0  # once it is active, the potential is this times the rate
    rate: int | None = None
    weightless: int = 0  # edges, which have an end that costs nothing


_product = lru_cache(4096)(mul)  # the numbers are long, and a few changes of weight are usual


class BhiMonitor(StepwiseMonitor[Constants]):
    grammar = "bhi.figure-2"
    moments = AT

    def start(self) -> None:
        super().start()
        c, units = self.c, self.mirror.units
        self._usual_floor = floor_of(c, c.usual_capacity)
        self._count = self._potential = 0
        self._beta = p, q = c.beta.as_integer_ratio()
        self._per_insertion = p * (c.coin // (c.f * (p - q)))
        self._rates: dict[int, int] = {}
        per_level = int(c.beta * c.coin)
        self._edge_potentials = tuple(
            per_level * (c.L - k) if x else 0 for k, x in enumerate(units)
        )
        self._top_unit = units[max(c.L, 0)]
        self._is_as_printed = Repair.LAMBDA_IS_F_ALPHA_BETA not in c.repairs

    def new_node(self, label: Label) -> MirrorNode:
        return capacitated_node(BhiNode, self.parameters, self._usual_floor, label)

    def in_cover(self, node: MirrorNode) -> bool:
        return self.rules.compiled[is_in_cover](node.level, node.weight, node.capacity)

    def may_expose_edges(self, node: MirrorNode) -> bool:
        """As printed, an edge can lean on any of its ends."""
        return self._is_as_printed

    def forget(self, node: Any) -> None:
        self._potential -= node.potential

    def _settle(self, node: Any, is_inserted: bool = False) -> int:
        """Bring the node's account up to date, and return what it released."""
        level, weight, capacity = node.level, node.weight, node.capacity
        unit, (p, q) = self.mirror.units[level], self._beta
        if not node.is_active:
            c = self.c
            if is_inserted and not bank.is_active(c, node.insertions, capacity):
                node.insertions += 1
            node.is_active = bank.is_active(c, node.insertions, capacity)
        old: int = node.potential
        potential: int
        if not node.is_active:
            potential = node.insertions * self._per_insertion
        elif (spare := capacity * q - weight * p) > 0:
            rate = self._rates.get(level) or self._rate_at(level)
            potential = (
                old + _product(spare - node.spare, rate) if rate is node.rate else spare * rate
            )
            node.spare, node.rate = spare, rate
        else:
            potential, node.rate = 0, None
        node.potential = potential
        hear = self.rules.hear[views.ACCOUNT]
        hear(self, node.label, level, unit, weight, capacity, node.insertions, potential)
        return old - potential

    def _rate_at(self, level: int) -> int:
        c, (p, q) = self.c, self._beta
        rate = self._rates[level] = c.coin // (c.f * (p - q) * self.mirror.units[level])
        return rate

    def _deposit(self, edge: Any, sign: int) -> None:
        if self.stepwise:
            has_weight = self.mirror.units[edge.level] > 0
            amount = sign * self._edge_potentials[edge.level]
            for end in edge.ends:
                amount -= self._settle(end, has_weight and sign > 0)
                if not has_weight:
                    end.weightless += sign
            self._potential += amount
            self.rules.hear[views.DEPOSIT](self, edge.ends[0].label, amount)

    def inserted(self, event: EdgeInserted) -> None:
        if len(self.mirror.edges) >= self.c.m:
            raise IllegalStepError(f"there would be more than m = {self.c.m} edges")
        self._deposit(self.insert(event), +1)

    def deleted(self, event: EdgeDeleted) -> None:
        self._deposit(self.delete(event), -1)

    def moved(self, event: LevelSet) -> None:
        before, after, moved, changed = self.level_set(event)
        if not self.stepwise:
            return
        others: Any = iter(changed.items())
        node, _ = next(others)
        hear, label, k, rising = self.rules.hear, node.label, before[0], after[0] > before[0]
        lower, upper = (before[2], after[2]) if rising else (after[2], before[2])
        hear[views.RUNG](
            self, label, lower, upper, (node.degree - node.weightless) * self._top_unit
        )
        by_edges = self._judge_edges(node, rising, k, moved)
        by_others = 0
        for other, shared in others:
            released = self._settle(other)
            by_others += released
            hear[views.BYSTANDER](self, other.label, rising, shared, released)
        by_node = self._settle(node)
        hear[views.TURN](self, label, (before, after, len(moved)), by_node, by_edges, by_others)
        self._count += len(moved)
        self._potential -= by_node + by_edges + by_others

    def _judge_edges(self, node: MirrorNode, rising: bool, k: int, moved: Edges) -> int:
        """Judge the edges that moved, and one that did not. Returns what they released."""
        kinds: dict[tuple[int, int, int], int] = {}
        for edge in moved:
            kind = edge.held_at(node), k, edge.level
            kinds[kind] = kinds[kind] + 1 if kind in kinds else 1
        if stayed := node.edge_at(k + rising, moved):
            held = stayed.held_at(node)
            kinds[held, stayed.level, max(held, node.level)] = 1
        total, hear, potentials = 0, self.rules.hear, self._edge_potentials
        for (held, before, after), count in kinds.items():
            potential = potentials[before]
            released = potential - potentials[after]
            total += count * released
            hear[views.EDGE_MOVE](
                self, node.label, rising, k, held, before, after, potential, released
            )
        return total

    def finish_update(self) -> None:
        super().finish_update()
        if self.stepwise:
            self.rules.hear[views.BALANCE](self, None, self.updates, self._count, self._potential)

    def judge_static(self, weights: Mapping[Hashable, int], frozen: set[Label]) -> None:
        """Judge what Figure 1 returned for the present graph: a weight for each edge's key."""
        first, judged = self._top_unit, {}
        for node in self.mirror.nodes.values():
            if own := [weights[edge.key] for edge in node.edges if edge.key in weights]:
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
        EdgeInserted: inserted,
        EdgeDeleted: deleted,
        LevelSet: moved,
    }
