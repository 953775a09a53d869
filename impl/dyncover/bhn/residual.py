"""Lemma 3.2: the residual matching within level K, and the cover that it completes."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from dyncover.bhn.graph import Arc, Node
from dyncover_spec.bhn.table import threshold
from dyncover_spec.events import ResidualSet

if TYPE_CHECKING:
    from dyncover.bhn.algorithm import BHN


class ResidualMatching:
    """A maximal matching between the nodes' copies, held as a count of copies on each edge.

    A node looks through its edges only when it goes from having no spare copy to having one.
    It then has fewer than β^(K+1) to look at, which is the lemma's constant.
    """

    def __init__(self, owner: "BHN") -> None:
        self._owner = owner
        self._c = owner.c

    def spare(self, node: Node) -> int:
        capacity = 0 if node.level > self._c.K else (self._c.one - node.weight) // self._c.gap
        return max(capacity, 0) - node.copies

    def forget(self, arc: Arc) -> None:
        """The edge is gone, and its residual weight with it."""
        if arc.copies:
            self._change(arc, -arc.copies)

    def restore(self, changed: dict[Node, None], new_edge: Arc | None) -> None:
        """Bring the matching and the cover up to date with the nodes that an update changed."""
        for node in list(changed):
            while (excess := -self.spare(node)) > 0:
                arc = next(reversed(node.matched))
                self._assign(arc, -min(excess, arc.copies), changed)
        if new_edge:
            self._fill([new_edge], changed)
        lowest = self._c.K
        for node in list(changed):
            if not node.had_spare and self.spare(node) > 0:
                for level in (lowest, lowest + 1):
                    self._fill(reversed(node.edges.get(level, ())), changed)
        cover, least = self._owner.cover_table, threshold(self._c, 3)
        for node in changed:
            node.had_spare = self.spare(node) > 0
            if node.weight + node.copies * self._c.gap >= least:
                cover[node.label] = None
            else:
                cover.pop(node.label, None)

    def _fill(self, arcs: Iterable[Arc], changed: dict[Node, None]) -> None:
        """Match one node's spare copies along these edges of its own."""
        for arc in arcs:
            spare = self.spare(arc.node)
            if spare == 0:
                return
            if copies := min(spare, self.spare(arc.twin.node)):
                self._assign(arc, copies, changed)

    def _assign(self, arc: Arc, copies: int, changed: dict[Node, None]) -> None:
        self._change(arc, copies)
        changed[arc.twin.node] = None
        if self._owner.emit:
            self._owner.emit(ResidualSet(arc.node.label, arc.label, arc.copies))

    def _change(self, arc: Arc, copies: int) -> None:
        self._owner.matching += copies * self._c.gap
        for half in (arc, arc.twin):
            half.copies += copies
            half.node.copies += copies
            if half.copies:
                half.node.matched[half] = None
            else:
                del half.node.matched[half]
