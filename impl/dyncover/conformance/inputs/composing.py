"""From a tour or an episode to a trace, with its own costs and names for the nodes."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from random import Random
from typing import NamedTuple

from dyncover.conformance.headers import Header
from dyncover.conformance.inputs.episodes import episode
from dyncover.conformance.inputs.stage import Stage
from dyncover.conformance.inputs.tours import FULL_NODE, big_capacity, long_tours, short_tours
from dyncover.errors import UpdateError
from dyncover.streams.updates import Cost, Record, Update
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import ViolationError
from dyncover_spec.events import Label

_SHUFFLED_NODES = 64
_HIGHEST_COST = 200
_LARGEST_ARRAY = 100_000  # a larger n is taken to be no more than a ceiling


class Aim(NamedTuple):
    header: Header
    cost_word: str | None = None  # how a line that sets a cost starts, if the program reads those
    no_costs: str | None = None  # why it gets none, though its problem has them


class Extent(NamedTuple):
    """What a program's time follows."""

    size: float = math.inf  # the live edges, summed over the updates
    length: float = math.inf


UNLIMITED = Extent()


class Composed(NamedTuple):
    costs: Sequence[Cost]
    updates: Sequence[Update]
    extent: Extent = Extent(0, 0)
    is_whole: bool = True

    @property
    def records(self) -> list[Record]:
        used = {node for update in self.updates for node in update.nodes}
        return [*(cost for cost in self.costs if cost.node in used), *self.updates]


def compose(
    aim: Aim, plan: str | int, seed: int, most: Extent = UNLIMITED, deadline: float = math.inf
) -> Composed:
    """`plan` is a tour's name or an episode's number. The trace is cut to about `most`."""
    header, rng = aim.header, Random(f"{seed}/{plan}")
    names = {} if isinstance(plan, str) else _names(header, rng)
    costs = _costs(header, plan, rng) if aim.cost_word else {}
    priced = costs or {int(str(x)): cost for x, cost in header.costs.items() if str(x).isdecimal()}
    roles = {name: node for node, name in names.items()}
    stage = Stage(header.changed(costs={roles.get(x, x): y for x, y in priced.items()}), rng)
    updates, size, is_whole = list[Update](), 0, True

    def play(update: Update) -> None:
        nonlocal size
        stage.apply(update)
        nodes = rng.sample(update.nodes, len(update.nodes))
        updates.append(update._replace(nodes=tuple(nodes)).renamed(names))
        size += len(stage.graph.edges) + 1

    with suppress(ViolationError):  # as printed, our own run may halt
        with suppress(UpdateError):
            tours = short_tours(header) | long_tours(header)
            for update in tours[plan](stage) if isinstance(plan, str) else episode(stage, plan):
                if time.time() > deadline:
                    return Composed((), (), is_whole=False)
                live = len(stage.graph.edges)  # which have yet to be deleted
                if size + live**2 / 2 > most.size or len(updates) + live > most.length:
                    is_whole = False
                    break
                play(update)
        for update in stage.emptied():
            play(update)
    return Composed(
        [Cost(*pair) for pair in costs.items()], updates, Extent(size, len(updates)), is_whole
    )


def _names(header: Header, rng: Random) -> dict[Label, Label]:
    """So that hubs are not always the low numbers, and the last node gets its turn."""
    room = header.room
    nodes = list(range(min(room, rng.choice((1, 8, _SHUFFLED_NODES)))))
    if len(nodes) < room <= _LARGEST_ARRAY and rng.random() < 0.5:
        nodes.append(room - 1)
    return dict(zip(nodes, rng.sample(nodes, len(nodes)), strict=True))


def _costs(header: Header, plan: str | int, rng: Random) -> dict[Label, Number]:
    if isinstance(plan, str) or rng.random() < 0.3:
        return {0: big_capacity(header)} if plan == FULL_NODE else {}
    room = header.room
    amounts: tuple[int, ...] = rng.choice(((1, 2), (1, 2, 3, 5), (1, 2, 9, 40)))
    if header.answer == "matching":
        amounts = tuple(min(amount, room) for amount in amounts)
    if header.algorithm == "bmatching":
        amounts += (big_capacity(header),)
    elif header.algorithm == "bhi" and rng.random() < 0.4:
        amounts = _tying_costs(header) or amounts
    return {node: rng.choice(amounts) for node in range(min(room, _SHUFFLED_NODES))}


def _tying_costs(header: Header) -> tuple[int, ...]:
    """Costs that an edge at level 1 weighs exactly. Unless it is set, μ is the highest plus 1."""
    beta = header.parameters.constants.beta
    if beta.numerator > _HIGHEST_COST:
        return ()
    return beta.denominator, beta.denominator, beta.numerator - 1
