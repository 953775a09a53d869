"""Free choices. Where a paper says "pick", the implementation asks a chooser."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

from dyncover_spec.events import Label


class Option(Protocol):
    """A node, or an edge known by its far end."""

    @property
    def label(self) -> Label: ...


Picked = TypeVar("Picked", bound=Option)

# Gets two or more options and returns the index of one. Without a chooser, the last is taken.
Chooser = Callable[[Sequence[Option]], int]


class Tail(Sequence[Picked]):
    """The end of a list, without the cost of copying it."""

    def __init__(self, items: list[Picked], start: int) -> None:
        self._items = items
        self._start = start

    def __len__(self) -> int:
        return len(self._items) - self._start

    def __getitem__(self, index: int) -> Picked:  # type: ignore[override]
        return self._items[index if index < 0 else self._start + index]


def pick(chooser: Chooser | None, options: Sequence[Picked]) -> Picked:
    return options[-1 if chooser is None or len(options) == 1 else chooser(options)]
