"""What ties the rounding to the fractional matching, and the answer to its events."""

from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction

from dyncover.bhi.capacities import CapacitatedCover
from dyncover.bmatching.rounding import Member, Rounding
from dyncover.levels import Edge, Node
from dyncover.structure.views import View
from dyncover_spec.bmatching.parameters import Constants, is_big
from dyncover_spec.cost.clock import Count
from dyncover_spec.events import AnswerSet, EdgeRounded, Label, edge_key


class Primitives(CapacitatedCover[Constants]):
    def start(self) -> None:
        super().start()
        self.rounding = Rounding(self.c, self.units, self.c.seed)
        self.answer = "M_S"
        self.moved: dict[Edge, int] = {}  # in this update, with the level that each had

    def as_cost(self, scaled: int) -> Fraction:
        return Fraction(scaled, self.c.one) * self.c.gamma

    def cached_count(self) -> Count:
        work, steps, _ = super().cached_count()
        return Count(work, steps, self.rounding.steps)

    def candidates(self) -> dict[str, dict[Edge, None]]:
        return {"M_S": self.rounding.m_s, "E*": self.rounding.e_star, "H_B": self.rounding.h_b}

    def member_for(self, node: Node) -> Member:
        capacity = int(self.parameters.costs.get(node.label, self.parameters.settings["capacity"]))
        return Member(capacity, is_big(self.c, node.degree, capacity))

    def move_edges(self, mover: Node, edges: dict[Edge, None], old: int, new: int) -> None:
        for edge in edges:
            self.moved.setdefault(edge, old)
        super().move_edges(mover, edges, old, new)

    def set_answer(self, answer: str) -> None:
        """This ends the update's rounding, so the edges that it changed are reported first."""
        rounding = self.rounding
        if self.emit:
            for edge in rounding.changed:
                (u, v), sets = edge.labels, (rounding.h_b, rounding.h_s, rounding.m_s)
                self.emit(EdgeRounded(u, v, *[edge in edges for edges in sets]))
            if answer != self.answer:
                self.emit(AnswerSet(answer))
        rounding.changed, self.answer = {}, answer


class MatchingView(View, Collection[tuple[Label, ...]]):
    """The matched edges, live. Membership ignores the order of an edge's nodes."""

    def _matched(self) -> dict[Edge, None]:
        owner: Primitives = self._whole()
        return owner.candidates()[owner.answer]

    def __len__(self) -> int:
        return len(self._matched())

    def __iter__(self) -> Iterator[tuple[Label, ...]]:
        return (edge.labels for edge in self._matched())

    def __contains__(self, nodes: object) -> bool:
        matched, edges = self._matched(), self._owner.edge_table
        return isinstance(nodes, Iterable) and edges.get(edge_key(edges, tuple(nodes))) in matched
