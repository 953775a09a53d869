"""bch, section 3: hypergraph cover and fractional matching in O(f²) amortized time."""

from collections import Counter
from dataclasses import dataclass, field

from dyncover.choices import pick
from dyncover.errors import HaltError
from dyncover.structure import DynamicCover
from dyncover_spec.bch.invariants import is_down_dirty, is_up_dirty
from dyncover_spec.bch.monitor import BchMonitor
from dyncover_spec.bch.parameters import NAMES, Constants, parameters, settings_for
from dyncover_spec.bch.views import Cached
from dyncover_spec.events import Entered, Label, Left, LevelSet, Routine
from dyncover_spec.readings import Repair


@dataclass(slots=True, eq=False)
class Node:
    label: Label
    level: int = 0
    weight: int = 0
    edges: dict[int, dict["Edge", None]] = field(default_factory=dict)  # E_{v,i}, if not empty


@dataclass(slots=True, eq=False)
class Edge:
    ends: tuple[Node, ...]
    level: int = 0

    @property
    def labels(self) -> tuple[Label, ...]:
        return tuple(end.label for end in self.ends)


class BCH(DynamicCover[Constants, Node, Edge]):
    """The cover is the nodes above level 0. Constants: `alpha`, `beta`, `f` (the rank) and `n`."""

    name = "bch"
    monitor_type = BchMonitor
    takes_hyperedges = True
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    def start(self) -> None:
        self.up_dirty: dict[Node, None] = {}
        self.down_dirty: dict[Node, None] = {}

    def handle_insertion(self, key: frozenset[Label], nodes: tuple[Label, ...]) -> None:
        for label in nodes:
            if label not in self.node_table:
                self.node_table[label] = Node(label)
        edge = self.edge_table[key] = Edge(tuple([self.node_table[label] for label in nodes]))
        self.attach(edge)
        for end in edge.ends:
            self.classify(end)
        self.fix_dirty()

    def handle_deletion(self, key: frozenset[Label], nodes: tuple[Label, ...]) -> None:
        edge = self.edge_table.pop(key)
        self.detach(edge)
        for end in edge.ends:
            self.classify(end)
        self.fix_dirty()
        for end in edge.ends:
            if not end.edges:
                del self.node_table[end.label]

    def fix_dirty(self) -> None:
        """Figure 1."""
        while self.up_dirty or self.down_dirty:
            if self.up_dirty:
                self.fix_up_dirty(self.take(self.up_dirty))
            else:
                self.fix_down_dirty(self.take(self.down_dirty))

    def fix_up_dirty(self, v: Node) -> None:
        if self.emit:
            self.emit(Entered(Routine.FIX_UP_DIRTY, v.label))
        self.move(v, self.level_to_rise_to(v))
        if self.emit:
            self.emit(Left(Routine.FIX_UP_DIRTY))

    def fix_down_dirty(self, v: Node) -> None:
        if self.emit:
            self.emit(Entered(Routine.FIX_DOWN_DIRTY, v.label))
        self.move(v, self.level_to_fall_to(v))
        if self.emit:
            self.emit(Left(Routine.FIX_DOWN_DIRTY))

    def level_to_rise_to(self, v: Node) -> int:
        """The lowest higher level where v weighs at most 1/β, by Claim 4.11's recurrence."""
        c, units = self.c, self.units
        cumulative = Repair.RECURRENCE_COUNTS_LOWER_EDGES in c.repairs
        weight, lightened = v.weight, 0
        for k in range(v.level, len(units) - 1):
            lightened = len(v.edges.get(k, ())) + (lightened if cumulative else 0)
            weight -= lightened * (units[k] - units[k + 1])
            if weight * c.beta <= c.one:
                return k + 1
        says = "The recurrence finds no level at which the node weighs at most 1/β."
        clause = "recurrence-up-to-level" if cumulative else "recurrence-on-one-level"
        raise HaltError(f"bch.claim-4.11/{clause}", v.label, says)

    def level_to_fall_to(self, v: Node) -> int:
        """The highest lower level where v weighs more than 1/β², or else 0."""
        c, units = self.c, self.units
        own_edges = v.edges.get(v.level, {})
        held_at = Counter(
            max([end.level for end in edge.ends if end is not v], default=0) for edge in own_edges
        )
        weight, following = v.weight, len(own_edges)
        for j in range(v.level - 1, 0, -1):
            following -= held_at[j + 1]
            weight += following * (units[j] - units[j + 1])
            if weight * c.beta**2 > c.one:
                return j
        return 0

    def move(self, v: Node, level: int) -> None:
        """Lemmas 2.7 and 2.8: only the edges below the higher of the two levels are visited."""
        levels = range(v.level, max(level, v.level + 1))
        edges = [edge for k in levels for edge in v.edges.get(k, ())]
        v.level = level
        self.set_in_cover(v.label, level > 0)
        self.work += len(edges)
        self.chain += 1
        for edge in edges:
            self.detach(edge)
            self.attach(edge)
            for end in edge.ends:
                if end is not v:
                    self.classify(end)
        self.classify(v)
        if self.emit:
            self.emit(LevelSet(v.label, level))

    def classify(self, v: Node) -> None:
        if is_up_dirty(self.c, v.level, v.weight):
            self.up_dirty[v] = None
        elif self.up_dirty:
            self.up_dirty.pop(v, None)
        if is_down_dirty(self.c, v.level, v.weight):
            self.down_dirty[v] = None
        elif self.down_dirty:
            self.down_dirty.pop(v, None)

    def take(self, dirty: dict[Node, None]) -> Node:
        return dirty.popitem()[0] if self.chooser is None else pick(self.chooser, list(dirty))

    def attach(self, edge: Edge) -> None:
        level = edge.level = max([end.level for end in edge.ends])
        weight = self.units[level]
        self.matching += weight
        for end in edge.ends:
            end.weight += weight
            if level in end.edges:
                end.edges[level][edge] = None
            else:
                end.edges[level] = {edge: None}

    def detach(self, edge: Edge) -> None:
        weight = self.units[edge.level]
        self.matching -= weight
        for end in edge.ends:
            end.weight -= weight
            peers = end.edges[edge.level]
            del peers[edge]
            if not peers:
                del end.edges[edge.level]

    def distance_to_dirty(self, label: Label) -> int:
        node = self.stored(label)
        return min(node.weight, self.c.one - node.weight) // self.units[node.level]

    def new_node(self, label: Label) -> Node:
        return Node(label)

    def scaled_weight(self, edge: Edge) -> int:
        return self.units[edge.level]

    def cached_node(self, label: Label) -> Cached:
        node = self.stored(label)
        return Cached(node.level, node.weight)
