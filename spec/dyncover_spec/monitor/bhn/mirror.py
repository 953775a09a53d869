"""The monitor's own copy of the graph, built from events alone.

Its views are plain tuples, which are quicker to make and to take apart than named ones.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices.abstraction import counts_as
from dyncover_spec.bhn.table import fitting_state, threshold
from dyncover_spec.bhn.views import Edge, Node, State
from dyncover_spec.common.linked import Keeper, Linked
from dyncover_spec.errors import InputError
from dyncover_spec.events import Label
from dyncover_spec.monitor.base import IllegalStepError

NodeFields = tuple[Any, ...]
EdgeFields = tuple[int, int, int, int]

STATE, DIRTY, WEIGHT = map(Node._fields.index, ("state", "dirty", "weight"))


@dataclass(slots=True, eq=False)
class MirrorNode(Linked):
    label: Label
    level: int
    edges: dict[int, dict["MirrorEdge", None]]  # by level
    marked: dict["MirrorEdge", None] | None = None  # until its first mark
    state: State = State.SLACK
    dirty: bool = False
    weight: int = 0  # the true one
    pending: int = 0
    round: int = 0
    entry_weight: int = 0
    residual: int = 0
    up_marks: int = 0
    down_marks: int = 0
    at_level: int = 0
    markable: int = 0
    counted: int = 0  # leaves that are not built
    view: NodeFields | None = None  # kept until the node changes
    judged: NodeFields | None = None
    in_cover: bool = False  # as of the last update
    was_secure: bool = False  # then, no residual edge could need weight on its account
    had_spare: bool = True  # then, it had a spare copy

    def edges_up_to(self, level: int) -> dict["MirrorEdge", None]:
        found: dict[MirrorEdge, None] = {}
        for at, edges in self.edges.items():
            if at <= level:
                found |= edges
        return found


@dataclass(slots=True, eq=False)
class MirrorEdge:
    key: tuple[Label, ...]
    a: MirrorNode
    b: MirrorNode
    a_mark: int = 0
    b_mark: int = 0
    level: int = 0
    residual: int = 0

    def other(self, node: MirrorNode) -> MirrorNode:
        return self.b if self.a is node else self.a

    def seen_from(self, node: MirrorNode) -> EdgeFields:
        a, b = self.a.level, self.b.level
        if node is self.a:
            return a, a + self.a_mark, b, b + self.b_mark
        return b, b + self.b_mark, a, a + self.a_mark

    def set_mark(self, node: MirrorNode, mark: int) -> None:
        if node is self.a:
            self.a_mark = mark
        else:
            self.b_mark = mark
        if mark:
            node.marked = node.marked or {}
            node.marked[self] = None
        elif node.marked:
            node.marked.pop(self, None)


class Mirror(Keeper):
    def __init__(self, c: Constants, units: tuple[int, ...]) -> None:
        self.c = c
        self.units = units
        self.nodes: dict[Label, MirrorNode] = {}
        self.edges: dict[Hashable, MirrorEdge] = {}
        self.matching = 0

    def new_node(self, label: Label) -> MirrorNode:
        return MirrorNode(label, self.c.K, {})

    def view(self, node: MirrorNode) -> NodeFields:
        if (view := node.view) is None:
            pending = node.pending
            view = node.view = (
                node.state,
                node.dirty,
                node.level,
                self.units[node.level],
                node.weight - pending,
                pending,
                node.round if pending else 0,
                node.up_marks,
                node.down_marks,
                node.at_level,
                node.markable,
            )
        return view

    def recounted(self) -> Iterator[tuple[MirrorNode, NodeFields, int, int]]:
        """Each node's view, true weight and residual weight, from its edges' shadow-levels."""
        shares: dict[EdgeFields, tuple[int, ...]] = {}  # what such an edge adds to each sum
        for node in self.nodes.values():
            up = down = residual = 0
            at_level = markable = node.counted
            weight = node.counted * self.c.heaviest
            for edges in node.edges.values():
                for edge in edges:
                    if (share := shares.get(seen := edge.seen_from(node))) is None:
                        named = Edge(*seen)
                        share = shares[seen] = (self.units[named.height], *counts_as(named))
                    weight += share[0]
                    up += share[1]
                    down += share[2]
                    at_level += share[3]
                    markable += share[4]
                    residual += edge.residual
            state, dirty, level, unit, _, pending, size, _, _, _, _ = self.view(node)
            believed = weight - pending
            view = state, dirty, level, unit, believed, pending, size, up, down, at_level, markable
            yield node, view, weight, residual

    def nodes_to_copy(self) -> Iterable[object]:
        return self.nodes.values()

    def node(self, label: Label) -> MirrorNode:
        try:
            return self.nodes[label]
        except KeyError:
            raise IllegalStepError("there is no such node") from None

    def edge(self, labels: tuple[Label, ...]) -> MirrorEdge:
        edge = self.edges.get(labels) or self.edges.get(labels[::-1])
        if edge is None:
            raise IllegalStepError("there is no such edge")
        return edge

    def count_leaves(self, label: Label, count: int) -> None:
        """A new node is the hub of a star. Its built leaves stand for these in every choice."""
        weight = count * self.c.heaviest
        if label in self.nodes or not 0 < weight < threshold(self.c, 1):
            raise InputError("counted leaves go to a new node, and weigh less than 1 − 1/β")
        node = self.nodes[label] = self.new_node(label)
        node.weight = weight
        node.at_level = node.markable = node.counted = count
        self.set_state(node, fitting_state(self.c, Node(*self.view(node))) or node.state)
        self.matching += weight

    def _require_built_leaf(self, hub: MirrorNode) -> None:
        if all(edge.other(hub).counted for edge in hub.edges.get(self.c.K, ())):
            raise InputError(f"node {hub.label!r} has no leaf left to stand for its counted ones")

    def insert(self, labels: tuple[Label, ...]) -> MirrorEdge:
        nodes, (one, other) = self.nodes, labels
        if labels in self.edges or (other, one) in self.edges:
            raise IllegalStepError("the edge is already present")
        a, b = nodes.get(one), nodes.get(other)
        if a is None:
            a = nodes[one] = self.new_node(one)
        if b is None:
            b = nodes[other] = self.new_node(other)
        edge = self.edges[labels] = MirrorEdge(labels, a, b)
        self._place(edge)
        self._withhold(edge, self.units[edge.level])
        return edge

    def delete(self, edge: MirrorEdge) -> None:
        del self.edges[edge.key]
        self.set_residual(edge, 0)
        self._lift(edge)
        for end in (edge.a, edge.b):
            edge.set_mark(end, 0)
            if end.counted:
                self._require_built_leaf(end)
        self._withhold(edge, -self.units[edge.level])

    def set_mark(self, node: MirrorNode, edge: MirrorEdge, mark: int) -> None:
        self._require_level(node.level + mark)
        self._lift(edge)
        edge.set_mark(node, mark)
        self._place(edge)
        if node.counted:
            self._require_built_leaf(node)

    def set_level(self, node: MirrorNode, level: int) -> Iterable[MirrorEdge]:
        """Move the node and empty its marks. Returns the edges that this could bear on."""
        self._require_level(level + 1)
        self._require_level(level)
        nearby = (node.marked or {}) | node.edges_up_to(max(node.level, level) + 1)
        for edge in nearby:
            self._lift(edge)
            edge.set_mark(node, 0)
        node.level, node.view = level, None
        for edge in nearby:
            self._place(edge)
        return nearby

    def set_state(self, node: MirrorNode, state: State) -> None:
        if node.state is not state:
            node.state, node.view = state, None
            node.entry_weight = node.weight - node.pending

    def set_dirty(self, node: MirrorNode, dirty: bool) -> None:
        node.dirty, node.view = dirty, None

    def pass_on(self, node: MirrorNode, amount: int) -> None:
        """The node learns of this much of what is pending."""
        if 0 < amount <= node.pending:
            node.pending -= amount
        elif 0 < amount <= -node.pending:
            node.pending += amount
        else:
            raise IllegalStepError("the node does not have that much left to learn of")
        node.view = None

    def set_residual(self, edge: MirrorEdge, residual: int) -> None:
        change, edge.residual = residual - edge.residual, residual
        self.matching += change
        edge.a.residual += change
        edge.b.residual += change

    def _require_level(self, level: int) -> None:
        if not 0 <= level < len(self.units):
            raise IllegalStepError("the level is far outside the range from K to L")

    def _withhold(self, edge: MirrorEdge, change: int) -> None:
        a, b = edge.a, edge.b
        a.pending += change
        b.pending += change
        a.round, b.round = self.units[a.level + 1], self.units[b.level + 1]

    def _place(self, edge: MirrorEdge) -> None:
        """Give the edge its level, and add it to every sum that it is part of."""
        a, b = edge.a, edge.b
        a_shadow, b_shadow = a.level + edge.a_mark, b.level + edge.b_mark
        edge.level = level = a_shadow if a_shadow > b_shadow else b_shadow
        weight = self.units[level]
        self.matching += weight
        for end in (a, b):
            mark = edge.a_mark if end is a else edge.b_mark
            end.weight += weight
            end.view = None
            if mark > 0:
                end.up_marks += 1
            elif mark < 0:
                end.down_marks += 1
            if level == end.level:
                end.at_level += 1
                end.markable += not mark
            if level in end.edges:
                end.edges[level][edge] = None
            else:
                end.edges[level] = {edge: None}

    def _lift(self, edge: MirrorEdge) -> None:
        """Take it from those sums."""
        a, level = edge.a, edge.level
        weight = self.units[level]
        self.matching -= weight
        for end in (a, edge.b):
            mark = edge.a_mark if end is a else edge.b_mark
            end.weight -= weight
            end.view = None
            if mark > 0:
                end.up_marks -= 1
            elif mark < 0:
                end.down_marks -= 1
            if level == end.level:
                end.at_level -= 1
                end.markable -= not mark
            if len(peers := end.edges[level]) == 1:
                del end.edges[level]
            else:
                del peers[edge]
