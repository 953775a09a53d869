"""The monitor's own copy of the hypergraph, built from events alone."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable
from dataclasses import dataclass, field

from dyncover_spec.common.linked import Keeper, Linked
from dyncover_spec.events import Label, edge_key
from dyncover_spec.monitor.base import IllegalStepError


@dataclass(slots=True, eq=False)
class MirrorNode(Linked):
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

    def held_at(self, node: MirrorNode | None) -> int:
        """ℓ_v(e). The papers leave it undefined for a one-node edge; 0 keeps ℓ(e) = ℓ(v)."""
        highest = 0
        for end in self.ends:
            if end.level > highest and end is not node:
                highest = end.level
        return highest


Sharing = dict[MirrorNode, int]  # nodes, each with how many of some edges it has


class Profile:
    """A node's edges counted by ℓ_v(e), which gives its weight at any level it might take."""

    def __init__(self, node: MirrorNode, units: tuple[int, ...], going_down: bool) -> None:
        self._units = units
        self._counts = {level: len(edges) for level, edges in node.edges.items()}
        if going_down:  # only then does it matter how far below the node its neighbours lie
            self._counts.pop(node.level, None)
            self._counts |= Counter(edge.held_at(node) for edge in node.edges.get(node.level, ()))

    def weight_at(self, level: int) -> int:
        weight = 0
        for other, n in self._counts.items():
            weight += n * self._units[other if other > level else level]
        return weight

    def up_weight_at(self, level: int) -> int:
        return sum([n * self._units[other] for other, n in self._counts.items() if other > level])

    def edges_up_to(self, level: int) -> int:
        return sum([n for other, n in self._counts.items() if other <= level])


class Mirror(Keeper):
    def __init__(self, units: tuple[int, ...]) -> None:
        self.units = units
        self.nodes: dict[Label, MirrorNode] = {}
        self.edges: dict[Hashable, MirrorEdge] = {}
        self.matching = 0
        self.at_level_zero = 0  # edges

    def nodes_to_copy(self) -> Iterable[object]:
        return self.nodes.values()

    def node(self, label: Label) -> MirrorNode:
        if label not in self.nodes:
            raise IllegalStepError("there is no such node")
        return self.nodes[label]

    def insert(
        self, labels: tuple[Label, ...], name: Label, new_node: Callable[[Label], MirrorNode]
    ) -> MirrorEdge:
        key, nodes = edge_key(self.edges, labels, name), self.nodes
        if key in self.edges:
            raise IllegalStepError("the edge is already present")
        ends = tuple([nodes.get(x) or nodes.setdefault(x, new_node(x)) for x in labels])
        edge = self.edges[key] = MirrorEdge(key, ends)
        self._place(edge)
        return edge

    def _place(self, edge: MirrorEdge) -> None:
        level = edge.level = edge.held_at(None)
        weight = self.units[level]
        self.matching += weight
        self.at_level_zero += level == 0
        for end in edge.ends:
            end.weight += weight
            if level in end.edges:
                end.edges[level][edge] = None
            else:
                end.edges[level] = {edge: None}

    def delete(self, labels: tuple[Label, ...], name: Label) -> MirrorEdge:
        edge = self.edges.pop(edge_key(self.edges, labels, name), None)
        if edge is None:
            raise IllegalStepError("there is no such edge")
        level = edge.level
        self.matching -= self.units[level]
        self.at_level_zero -= level == 0
        for end in edge.ends:
            end.weight -= self.units[level]
            del end.edges[level][edge]
            if not end.edges[level]:
                del end.edges[level]
        return edge

    def set_level(self, node: MirrorNode, level: int) -> tuple[list[MirrorEdge], Sharing]:
        """Move the node. Returns the edges whose level changed, and their other ends."""
        if not 0 <= level < len(self.units):
            raise IllegalStepError(f"no node can need level {level}")
        start, node.level = node.level, level
        moved: list[MirrorEdge] = []
        others: Sharing = {}
        for old in range(start, level) if level > start else (start,):
            targets: dict[int, dict[MirrorEdge, None]] = {}
            if level > start and old in node.edges:
                targets[level] = node.edges.pop(old)
            for edge in node.edges.pop(old, ()):
                targets.setdefault(edge.held_at(None), {})[edge] = None
            for new, edges in targets.items():
                if new != old:
                    self._shift(edges, old, new, node, others)
                    moved += edges
                if new in node.edges:
                    node.edges[new] |= edges
                else:
                    node.edges[new] = edges
        return moved, others

    def _shift(
        self, edges: Collection[MirrorEdge], old: int, new: int, mover: MirrorNode, others: Sharing
    ) -> None:
        change = self.units[new] - self.units[old]
        mover.weight += len(edges) * change
        self.matching += len(edges) * change
        self.at_level_zero += len(edges) * ((new == 0) - (old == 0))
        for edge in edges:
            edge.level = new
            for end in edge.ends:
                if end is not mover:
                    others[end] = others.get(end, 0) + 1
                    end.weight += change
                    if len(end.edges[old]) == 1 and new not in end.edges:
                        end.edges[new] = end.edges.pop(old)
                        continue
                    del end.edges[old][edge]
                    if not end.edges[old]:
                        del end.edges[old]
                    end.edges.setdefault(new, {})[edge] = None

    def recount(self) -> None:
        """Work out every edge's level and every sum again, from the nodes' levels alone."""
        for node in self.nodes.values():
            node.weight = 0
            for edges in node.edges.values():
                edges.clear()
        self.matching = self.at_level_zero = 0
        for edge in self.edges.values():
            self._place(edge)
