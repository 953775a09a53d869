"""What the monitor and the tools read of a structure. Nothing here changes it."""

from collections.abc import Hashable, Iterable
from typing import Any, Generic

from dyncover.streams.updates import Update
from dyncover.structure.algorithm import Algorithm
from dyncover_spec.common.linked import Keeper
from dyncover_spec.common.parameters import C
from dyncover_spec.cost.clock import Count
from dyncover_spec.errors import Violation
from dyncover_spec.events import Label, edge_key
from dyncover_spec.monitor import Monitor


class Inspector(Keeper, Generic[C]):
    def __init__(self, structure: Algorithm[C, Any, Any]) -> None:
        self._structure = structure
        self.cached_node = structure.cached_node
        self._counts = type(structure).__module__.partition(".")[0] == "dyncover"
        self.tables = structure if self._counts else None  # a user's class is always asked
        self.halt: Violation | None = None

    @property
    def monitor(self) -> Monitor[C]:
        if self._structure.monitor is None:
            raise RuntimeError("this needs a structure that was made with checks on")
        return self._structure.monitor

    @property
    def violations(self) -> list[Violation]:
        """The first failure of each clause, in order."""
        found = dict(self.monitor.violations) if self._structure.monitor else {}
        if self.halt:
            found.setdefault(self.halt.key, self.halt)
        return list(found.values())

    def nodes_to_copy(self) -> Iterable[object]:
        if self._structure._raises:
            self._structure._require_whole()
        return self._structure.node_table.values()

    def has(self, update: Update) -> bool:
        """Whether the update's edge is present."""
        edges = self._structure.edge_table
        name = update.name if self._structure.takes_names else None
        return edge_key(edges, update.nodes, name) in edges

    def whole_state(self) -> Hashable:
        """Equal for two moments of a run only if the same can follow from both."""
        structure = self._structure
        nodes = frozenset((label, structure.node_state(label)) for label in structure.node_table)
        return nodes, frozenset(structure.edge_states())

    def cached_count(self) -> Count | None:
        """A user's subclass may replace the figures that count, so its count is not relied on."""
        return self._structure.cached_count() if self._counts else None

    def cached_output(self, label: Label) -> tuple[int, bool]:
        structure = self._structure
        node = structure.node_table.get(label) or structure.stored(label)
        return node.level, label in structure.cover_table

    def cached_edge(self, key: Hashable) -> tuple[int]:
        edge = self._structure.edge_table.get(key)
        return (0 if edge is None else self._structure.scaled_weight(edge),)

    def cached_totals(self) -> tuple[int, ...]:
        structure = self._structure
        edges, cover = len(structure.edge_table), len(structure.cover_table)
        return edges, cover, structure.total_weight, structure.cover_cost, structure.saturated
