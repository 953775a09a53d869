"""Lemma 3.2: the residual matching within level K, and the cover that it completes."""

from collections.abc import Iterable

from dyncover.bhn.graph import Arc, Node
from dyncover.structure.algorithm import Algorithm
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.table import threshold
from dyncover_spec.events import ResidualSet


class ResidualMatching:
    """A maximal matching between the nodes' copies, held as a count of copies on each edge.

    A node looks through its edges only when it goes from having no spare copy to having one.
    It then has fewer than β^(K+1) to look at, which is the lemma's constant.
    """

    def __init__(self, owner: Algorithm[Constants, Node, Arc]) -> None:
        self._owner = owner
        self._c = owner.c
        self._least = threshold(owner.c, 3)  # what a node of the cover carries

    def forget(self, arc: Arc) -> None:
        """The edge is gone, and its residual weight with it."""
        if arc.copies:
            self._change(arc, -arc.copies)

    def restore(self, changed: dict[Node, None], new_edge: Arc | None) -> None:
        """Bring the matching and the cover up to date with the nodes that an update changed."""
        one, gap, lowest = self._c.one, self._c.gap, self._c.K
        for node in changed:
            capacity = (
                (one - node.weight) // gap if node.level == lowest and node.weight < one else 0
            )
            node.spare = capacity - node.copies
        for node in [node for node in changed if node.spare < 0]:
            while node.spare < 0:
                arc = next(reversed(node.matched))
                self._assign(arc, max(node.spare, -arc.copies), changed)
        freed = [node for node in changed if node.spare and not node.had_spare]
        if new_edge:
            self._fill((new_edge,), changed)
        for node in freed:
            self._owner.steps_beside_work += 1
            for level in (lowest, lowest + 1):
                arcs = node.edges.get(level, ())
                self._owner.steps_beside_work += len(arcs)
                self._fill(reversed(arcs), changed)
        for node in changed:
            node.had_spare = node.spare > 0
            self._owner.set_in_cover(node.label, node.weight + node.copies * gap >= self._least)

    def _fill(self, arcs: Iterable[Arc], changed: dict[Node, None]) -> None:
        """Match one node's spare copies along these edges of its own."""
        for arc in arcs:
            if not arc.node.spare:
                return
            if arc.twin.node.spare:
                self._assign(arc, min(arc.node.spare, arc.twin.node.spare), changed)

    def _assign(self, arc: Arc, copies: int, changed: dict[Node, None]) -> None:
        self._owner.steps_beside_work += 1
        self._change(arc, copies)
        changed[arc.twin.node] = None
        if self._owner.emit:
            self._owner.emit(ResidualSet(arc.node.label, arc.label, arc.copies))

    def _change(self, arc: Arc, copies: int) -> None:
        self._owner.total_weight += copies * self._c.gap
        for half in (arc, arc.twin):
            half.copies += copies
            half.node.copies += copies
            half.node.spare -= copies
            if half.copies:
                half.node.matched[half] = None
            else:
                del half.node.matched[half]
