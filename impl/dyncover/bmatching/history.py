"""The order in which a node that turns big or small draws its edges again."""

from collections.abc import Iterator

from dyncover.levels import Edge, Node
from dyncover_spec.events import Label


class LevelHistory:
    """Each node's levels that have an edge, the longest occupied first.

    Any order of the draws would do, but a seed stands for this one.
    """

    def __init__(self) -> None:
        self._levels: dict[Label, dict[int, None]] = {}

    def occupy(self, label: Label, level: int) -> None:
        self._levels.setdefault(label, {})[level] = None

    def vacate(self, label: Label, level: int) -> None:
        levels = self._levels[label]
        del levels[level]
        if not levels:
            del self._levels[label]

    def edges_of(self, node: Node) -> Iterator[Edge]:
        by_level = dict(node.edges)
        return (edge for level in self._levels.get(node.label, ()) for edge in by_level[level])
