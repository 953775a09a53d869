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
        self._one, self._gap, self._lowest = owner.c.one, owner.c.gap, owner.c.K
        self._least = threshold(owner.c, 3)  # what a node of the cover carries

    def forget(self, arc: Arc) -> None:
        """The edge is gone, and its residual weight with it."""
        if arc.copies:
            self._change(arc, -arc.copies)

    def restore(self, changed: dict[Node, None], new_edge: Arc | None) -> None:
        """Bring the matching and the cover up to date with the nodes that an update changed."""
        one, gap, lowest = self._one, self._gap, self._lowest
        is_settled = True  # as after most updates: no copy has to go, and none is newly spare
        for node in changed:
            if node.level == lowest and node.weight < one:
                node.spare = spare = (one - node.weight) // gap - node.copies
            else:
                node.spare = spare = -node.copies
            if spare < 0 or (spare > 0 and node.had_spare is False):
                is_settled = False
        freed: Iterable[Node] = ()
        if not is_settled:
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
        cover = self._owner.cover_table
        for node in changed:
            node.had_spare = node.spare > 0
            wanted = node.weight + node.copies * gap >= self._least
            if wanted is not (node.label in cover):
                self._owner.set_in_cover(node.label, wanted)

    def _fill(self, arcs: Iterable[Arc], changed: dict[Node, None]) -> None:
        """Match one node's spare copies along these edges of its own."""
        for arc in arcs:
            if not (own := arc.node.spare):
                return
            if other := arc.twin.node.spare:
                self._assign(arc, own if own < other else other, changed)

    def _assign(self, arc: Arc, copies: int, changed: dict[Node, None]) -> None:
        self._owner.steps_beside_work += 1
        self._change(arc, copies)
        changed[arc.twin.node] = None
        if self._owner.emit:
            self._owner.emit(ResidualSet(arc.node.label, arc.label, arc.copies))

    def _change(self, arc: Arc, copies: int) -> None:
        self._owner.total_weight += copies * self._gap
        for half in (arc, arc.twin):
            half.copies += copies
            half.node.copies += copies
            half.node.spare -= copies
            if half.copies:
                half.node.matched[half] = None
            else:
                del half.node.matched[half]
