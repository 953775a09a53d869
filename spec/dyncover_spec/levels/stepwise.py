"""Hierarchies in which a dirty node moves one level at a time: bhi, bmatching, bk and bhi15.

Each node has a capacity and a floor. Above level 0, a node below its floor is down-dirty.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, TypeVar

from dyncover_spec.errors import ParameterError
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label, LevelSet
from dyncover_spec.exact import Number, Weight, level_weights
from dyncover_spec.levels.mirror import MirrorEdge, MirrorNode, Sharing
from dyncover_spec.levels.monitor import LevelMonitor
from dyncover_spec.monitor import Agreement, IllegalStepError, Totals
from dyncover_spec.parameters import Preset, option
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Moment, statement

MAX_LEVELS = 6000
_MAX_SCALE_BITS = 100_000


@dataclass(frozen=True)
class Hierarchy:
    beta: Number
    slack: Number  # a node's capacity over its floor
    n: int
    L: int
    one: int
    repairs: frozenset[Repair]


H = TypeVar("H", bound=Hierarchy)


def usual_epsilon(preset: str) -> Fraction:
    return Fraction(1, 10 if option(Preset, preset) is Preset.PAPER else 2)


def require_epsilon(epsilon: Number, below: Number = 1) -> Fraction:
    if not 0 < epsilon < below:
        raise ParameterError(f"epsilon must lie strictly between 0 and {below}, not {epsilon}")
    return Fraction(epsilon)


def scaled_powers(beta: Number, slack: Number, top: int, factor: int = 1) -> tuple[int, ...]:
    """β^-level, on a scale where floors and multiples of 1/`factor` are whole too."""
    if top > MAX_LEVELS or top * beta.numerator.bit_length() > _MAX_SCALE_BITS:
        raise ParameterError(
            f"these constants imply {top:,} levels, more than can be held exactly (the limit is "
            f"{MAX_LEVELS:,}); take a larger or rounder epsilon, a smaller n or m, or closer costs"
        )
    return tuple(unit * slack.numerator * factor for unit in level_weights(beta, top))


def floor_of(c: Hierarchy, capacity: int) -> int:
    return capacity * c.slack.denominator // c.slack.numerator


class Node(NamedTuple):
    level: int
    unit: Weight  # of an edge at the node's level
    weight: Weight
    own_edges: int  # at the node's level
    capacity: Weight
    floor: Weight


class Edge(NamedTuple):
    level: int
    best_end: Node  # one that is in the cover if any is, and else the fullest


class Move(NamedTuple):
    before: Node
    after: Node
    moved: int  # edges that changed level


def rises(c: Hierarchy, move: Move) -> bool:
    return move.after.level > move.before.level


def falls(c: Hierarchy, move: Move) -> bool:
    return move.after.level < move.before.level


def is_down_dirty(node: Node) -> bool:
    return node.level > 0 and node.weight < node.floor


def is_one_level(move: Move, up_dirty: bool) -> bool:
    """The loop that these papers share: up if up-dirty, else down if down-dirty."""
    step = move.after.level - move.before.level
    return step == 1 if up_dirty else step == -1 and is_down_dirty(move.before)


class Moments:
    def __init__(self, paper: str, data_structures: str) -> None:
        self.caches = Moment[Agreement](paper, "after every step")
        self.move = Moment[Move](paper, "after each turn of the repair loop")
        self.node_at_rest = Moment[Node](paper, "between updates")
        self.edge_at_rest = Moment[Edge](paper, "between updates")
        self.totals = Moment[Totals](paper, "between updates")
        statement(data_structures, self.caches)(stored_values_are_current)
        self.move.sometimes("rise.with-edges", lambda c, x: rises(c, x) and x.moved > 0)
        self.move.sometimes("rise.alone", lambda c, x: rises(c, x) and x.moved == 0)
        self.move.sometimes("fall.with-edges", lambda c, x: falls(c, x) and x.moved > 0)
        self.move.sometimes("fall.alone", lambda c, x: falls(c, x) and x.moved == 0)
        self.move.sometimes(
            "fall.leaving-edges", lambda c, x: falls(c, x) and x.moved < x.before.own_edges
        )


def stored_values_are_current(c: Hierarchy, values: Agreement) -> bool:
    """What the implementation stores equals what the edges and levels imply."""
    return values.cached == values.derived


def fullest(nodes: Sequence[MirrorNode]) -> MirrorNode:
    """The first of those whose weight is the largest share of their capacity."""
    best = nodes[0]
    for node in nodes[1:]:
        if node.capacity == best.capacity:  # the usual case, and it saves two long products
            is_fuller = node.weight > best.weight
        else:
            is_fuller = node.weight * (best.capacity or 1) > best.weight * (node.capacity or 1)
        best = node if is_fuller else best
    return best


class StepwiseMonitor(LevelMonitor[H]):
    moments: ClassVar[Moments]

    def __init_subclass__(cls) -> None:
        at = cls.moments
        cls.agreement, cls.totals = at.caches, at.totals
        cls.node_at_rest, cls.edge_at_rest = at.node_at_rest, at.edge_at_rest

    def start(self) -> None:
        super().start()
        self._usual_floor = floor_of(self.c, self.c.one)

    def new_node(self, label: Label) -> MirrorNode:
        return MirrorNode(label, 0, self.c.one, self._usual_floor)

    def view(self, node: MirrorNode) -> Node:
        level = node.level
        own = len(node.edges.get(level, ()))
        return Node(level, self.mirror.units[level], node.weight, own, node.capacity, node.floor)

    def edge_view(self, edge: MirrorEdge) -> Edge:
        for end in edge.ends:
            if end.level == edge.level and end.in_cover:
                return Edge(edge.level, self.view(end))
        covering = [end for end in edge.ends if end.in_cover]
        return Edge(edge.level, self.view(fullest(covering or edge.ends)))

    def may_expose_edges(self, node: MirrorNode) -> bool:
        """An edge above level 0 leans on its highest end, unless that end is out of the cover."""
        return node.in_cover and not self.in_cover(node) and (node.level > 0 or 0 in node.edges)

    def inserted(self, event: EdgeInserted) -> None:
        self.insert(event)

    def deleted(self, event: EdgeDeleted) -> None:
        self.delete(event)

    def level_set(self, event: LevelSet) -> None:
        node = self.mirror.node(event.node)
        if event.level == node.level:
            raise IllegalStepError("the node is at that level already")
        if not node.capacity or event.level > max(self.c.L, 0) + 1:
            raise IllegalStepError(
                "the level is beyond L, or the node costs nothing and never moves"
            )
        before = self.view(node)
        moved, others = self.mirror.set_level(node, event.level)
        self.touched[node] = None
        self.touched |= dict.fromkeys(others)
        self.touched_edges |= dict.fromkeys(moved)
        if self.stepwise:
            move = Move(before, self.view(node), len(moved))
            self.judge(self.moments.move, move, node.label)
            self.uncompared += (node, *others)
            self.compare_caches()
            self.after_move(node, move, moved, others)

    def after_move(
        self, node: MirrorNode, move: Move, moved: list[MirrorEdge], others: Sharing
    ) -> None:
        """For the checks of one paper alone."""

    handlers: ClassVar[Mapping[type, Any]] = {
        EdgeInserted: inserted,
        EdgeDeleted: deleted,
        LevelSet: level_set,
    }
