"""Joined hubs of bhn that are taken to the ends of their states, one after another.

A program makes its own picks, so we cannot know which edges it has marked. But a hub that is about
to change level has marked nearly all, and whatever it picks then is likely to lead to another hub.
"""

import itertools
from collections.abc import Callable, Iterator

from dyncover.bhn.graph import Node
from dyncover.conformance.inputs.stage import Stage
from dyncover.streams.updates import Update, deletion, insertion
from dyncover_spec.bhn.views import State

_MOST_DEGREE = 5000

Goal = Callable[[Node], bool]


def _until(stage: Stage, hub: int, grows: bool, arrived: Goal) -> Iterator[Update]:
    """The hub gains or loses leaves, but not past a change of level."""
    level = stage.structure.level(hub)
    while not arrived(node := stage.structure.stored(hub)) and node.level == level:
        if grows and stage.degree(hub) < _MOST_DEGREE:
            yield stage.grown(hub)
        elif not grows and (leaves := stage.leaves_of(hub)):
            yield deletion(hub, stage.rng.choice(leaves))
        else:
            return


def _next_goal(stage: Stage, node: Node) -> tuple[bool, Goal]:
    """Whether the hub is to grow, and how far."""
    state, few = node.state, stage.rng.choice((0, 1, 2, 4))
    if not (node.up or node.down):  # to the brink of another level
        grows = node.level == stage.structure.c.K
        return grows, lambda x: bool(x.up or x.down) and len(x.markable) <= few
    goes_on = stage.rng.random() < 0.3
    grows = bool(node.up) == goes_on
    if goes_on or state in (State.UP, State.DOWN):
        return grows, lambda x: x.state is not state
    return grows, lambda x: len(x.up or x.down) <= few  # back, until it has hardly a mark


def encounter(stage: Stage) -> Iterator[Update]:
    rng = stage.rng
    stage.cast(count := rng.choice((3, 4, 5)))
    stage.structure.chooser = lambda options: rng.randrange(len(options))
    for hub in range(count):
        if rng.random() < 0.7:
            yield from _until(stage, hub, True, lambda node: False)
    for _ in range(12 * count):
        for pair in itertools.combinations(range(count), 2):
            is_present = stage.graph.has(insertion(*pair))
            if rng.random() < (0.05 if is_present else 0.5):
                yield Update(not is_present, pair)
        hub = rng.randrange(count)
        yield from _until(stage, hub, *_next_goal(stage, stage.structure.stored(hub)))
