"""The monitor's own copy of the graph, built from events alone."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field

from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices.abstraction import counts_as
from dyncover_spec.bhn.table import fitting_state, threshold
from dyncover_spec.bhn.views import Edge, Load, LoadedEdge, Node, State
from dyncover_spec.common.linked import Keeper, Linked
from dyncover_spec.errors import InputError
from dyncover_spec.events import Label, edge_key
from dyncover_spec.monitor.base import IllegalStepError


@dataclass(slots=True, eq=False)
class MirrorNode(Linked):
    label: Label
    level: int
    state: State = State.SLACK
    dirty: bool = False
    true_weight: int = 0
    pending: int = 0
    round: int = 0
    entry_weight: int = 0
    residual: int = 0
    up_marks: int = 0
    down_marks: int = 0
    markable: int = 0
    counted: int = 0  # leaves that are not built
    marks: dict["MirrorEdge", int] = field(default_factory=dict)
    edges: dict[int, dict["MirrorEdge", None]] = field(default_factory=dict)  # by level
    view: Node | None = None  # kept until the node changes
    judged: Node | None = None
    in_cover: bool = False  # as of the last update
    was_secure: bool = False  # then, no residual edge could need weight on its account
    had_spare: bool = True  # then, it had a spare copy

    @property
    def load(self) -> Load:
        return Load(self.level, self.true_weight, self.residual)

    def shadow(self, edge: "MirrorEdge") -> int:
        return self.level + self.marks.get(edge, 0)

    def edges_up_to(self, level: int) -> Iterator["MirrorEdge"]:
        return (edge for at, edges in self.edges.items() if at <= level for edge in edges)


@dataclass(slots=True, eq=False)
class MirrorEdge:
    ends: tuple[MirrorNode, MirrorNode]
    level: int = 0
    residual: int = 0

    @property
    def loaded(self) -> LoadedEdge:
        return LoadedEdge(self.ends[0].load, self.ends[1].load, self.residual)

    def other(self, node: MirrorNode) -> MirrorNode:
        return self.ends[self.ends[0] is node]

    def seen_from(self, node: MirrorNode) -> Edge:
        other = self.ends[self.ends[0] is node]
        mark, other_mark = node.marks.get(self, 0), other.marks.get(self, 0)
        return Edge(node.level, node.level + mark, other.level, other.level + other_mark)


class Mirror(Keeper):
    def __init__(self, c: Constants, units: tuple[int, ...]) -> None:
        self.c = c
        self.units = units
        self.nodes: dict[Label, MirrorNode] = {}
        self.edges: dict[Hashable, MirrorEdge] = {}
        self.matching = 0

    def view(self, node: MirrorNode) -> Node:
        if node.view is not None:
            return node.view
        node.view = Node(
            node.state,
            node.dirty,
            node.level,
            self.units[node.level],
            node.true_weight - node.pending,
            node.pending,
            node.round if node.pending else 0,
            node.up_marks,
            node.down_marks,
            len(node.edges.get(node.level, ())) + node.counted,
            node.markable,
        )
        return node.view

    def recounted_view(self, node: MirrorNode) -> Node:
        """The same view, from the node's edges and the shadow-levels on them."""
        edges = [edge.seen_from(node) for edges in node.edges.values() for edge in edges]
        up, down, at_level, markable = map(
            sum, zip((0, 0, node.counted, node.counted), *map(counts_as, edges), strict=True)
        )
        weight = sum(self.units[edge.height] for edge in edges) - node.pending
        weight += node.counted * self.c.heaviest
        return self.view(node)._replace(
            weight=weight, up_marks=up, down_marks=down, at_level=at_level, markable=markable
        )

    def nodes_to_copy(self) -> Iterable[object]:
        return self.nodes.values()

    def node(self, label: Label) -> MirrorNode:
        if label not in self.nodes:
            raise IllegalStepError("there is no such node")
        return self.nodes[label]

    def edge(self, labels: tuple[Label, ...]) -> MirrorEdge:
        edge = self.edges.get(edge_key(self.edges, labels))
        if edge is None:
            raise IllegalStepError("there is no such edge")
        return edge

    def count_leaves(self, label: Label, count: int) -> None:
        """A new node is the hub of a star. Its built leaves stand for these in every choice."""
        weight = count * self.c.heaviest
        if label in self.nodes or not 0 < weight < threshold(self.c, 1):
            raise InputError("counted leaves go to a new node, and weigh less than 1 − 1/β")
        node = MirrorNode(label, self.c.K, true_weight=weight, markable=count, counted=count)
        self.nodes[label] = node
        self.set_state(node, fitting_state(self.c, self.view(node)) or node.state)
        self.matching += weight

    def _require_built_leaf(self, hub: MirrorNode) -> None:
        if all(edge.other(hub).counted for edge in hub.edges.get(self.c.K, ())):
            raise InputError(f"node {hub.label!r} has no leaf left to stand for its counted ones")

    def insert(self, labels: tuple[Label, ...]) -> MirrorEdge:
        key = edge_key(self.edges, labels)
        if key in self.edges:
            raise IllegalStepError("the edge is already present")
        for label in labels:
            if label not in self.nodes:
                self.nodes[label] = MirrorNode(label, self.c.K)
        edge = self.edges[key] = MirrorEdge((self.nodes[labels[0]], self.nodes[labels[1]]))
        self._place(edge)
        self._withhold(edge, self.units[edge.level])
        return edge

    def delete(self, labels: tuple[Label, ...]) -> MirrorEdge:
        edge = self.edge(labels)
        del self.edges[edge_key(self.edges, labels)]
        self.set_residual(edge, 0)
        self._count(edge, -1)
        for end in edge.ends:
            end.marks.pop(edge, None)
            if end.counted:
                self._require_built_leaf(end)
        self._withhold(edge, -self.units[edge.level])
        return edge

    def set_mark(self, node: MirrorNode, edge: MirrorEdge, mark: int) -> None:
        self._require_level(node.level + mark)
        self._count(edge, -1)
        if mark:
            node.marks[edge] = mark
        else:
            node.marks.pop(edge, None)
        self._place(edge)
        if node.counted:
            self._require_built_leaf(node)

    def set_level(self, node: MirrorNode, level: int) -> list[MirrorEdge]:
        """Move the node and empty its marks. Returns the edges that this could bear on."""
        self._require_level(level + 1)
        self._require_level(level)
        nearby = list(dict.fromkeys([*node.marks, *node.edges_up_to(max(node.level, level) + 1)]))
        for edge in nearby:
            self._count(edge, -1)
        node.level, node.view = level, None
        node.marks.clear()
        for edge in nearby:
            self._place(edge)
        return nearby

    def set_state(self, node: MirrorNode, state: State) -> None:
        if node.state is not state:
            node.state, node.view = state, None
            node.entry_weight = node.true_weight - node.pending

    def set_dirty(self, node: MirrorNode, dirty: bool) -> None:
        node.dirty, node.view = dirty, None

    def pass_on(self, node: MirrorNode, amount: int) -> None:
        """The node learns of this much of what is pending."""
        if not 0 < amount <= abs(node.pending):
            raise IllegalStepError("the node does not have that much left to learn of")
        node.pending -= amount if node.pending > 0 else -amount
        node.view = None

    def set_residual(self, edge: MirrorEdge, residual: int) -> None:
        change, edge.residual = residual - edge.residual, residual
        self.matching += change
        for end in edge.ends:
            end.residual += change

    def _require_level(self, level: int) -> None:
        if not 0 <= level < len(self.units):
            raise IllegalStepError("the level is far outside the range from K to L")

    def _withhold(self, edge: MirrorEdge, change: int) -> None:
        for end in edge.ends:
            end.pending += change
            end.round = self.units[end.level + 1]

    def _place(self, edge: MirrorEdge) -> None:
        edge.level = max(edge.ends[0].shadow(edge), edge.ends[1].shadow(edge))
        self._count(edge, +1)

    def _count(self, edge: MirrorEdge, sign: int) -> None:
        """Add the edge to, or take it from, every sum that it is part of."""
        level = edge.level
        weight = sign * self.units[level]
        self.matching += weight
        for end in edge.ends:
            mark = end.marks.get(edge, 0)
            end.true_weight += weight
            end.view = None
            if mark > 0:
                end.up_marks += sign
            elif mark < 0:
                end.down_marks += sign
            elif level == end.level:
                end.markable += sign
            if sign > 0:
                end.edges.setdefault(level, {})[edge] = None
            elif len(end.edges[level]) == 1:
                del end.edges[level]
            else:
                del end.edges[level][edge]
