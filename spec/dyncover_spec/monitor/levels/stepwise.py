"""The monitor of a hierarchy in which a dirty node moves one level at a time."""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label, LevelSet
from dyncover_spec.levels.cost import Charge
from dyncover_spec.levels.parameters import H, floor_of
from dyncover_spec.levels.stepwise import Edge, Moments, Move, Node
from dyncover_spec.monitor.base import IllegalStepError
from dyncover_spec.monitor.levels.mirror import MirrorEdge, MirrorNode, Sharing
from dyncover_spec.monitor.levels.rest import LevelMonitor


def fullest(nodes: Sequence[MirrorNode]) -> MirrorNode:
    """The first of those whose weight is the largest share of their capacity."""
    best = nodes[0]
    for node in nodes[1:]:
        if node.capacity == best.capacity:  # the usual case, and it saves two long products
            is_fuller = node.weight > best.weight
        else:
            is_fuller = node.weight * (best.capacity or 1) > best.weight * (node.capacity or 1)
        best = node if is_fuller else best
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

    def new_node(self, label: Label) -> MirrorNode:
        return MirrorNode(label, 0, self.c.one, self._usual_floor)

    def view(self, node: MirrorNode) -> Node:
        level = node.level
        own = len(node.edges.get(level, ()))
        return Node(level, self.mirror.units[level], node.weight, own, node.capacity, node.floor)

    def edge_view(self, edge: MirrorEdge) -> Edge:
        for end in edge.ends:
            if end.level == edge.level and end.in_cover:
                return Edge(edge.level, self.view(end))
        covering = [end for end in edge.ends if end.in_cover]
        return Edge(edge.level, self.view(fullest(covering or edge.ends)))

    def may_cover(self, label: Label) -> bool:
        node = self.mirror.nodes.get(label)
        return node is not None and (node.in_cover or node.weight >= node.floor)

    def may_expose_edges(self, node: MirrorNode) -> bool:
        """An edge above level 0 leans on its highest end, unless that end is out of the cover."""
        return node.in_cover and not self.in_cover(node) and (node.level > 0 or 0 in node.edges)

    def inserted(self, event: EdgeInserted) -> None:
        self.insert(event)

    def deleted(self, event: EdgeDeleted) -> None:
        self.delete(event)

    def level_set(self, event: LevelSet) -> None:
        node = self.mirror.node(event.node)
        if event.level == node.level:
            raise IllegalStepError("the node is at that level already")
        if not node.capacity or event.level > max(self.c.L, 0) + 1:
            raise IllegalStepError(
                "the level is beyond L, or the node costs nothing and never moves"
            )
        before = self.view(node)
        moved, others = self.move(node, event.level)
        self.touched[node] = None
        self.touched |= dict.fromkeys(others)
        if self.stepwise:
            move = Move(before, self.view(node), len(moved))
            self.judge(self.moments.move, move, node.label)
            charge = Charge(node.level > before.level, 1, before.own_edges, *self.spent)
            self.judge(self.moments.charge, charge, node.label)
            self.uncompared += (node, *others)
            self.compare_caches()
            self.after_move(node, move, moved, others)

    def after_move(
        self, node: MirrorNode, move: Move, moved: list[MirrorEdge], others: Sharing
    ) -> None:
        """For the checks of one paper alone."""

    handlers: ClassVar[Mapping[type, Any]] = {
        EdgeInserted: inserted,
        EdgeDeleted: deleted,
        LevelSet: level_set,
    }
