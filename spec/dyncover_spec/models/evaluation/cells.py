"""The state, and the sums, maxima and "every"s over it, which follow each change.

Each summand is a `Part`. It signs up with every cell that it reads, and is computed again when one
of them changes.
"""

from collections.abc import Callable, Iterable
from typing import Any

from dyncover_spec.logic.terms import Kind

Place = tuple[Any, ...]


class Cell:
    __slots__ = ("readers", "value")

    def __init__(self, value: Any) -> None:
        self.value = value
        self.readers: set[Part] = set()


class Table(dict[Place, Cell]):
    """A cell is made when it is first read."""

    def __init__(self, make: Callable[..., Cell]) -> None:
        self._make = make

    def __missing__(self, place: Place) -> Cell:
        cell = self[place] = self._make(*place)
        return cell


class Part:
    __slots__ = ("arguments", "value", "whole")

    def __init__(self, whole: "Whole", arguments: Place) -> None:
        self.whole, self.arguments = whole, arguments
        self.value = whole.body(self, *arguments)


class Whole(Cell):
    """`others` holds the body's value at the places that are left out, if there are any."""

    __slots__ = ("_counts", "_fold", "body", "born")

    def __init__(
        self,
        kind: Kind,
        body: Callable[..., Any],
        places: Iterable[Place],
        others: list[Any],
        born: int,
    ) -> None:
        self.body, self.born = body, born
        self._fold = FOLDS[kind]
        values = [Part(self, place).value for place in places] + others
        super().__init__(self._fold(values))
        self._counts: dict[Any, int] = {}
        for value in values if kind is not Kind.SUM else ():
            self._counts[value] = self._counts.get(value, 0) + 1

    def exchanged(self, old: Any, new: Any) -> Any:
        """The value once a part has gone from `old` to `new`."""
        if self._fold is sum:
            return self.value + new - old
        counts = self._counts
        counts[new] = counts.get(new, 0) + 1
        counts[old] -= 1
        if not counts[old]:
            del counts[old]
        return self._fold(counts)


FOLDS: dict[Kind, Callable[[Iterable[Any]], Any]] = {Kind.SUM: sum, Kind.MAX: max, Kind.EVERY: all}


def commit(writes: Iterable[tuple[Cell, Any]], old: dict[Cell, Any]) -> None:
    """Write distinct cells, and update what depends on them. `old` gets their former values."""
    old.clear()
    due: set[Part] = set()
    for cell, value in writes:
        old[cell], cell.value = cell.value, value
        due |= cell.readers
        cell.readers.clear()
    # A part may read a sum that is itself still due. It then comes up again in a later pass.
    while due:
        parts, due = due, set()
        for part in parts:
            whole = part.whole
            value = whole.body(part, *part.arguments)
            if value != part.value:
                total, part.value = whole.exchanged(part.value, value), value
                if total != whole.value:
                    old.setdefault(whole, whole.value)
                    whole.value = total
                    due |= whole.readers
                    whole.readers.clear()
