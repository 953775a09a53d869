"""Section 3: which node is fixed, where it goes and how it arrives."""

from dyncover_spec.bch.invariants import has_slack, is_down_dirty, is_super_clean, is_up_dirty
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.bch.views import CALL, CEILING, DOWN_JUMP, UP_JUMP, Call, Ceiling, Jump
from dyncover_spec.readings import Repair
from dyncover_spec.statements import statement


@statement("bch.figure-1", CALL)
def up_dirty_nodes_go_first(c: Constants, call: Call) -> bool:
    """Only a dirty node is fixed, and a Down-Dirty one only while none is Up-Dirty."""
    if call.rising:
        return is_up_dirty(c, call.node.level, call.node.weight)
    return is_down_dirty(c, call.node.level, call.node.weight) and call.up_dirty_nodes == 0


@statement("bch.section-3", CEILING)
def target_level_exists(c: Constants, ceiling: Ceiling) -> bool:
    """At level L a node would weigh at most 1/β, so FIX-UP-DIRTY has somewhere to go."""
    return ceiling.weight * c.beta <= c.one


# A node's weight never grows with its level, so "lowest" and "highest" in the next two clauses
# are settled by the level next to the target.
@statement("bch.section-3", UP_JUMP)
def rises_to_lowest_light_level(c: Constants, jump: Jump) -> bool:
    """FIX-UP-DIRTY goes to the lowest higher level at which the node weighs at most 1/β."""
    climbed = jump.after.level - jump.before.level
    return (
        climbed >= 1
        and jump.after.weight * c.beta <= c.one
        and (climbed == 1 or jump.one_short * c.beta > c.one)
    )


@statement("bch.section-3", DOWN_JUMP)
def falls_to_highest_heavy_level(c: Constants, jump: Jump) -> bool:
    """FIX-DOWN-DIRTY goes to the highest lower level where the node weighs over 1/β², else to 0."""
    dropped = jump.before.level - jump.after.level
    return (
        dropped >= 1
        and (jump.after.level == 0 or jump.after.weight * c.beta**2 > c.one)
        and (dropped == 1 or jump.one_short * c.beta**2 <= c.one)
    )


@statement("bch.claim-3.2", DOWN_JUMP)
def lands_super_clean(c: Constants, jump: Jump) -> bool:
    """FIX-DOWN-DIRTY leaves the node Super-Clean."""
    return is_super_clean(c, jump.after)


@statement("bch.claim-3.3", DOWN_JUMP, without=Repair.CLAIM_3_3_IS_ABOUT_RISING)
def falls_with_slack(c: Constants, jump: Jump) -> bool:
    """After FIX-DOWN-DIRTY the node weighs more than 1/β² and at most 1/β."""
    return has_slack(c, jump.after.weight)


@statement("bch.claim-3.3", UP_JUMP, under=Repair.CLAIM_3_3_IS_ABOUT_RISING)
def rises_with_slack(c: Constants, jump: Jump) -> bool:
    """After FIX-UP-DIRTY the node weighs more than 1/β² and at most 1/β."""
    return has_slack(c, jump.after.weight)


UP_JUMP.sometimes("rise.from-level-0", lambda c, j: j.before.level == 0)
UP_JUMP.sometimes("rise.from-above-0", lambda c, j: j.before.level > 0)
UP_JUMP.sometimes("rise.several-levels", lambda c, j: j.after.level > j.before.level + 1)
DOWN_JUMP.sometimes("fall.to-level-0", lambda c, j: j.after.level == 0)
DOWN_JUMP.sometimes("fall.to-above-0", lambda c, j: j.after.level > 0)
DOWN_JUMP.sometimes("fall.with-edges", lambda c, j: j.after.weight > 0)
CALL.sometimes("choice.several-up-dirty", lambda c, call: call.up_dirty_nodes > 1)
