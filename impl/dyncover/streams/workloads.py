"""Generated update streams. A seed fixes each, and every update is valid where it stands."""

import itertools
import math
from collections import deque
from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from dyncover.streams.updates import Update, deletion, insertion
from dyncover_spec.errors import ParameterError


class Shape(NamedTuple):
    """Each workload reads the fields that it needs."""

    nodes: int = 1000
    degree: int = 130  # takes a bhn hub through a change of level at K = 2
    hubs: int = 3
    window: int = 1000
    rank: int = 3


def star(rng: Random, shape: Shape) -> Iterator[Update]:
    """One hub grows to `degree` and shrinks to nothing, over and over."""
    leaves = list(range(1, shape.degree + 1))
    while True:
        for make in (insertion, deletion):
            yield from (make(0, leaf) for leaf in leaves)
            rng.shuffle(leaves)


def hubs(rng: Random, shape: Shape) -> Iterator[Update]:
    """`hubs` hubs grow and shrink within `degree`, while edges between them come and go."""
    leaves: list[list[int]] = [[] for _ in range(shape.hubs)]
    targets = [shape.degree] * shape.hubs
    links: set[tuple[int, int]] = set()
    fresh = itertools.count(shape.hubs)
    while True:
        hub, other = rng.randrange(shape.hubs), rng.randrange(shape.hubs)
        own = leaves[hub]
        if hub != other and rng.random() < 0.2:
            link = (min(hub, other), max(hub, other))
            links ^= {link}
            yield Update(link in links, link)
        elif len(own) < targets[hub]:
            own.append(next(fresh))
            yield insertion(hub, own[-1])
        elif len(own) > targets[hub]:
            yield deletion(hub, _pop_any(rng, own))
        else:
            low, high = shape.degree // 4, shape.degree
            targets[hub] = rng.randint(0, low) if targets[hub] > low else rng.randint(low, high)


def sliding_window(rng: Random, shape: Shape) -> Iterator[Update]:
    """Uniform random edges on `nodes` nodes; the oldest leaves once `window` are live."""
    return _windowed(shape, lambda: rng.sample(range(shape.nodes), 2), 2)


def power_law(rng: Random, shape: Shape) -> Iterator[Update]:
    """The same, but node i is drawn with a chance of about 1/i, so that a few become hubs."""

    def draw() -> list[int]:
        ends = [int((shape.nodes + 1) ** rng.random()) - 1 for _ in range(2)]
        return ends if ends[0] != ends[1] else rng.sample(range(shape.nodes), 2)

    return _windowed(shape, draw, 2)


def hypergraph(rng: Random, shape: Shape) -> Iterator[Update]:
    """A sliding window of uniform random edges of 2 to `rank` nodes."""
    if not 2 <= shape.rank <= shape.nodes:
        raise ParameterError(f"rank must be from 2 to nodes = {shape.nodes}, not {shape.rank}")
    nodes, rank = range(shape.nodes), shape.rank
    return _windowed(shape, lambda: rng.sample(nodes, rng.randint(2, rank)), rank)


def staircase(rng: Random, shape: Shape) -> Iterator[Update]:
    """Two joined hubs overtake each other, until bch with the paper's α lowers one to level 1."""
    leaves: tuple[list[int], list[int]] = ([], [])
    fresh = itertools.count(2)
    yield insertion(0, 1)
    for turn, degree in enumerate((6, 7, 37, 217, 1297, 7777)):
        hub = turn % 2
        while len(leaves[hub]) + 1 < degree:
            leaves[hub].append(next(fresh))
            yield insertion(hub, leaves[hub][-1])
    yield from (deletion(1, other) for other in [0, *leaves[1][1:]])


WORKLOADS: dict[str, Callable[[Random, Shape], Iterator[Update]]] = {
    "star": star,
    "hubs": hubs,
    "sliding-window": sliding_window,
    "power-law": power_law,
    "hypergraph": hypergraph,
    "staircase": staircase,
}


def generate(
    name: str, updates: int | None = None, seed: int = 0, shape: Shape | None = None
) -> Iterator[Update]:
    shape = shape or Shape()
    if name not in WORKLOADS:
        raise ParameterError(f"there is no workload {name!r}; choose from {', '.join(WORKLOADS)}")
    for field, value in shape._asdict().items():
        if not 1 <= value <= 10**7:
            raise ParameterError(f"{field} must be from 1 to {10**7}, not {value}")
    if shape.nodes < 2:
        raise ParameterError("nodes must be at least 2")
    if updates is None and name != "staircase":  # which ends by itself
        updates = 10_000
    return itertools.islice(WORKLOADS[name](Random(seed), shape), updates)


def _pop_any(rng: Random, items: list[int]) -> int:
    index = rng.randrange(len(items))
    items[index], items[-1] = items[-1], items[index]
    return items.pop()


def _windowed(shape: Shape, draw: Callable[[], list[int]], rank: int) -> Iterator[Update]:
    # With at most half of the possible edges live, a fresh one is soon drawn.
    possible = sum(math.comb(shape.nodes, size) for size in range(2, min(rank, 8) + 1))
    window = min(shape.window, max(1, possible // 2))
    live: set[tuple[int, ...]] = set()
    order: deque[tuple[int, ...]] = deque()
    while True:
        if len(order) == window:
            live.remove(order[0])
            yield deletion(*order.popleft())
        while (edge := tuple(sorted(draw()))) in live:
            pass
        live.add(edge)
        order.append(edge)
        yield insertion(*edge)
