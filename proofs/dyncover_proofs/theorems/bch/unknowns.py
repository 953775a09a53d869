"""The constants, nodes and jumps of bch as unknowns."""

from typing import Any, NamedTuple

from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.levels.ladder import Ladder, Profile, Stop
from dyncover_spec.bch import jumps
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.bch.views import Call, Jump, Node


def constants(w: World) -> Constants:
    alpha, beta, f = w.constant("alpha"), w.constant("beta"), w.constant("f")
    w.assume(lambda: alpha >= 1 and beta > 1 and f >= 1)
    return Constants(alpha, beta, f, w.real("n"), w.integer("L"), 1, w.scope.repairs)


def any_node(w: World, name: str = "node") -> Node:
    node = Node(w.integer(f"{name}_level"), w.real(f"{name}_weight"), w.real(f"{name}_up_weight"))
    w.assume(lambda: node.level >= 0 and 0 <= node.up_weight <= node.weight)
    return node


def node_at(stop: Stop) -> Node:
    return Node(stop.level, stop.weight, stop.up_weight)


class AnyJump(NamedTuple):
    jump: Jump
    ladder: Ladder
    profile: Profile
    start: Stop
    short: Stop  # one level short of the target


def any_jump(w: World, c: Constants, rising: bool, key: bool = True) -> AnyJump:
    """A dirty node with any edges, moved as section 3 prescribes."""
    ladder, profile = Ladder(w, c.beta, (0, 1)), Profile(w, "node")
    origin, target = w.integer("from_level"), w.integer("to_level")
    w.assume(lambda: 0 <= origin < target if rising else 0 <= target < origin)

    def stop(level: Any, name: str) -> Stop:
        return profile.at(level, ladder.unit(level, f"{name}_unit"), name)

    start, end = stop(origin, "from"), stop(target, "to")
    short = stop(target - 1 if rising else target + 1, "short")
    charged = short.own_edges if rising else start.own_edges
    jump = Jump(node_at(start), node_at(end), short.weight, start.unit, end.unit, charged)
    w.take(jumps.up_dirty_nodes_go_first, c, lambda: Call(rising, jump.before, 0), key)
    rule = jumps.rises_to_lowest_light_level if rising else jumps.falls_to_highest_heavy_level
    w.take(rule, c, lambda: jump, key)
    return AnyJump(jump, ladder, profile, start, short)
