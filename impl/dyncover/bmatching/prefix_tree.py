"""Section 4.4's balanced tree of prefix sums."""

from typing import Generic, TypeVar

T = TypeVar("T")


class PrefixTree(Generic[T]):
    """Items laid end to end, each as long as its weight. A freed place is used again."""

    def __init__(self) -> None:
        self._sums = [0, 0]  # a complete binary tree: the children of i are 2i and 2i + 1
        self._items: list[T | None] = [None]
        self._places: dict[T, int] = {}
        self._free = [0]
        self.total = 0
        self.depth = 1  # the nodes on a path from the root to a leaf

    def add(self, item: T, weight: int) -> None:
        if not self._free:
            self._grow()
        place = self._places[item] = self._free.pop()
        self._items[place] = item
        self.increment(place, weight)

    def remove(self, item: T) -> None:
        place = self._places.pop(item)
        self._items[place] = None
        self._free.append(place)
        self.increment(place, -self._sums[len(self._items) + place])

    def increment(self, place: int, change: int) -> None:
        sums, index = self._sums, len(self._items) + place
        while index:
            sums[index] += change
            index //= 2
        self.total = sums[1]

    def return_index(self, point: int) -> T | None:
        """The item that covers `point`, or None beyond the end."""
        if point >= self.total:
            return None
        index = 1
        while index < len(self._items):
            index *= 2
            if point >= self._sums[index]:
                point -= self._sums[index]
                index += 1
        return self._items[index - len(self._items)]

    def _grow(self) -> None:
        size = len(self._items)
        self._sums = [0] * (2 * size) + self._sums[size:] + [0] * size
        for index in reversed(range(1, 2 * size)):
            self._sums[index] = self._sums[2 * index] + self._sums[2 * index + 1]
        self._items += [None] * size
        self.depth += 1
        self._free = list(reversed(range(size, 2 * size)))
