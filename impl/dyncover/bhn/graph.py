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
UNUSED: Any = ()  # in the place of an empty list or dict, which the collector would have to visit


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
        "at_level",
        "blocked",
        "copies",
        "counted",
        "dirty",
        "down",
        "elsewhere",
        "epoch",
        "had_spare",
        "in_cover",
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
        self.at_level: list[Arc] = []  # E_level
        self.elsewhere: dict[int, list[Arc]] = UNUSED  # each other E_i that is not empty
        self.counted = 0  # leaves that the model checker gives it by number, and never builds
        self.blocked = 0  # E_level starts with this many down-marked edges (section 5.3)
        self.up: list[Arc] = UNUSED
        self.down: list[Arc] = UNUSED
        self.epoch = 0
        self.void: list[list[Arc]] = UNUSED  # the marks of earlier epochs, still to be freed
        self.matched: dict[Arc, None] = UNUSED  # edges with residual weight
        self.copies = 0  # in use
        self.spare = 0
        self.had_spare = True
        self.in_cover = False

    @property
    def edges(self) -> dict[int, list[Arc]]:
        """Each E_i that is not empty."""
        edges = dict(self.elsewhere)
        if self.at_level:
            edges[self.level] = self.at_level
        return edges

    @edges.setter
    def edges(self, edges: dict[int, list[Arc]]) -> None:
        self.elsewhere = dict(edges)
        self.at_level = self.elsewhere.pop(self.level, [])

    @property
    def markable(self) -> Sequence[Arc]:
        return Tail(self.at_level, self.blocked)

    def add(self, arc: Arc) -> None:
        level = arc.level
        if level == self.level:
            arc.slot = len(self.at_level)
            self.at_level.append(arc)
            if self.down and arc.mark == DOWN_MARK:
                _swap(self.at_level, arc.slot, self.blocked)
                self.blocked += 1
        elif level in self.elsewhere:
            peers = self.elsewhere[level]
            arc.slot = len(peers)
            peers.append(arc)
        else:
            arc.slot = 0
            self.elsewhere = self.elsewhere or {}
            self.elsewhere[level] = [arc]

    def remove(self, arc: Arc) -> None:
        if arc.level == self.level:
            peers = self.at_level
            if arc.slot < self.blocked:
                self.blocked -= 1
                _swap(peers, arc.slot, self.blocked)
        elif len(peers := self.elsewhere[arc.level]) == 1:
            del self.elsewhere[arc.level]
        last = peers.pop()
        if last is not arc:
            peers[arc.slot], last.slot = last, arc.slot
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
            if self.up is UNUSED:
                self.up, self.down, self.void = [], [], []
            marks = self.up if mark == UP_MARK else self.down
            arc.mark_slot = len(marks)
            marks.append(arc)
        self.add(arc)

    def set_level(self, level: int) -> None:
        """Also empties the marks, without visiting a marked edge: `remove` frees them later."""
        self.elsewhere = self.elsewhere or {}
        if self.at_level:
            self.elsewhere[self.level] = self.at_level
        self.level, self.at_level = level, self.elsewhere.pop(level, [])
        self.epoch += 1
        if self.up is UNUSED:
            self.void = []
        self.void += filter(None, (self.up, self.down))
        self.up, self.down, self.blocked = [], [], 0


def join(u: Node, v: Node) -> Arc:
    """A new edge, as u holds it."""
    arc, twin = Arc(), Arc()
    arc.twin, twin.twin = twin, arc
    arc.node, twin.node = u, v
    arc.mark_slot = arc.marked = arc.marked_in = arc.copies = 0
    twin.mark_slot = twin.marked = twin.marked_in = twin.copies = 0
    if u.level == v.level:
        arc.level = twin.level = u.level
        arc.slot, twin.slot = len(u.at_level), len(v.at_level)
        u.at_level.append(arc)
        v.at_level.append(twin)
    else:
        arc.level = twin.level = max(u.level, v.level)
        u.add(arc)
        v.add(twin)
    return arc


def _swap(arcs: list[Arc], i: int, j: int) -> None:
    arcs[i], arcs[j] = arcs[j], arcs[i]
    arcs[i].slot, arcs[j].slot = i, j
