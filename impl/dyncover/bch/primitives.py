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
        self.lets_calm = self.is_our_own(self.classify)

    def classify(self, v: Node) -> None:
        """Definition 2.5, with its thresholds worked out once."""
        if v.level:
            least, too_much = self.most_when_down_dirty + 1, v.capacity
        else:
            least, too_much = 0, self.most_at_level_zero + 1
        is_calm = self.lets_calm
        if v.weight >= too_much:
            self.up_dirty[v], is_calm = None, False
        elif v in self.up_dirty:
            del self.up_dirty[v]
        if v.weight < least:
            self.down_dirty[v], is_calm = None, False
        elif v in self.down_dirty:
            del self.down_dirty[v]
        v.calm_from, v.calm_below = (least, too_much) if is_calm else (self._beyond_any_weight, 0)

    def is_turn(self, event: Event) -> bool:
        return type(event) is Left

    def new_node(self, label: Label) -> Node:
        return Node(label, 0, self.c.one)
