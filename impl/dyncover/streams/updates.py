"""What a stream of updates consists of."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from dyncover_spec.common.exact import Number
from dyncover_spec.events import Label


class Update(NamedTuple):
    inserts: bool
    nodes: tuple[Label, ...]  # may be empty when a named edge is deleted
    name: Label = None  # tells apart edges on the same nodes
    line: int = 0
    time: str | None = None  # as the file writes it

    def __str__(self) -> str:
        name = () if self.name is None else (f"{self.name}:",)
        return " ".join(("+" if self.inserts else "-", *name, *map(str, self.nodes)))

    def renamed(self, names: Mapping[Label, Label]) -> "Update":
        return self._replace(nodes=tuple([names.get(node, node) for node in self.nodes]))


# For readers of long files: `Update(...)` takes twice as long. Every field must be given.
update_of: Callable[[tuple[Any, ...]], Update] = partial(tuple.__new__, Update)


class Cost(NamedTuple):
    """A node's cost in a cover, which is also its capacity in a matching."""

    node: Label
    value: Number
    line: int = 0

    def __str__(self) -> str:
        return f"cost {self.node} {self.value}"


Record = Update | Cost


def insertion(*nodes: Label) -> Update:
    return Update(True, nodes)


def deletion(*nodes: Label) -> Update:
    return Update(False, nodes)
