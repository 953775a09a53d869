"""The sets of dirty nodes, kept as weights change."""

from dyncover.levels import LevelCover, Node
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.events import Event, Label, Left


class Primitives(LevelCover[Constants]):
    def start(self) -> None:
        self.up_dirty: dict[Node, None] = {}
        self.down_dirty: dict[Node, None] = {}
        self.most_at_level_zero = self.c.one // self.c.beta**2
        self.most_when_down_dirty = self.c.one // (self.c.alpha * self.c.beta**2)

    def classify(self, v: Node) -> None:
        """Definition 2.5, with its thresholds worked out once."""
        if v.weight >= v.capacity if v.level else v.weight > self.most_at_level_zero:
            self.up_dirty[v] = None
        elif v in self.up_dirty:
            del self.up_dirty[v]
        if v.level and v.weight <= self.most_when_down_dirty:
            self.down_dirty[v] = None
        elif v in self.down_dirty:
            del self.down_dirty[v]

    def is_turn(self, event: Event) -> bool:
        return type(event) is Left

    def new_node(self, label: Label) -> Node:
        return Node(label, 0, self.c.one)
