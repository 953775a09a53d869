"""The Python interface that every algorithm shares."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, KeysView, Mapping
from fractions import Fraction
from typing import Any, ClassVar, Generic, NamedTuple, NoReturn, Protocol, TypeVar

from dyncover.choices import Chooser
from dyncover.errors import HaltError, UpdateError
from dyncover.streams.updates import Update
from dyncover_spec.common.exact import Number, NumberLike, exact
from dyncover_spec.common.parameters import UNIT_COSTS, C, Costs, Parameters, option
from dyncover_spec.errors import ParameterError, Violation, ViolationError
from dyncover_spec.events import (
    EdgeDeleted,
    EdgeInserted,
    Event,
    Label,
    LevelSet,
    Listener,
    UpdateFinished,
    edge_key,
)
from dyncover_spec.monitor import Check, Monitor
from dyncover_spec.monitor.judge import Judge
from dyncover_spec.readings import Reading


class StoredNode(Protocol):
    level: int


class StoredEdge(Protocol):
    @property
    def labels(self) -> tuple[Label, ...]: ...


N = TypeVar("N", bound=StoredNode)
E = TypeVar("E", bound=StoredEdge)


class Certificate(NamedTuple):
    """No cover costs less than `dual`, so this one is within `ratio` of the best."""

    cost: Fraction
    dual: Fraction
    ratio: Fraction


class EdgeView(Collection[tuple[Label, ...]]):
    """The live edges, in order of insertion. Membership ignores the order of an edge's nodes."""

    def __init__(self, edges: Mapping[Hashable, StoredEdge]) -> None:
        self._edges = edges

    def __len__(self) -> int:
        return len(self._edges)

    def __iter__(self) -> Iterator[tuple[Label, ...]]:
        return (edge.labels for edge in self._edges.values())

    def __contains__(self, nodes: object) -> bool:
        return isinstance(nodes, Iterable) and edge_key(self._edges, tuple(nodes)) in self._edges


class DynamicCover(ABC, Generic[C, N, E]):
    """A vertex cover and a fractional matching of a changing graph.

    `check` is True (every step), "update", "final" (only when you call `audit`) or False. Other
    keywords set the paper's constants. A failed statement raises ViolationError.
    """

    name: ClassVar[str]
    monitor_type: ClassVar[type[Monitor[Any]]]
    caveat: ClassVar[str] = ""
    constant_names: ClassVar[tuple[str, ...]]
    takes_hyperedges: ClassVar[bool] = False  # and so has a rank f
    takes_costs: ClassVar[bool] = False
    takes_names: ClassVar[bool] = False  # and so tells apart edges on the same nodes

    def __init__(
        self,
        edges: Iterable[Iterable[Label]] = (),
        *,
        costs: Mapping[Any, NumberLike] | None = None,
        check: bool | str = False,
        reading: str = Reading.REPAIRED,
        preset: str | None = None,
        **constants: NumberLike,
    ) -> None:
        mode = (Check.STEP if check else Check.OFF) if isinstance(check, bool) else check
        if costs is not None and not self.takes_costs:
            raise ParameterError(f"{self.name} has no costs; BHI and SetCover do")
        priced = {x: exact(f"the cost of {x!r}", cost) for x, cost in (costs or {}).items()}
        self._set_up(self.make_parameters(preset, reading, constants, priced), option(Check, mode))
        for edge in edges:
            self.insert(*edge)

    @classmethod
    def instrumented(
        cls,
        parameters: Parameters[C],
        check: Check = Check.STEP,
        *,
        judge: Judge | None = None,
        chooser: Chooser | None = None,
        listener: Listener | None = None,
    ) -> "DynamicCover[C, N, E]":
        """For the project's tools: violations collect in `violations`, and only a HALT raises."""
        structure = cls.__new__(cls)
        structure._set_up(parameters, check, judge, listener)
        structure.chooser = chooser
        structure._raises = False
        return structure

    def _set_up(
        self,
        parameters: Parameters[C],
        check: Check,
        judge: Judge | None = None,
        listener: Listener | None = None,
    ) -> None:
        self.parameters = parameters
        self.c = parameters.constants
        self.units = parameters.units
        self.updates = 0
        self.work = 0  # steps so far, as docs/algorithms.md counts them
        self.chain = 0  # the longest run of fixes in the latest update
        self.recourse = 0  # nodes that updates have moved into or out of the cover
        self.chooser: Chooser | None = None
        self.node_table: dict[Label, N] = {}
        self.edge_table: dict[Hashable, E] = {}
        self.cover_table: dict[Label, None] = {}
        self.total_weight = self.cover_cost = 0  # on the common scale
        self.saturated = 0  # edges at level 0
        self._flipped: set[Label] = set()
        self._sizes = parameters.edge_sizes
        self._roomy_until = self.c.n - self._sizes[-1]
        self.monitor: Monitor[C] | None = None
        if check is not Check.OFF:
            self.monitor = self.monitor_type(parameters, check, self, judge)
        self.emit = _both(listener, self.monitor)
        self._raises = True
        self._mid_update = False
        self._halt: Violation | None = None
        self.start()

    # What an algorithm supplies

    @staticmethod
    @abstractmethod
    def make_parameters(
        preset: str | None,
        reading: str,
        settings: Mapping[str, NumberLike],
        costs: Costs = UNIT_COSTS,
    ) -> Parameters[C]: ...

    @staticmethod
    @abstractmethod
    def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]: ...

    @abstractmethod
    def start(self) -> None:
        """Set up the algorithm's own state for an empty graph."""

    @abstractmethod
    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None: ...

    @abstractmethod
    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None: ...

    @abstractmethod
    def scaled_weight(self, edge: E) -> int: ...

    @abstractmethod
    def new_node(self, label: Label) -> N: ...

    @abstractmethod
    def cached_node(self, label: Label) -> tuple[Any, ...]: ...

    def scaled_cost(self, label: Label) -> int:
        return self.c.one

    def as_cost(self, scaled: int) -> Fraction:
        return Fraction(scaled, self.c.one)

    def as_share(self, weight: int) -> Fraction:
        return Fraction(weight, self.c.one)

    def is_turn(self, event: Event) -> bool:
        """Whether the event comes once in each turn of the repair loop, with the state whole."""
        return type(event) is LevelSet

    def audit_more(self) -> None:
        """For checks that need more than the monitor's copy of the graph."""

    # What users call

    def insert(self, *nodes: Label) -> None:
        """Insert the edge on these nodes."""
        key = self.key_of(nodes)
        if len(nodes) not in self._sizes or len(self.node_table) > self._roomy_until:
            self.require_insertable(nodes)
        if key in self.edge_table:
            raise UpdateError(f"the edge {_show(nodes)} is already present")
        self.update(self.handle_insertion, EdgeInserted, key, nodes)

    def delete(self, *nodes: Label) -> None:
        """Delete the edge on these nodes."""
        self.update(self.handle_deletion, EdgeDeleted, self._present(nodes), nodes)

    @property
    def cover(self) -> KeysView[Label]:
        """The cover, as a live read-only set."""
        return self.cover_table.keys()

    @property
    def nodes(self) -> KeysView[Label]:
        """The nodes that have an edge, as a live read-only set."""
        return self.node_table.keys()

    @property
    def edges(self) -> EdgeView:
        return EdgeView(self.edge_table)

    def level(self, node: Label) -> int:
        return self.stored(node).level

    def weight(self, *nodes: Label) -> Fraction:
        """The edge's share of the fractional matching."""
        return self.as_share(self.scaled_weight(self.edge_table[self._present(nodes)]))

    def certificate(self) -> Certificate:
        """Where an edge weighs at most μ, one that does is paid for with μ, not covered."""
        paid = Fraction(self.saturated * self.units[0], self.c.one) if self.takes_costs else 0
        cost, dual = self.as_cost(self.cover_cost) + paid, self.as_share(self.total_weight)
        return Certificate(cost, dual, cost / dual if dual else Fraction(1))

    def minimal_cover(self) -> list[Label]:
        """The cover, less the nodes that no edge needs. This takes time linear in the graph."""
        edges: dict[Label, list[list[int]]] = {label: [] for label in self.cover_table}
        for edge in self.edge_table.values():
            inside = [label for label in edge.labels if label in edges]
            left = [len(inside)]
            for label in inside:
                edges[label].append(left)
        # Drop first the nodes that cost the most for each edge that they cover.
        for label in sorted(edges, key=lambda x: Fraction(len(edges[x]), self.scaled_cost(x) or 1)):
            if all(left[0] > 1 for left in edges[label]):
                for left in edges.pop(label):
                    left[0] -= 1
        return list(edges)

    def audit(self) -> None:
        """Check the whole graph from scratch."""
        self._require_whole()
        self.watching.fresh_violations = []
        self.watching.audit()
        self.audit_more()
        self._raise_if_violated()

    def __repr__(self) -> str:
        sizes = f"{len(self.edge_table)} edges, cover of {len(self.cover_table)}"
        return f"<{type(self).__name__}: {sizes}; {self.parameters}>"

    # What the monitor and the tools read

    @property
    def watching(self) -> Monitor[C]:
        if self.monitor is None:
            raise RuntimeError("this needs a structure that was made with checks on")
        return self.monitor

    def distance_to_dirty(self, label: Label) -> int:
        """Roughly how many edges the node is from having to act. It guides the search."""
        return 0

    def has(self, update: Update) -> bool:
        """Whether the update's edge is present."""
        return edge_key(self.edge_table, update.nodes) in self.edge_table

    def apply(self, update: Update) -> None:
        (self.insert if update.inserts else self.delete)(*update.nodes)

    @property
    def violations(self) -> list[Violation]:
        """The first failure of each clause, in order."""
        found = dict(self.monitor.violations) if self.monitor else {}
        if self._halt:
            found.setdefault(self._halt.key, self._halt)
        return list(found.values())

    def node_state(self, label: Label) -> tuple[Any, ...]:
        """All that a node's future depends on. The model checker merges states that agree in it."""
        return (self.level(label),)

    def edge_states(self) -> Iterable[tuple[tuple[Label, int], ...]]:
        """Each edge's ends, with whatever that end has noted on the edge."""
        return (tuple([(end, 0) for end in edge.labels]) for edge in self.edge_table.values())

    def set_in_cover(self, label: Label, wanted: bool) -> None:
        if wanted != (label in self.cover_table):
            if label in self._flipped:
                self._flipped.remove(label)
            else:
                self._flipped.add(label)
            self.cover_cost += self.scaled_cost(label) if wanted else -self.scaled_cost(label)
            if wanted:
                self.cover_table[label] = None
            else:
                del self.cover_table[label]

    def stored(self, label: Label) -> N:
        """A node without edges is not kept, and is as good as new."""
        return self.node_table.get(label) or self.new_node(label)

    def cached_output(self, label: Label) -> tuple[int, bool]:
        return self.stored(label).level, label in self.cover_table

    def cached_edge(self, key: Hashable) -> tuple[int]:
        edge = self.edge_table.get(key)
        return (0 if edge is None else self.scaled_weight(edge),)

    def cached_totals(self) -> tuple[int, ...]:
        edges, cover = len(self.edge_table), len(self.cover_table)
        return edges, cover, self.total_weight, self.cover_cost, self.saturated

    # The frame around an update

    def key_of(self, nodes: tuple[Label, ...]) -> Hashable:
        try:
            distinct = len({*nodes})
        except TypeError as error:
            raise UpdateError(f"nodes must be hashable: {error}") from None
        if distinct != len(nodes):
            raise UpdateError(f"the edge {_show(nodes)} repeats a node")
        return edge_key(self.edge_table, nodes)

    def _present(self, nodes: tuple[Label, ...]) -> Hashable:
        key = self.key_of(nodes)
        if key not in self.edge_table:
            raise UpdateError(f"there is no edge {_show(nodes)}")
        return key

    def _require_whole(self) -> None:
        if self._mid_update:
            raise RuntimeError(f"update {self.updates} never finished; build a new structure")

    def require_insertable(self, nodes: tuple[Label, ...]) -> None:
        sizes = self._sizes
        if len(nodes) not in sizes:
            allowed = f"{sizes[0]} to f = {sizes[-1]}" if self.takes_hyperedges else sizes[0]
            raise UpdateError(f"{self.name} takes edges of {allowed} nodes, not {_show(nodes)}")
        if len(set(nodes).difference(self.node_table)) > self.c.n - len(self.node_table):
            raise UpdateError(f"the edge {_show(nodes)} would exceed n = {self.c.n} nodes")

    def update(
        self,
        handle: Callable[[Hashable, tuple[Label, ...]], None],
        announce: Callable[[tuple[Label, ...], Label], Event],
        key: Hashable,
        nodes: tuple[Label, ...],
        name: Label = None,
    ) -> None:
        if self._mid_update:
            self._require_whole()
        self._mid_update = True
        self.updates += 1
        self.chain = 0
        if self.emit:
            self.emit(announce(nodes, name))
        try:
            handle(key, nodes)
        except HaltError as halt:
            self._stop(halt)
        if self._flipped:
            self.recourse += len(self._flipped)
            self._flipped = set()
        if self.emit:
            self.emit(UpdateFinished())
        self._mid_update = False
        if self.monitor:
            self._raise_if_violated()

    def _stop(self, halt: HaltError) -> NoReturn:
        statement, _, clause = halt.key.partition("/")
        self._halt = Violation(statement, clause, str(halt), self.updates, node=halt.node)
        # The monitor's account has the step and the values, if it was watching.
        seen = self.monitor.fresh_violations if self.monitor else []
        raise ViolationError(next((x for x in seen if x.key == halt.key), self._halt)) from None

    def _raise_if_violated(self) -> None:
        if self._raises and self.monitor and self.monitor.fresh_violations:
            raise ViolationError(self.monitor.fresh_violations[0])


AnyCover = DynamicCover[Any, Any, Any]


def _show(nodes: tuple[Label, ...]) -> str:
    shown = ", ".join(map(repr, nodes[:6]))
    return f"({shown}, ... {len(nodes)} in all)" if len(nodes) > 6 else f"({shown})"


def _both(first: Listener | None, second: Listener | None) -> Listener | None:
    if first is None or second is None:
        return first or second

    def tell_both(event: Event) -> None:
        first(event)
        second(event)

    return tell_both
