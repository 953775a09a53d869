"""The monitor's own copy of the hypergraph, built from events alone."""

from collections import Counter
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from dyncover_spec.events import Label
from dyncover_spec.monitor import IllegalStepError


@dataclass(slots=True, eq=False)
class MirrorNode:
    label: Label
    level: int = 0
    capacity: int = 0
    floor: int = 0
    weight: int = 0
    edges: dict[int, dict["MirrorEdge", None]] = field(default_factory=dict)  # by level
    in_cover: bool = False  # as of the last update

    def incident(self) -> list["MirrorEdge"]:
        return [edge for edges in self.edges.values() for edge in edges]


@dataclass(slots=True, eq=False)
class MirrorEdge:
    key: Hashable
    ends: tuple[MirrorNode, ...]
    level: int = 0

    @property
    def labels(self) -> tuple[Label, ...]:
        return tuple([end.label for end in self.ends])

    def held_at(self, node: MirrorNode) -> int:
        """ℓ_v(e). The papers leave it undefined for a one-node edge; 0 keeps ℓ(e) = ℓ(v)."""
        return max([end.level for end in self.ends if end is not node], default=0)


class Profile:
    """A node's edges counted by ℓ_v(e), which gives its weight at any level it might take."""

    def __init__(self, node: MirrorNode, units: tuple[int, ...], going_down: bool) -> None:
        self._units = units
        self._counts = {level: len(edges) for level, edges in node.edges.items()}
        if going_down:  # only then does it matter how far below the node its neighbours lie
            self._counts.pop(node.level, None)
            self._counts |= Counter(edge.held_at(node) for edge in node.edges.get(node.level, ()))

    def weight_at(self, level: int) -> int:
        return sum([n * self._units[max(other, level)] for other, n in self._counts.items()])

    def up_weight_at(self, level: int) -> int:
        return sum([n * self._units[other] for other, n in self._counts.items() if other > level])

    def edges_up_to(self, level: int) -> int:
        return sum([n for other, n in self._counts.items() if other <= level])


class Mirror:
    def __init__(self, units: tuple[int, ...]) -> None:
        self.units = units
        self.nodes: dict[Label, MirrorNode] = {}
        self.edges: dict[Hashable, MirrorEdge] = {}
        self.matching = 0
        self.at_level_zero = 0  # edges

    def node(self, label: Label) -> MirrorNode:
        if label not in self.nodes:
            raise IllegalStepError("there is no such node")
        return self.nodes[label]

    def insert(
        self, key: Hashable, labels: tuple[Label, ...], new_node: Callable[[Label], MirrorNode]
    ) -> MirrorEdge:
        if key in self.edges:
            raise IllegalStepError("the edge is already present")
        for label in labels:
            if label not in self.nodes:
                self.nodes[label] = new_node(label)
        ends = tuple([self.nodes[label] for label in labels])
        edge = self.edges[key] = MirrorEdge(key, ends)
        self._place(edge, max([end.level for end in ends]))
        return edge

    def delete(self, key: Hashable) -> MirrorEdge:
        edge = self.edges.pop(key, None)
        if edge is None:
            raise IllegalStepError("there is no such edge")
        self._lift(edge)
        return edge

    def set_level(self, node: MirrorNode, level: int) -> list[MirrorEdge]:
        """Move the node, and return the edges whose level changed."""
        if not 0 <= level < len(self.units):
            raise IllegalStepError(f"no node can need level {level}")
        levels = range(node.level, max(level, node.level + 1))
        nearby = [edge for at in levels for edge in node.edges.get(at, ())]
        node.level, moved = level, []
        for edge in nearby:
            highest = max([end.level for end in edge.ends])
            if highest != edge.level:
                self._lift(edge)
                self._place(edge, highest)
                moved.append(edge)
        return moved

    def _place(self, edge: MirrorEdge, level: int) -> None:
        edge.level, weight = level, self.units[level]
        self.matching += weight
        self.at_level_zero += level == 0
        for end in edge.ends:
            end.weight += weight
            if level in end.edges:
                end.edges[level][edge] = None
            else:
                end.edges[level] = {edge: None}

    def _lift(self, edge: MirrorEdge) -> None:
        level, weight = edge.level, self.units[edge.level]
        self.matching -= weight
        self.at_level_zero -= level == 0
        for end in edge.ends:
            end.weight -= weight
            if len(end.edges[level]) == 1:
                del end.edges[level]
            else:
                del end.edges[level][edge]
