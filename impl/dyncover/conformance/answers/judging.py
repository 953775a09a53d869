"""Keeps the answer that a log reports, and judges it where an update ends."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any, ClassVar, NamedTuple

from dyncover.conformance.answers.optimum import LargestMatching, LeastCover, Optimum, Rival
from dyncover.conformance.graph import Graph, Nodes
from dyncover.conformance.headers import Header
from dyncover.conformance.steps.expectations import tie_in_cover
from dyncover_spec.common.exact import Number, in_full
from dyncover_spec.errors import Violation
from dyncover_spec.events import Label
from dyncover_spec.monitor import Monitor
from dyncover_spec.monitor.judge import Coverage
from dyncover_spec.monitor.levels.bmatching import BMatchingMonitor
from dyncover_spec.monitor.log import Report

_SHOWN = 12
_ROUNDING = 1 + Fraction(1, 10**9)
_TIE = 'It misses by a rounding error, so floating point is a likely cause; "4/3" is exact.'
_STANDS = "The update reports no answer, so the last one stands."
SAYS = {
    "covers-every-edge": "Every edge has a node in the cover.",
    "follows-the-weights": "The cover has only nodes that weigh enough to pay for their place.",
    "has-only-live-edges": "Every edge of the matching is in the graph.",
    "keeps-the-capacities": "No node has more matched edges than its capacity.",
    "is-the-candidate": "The matching is as large as the candidate that is returned.",
    "is-within-ratio": "The answer is within the ratio of the optimum.",
}


class Fault(NamedTuple):
    clause: str
    expected: str
    came: str
    node: Label = None
    hint: str | None = None


def shown(items: Collection[Any]) -> str:
    """Nodes, or edges, as a set."""
    parts = [
        shown(x) if isinstance(x, tuple | frozenset) else repr(x) for x in islice(items, _SHOWN)
    ]
    more = f", ... {len(items):,} in all" if len(items) > _SHOWN else ""
    return f"{{{', '.join(parts)}{more}}}"


class Answer(ABC):
    """With a monitor, its weights vouch for the answer's quality. Without one, `ratio` may."""

    kind: ClassVar[str]
    validity: ClassVar[tuple[str, ...]]  # clauses
    by_weights: ClassVar[str]
    optimum_type: ClassVar[type[Optimum]]

    def __init__(
        self, graph: Graph, header: Header, monitor: Monitor[Any] | None, ratio: Number | None
    ) -> None:
        self._graph, self._header, self._monitor, self._ratio = graph, header, monitor, ratio
        self.optimum = self.optimum_type(graph, header) if ratio else None
        self._items: dict[Hashable, None] = {}
        self._suspects = dict.fromkeys(graph.edges)  # edges that may have become a fault
        self._added: dict[Hashable, None] = {}  # since the last verdict
        self._is_reported = self._has_changes = False
        self.judged = self.undecided = self.gains = self.losses = 0

    def updated(self, key: Hashable, nodes: Nodes, inserted: bool) -> None:
        self._suspects[key] = None
        if self.optimum:
            self.optimum.updated(key, nodes, inserted)

    def take(self, report: Report) -> None:
        added = dict.fromkeys(map(self._item, report.added))
        removed: Iterable[Hashable] = map(self._item, report.removed)
        if report.is_whole:
            removed = [item for item in self._items if item not in added]
        for item in removed:
            if item in self._items:
                del self._items[item]
                self._count(item, -1)
                self.losses += 1
        for item in added:
            if item not in self._items:
                self._items[item] = None
                self._count(item, +1)
                self.gains += 1
        self._added |= added
        self._is_reported = True
        self._has_changes |= not report.is_whole

    def judge(self, update: int) -> Violation | None:
        """Call it once where each update ends."""
        was_reported, self._is_reported = self._is_reported, False
        is_silent = not (was_reported or self._has_changes)
        if is_silent and self._header.has_steps:  # which may show their answer just now and then
            return None
        self.judged += 1
        fault = next(self._faults(), None) or self._against_optimum()
        self._added = {}
        if fault is None:
            return None
        return Violation(
            f"answer.{self.kind}",
            fault.clause,
            SAYS[fault.clause],
            update,
            node=fault.node,
            expected=fault.expected,
            came=fault.came,
            hint=fault.hint or (_STANDS if is_silent else None),
        )

    def coverage(self) -> Coverage:
        fired = dict.fromkeys(
            [*self.validity, *[self.by_weights] * bool(self._monitor)], self.judged
        )
        if self._ratio:
            fired["is-within-ratio"] = self.judged - self.undecided
        premises = {f"answer.{self.kind}/{clause}": count for clause, count in fired.items()}
        reached = {
            f"answer.{self.kind}.gains": self.gains,
            f"answer.{self.kind}.loses": self.losses,
        }
        return Coverage(Counter(premises), Counter(reached))

    def _against_optimum(self) -> Fault | None:
        ratio = self._ratio
        if not (ratio and self.optimum):
            return None
        rival = self.optimum.challenge(lambda best: self._is_within(ratio, best))
        if isinstance(rival, bool):
            self.undecided += not rival
            return None
        hint = _TIE if self._is_within(ratio * _ROUNDING, rival.value) else None
        return Fault("is-within-ratio", *self._beside(ratio, rival), hint=hint)

    @abstractmethod
    def _item(self, reported: Any) -> Hashable: ...

    @abstractmethod
    def _count(self, item: Hashable, sign: int) -> None: ...

    @abstractmethod
    def _faults(self) -> Iterator[Fault]: ...

    @abstractmethod
    def _is_within(self, ratio: Number, best: Number) -> bool: ...

    @abstractmethod
    def _beside(self, ratio: Number, rival: Rival) -> tuple[str, str]:
        """What was expected, and what came."""


class Cover(Answer):
    kind, validity, by_weights = "cover", ("covers-every-edge",), "follows-the-weights"
    optimum_type = LeastCover
    _cost: Number = 0

    def _item(self, reported: Label) -> Hashable:
        return reported

    def _count(self, item: Hashable, sign: int) -> None:
        self._cost += sign * self._header.cost(item)
        if sign < 0:
            self._suspects |= self._graph.around.get(item, {})

    def _faults(self) -> Iterator[Fault]:
        edges, cover, monitor = self._graph.edges, self._items, self._monitor
        self._suspects = {
            key: None
            for key in self._suspects
            if key in edges and not any(node in cover for node in edges[key])
        }
        for key in self._suspects:
            # bhi leaves out an edge that weighs μ, and pays for it instead.
            if not monitor or any(map(monitor.covers, edges[key])):
                expected = f"a node of the edge {shown(edges[key])}"
                hint = tie_in_cover(monitor, edges[key])
                yield Fault("covers-every-edge", expected, f"the cover {shown(cover)}", None, hint)
        if monitor is None:
            return
        for node in [*self._added, *monitor.recent_views()[0]]:
            if node in cover and self._header.cost(node) and not monitor.may_cover(node):
                expected = f"a cover without node {node!r}"
                yield Fault(self.by_weights, expected, f"the cover {shown(cover)}", node)

    def _is_within(self, ratio: Number, best: Number) -> bool:
        return self._cost <= ratio * best

    def _beside(self, ratio: Number, rival: Rival) -> tuple[str, str]:
        name = "the best cover" if rival.is_best else "the cover"
        return (
            f"a cost of at most {in_full(ratio * rival.value)}, "
            f"as {name} {shown(rival.items)} costs {in_full(rival.value)}",
            f"the cover {shown(self._items)}, which costs {in_full(self._cost)}",
        )


class Matching(Answer):
    kind, validity = "matching", ("has-only-live-edges", "keeps-the-capacities")
    by_weights, optimum_type = "is-the-candidate", LargestMatching

    def __init__(
        self, graph: Graph, header: Header, monitor: Monitor[Any] | None, ratio: Number | None
    ) -> None:
        super().__init__(graph, header, monitor, ratio)
        self._degrees = Counter[Label]()

    def _item(self, reported: Nodes) -> Hashable:
        ends = frozenset(reported)
        return ends if len(ends) == len(reported) else reported  # which is then no edge's key

    def _count(self, item: Any, sign: int) -> None:
        for node in item:
            self._degrees[node] += sign

    def _faults(self) -> Iterator[Fault]:
        matching, monitor = self._items, self._monitor
        suspects: list[Any] = [key for key in (*self._suspects, *self._added) if key in matching]
        self._suspects = {}
        for edge in suspects:
            if edge not in self._graph.edges:
                expected = f"a matching without {shown(edge)}, which is not an edge"
                yield Fault("has-only-live-edges", expected, f"the matching {shown(matching)}")
            for node in edge:
                if self._degrees[node] > (capacity := self._header.cost(node)):
                    own = [key for key in self._graph.around[node] if key in matching]
                    expected = f"at most {capacity} of the edges of node {node!r}"
                    yield Fault("keeps-the-capacities", expected, f"the edges {shown(own)}", node)
        if isinstance(monitor, BMatchingMonitor) and len(matching) != monitor.answer_size:
            expected = f"{monitor.answer_size:,} edges"
            yield Fault(self.by_weights, expected, f"the matching {shown(matching)}")

    def _is_within(self, ratio: Number, best: Number) -> bool:
        return best <= ratio * len(self._items)

    def _beside(self, ratio: Number, rival: Rival) -> tuple[str, str]:
        name = "the best matching" if rival.is_best else "the matching"
        return (
            f"a size of at least {Fraction(rival.value) / ratio}, "
            f"as {name} {shown(rival.items)} has {rival.value}",
            f"the matching {shown(self._items)}, of size {len(self._items)}",
        )
