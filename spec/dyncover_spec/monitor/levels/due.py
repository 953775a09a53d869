"""Where the rules send a node. The clauses themselves are asked, level by level."""

from typing import Any

from dyncover_spec.bch import jumps, views
from dyncover_spec.bch.invariants import is_down_dirty, is_up_dirty
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.levels import stepwise
from dyncover_spec.monitor.levels.mirror import MirrorNode, Profile, profile_of, weighed
from dyncover_spec.monitor.levels.rest import LevelMonitor
from dyncover_spec.monitor.levels.stepwise import StepwiseMonitor


def due_level(monitor: LevelMonitor[Any], node: MirrorNode, level: int) -> int | None:
    """Where the node must go from this level, as its neighbours now stand. None if it stays."""
    profile = profile_of(node, going_down=True)
    if isinstance(monitor, StepwiseMonitor):
        return _by_one_level(monitor, node, profile, level)
    return _by_a_jump(monitor.c, profile, level, monitor.mirror.units)


def _by_one_level(
    monitor: StepwiseMonitor[Any], node: MirrorNode, profile: Profile, level: int
) -> int | None:
    units = monitor.mirror.units

    def at(k: int) -> stepwise.Node:
        weight, _, own = weighed(profile, units, k)
        return stepwise.Node(k, units[k], weight, own, node.capacity, node.floor)

    rules = [x for x in monitor.moments.move.clauses if x.statement == monitor.grammar]
    for target in (level + 1, level - 1):
        if 0 <= target < len(units):
            move = stepwise.Move(at(level), at(target), 0)
            if all(rule(monitor.c, move) for rule in rules if rule in monitor.rules.clauses):
                return target
    return None


def _by_a_jump(c: Constants, profile: Profile, level: int, units: tuple[int, ...]) -> int | None:
    def at(k: int) -> views.Node:
        return views.Node(k, *weighed(profile, units, k)[:2])

    start = at(level)
    if is_up_dirty(c, level, start.weight):
        rule, targets = jumps.rises_to_lowest_light_level, range(level + 1, len(units))
    elif is_down_dirty(c, level, start.weight):
        rule, targets = jumps.falls_to_highest_heavy_level, range(level - 1, -1, -1)
    else:
        return None
    for target in targets:
        if rule(c, views.Jump(start, at(target), at(target - targets.step).weight, 0, 0, 0)):
            return target
    return None
