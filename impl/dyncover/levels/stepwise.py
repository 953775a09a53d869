"""The repair loop that bhi, bmatching, bk and bhi15 share."""

from abc import abstractmethod

from dyncover.levels.graph import Node
from dyncover.levels.primitives import LevelCover
from dyncover.structure.figures import figure
from dyncover_spec.events import Label
from dyncover_spec.levels.parameters import H, floor_of


class StepwiseCover(LevelCover[H]):
    """Any dirty node goes one level up or down, until none is left."""

    @abstractmethod
    def is_up_dirty(self, v: Node) -> bool: ...

    @figure
    def belongs_in_cover(self, v: Node) -> bool:
        """The cover is the nodes above level 0."""
        return v.level > 0

    @figure
    def fix_dirty(self) -> None:
        """RECOVER: Figure 2 of bhi, and Figure 1 of bk and of bhi15."""
        while self.dirty:
            v = self.take(self.dirty)
            self.steps_beside_work += 1
            self.move(v, v.level + 1 if self.is_up_dirty(v) else v.level - 1)

    # The bookkeeping

    def start(self) -> None:
        self.dirty: dict[Node, None] = {}
        self.floor = floor_of(self.c, self.c.one)
        self.lets_calm = self.is_our_own(self.classify, self.is_up_dirty, self.belongs_in_cover)

    def classify(self, v: Node) -> None:
        """A clean node stays as it is while its weight stays on one side of its floor, unless a
        gain takes it to its capacity. That is true of our rules, and `lets_calm` says so.
        """
        if self.is_up_dirty(v) or (v.level > 0 and v.weight < v.floor):
            self.dirty[v] = None
            v.calm_from, v.calm_below = self._beyond_any_weight, 0
        else:
            if v in self.dirty:
                del self.dirty[v]
            if self.lets_calm and (v.level > 0 or v.weight >= v.floor):
                v.calm_from, v.calm_below = v.floor, v.capacity
            elif self.lets_calm:
                v.calm_from, v.calm_below = 0, v.floor
        if self.belongs_in_cover(v) is not v.in_cover:
            v.in_cover = not v.in_cover
            self.set_in_cover(v.label, v.in_cover)

    def new_node(self, label: Label) -> Node:
        return Node(label, 0, self.c.one, self.floor)
