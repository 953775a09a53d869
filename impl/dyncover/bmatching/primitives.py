"""What ties the rounding to the fractional matching, and the answer to its events."""

from collections.abc import Collection, Hashable, Iterable, Iterator
from fractions import Fraction

from dyncover.bhi.capacities import CapacitatedCover
from dyncover.bmatching.history import LevelHistory
from dyncover.bmatching.rounding import Member, Rounding
from dyncover.levels import Edge, Node
from dyncover.levels.graph import Bucket
from dyncover.structure.algorithm import count_of
from dyncover.structure.views import View
from dyncover_spec.bmatching.parameters import Constants, is_big
from dyncover_spec.cost.clock import Count
from dyncover_spec.events import AnswerSet, EdgeRounded, Label, edge_key
from dyncover_spec.readings import Repair


class Primitives(CapacitatedCover[Constants]):
    def start(self) -> None:
        super().start()
        self.rounding = Rounding(self.c, self.units, self.c.seed)
        self.answer = "M_S"
        self.moved: dict[Edge, int] = {}  # in this update, with the level that each had
        # Only a node that is big by its degree can turn big or small.
        self._level_history = None if Repair.BIG_BY_CAPACITY in self.c.repairs else LevelHistory()

    def as_cost(self, scaled: int) -> Fraction:
        return Fraction(scaled, self.c.one) * self.c.gamma

    def cached_count(self) -> Count:
        steps = self._most_ends * self.work + self.steps_beside_work
        return count_of((self.work, steps, self.rounding.steps))

    def candidates(self) -> dict[str, dict[Edge, None]]:
        return {"M_S": self.rounding.m_s, "E*": self.rounding.e_star, "H_B": self.rounding.h_b}

    def member_for(self, node: Node) -> Member:
        capacity = int(self.parameters.costs.get(node.label, self.parameters.settings["capacity"]))
        return Member(capacity, is_big(self.c, node.degree, capacity))

    def edges_to_redraw(self, node: Node) -> Iterable[Edge]:
        """Of a node that is new to the rounding, or that has turned big or small."""
        return self._level_history.edges_of(node) if self._level_history else node.all_edges()

    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        if self._level_history:
            level = max(self.stored(label).level for label in nodes)
            for label in nodes:
                self._level_history.occupy(label, level)
        super().handle_insertion(key, nodes)

    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        if self._level_history:
            edge = self.edge_table[key]
            for end in edge.ends:
                if end.count_at(edge.level) == 1:
                    self._level_history.vacate(end.label, edge.level)
        super().handle_deletion(key, nodes)

    def move_edges(self, mover: Node, edges: Bucket, old: int, new: int) -> None:
        moved = self.moved
        for edge in edges:
            if edge not in moved:
                moved[edge] = old
        CapacitatedCover.move_edges(self, mover, edges, old, new)
        if history := self._level_history:
            for far in edges.values():
                if not far.count_at(old):
                    history.vacate(far.label, old)
                history.occupy(far.label, new)
            if new > old:
                history.vacate(mover.label, old)
                history.occupy(mover.label, new)

    def _lower_own_edges(self, v: Node, start: int) -> None:
        edges = v.own_edges
        super()._lower_own_edges(v, start)
        if self._level_history:
            self._level_history.vacate(v.label, start)
            for edge in edges:
                self._level_history.occupy(v.label, edge.level)

    def set_answer(self, answer: str) -> None:
        """This ends the update's rounding, so the edges that it changed are reported first."""
        rounding = self.rounding
        if self.emit:
            h_b, h_s, m_s = rounding.h_b, rounding.h_s, rounding.m_s
            for edge in rounding.changed:
                u, v = edge.labels
                self.emit(EdgeRounded(u, v, edge in h_b, edge in h_s, edge in m_s))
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
