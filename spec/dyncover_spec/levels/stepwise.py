"""Hierarchies in which a dirty node moves one level at a time: bhi, bmatching, bk and bhi15.

Each node has a capacity and a floor. Above level 0, a node below its floor is down-dirty.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

from dyncover_spec.common.exact import Number, Weight, level_weights
from dyncover_spec.common.parameters import Preset, option
from dyncover_spec.common.views import Agreement, Totals
from dyncover_spec.errors import ParameterError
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
