"""Where an episode plays: a scene, and the costs of its hubs."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from dyncover.adversary.scenes import Scene, scenes_for, tides_for
from dyncover_proofs.campaigns.subject import Subject
from dyncover_spec.errors import ParameterError

MAX_UPDATES = 30_000
_PRICED_SCENES = 4  # the smallest


class Setting(NamedTuple):
    scene: Scene
    subject: Subject


def settings_for(subject: Subject) -> list[Setting]:
    """Checkpoints know a setting by its place, so a new one goes last."""
    c = subject.parameters.constants
    scenes, tides = (
        [x.within(c.n, getattr(c, "m", c.n**2)) for x in kind(subject.parameters)]
        for kind in (scenes_for, tides_for)
    )
    plain, rising = ([Setting(scene, subject) for scene in part] for part in (scenes, tides))
    return plain + _priced(subject, scenes[:_PRICED_SCENES]) + rising


def _priced(subject: Subject, scenes: list[Scene]) -> list[Setting]:
    if subject.costs or not (costs := _unusual_costs(subject)):
        return []
    priced = replace(subject, costs=costs)
    try:
        _ = priced.parameters
    except ParameterError:  # a cheaper node would take too many levels
        return []
    return [Setting(scene, priced) for scene in scenes]


def _unusual_costs(subject: Subject) -> dict[int, str]:
    """With equal costs no set is free, and no big node meets a small one."""
    settings, c = subject.parameters.settings, subject.parameters.constants
    if subject.name == "bhi":  # none is dearer than usual, since that would change μ
        return {1: str(Fraction(settings["cost"]) / 2), 2: "0"}
    if subject.name == "bmatching":
        capacities = (math.ceil(c.boost), 2 if settings["capacity"] == 1 else 1)
        return {hub: str(min(capacity, c.n)) for hub, capacity in enumerate(capacities)}
    return {}
