"""Starting states for bhn: hubs brought, by ordinary updates, to the brink of each threshold."""

import itertools
from collections.abc import Callable, Sequence

from dyncover.streams.updates import Update
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.bhn.views import Node, State
from dyncover_spec.errors import InputError

_MAX_DEGREE = 2000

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


def prepared_starts(subject: Subject, hubs: int, only: Sequence[str]) -> dict[str, list[Step]]:
    """Every way to give each hub a brink, up to the order of the hubs."""
    if subject.name != "bhn":
        raise InputError("prepared starting states exist for bhn; for others use --nodes")
    c = subject.parameters.constants
    if c.beta ** (c.K + 1) > _MAX_DEGREE:
        raise InputError(
            f"at these constants a hub needs some {c.beta ** (c.K + 1):,} leaves to rise; use K=2"
        )
    for name in only:
        if name not in BRINKS:
            raise InputError(
                f"there is no starting state {name!r}; choose from {', '.join(BRINKS)}"
            )
    stars = {name: _star(subject, BRINKS[name]) for name in only or BRINKS}
    return {
        "+".join(names): [
            _as_hub(step, hub, hubs) for hub, name in enumerate(names) for step in stars[name]
        ]
        for names in itertools.combinations_with_replacement(stars, hubs)
    }


def _star(subject: Subject, legs: list[Leg]) -> list[Step]:
    """A star on hub 0, one update short of the end of its last leg."""
    player, leaves = Player(subject), list[int]()
    fresh, lowest = itertools.count(1), subject.parameters.constants.K
    for growing, arrived in legs:
        while not player.halted and (growing or leaves) and len(leaves) < _MAX_DEGREE:
            leaves += [next(fresh)] * growing
            player.take(Step(Update(growing, (0, leaves[-1] if growing else leaves.pop(0)))))
            hub = player.structure.cached_node(0)
            if isinstance(hub, Node) and arrived(hub, lowest):
                break
    return player.steps[:-1]


def _as_hub(step: Step, hub: int, hubs: int) -> Step:
    def rename(labels: tuple[object, ...]) -> tuple[int, ...]:
        return tuple(label * hubs + hub for label in labels if isinstance(label, int))

    return Step(step.update._replace(nodes=rename(step.update.nodes)), rename(step.choices))
