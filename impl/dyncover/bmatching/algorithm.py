"""Theorem 4.8: the fractional matching, its rounding, and the best of three candidates."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

from dyncover.bhi.algorithm import CapacitatedCover
from dyncover.bmatching.rounding import Member, Rounding
from dyncover.levels import Edge, Node
from dyncover_spec.bmatching.parameters import NAMES, Constants, is_big, parameters, settings_for
from dyncover_spec.common.exact import NumberLike
from dyncover_spec.events import AnswerSet, EdgeRounded, Label, edge_key
from dyncover_spec.monitor.levels.bmatching import BMatchingMonitor
from dyncover_spec.readings import Reading, Repair


class MatchingView(Collection[tuple[Label, ...]]):
    """The matched edges, live. Membership ignores the order of an edge's nodes."""

    def __init__(self, owner: "BMatching") -> None:
        self._owner = owner

    def __len__(self) -> int:
        return len(self._owner.candidates()[self._owner.answer])

    def __iter__(self) -> Iterator[tuple[Label, ...]]:
        return (edge.labels for edge in self._owner.candidates()[self._owner.answer])

    def __contains__(self, nodes: object) -> bool:
        edges = self._owner.edge_table
        edge = edges.get(edge_key(edges, tuple(nodes))) if isinstance(nodes, Iterable) else None
        return edge in self._owner.candidates()[self._owner.answer]


class BMatching(CapacitatedCover[Constants]):
    """A b-matching of a graph. Constants: `seed`, `epsilon`, `n`, `c` and the usual `capacity`.

    Its size is guaranteed with high probability, if the updates do not depend on its output.
    """

    name = "bmatching"
    monitor_type = BMatchingMonitor
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    def __init__(
        self,
        edges: Iterable[Iterable[Label]] = (),
        *,
        capacities: Mapping[Any, int] | None = None,
        check: bool | str = False,
        reading: str = Reading.REPAIRED,
        preset: str | None = None,
        **constants: NumberLike,
    ) -> None:
        super().__init__(
            edges, costs=capacities, check=check, reading=reading, preset=preset, **constants
        )

    def start(self) -> None:
        super().start()
        self.rounding = Rounding(self.c, self.units, self.c.seed)
        self.answer = "M_S"
        self.moved: dict[Edge, int] = {}  # in this update, with the level that each had

    @property
    def matching(self) -> MatchingView:
        return MatchingView(self)

    @property
    def upper_bound(self) -> Fraction:
        """No b-matching of the present graph is larger."""
        return self.certificate().cost

    def as_cost(self, scaled: int) -> Fraction:
        return Fraction(scaled, self.c.one) * self.c.gamma

    def candidates(self) -> dict[str, dict[Edge, None]]:
        return {"M_S": self.rounding.m_s, "E*": self.rounding.e_star, "H_B": self.rounding.h_b}

    def member_for(self, node: Node) -> Member:
        capacity = int(self.parameters.costs.get(node.label, self.parameters.settings["capacity"]))
        return Member(capacity, is_big(self.c, sum(map(len, node.edges.values())), capacity))

    def move_edges(self, mover: Node, edges: dict[Edge, None], old: int, new: int) -> None:
        for edge in edges:
            self.moved.setdefault(edge, old)
        super().move_edges(mover, edges, old, new)

    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        super().handle_insertion(key, nodes)
        edge = self.edge_table[key]
        self.round_again(edge.ends, edge)

    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        edge = self.edge_table[key]
        self.rounding.withdraw(edge)
        self.rounding.changed.pop(edge, None)
        super().handle_deletion(key, nodes)
        self.round_again(edge.ends, None)
        for end in edge.ends:
            if not end.edges:
                del self.rounding.members[end]

    def round_again(self, endpoints: tuple[Node, ...], new_edge: Edge | None) -> None:
        """Draw afresh for each edge whose weight changed, or whose end became big or small."""
        rounding = self.rounding
        redrawn = {edge: None for edge, level in self.moved.items() if edge.level != level}
        self.moved = {}
        by_degree = Repair.BIG_BY_CAPACITY not in self.c.repairs
        fresh = {x: self.member_for(x) for x in endpoints if by_degree or x not in rounding.members}
        for node in list(fresh):
            if node in rounding.members and rounding.members[node].big == fresh[node].big:
                del fresh[node]
            else:
                redrawn.update((edge, None) for edges in node.edges.values() for edge in edges)
        for edge in redrawn:
            if edge is not new_edge:
                rounding.withdraw(edge)
        rounding.members |= fresh
        for edge in {**redrawn, new_edge: None} if new_edge else redrawn:
            rounding.enter(edge)
        rounding.settle()
        self.announce()

    def announce(self) -> None:
        rounding, candidates = self.rounding, self.candidates()
        if rounding.overfull and Repair.ONLY_A_VALID_ANSWER in self.c.repairs:
            del candidates["H_B"]
        best = max(candidates, key=lambda name: len(candidates[name]))
        if self.emit:
            for edge in rounding.changed:
                u, v = edge.labels
                self.emit(
                    EdgeRounded(
                        u, v, edge in rounding.h_b, edge in rounding.h_s, edge in rounding.m_s
                    )
                )
            if best != self.answer:
                self.emit(AnswerSet(best))
        rounding.changed, self.answer = {}, best
