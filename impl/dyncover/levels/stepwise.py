"""The repair loop that bhi, bmatching, bk and bhi15 share."""

from abc import abstractmethod

from dyncover.levels.primitives import LevelCover, Node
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

    def classify(self, v: Node) -> None:
        if self.is_up_dirty(v) or (v.weight < v.floor and v.level > 0):
            self.dirty[v] = None
        elif v in self.dirty:
            del self.dirty[v]
        if self.belongs_in_cover(v) is not v.in_cover:
            v.in_cover = not v.in_cover
            self.set_in_cover(v.label, v.in_cover)

    def new_node(self, label: Label) -> Node:
        return Node(label, 0, self.c.one, self.floor)
