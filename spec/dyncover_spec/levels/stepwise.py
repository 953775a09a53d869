"""The views, the moments and the loop of bhi, bmatching, bk and bhi15.

Each node has a capacity and a floor. Above level 0, a node below its floor is down-dirty.
"""

from typing import NamedTuple

from dyncover_spec.common.exact import Weight
from dyncover_spec.common.views import Agreement, Totals
from dyncover_spec.cost.clock import Clocks
from dyncover_spec.levels.cost import Charge
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.models.views import against_any
from dyncover_spec.statements import Moment, statement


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
        self.charge = Moment[Charge](paper, "after each turn of the repair loop")
        self.clocks = Clocks(paper)
        self.node_at_rest = Moment[Node](paper, "between updates")
        self.edge_at_rest = Moment[Edge](paper, "between updates")
        self.totals = Moment[Totals](paper, "between updates")
        self.any_matching = against_any(paper, "fractional matching")
        self.any_cover = against_any(paper, "fractional cover")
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
