"""The textbook baseline: keep a maximal matching, and take the ends of its edges."""

from collections.abc import Hashable
from dataclasses import dataclass, field

from dyncover.structure import DynamicCover
from dyncover_spec.bch.parameters import NAMES, Constants, parameters, settings_for
from dyncover_spec.events import Label


@dataclass(slots=True, eq=False)
class Node:
    label: Label
    level: int = 0
    edges: dict["Edge", None] = field(default_factory=dict)


@dataclass(slots=True, eq=False)
class Edge:
    labels: tuple[Label, ...]
    matched: bool = False


class NaiveMatching(DynamicCover[Constants, Node, Edge]):
    """It has no specification. It borrows bch's constants for the rank and the scale alone."""

    name = "naive"
    takes_hyperedges = True
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    def start(self) -> None:
        pass

    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        edge = self.edge_table[key] = Edge(nodes)
        for label in nodes:
            self.node_table.setdefault(label, Node(label)).edges[edge] = None
        self.try_to_match(edge)

    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        edge = self.edge_table.pop(key)
        ends = [self.node_table[label] for label in edge.labels]
        for end in ends:
            del end.edges[edge]
        if edge.matched:
            self.set_matched(edge, False)
            for end in ends:
                any(map(self.try_to_match, end.edges))
        for end in ends:
            if not end.edges:
                del self.node_table[end.label]

    def try_to_match(self, edge: Edge) -> bool:
        self.work += 1
        is_free = self.cover_table.keys().isdisjoint(edge.labels)
        if is_free:
            self.set_matched(edge, True)
        return is_free

    def set_matched(self, edge: Edge, matched: bool) -> None:
        edge.matched = matched
        self.total_weight += self.c.one if matched else -self.c.one
        for label in edge.labels:
            self.set_in_cover(label, matched)

    def scaled_weight(self, edge: Edge) -> int:
        return self.c.one * edge.matched

    def new_node(self, label: Label) -> Node:
        return Node(label)

    def cached_node(self, label: Label) -> tuple[()]:
        return ()
