"""bch, section 3: hypergraph cover and fractional matching in O(f²) amortized time."""

from collections import Counter

from dyncover.errors import HaltError
from dyncover.levels import LevelCover, Node
from dyncover_spec.bch.parameters import NAMES, Constants, parameters, settings_for
from dyncover_spec.events import Entered, Event, Label, Left, Routine
from dyncover_spec.monitor.levels.bch import BchMonitor
from dyncover_spec.readings import Repair


class BCH(LevelCover[Constants]):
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
        self.most_at_level_zero = self.c.one // self.c.beta**2
        self.most_when_down_dirty = self.c.one // (self.c.alpha * self.c.beta**2)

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
        self.set_in_cover(v.label, True)
        if self.emit:
            self.emit(Left(Routine.FIX_UP_DIRTY))

    def fix_down_dirty(self, v: Node) -> None:
        if self.emit:
            self.emit(Entered(Routine.FIX_DOWN_DIRTY, v.label))
        self.move(v, self.level_to_fall_to(v))
        self.set_in_cover(v.label, v.level > 0)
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

    def classify(self, v: Node) -> None:
        """Definition 2.5, with its thresholds worked out once."""
        if v.weight >= v.capacity if v.level else v.weight > self.most_at_level_zero:
            self.up_dirty[v] = None
        elif v in self.up_dirty:
            del self.up_dirty[v]
        if v.weight <= self.most_when_down_dirty and v.level:
            self.down_dirty[v] = None
        elif v in self.down_dirty:
            del self.down_dirty[v]

    def is_turn(self, event: Event) -> bool:
        return type(event) is Left

    def new_node(self, label: Label) -> Node:
        return Node(label, 0, self.c.one)
