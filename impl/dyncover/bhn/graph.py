"""Section 3.4: the data structures. Every operation here takes constant time.

The paper's search trees are lists in which each item knows its position.
"""

from collections.abc import Sequence
from typing import Any

from dyncover.choices import Tail
from dyncover_spec.bhn.views import State
from dyncover_spec.common.linked import Linked
from dyncover_spec.events import Label

UP_MARK, NO_MARK, DOWN_MARK = 1, 0, -1

_SLACK = State.SLACK  # looking a member up in its enum is slow
_UNUSED: Any = ()  # most nodes never mark an edge, and need no lists for that


class Arc:
    """An edge as one of its ends holds it. The shadow-level is implicit in `mark`."""

    __slots__ = ("copies", "level", "mark_slot", "marked", "marked_in", "node", "slot", "twin")
    node: "Node"
    twin: "Arc"
    level: int
    slot: int
    mark_slot: int
    marked: int
    marked_in: int  # the node's epoch then; a mark from an earlier epoch is void
    copies: int  # of the edge in the residual matching

    @property
    def label(self) -> Label:
        return self.twin.node.label

    @property
    def labels(self) -> tuple[Label, ...]:
        return (self.node.label, self.twin.node.label)

    @property
    def mark(self) -> int:
        return self.marked if self.marked_in == self.node.epoch else NO_MARK

    @property
    def shadow(self) -> int:
        node = self.node
        return node.level + self.marked if self.marked_in == node.epoch else node.level


class Node(Linked):
    __slots__ = (
        "blocked",
        "copies",
        "counted",
        "dirty",
        "down",
        "edges",
        "epoch",
        "had_spare",
        "label",
        "level",
        "matched",
        "pending",
        "round_exponent",
        "spare",
        "state",
        "up",
        "void",
        "weight",
    )

    def __init__(self, label: Label, level: int) -> None:
        self.label = label
        self.level = level
        self.state = _SLACK
        self.dirty = False
        self.weight = 0  # believed
        self.pending = 0  # true minus believed
        self.round_exponent = 0
        self.edges: dict[int, list[Arc]] = {}  # E_i, if not empty
        self.counted = 0  # leaves that the model checker gives it by number, and never builds
        self.blocked = 0  # E_level starts with this many down-marked edges (section 5.3)
        self.up: list[Arc] = _UNUSED
        self.down: list[Arc] = _UNUSED
        self.epoch = 0
        self.void: list[list[Arc]] = _UNUSED  # the marks of earlier epochs, still to be freed
        self.matched: dict[Arc, None] = {}  # edges with residual weight
        self.copies = 0  # in use
        self.spare = 0
        self.had_spare = True

    @property
    def at_level(self) -> Sequence[Arc]:
        return self.edges.get(self.level, ())

    @property
    def markable(self) -> Sequence[Arc]:
        return Tail(self.edges.get(self.level, []), self.blocked)

    def new_arc(self, level: int) -> Arc:
        """Its end of a new edge, which has no twin yet."""
        arc = Arc()
        arc.node = self
        arc.level = level
        arc.mark_slot = arc.marked = arc.marked_in = arc.copies = 0
        if peers := self.edges.get(level):
            arc.slot = len(peers)
            peers.append(arc)
        else:
            arc.slot = 0
            self.edges[level] = [arc]
        return arc

    def add(self, arc: Arc) -> None:
        peers = self.edges.get(arc.level)
        if peers is None:
            peers = self.edges[arc.level] = []
        arc.slot = len(peers)
        peers.append(arc)
        if self.down and arc.level == self.level and arc.mark == DOWN_MARK:
            _swap(peers, arc.slot, self.blocked)
            self.blocked += 1

    def remove(self, arc: Arc) -> None:
        peers = self.edges[arc.level]
        if arc.slot < self.blocked and arc.level == self.level:
            self.blocked -= 1
            _swap(peers, arc.slot, self.blocked)
        last = peers.pop()
        if last is not arc:
            peers[arc.slot], last.slot = last, arc.slot
        elif not peers:
            del self.edges[arc.level]
        # One each time, so that void and live marks together never outnumber the edges.
        if self.void:
            self.void[-1].pop()
            if not self.void[-1]:
                self.void.pop()

    def set_mark(self, arc: Arc, mark: int) -> None:
        self.remove(arc)
        if arc.marked and arc.marked_in == self.epoch:
            marks = self.up if arc.marked == UP_MARK else self.down
            last = marks.pop()
            if last is not arc:
                marks[arc.mark_slot], last.mark_slot = last, arc.mark_slot
        arc.marked, arc.marked_in = mark, self.epoch
        if mark != NO_MARK:
            if self.up is _UNUSED:
                self.up, self.down, self.void = [], [], []
            marks = self.up if mark == UP_MARK else self.down
            arc.mark_slot = len(marks)
            marks.append(arc)
        self.add(arc)

    def set_level(self, level: int) -> None:
        """Also empties the marks, without visiting a marked edge: `remove` frees them later."""
        self.level = level
        self.epoch += 1
        if self.up is _UNUSED:
            self.void = []
        self.void += filter(None, (self.up, self.down))
        self.up, self.down, self.blocked = [], [], 0


def _swap(arcs: list[Arc], i: int, j: int) -> None:
    arcs[i], arcs[j] = arcs[j], arcs[i]
    arcs[i].slot, arcs[j].slot = i, j
