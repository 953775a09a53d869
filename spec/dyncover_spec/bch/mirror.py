"""The monitor's own copy of the hypergraph, built from events alone."""

from collections import Counter
from dataclasses import dataclass, field

from dyncover_spec.bch.views import Node
from dyncover_spec.events import Label
from dyncover_spec.monitor import IllegalStepError, Totals


@dataclass(slots=True, eq=False)
class MirrorNode:
    label: Label
    level: int = 0
    weight: int = 0
    edges: dict[int, dict["MirrorEdge", None]] = field(default_factory=dict)  # by level


@dataclass(slots=True, eq=False)
class MirrorEdge:
    ends: tuple[MirrorNode, ...]
    level: int = 0

    @property
    def labels(self) -> tuple[Label, ...]:
        return tuple(end.label for end in self.ends)


class Profile:
    """A node's edges counted by ℓ_v(e), which gives its weight at any level it might take."""

    def __init__(self, node: MirrorNode, units: tuple[int, ...], going_down: bool) -> None:
        self._units = units
        self._counts = Counter({level: len(edges) for level, edges in node.edges.items()})
        if going_down:  # only then does it matter how far below the node its neighbours lie
            del self._counts[node.level]
            self._counts.update(
                # The paper leaves ℓ_v(e) undefined for a one-node edge; 0 keeps ℓ(e) = ℓ(v).
                max((end.level for end in edge.ends if end is not node), default=0)
                for edge in node.edges.get(node.level, ())
            )

    def weight_at(self, level: int) -> int:
        return sum(n * self._units[max(other, level)] for other, n in self._counts.items())

    def up_weight_at(self, level: int) -> int:
        return sum(n * self._units[other] for other, n in self._counts.items() if other > level)

    def edges_up_to(self, level: int) -> int:
        return sum(n for other, n in self._counts.items() if other <= level)


class Mirror:
    def __init__(self, units: tuple[int, ...]) -> None:
        self.units = units
        self.nodes: dict[Label, MirrorNode] = {}
        self.edges: dict[frozenset[Label], MirrorEdge] = {}
        self._cover = 0
        self._matching = 0

    def view(self, node: MirrorNode) -> Node:
        own = len(node.edges.get(node.level, ())) * self.units[node.level]
        return Node(node.level, node.weight, node.weight - own)

    def totals(self) -> Totals:
        return Totals(len(self.edges), self._cover, self._matching)

    def insert(self, labels: tuple[Label, ...]) -> MirrorEdge:
        key = frozenset(labels)
        if key in self.edges:
            raise IllegalStepError("the edge is already present")
        for label in labels:
            if label not in self.nodes:
                self.nodes[label] = MirrorNode(label)
        edge = self.edges[key] = MirrorEdge(tuple(self.nodes[label] for label in labels))
        self._place(edge)
        return edge

    def delete(self, labels: tuple[Label, ...]) -> MirrorEdge:
        edge = self.edges.pop(frozenset(labels), None)
        if edge is None:
            raise IllegalStepError("there is no such edge")
        self._lift(edge)
        return edge

    def set_level(self, node: MirrorNode, level: int) -> list[MirrorEdge]:
        """Move the node, and return the edges whose level changed."""
        if not 0 <= level < len(self.units):
            raise IllegalStepError(f"no node can need level {level}")
        reach = max(node.level, level - 1)
        nearby = [edge for at, edges in node.edges.items() if at <= reach for edge in edges]
        self._cover += (level > 0) - (node.level > 0)
        node.level = level
        moved = [edge for edge in nearby if edge.level != max(end.level for end in edge.ends)]
        for edge in moved:
            self._lift(edge)
            self._place(edge)
        return moved

    def _place(self, edge: MirrorEdge) -> None:
        edge.level = max([end.level for end in edge.ends])
        weight = self.units[edge.level]
        self._matching += weight
        for end in edge.ends:
            end.weight += weight
            end.edges.setdefault(edge.level, {})[edge] = None

    def _lift(self, edge: MirrorEdge) -> None:
        weight = self.units[edge.level]
        self._matching -= weight
        for end in edge.ends:
            end.weight -= weight
            del end.edges[edge.level][edge]
            if not end.edges[edge.level]:
                del end.edges[edge.level]
