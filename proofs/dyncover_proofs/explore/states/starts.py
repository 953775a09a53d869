"""Starting states for bhn: hubs brought, by ordinary updates, to the brink of each threshold."""

import itertools
from collections.abc import Callable, Sequence

from dyncover.streams.updates import Update
from dyncover_proofs.campaigns.plugin import blaming
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.bhn.table import threshold
from dyncover_spec.bhn.views import Node, State
from dyncover_spec.errors import InputError
from dyncover_spec.monitor.judge import Judge

_MAX_DEGREE = 2000
_SPARE_LEAVES = 16

Leg = tuple[bool, Callable[[Node, int], bool]]  # grow or shrink until this holds, given K

_RISE: Leg = (True, lambda hub, lowest: hub.level > lowest)
_MARK_DOWN: Leg = (False, lambda hub, lowest: hub.down_marks > 1)
BRINKS: dict[str, list[Leg]] = {
    "leaving-slack": [(True, lambda hub, lowest: hub.state is not State.SLACK)],
    "becoming-idle": [(True, lambda hub, lowest: hub.state is State.IDLE)],
    "up-marking": [(True, lambda hub, lowest: hub.up_marks > 0)],
    "rising": [_RISE],
    "down-marking": [_RISE, (False, lambda hub, lowest: hub.down_marks > 0)],
    "backtracking": [_RISE, _MARK_DOWN, (True, lambda hub, lowest: hub.down_marks == 0)],
    "falling": [_RISE, (False, lambda hub, lowest: hub.level == lowest)],
}


# The brinks at level K, each with the number of bands of Table 1 that lie above it.
_BANDS_ABOVE = {"leaving-slack": 3, "becoming-idle": 2, "up-marking": 1}
LOW_BRINKS = tuple(_BANDS_ABOVE)


def counts_leaves(subject: Subject) -> bool:
    """Whether a hub would take too many leaves to build."""
    c = subject.parameters.constants
    return subject.name == "bhn" and c.beta ** (c.K + 1) > _MAX_DEGREE


def brinks_for(subject: Subject) -> tuple[str, ...]:
    return LOW_BRINKS if counts_leaves(subject) else tuple(BRINKS)


def largest_star(subject: Subject, only: Sequence[str]) -> int:
    """No start gives one hub more nodes."""
    c, rises = subject.parameters.constants, not {*(only or brinks_for(subject))} <= {*LOW_BRINKS}
    return int(threshold(c, 1) // c.heaviest * (c.beta if rises else 1) + 1 + rises * c.beta)


def prepared_starts(
    subject: Subject, hubs: int, only: Sequence[str], depth: int
) -> dict[str, list[Step]]:
    """Every way to give each hub a brink, up to the order of the hubs."""
    if subject.name != "bhn":
        raise InputError("prepared starting states exist for bhn; for others use --nodes")
    c = subject.parameters.constants
    for name in only:
        if name not in BRINKS:
            raise InputError(
                f"there is no starting state {name!r}; choose from {', '.join(BRINKS)}"
            )
        if name not in brinks_for(subject):
            raise InputError(
                f"at these constants a hub needs some {c.beta ** (c.K + 1):,} leaves to rise; "
                f"use K=2, or start from {', '.join(LOW_BRINKS)}"
            )
    with blaming(subject.plugin):
        judge = Judge(subject.parameters)
        stars = {name: _star(subject, judge, name, depth) for name in only or brinks_for(subject)}
    return {
        "+".join(names): [
            _as_hub(step, hub, hubs) for hub, name in enumerate(names) for step in stars[name]
        ]
        for names in itertools.combinations_with_replacement(stars, hubs)
    }


def _star(subject: Subject, judge: Judge, brink: str, depth: int) -> list[Step]:
    """A star on hub 0, one update short of the end of its last leg."""
    player, leaves, c = Player(subject, judge), list[int](), subject.parameters.constants
    fresh, unbuilt = itertools.count(1), 0
    if counts_leaves(subject):  # enough are built for all that `depth` updates can mark or delete
        unbuilt = threshold(c, _BANDS_ABOVE[brink]) // c.heaviest - _SPARE_LEAVES - 2 * depth
    for growing, arrived in BRINKS[brink]:
        while not player.halted and (growing or leaves) and len(leaves) < _MAX_DEGREE:
            leaves += [next(fresh)] * growing
            update = Update(growing, (0, leaves[-1] if growing else leaves.pop(0)))
            player.take(Step(update, counted=((0, unbuilt),) * (unbuilt > 0 and not player.steps)))
            hub = player.structure.cached_node(0)
            if isinstance(hub, Node) and arrived(hub, c.K):
                break
    return player.steps[:-1]


def _as_hub(step: Step, hub: int, hubs: int) -> Step:
    labels = (x for x in (*step.nodes, *step.choices) if isinstance(x, int))
    return step.renamed({label: label * hubs + hub for label in labels})
