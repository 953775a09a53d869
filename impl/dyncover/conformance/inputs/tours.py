"""Built runs. Each watches the stage, so it crosses the thresholds wherever they lie.

A tour stops early where n or m leaves it no room. The edges that it leaves are then deleted.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

from dyncover.conformance.headers import Header
from dyncover.conformance.inputs.stage import Stage
from dyncover.streams.updates import Update, deletion, insertion
from dyncover.streams.workloads import Shape, generate
from dyncover_spec.bch.invariants import is_down_dirty

Script = Callable[[Stage], Iterator[Update]]

FULL_NODE = "full-big-node"  # in which node 0 is given `big_capacity`
_MOST_DEGREE = 50_000
_WIDEST_EDGE = 200


def _clique(size: int, stage: Stage) -> Iterator[Update]:
    stage.cast(size := min(size, stage.room))
    edges = list(itertools.combinations(range(size), min(2, stage.rank)))
    for _ in range(2):
        stage.rng.shuffle(edges)
        yield from (insertion(*edge) for edge in edges)
        yield from stage.emptied()


def marathon(updates: int, stage: Stage) -> Iterator[Update]:
    """For what overflows, fills up or drifts."""
    stage.cast(nodes := min(24, stage.room))
    shape = Shape(nodes, window=min(40, stage.most_edges))
    return generate("power-law", updates, stage.rng.getrandbits(32), shape)


def _paths(stage: Stage) -> Iterator[Update]:
    """Three edges with the middle one first, which misleads a greedy choice."""
    for first in range(0, 12, 4):
        stage.cast(first + 4)
        yield from (insertion(first + a, first + b) for a, b in ((1, 2), (0, 1), (2, 3)))


def _wide_edges(stage: Stage) -> Iterator[Update]:
    stage.cast(1)
    for size in (stage.rank, stage.rank, 2, stage.rank - 1, stage.rank):
        yield insertion(0, *stage.leaves(0, min(size, _WIDEST_EDGE) - 1))


def _layers(stage: Stage) -> Iterator[Update]:
    """Taking the nodes of highest degree first gives a cover over twice the optimum."""
    stage.cast(size := 24)
    for degree in range(size, 1, -1):
        for start in range(0, size - degree + 1, degree):
            (other,) = stage.leaves(start, 1)
            yield from (insertion(hub, other) for hub in range(start, start + degree))


def _climb(stage: Stage, hub: int, level: int) -> Iterator[Update]:
    while stage.structure.level(hub) < level and stage.degree(hub) < _MOST_DEGREE:
        yield stage.grown(hub)


def star(rises: int, degree: int, stage: Stage) -> Iterator[Update]:
    """A hub rises so many times, and gets at least so many edges."""
    stage.cast(1)
    for _ in range(rises):
        yield from _climb(stage, 0, stage.structure.level(0) + 1)
    while stage.degree(0) < degree:
        yield stage.grown(0)


def long_rise(beta: int) -> Iterator[Update]:
    """Node 0 sits at level 1 with β³ + 1 high neighbours, and one more edge lifts it to level 5."""
    fresh = itertools.count(1)
    for degree in [beta**2] * (beta**3 - 1) + [beta**3] * 2:
        hub = next(fresh)
        yield from (insertion(hub, next(fresh)) for _ in range(degree))
        yield insertion(0, hub)
    yield insertion(0, next(fresh))


# A node of bch falls with edges only from a level at which one edge is too light. With the paper's
# constants that is level 7, and takes a degree of 7,777.


def falling_level(header: Header) -> int:
    c, units = header.parameters.constants, header.parameters.units
    return next((k for k, unit in enumerate(units) if is_down_dirty(c, k, unit)), len(units))


def _staircase(stage: Stage) -> Iterator[Update]:
    """Hubs 0 and 1 are joined, so each overtakes the other by a jump of two levels."""
    stage.cast(3)
    level, target = stage.structure.level, falling_level(stage.header)
    yield insertion(0, 1)
    while max(level(0), level(1)) < target and max(map(stage.degree, (0, 1))) < _MOST_DEGREE:
        low = min((0, 1), key=level)
        yield from _climb(stage, low, level(low) + 1)


def _fall(keeps_link: bool, stage: Stage) -> Iterator[Update]:
    """The higher hub falls with a leaf, or with its edge to the other."""
    yield from _staircase(stage)
    high = max((0, 1), key=stage.structure.level)
    if not keeps_link:
        yield deletion(0, 1)
    yield from (x for x in stage.emptied(high) if set(x.nodes) != {0, 1})


def _two_falls(stage: Stage) -> Iterator[Update]:
    """One deletion makes two hubs Down-Dirty. The first to fall makes a leaf Up-Dirty."""
    yield from _staircase(stage)
    structure, high = stage.structure, max((0, 1), key=stage.structure.level)
    yield deletion(0, 1)
    yield from _climb(stage, 2, structure.level(high) - 2)
    yield insertion(high, 2)
    yield from _climb(stage, 2, structure.level(high))
    for hub in (high, 2):
        for update in (x for x in stage.emptied(hub) if set(x.nodes) != {high, 2}):
            level, weight = structure.cached_node(hub)
            if is_down_dirty(structure.c, level, weight - structure.units[level]):
                break
            yield update
    yield deletion(high, 2)


def big_capacity(header: Header) -> int:
    """From here on bmatching treats a node as big."""
    return int(min(math.ceil(header.parameters.constants.boost), header.room))


def short_tours(header: Header) -> dict[str, Script]:
    """A program has not passed before it has been through these."""
    tours: dict[str, Script] = {"edge": partial(_clique, 2), "triangle": partial(_clique, 3)}
    if header.rank > 1:
        tours |= {"paths": _paths, "star": partial(star, 0, 12), "clique": partial(_clique, 6)}
    return tours | ({"wide-edges": _wide_edges} if header.rank > 2 else {})


def long_tours(header: Header) -> dict[str, Script]:
    if header.rank == 1:
        return {}
    tours: dict[str, Script] = {}
    if not header.has_steps:
        tours["layers"] = _layers
    elif header.algorithm == "bch":
        tours |= _jumps(header)
    rises = 2 if header.has_steps else 0
    tours |= {"large-star": partial(star, rises, 1100), "marathon": partial(marathon, 4200)}
    if header.algorithm == "bmatching" and big_capacity(header) < _MOST_DEGREE // 10:
        tours[FULL_NODE] = partial(star, 0, big_capacity(header) + 3)
    return tours


def _jumps(header: Header) -> dict[str, Script]:
    """Those that a graph of this size allows."""
    beta, room = header.numbers["beta"], min(header.room, _MOST_DEGREE)
    tours: dict[str, Script] = {}
    if beta ** (falling_level(header) - 2) < room:
        tours["fall-with-a-leaf"] = partial(_fall, False)
        tours["two-falls"] = _two_falls
        tours["fall-with-a-hub"] = partial(_fall, True)
    if beta**5 < room:
        tours["long-rise"] = lambda stage: long_rise(math.ceil(beta))
    return tours
