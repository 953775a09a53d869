"""The monitor of a hierarchy in which a dirty node moves one level at a time."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, ClassVar

from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label, LevelSet
from dyncover_spec.levels.parameters import H, floor_of
from dyncover_spec.levels.stepwise import Moments, Node
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.levels.mirror import Edges, MirrorEdge, MirrorNode, Sharing
from dyncover_spec.monitor.levels.rest import LevelMonitor

Fields = tuple[int, ...]  # of a Node


def fullest(nodes: Sequence[MirrorNode]) -> MirrorNode:
    """The first of those whose weight is the largest share of their capacity."""
    best = nodes[0]
    for node in nodes:
        if node.capacity == best.capacity:  # the usual case, and it saves two long products
            if node.weight > best.weight:
                best = node
        elif node.weight * (best.capacity or 1) > best.weight * (node.capacity or 1):
            best = node
    return best


class StepwiseMonitor(LevelMonitor[H]):
    moments: ClassVar[Moments]

    def __init_subclass__(cls) -> None:
        at = cls.moments
        cls.agreement, cls.totals, cls.clocks = at.caches, at.totals, at.clocks
        cls.node_at_rest, cls.edge_at_rest = at.node_at_rest, at.edge_at_rest

    def start(self) -> None:
        super().start()
        self._usual_floor = floor_of(self.c, self.c.one)
        self._highest = max(self.c.L, 0) + 1

    def new_node(self, label: Label) -> MirrorNode:
        return MirrorNode(label, 0, self.c.one, self._usual_floor)

    def fields(self, node: MirrorNode) -> Fields:
        level = node.level
        return level, self.mirror.units[level], node.weight, node.own, node.capacity, node.floor

    def view(self, node: MirrorNode) -> Node:
        return Node(*self.fields(node))

    def judge_at_rest(self, nodes: Iterable[MirrorNode], edges: Iterable[MirrorEdge]) -> None:
        hear, units = self.rules.hear[self.node_at_rest], self.mirror.units
        for x in nodes:
            level = x.level
            hear(self, x.label, level, units[level], x.weight, x.own, x.capacity, x.floor)
        self.judge_edges_at_rest(edges)

    def judge_edges_at_rest(self, edges: Iterable[MirrorEdge]) -> None:
        hear = self.rules.hear[self.edge_at_rest]
        last, last_level, passed = None, 0, None
        for edge in edges:
            level, ends = edge.level, edge.ends
            for end in ends:
                if end.level == level and end.in_cover:
                    break
            else:
                end = fullest([end for end in ends if end.in_cover] or ends)
            if end is last and level == last_level and passed:  # edges that moved together
                self.tally[passed] += 1
            else:
                last, last_level = end, level
                passed = hear(self, ends[0].label, level, self.fields(end))

    def may_cover(self, label: Label) -> bool:
        node = self.mirror.nodes.get(label)
        return node is not None and (node.in_cover or node.weight >= node.floor)

    def may_expose_edges(self, node: MirrorNode) -> bool:
        """An edge above level 0 leans on its highest end, unless that end is out of the cover."""
        return node.level > 0 or node.own > 0

    def level_set(self, event: LevelSet) -> tuple[Fields, Fields, Edges, Sharing]:
        """Returns the node before and after, the edges that moved, and it with their ends."""
        mirror, level = self.mirror, event.level
        node = mirror.nodes.get(event.node) or mirror.node(event.node)
        start, own, capacity = node.level, node.own, node.capacity
        if level == start:
            raise IllegalStepError("the node is at that level already")
        if not capacity or level > self._highest:
            raise IllegalStepError(
                "the level is beyond L, or the node costs nothing and never moves"
            )
        before = start, mirror.units[start], node.weight, own, capacity, node.floor
        moved, changed, visited = mirror.set_level(node, level)
        after = level, mirror.units[level], node.weight, node.own, capacity, node.floor
        if self.stepwise:
            hear, at = self.rules.hear, self.moments
            hear[at.move](self, node.label, before, after, len(moved))
            hear[at.charge](
                self, node.label, level > start, 1, own, self.rank * visited, abs(level - start)
            )
            self.compare_nodes(changed)
        return before, after, moved, changed

    handlers: ClassVar[Mapping[type, Any]] = {
        EdgeInserted: LevelMonitor.insert,
        EdgeDeleted: LevelMonitor.delete,
        LevelSet: level_set,
    }
