"""What an algorithm supplies, and the state that it works on."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, KeysView, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar, Generic, Protocol, TypeVar

from dyncover.choices import Chooser
from dyncover_spec.common.exact import Number, NumberLike
from dyncover_spec.common.parameters import UNIT_COSTS, C, Costs, Parameters
from dyncover_spec.cost.clock import Count
from dyncover_spec.events import Event, Label, LevelSet, Listener
from dyncover_spec.monitor import Monitor


class StoredNode(Protocol):
    level: int


class StoredEdge(Protocol):
    @property
    def labels(self) -> tuple[Label, ...]: ...


N = TypeVar("N", bound=StoredNode)
E = TypeVar("E", bound=StoredEdge)

# A count is read after every update, and `Count(...)` takes twice as long to make one.
count_of: Callable[[tuple[int, int, int]], Count] = partial(tuple.__new__, Count)


class FrameState:
    """In slots, since CPython is slower with all of an object's attributes once its dict has 30."""

    __slots__ = (
        "_cover_view",
        "_mid_audit",
        "_mid_update",
        "_most_ends",
        "_roomy_until",
        "_was_cut_short",
    )
    _cover_view: KeysView[Label]
    _most_ends: int
    _roomy_until: int  # with no more nodes than this, there is room for an edge on two new ones


class Algorithm(FrameState, ABC, Generic[C, N, E]):
    """The side of a structure that its figures and its subclasses see."""

    name: ClassVar[str]
    monitor_type: ClassVar[type[Monitor[Any]]]
    caveat: ClassVar[str] = ""
    waives: ClassVar[tuple[str, ...]] = ()  # statements or clauses that a subclass's rule replaces
    constant_names: ClassVar[tuple[str, ...]]
    takes_hyperedges: ClassVar[bool] = False  # and so has a rank f
    takes_costs: ClassVar[bool] = False
    takes_names: ClassVar[bool] = False  # and so tells apart edges on the same nodes
    _raises = True  # False in the project's tools, which collect violations and read a halted state

    def _start_empty(self, parameters: Parameters[C]) -> None:
        self.parameters = parameters
        self.c = parameters.constants
        self.units = parameters.units
        self.updates = 0
        self.work = 0  # so far, as docs/algorithms.md counts it
        self.steps_beside_work = 0  # the rest of what the cost model counts
        self.chain = 0  # the longest run of fixes in the latest update
        self.chooser: Chooser | None = None
        self.emit: Listener | None = None
        self.monitor: Monitor[C] | None = None
        self.node_table: dict[Label, N] = {}
        self.edge_table: dict[Hashable, E] = {}
        self.cover_table: dict[Label, None] = {}
        self.total_weight = self.cover_cost = 0  # on the common scale
        self.saturated = 0  # edges at level 0
        self._flipped: set[Label] = set()
        self._mid_update = self._mid_audit = self._was_cut_short = False

    def _require_whole(self) -> None:
        if self._mid_update:
            raise RuntimeError(f"update {self.updates} never finished; build a new structure")

    def _require_answers(self) -> None:
        """Unlike `_require_whole`, this lets a figure or a chooser ask during an update."""
        if self._was_cut_short:
            self._require_whole()

    def stored(self, label: Label) -> N:
        """A node without edges is not kept, and is as good as new."""
        return self.node_table.get(label) or self.new_node(label)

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

    # How it runs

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

    def scaled_cost(self, label: Label) -> int:
        return self.c.one

    def as_cost(self, scaled: int) -> Fraction:
        return Fraction(scaled, self.c.one)

    def as_share(self, weight: int) -> Fraction:
        return Fraction(weight, self.c.one)

    def audit_more(self) -> None:
        """For checks that need more than the monitor's copy of the graph."""

    # How it describes its state. A subclass that keeps more must say so here.

    @abstractmethod
    def cached_node(self, label: Label) -> tuple[Any, ...]:
        """What is stored of a node, for the monitor to compare with its own view."""

    def cached_count(self) -> Count:
        """The run so far, by the cost model."""
        return count_of((self.work, self.work + self.steps_beside_work, 0))

    def node_state(self, label: Label) -> tuple[Any, ...]:
        """All that a node's future depends on. The model checker merges states that agree in it."""
        return (self.stored(label).level,)

    def edge_states(self) -> Iterable[tuple[tuple[Label, int], ...]]:
        """Each edge's ends, with whatever that end has noted on the edge."""
        return (tuple([(end, 0) for end in edge.labels]) for edge in self.edge_table.values())

    def is_turn(self, event: Event) -> bool:
        """Whether the event comes once in each turn of the repair loop, with the state whole."""
        return type(event) is LevelSet

    def distance_to_dirty(self, label: Label) -> int:
        """Roughly how many edges the node is from having to act. It guides the search."""
        return 0
