"""Sections 2.3 and 2.4. RECOVER, Figure 2, is the stepwise loop that `fix_dirty` runs."""

from collections.abc import Hashable

from dyncover.bhi.capacities import CapacitatedCover
from dyncover.bhi.static import discrete_primal_dual
from dyncover.errors import UpdateError
from dyncover.levels import Node
from dyncover.streams.updates import Update
from dyncover.structure.figures import figure
from dyncover.structure.given import require_not_nan
from dyncover.structure.listing import public
from dyncover_spec.bhi.parameters import NAMES, Constants, parameters, settings_for
from dyncover_spec.bhi.partition import is_in_cover
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label, edge_key
from dyncover_spec.monitor.levels.bhi import BhiMonitor
from dyncover_spec.readings import Repair

# Figure 1 takes L passes over the graph, so audits run it only on a small one.
_STATIC_AUDIT_SIZE = 2000


@public
class BHI(CapacitatedCover[Constants]):
    """A fractional b-matching of a hypergraph whose nodes have `costs`, which are capacities too.

    With the default `mu` the cover is a weighted cover. Other constants: `epsilon`, `f` (the
    rank), `m` (the most edges at once) and `cost` (of a node that is not listed).
    """

    name = "bhi"
    monitor_type = BhiMonitor
    takes_hyperedges = takes_names = True
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    def start(self) -> None:
        super().start()
        self._covers_by_level = Repair.LAMBDA_IS_F_ALPHA_BETA in self.c.repairs
        self.lets_calm &= self._covers_by_level  # S* has a threshold of its own

    @figure
    def belongs_in_cover(self, v: Node) -> bool:
        """Section 3: S* as printed, and the nodes above level 0 as repaired."""
        if self._covers_by_level:
            return v.level > 0
        return is_in_cover(self.c, v.level, v.weight, v.capacity)

    def insert(self, *nodes: Label, name: Label = None) -> None:
        """Insert an edge. Edges with different names may have the same nodes."""
        if len(self.edge_table) >= self.c.m:
            self._require_answers()
            raise UpdateError(f"there would be more than m = {self.c.m} edges")
        if name is None:
            self._vet_and_insert(nodes)
            return
        self._key_of(nodes)  # for its checks
        self._require_insertable(nodes)
        for label in nodes:
            require_not_nan(label, "a node")
        if (key := self._key_of_name(name)) in self.edge_table:
            raise UpdateError(f"there is already an edge called {name!r}")
        self._run_update(self.handle_insertion, EdgeInserted, key, nodes, name)

    def delete(self, *nodes: Label, name: Label = None) -> None:
        """Delete the edge of this name, or the unnamed edge on these nodes."""
        if name is None:
            super().delete(*nodes)
        elif (key := self._key_of_name(name)) in self.edge_table:
            self._run_update(
                self.handle_deletion, EdgeDeleted, key, self.edge_table[key].labels, name
            )
        else:
            raise UpdateError(f"there is no edge called {name!r}")

    def apply(self, update: Update) -> None:
        (self.insert if update.inserts else self.delete)(*update.nodes, name=update.name)

    def _key_of_name(self, name: Label) -> Hashable:
        self._require_answers()
        require_not_nan(name, "a name")
        try:
            hash(name)
        except TypeError as error:
            raise UpdateError(f"names must be hashable: {error}") from None
        return edge_key(self.edge_table, (), name)

    def audit_more(self) -> None:
        priced = {key: edge for key, edge in self.edge_table.items() if self.units[edge.level]}
        is_small = sum(len(edge.ends) for edge in priced.values()) <= _STATIC_AUDIT_SIZE
        if is_small and isinstance(self.monitor, BhiMonitor):
            self.monitor.judge_static(*discrete_primal_dual(self.c, self.units, priced))
