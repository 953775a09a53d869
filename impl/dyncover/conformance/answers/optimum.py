"""What is known of the optimum of a changing graph.

A dual solution bounds it, and is carried from one update to the next. When that bound is too weak
the dual is found afresh, along with a rival answer. HiGHS only suggests both: each is made feasible
in whole numbers before it counts. A small graph that is still in doubt is solved exactly.
"""

import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from dyncover.conformance.answers import exact
from dyncover.conformance.graph import Graph, Nodes
from dyncover.conformance.headers import Header
from dyncover.runs.optimum import Solution, best_cover
from dyncover.structure.pruning import pruned
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import InputError
from dyncover_spec.events import Label

_PARTS = 720_720  # of a unit. Every number up to 16 divides it, so an LP's vertices are kept.
# An update earns the right to solve for so many edges, so a long log is checked in linear time.
_EDGES_PER_UPDATE = 400
_REFILLED_EDGES = 4


class Rival(NamedTuple):
    value: Number  # its cost or size
    items: list[Hashable]  # its nodes, or its edges
    is_best: bool = False


class Optimum(ABC):
    def __init__(self, graph: Graph, header: Header) -> None:
        self._graph = graph
        amounts = [header.usual_cost, *header.costs.values()]
        self._grain = math.lcm(*(amount.denominator for amount in amounts))
        self._cost: Callable[[Label], int] = lambda node: int(header.cost(node) * self._grain)
        self._credit = len(graph.edges)
        self.lacks: str | None = None  # why HiGHS was of no help
        self._adopt(Solution(0, {}, [0] * len(graph.edges)))

    def updated(self, key: Hashable, nodes: Nodes, inserted: bool) -> None:
        self._credit += _EDGES_PER_UPDATE
        (self._inserted if inserted else self._deleted)(key, nodes)

    def challenge(self, accepts: Callable[[Number], bool]) -> Rival | bool:
        """A rival whose value `accepts` refuses; True if there is none; False if that is open."""
        size = len(self._graph.edges)
        if accepts(self._bound()):
            return True
        if self._credit < size:
            return False
        self._credit -= size
        solution = Solution(0, {}, [0] * size)
        try:
            solution = self._relaxation()
        except InputError as error:
            self.lacks = str(error)
        except OverflowError:
            self.lacks = "the costs' common denominator is too large for the LP solver"
        rival = self._adopt(solution)
        if accepts(self._bound()):
            return True
        is_best = rival.value == self._bound()
        if not is_best and size <= exact.MOST_EDGES and (best := self._exactly()) is not None:
            rival, is_best = self._rival(best), True
        return is_best if accepts(rival.value) else rival._replace(is_best=is_best)

    @abstractmethod
    def _bound(self) -> Number:
        """No answer has a better value."""

    @abstractmethod
    def _inserted(self, key: Hashable, nodes: Nodes) -> None: ...

    @abstractmethod
    def _deleted(self, key: Hashable, nodes: Nodes) -> None: ...

    @abstractmethod
    def _relaxation(self) -> Solution: ...

    @abstractmethod
    def _adopt(self, solution: Solution) -> Rival:
        """Take a dual from what is suggested, and round the rest to a valid answer."""

    @abstractmethod
    def _exactly(self) -> list[Hashable] | None: ...

    @abstractmethod
    def _rival(self, items: Iterable[Hashable]) -> Rival: ...


class LeastCover(Optimum):
    """The dual puts weights on the edges, and no more on a node than it costs."""

    def _bound(self) -> Number:
        return Fraction(-(-self._total // _PARTS), self._grain)

    def _room(self, nodes: Nodes) -> int:
        return min([self._cost(node) * _PARTS - self._load[node] for node in nodes])

    def _add(self, key: Hashable, nodes: Nodes, weight: int) -> None:
        self._packing[key] += weight
        self._total += weight
        for node in nodes:
            self._load[node] += weight

    def _inserted(self, key: Hashable, nodes: Nodes) -> None:
        self._add(key, nodes, self._room(nodes))

    def _deleted(self, key: Hashable, nodes: Nodes) -> None:
        self._add(key, nodes, -self._packing[key])
        del self._packing[key]
        for node in nodes:
            for other in islice(reversed(self._graph.around.get(node, {})), _REFILLED_EDGES):
                self._inserted(other, self._graph.edges[other])

    def _relaxation(self) -> Solution:
        return best_cover(self._graph.edges.values(), self._cost)

    def _adopt(self, solution: Solution) -> Rival:
        edges, around = self._graph.edges, self._graph.around
        self._packing, self._load, self._total = Counter[Hashable](), Counter[Label](), 0
        for (key, nodes), weight in zip(edges.items(), solution.packing, strict=True):
            self._add(key, nodes, max(0, min(round(Fraction(weight) * _PARTS), self._room(nodes))))
        for key in sorted(edges, key=lambda x: sum(len(around[node]) for node in edges[x])):
            self._inserted(key, edges[key])
        return self._rival(
            pruned(around, edges.values(), self._cost, lambda x: solution.cover.get(x, 0))
        )

    def _exactly(self) -> list[Hashable] | None:
        return exact.best_cover(self._graph, self._cost)

    def _rival(self, items: Iterable[Hashable]) -> Rival:
        nodes = list(items)
        return Rival(Fraction(sum(map(self._cost, nodes)), self._grain), nodes)


class LargestMatching(Optimum):
    """The dual gives each node a share, and pays for what an edge's ends leave short of 1."""

    def _bound(self) -> Number:
        return self._total // _PARTS

    def _shortfall(self, nodes: Nodes) -> int:
        return max(0, _PARTS - sum([self._shares.get(node, 0) for node in nodes]))

    def _inserted(self, key: Hashable, nodes: Nodes) -> None:
        self._total += self._shortfall(nodes)

    def _deleted(self, key: Hashable, nodes: Nodes) -> None:
        self._total -= self._shortfall(nodes)
        for node in nodes:
            if node not in self._graph.around:
                self._total -= self._shares.pop(node, 0) * self._cost(node)

    def _relaxation(self) -> Solution:
        # An edge is taken once at most, as if it had one more end of its own, of capacity 1.
        edges = [(*nodes, key) for key, nodes in self._graph.edges.items()]
        return best_cover(edges, lambda x: 1 if x in self._graph.edges else self._cost(x))

    def _adopt(self, solution: Solution) -> Rival:
        edges, around = self._graph.edges, self._graph.around
        weights = dict(zip(edges, solution.packing, strict=True))
        room, matching = {node: self._cost(node) for node in around}, []
        for key in sorted(
            edges, key=lambda x: (-weights[x], sum(len(around[v]) for v in edges[x]))
        ):
            if all(room[node] for node in edges[key]):
                matching.append(key)
                for node in edges[key]:
                    room[node] -= 1
        suggested = solution.cover or {node: 1.0 for node in around if not room[node]}
        self._shares = {x: max(0, round(suggested.get(x, 0) * _PARTS)) for x in around}
        self._total = sum(share * self._cost(node) for node, share in self._shares.items())
        self._total += sum(map(self._shortfall, edges.values()))
        return self._rival(matching)

    def _exactly(self) -> list[Hashable] | None:
        return exact.best_matching(self._graph, self._cost)

    def _rival(self, items: Iterable[Hashable]) -> Rival:
        edges: list[Hashable] = [self._graph.edges[key] for key in items]
        return Rival(len(edges), edges)
