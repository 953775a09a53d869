"""Lemma 3.2: the residual matching within level K, and the cover that it completes."""

from collections.abc import Iterable

from dyncover.bhn.graph import UNUSED, Arc, Node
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
        has_lost = has_gained = False
        for node in changed:
            if node.level == lowest and node.weight < one:
                node.spare = spare = (one - node.weight) // gap - node.copies
            else:
                node.spare = spare = -node.copies
            if spare < 0:
                has_lost = True
            elif spare and node.had_spare is False:
                has_gained = True
        freed: Iterable[Node] = ()
        if has_lost:
            for node in [node for node in changed if node.spare < 0]:
                while node.spare < 0:
                    arc = next(reversed(node.matched))
                    self._assign(arc, max(node.spare, -arc.copies), changed)
        if has_lost or has_gained:
            freed = [node for node in changed if node.spare and not node.had_spare]
        if new_edge:
            self._fill(new_edge.node, (new_edge,), changed)
        for node in freed:  # each is at level K, since it has a copy
            self._owner.steps_beside_work += 1
            for arcs in (node.at_level, (node.elsewhere or {}).get(lowest + 1)):
                if arcs:
                    self._owner.steps_beside_work += len(arcs)
                    self._fill(node, reversed(arcs), changed)
        for node in changed:
            node.had_spare = node.spare > 0
            if (node.weight + node.copies * gap >= self._least) is not node.in_cover:
                node.in_cover = not node.in_cover
                self._owner.set_in_cover(node.label, node.in_cover)

    def _fill(self, node: Node, arcs: Iterable[Arc], changed: dict[Node, None]) -> None:
        """Match the node's spare copies along these edges of its own."""
        if node.spare:
            for arc in arcs:
                if spare := arc.twin.node.spare:
                    self._assign(arc, spare if spare < node.spare else node.spare, changed)
                    if not node.spare:
                        return

    def _assign(self, arc: Arc, copies: int, changed: dict[Node, None]) -> None:
        self._owner.steps_beside_work += 1
        self._change(arc, copies)
        changed[arc.twin.node] = None
        if self._owner.emit:
            self._owner.emit(ResidualSet(arc.node.label, arc.twin.node.label, arc.copies))

    def _change(self, arc: Arc, copies: int) -> None:
        self._owner.total_weight += copies * self._gap
        for half in (arc, arc.twin):
            node = half.node
            half.copies += copies
            node.copies += copies
            node.spare -= copies
            if not half.copies:
                del node.matched[half]
                node.matched = node.matched or UNUSED
            elif node.matched:
                node.matched[half] = None
            else:
                node.matched = {half: None}
