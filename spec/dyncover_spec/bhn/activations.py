"""Sections 3.3 and 6: what an activation does to a node, and how updates are doled out."""

from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.table import fits
from dyncover_spec.bhn.views import (
    ACTIVATION,
    NODE_AT_REST,
    QUIET,
    ROUND,
    STATUS,
    Activation,
    Change,
    Node,
    Round,
    State,
    Status,
)
from dyncover_spec.readings import Repair
from dyncover_spec.statements import statement


def minds_gain(state: State) -> bool:
    return state in (State.UP, State.DOWN_B)


def minds_loss(c: Constants, state: State, level: int) -> bool:
    return state is State.UP_B or (state is State.DOWN and level > c.K)


def minds_something(c: Constants, node: Node) -> bool:
    return minds_gain(node.state) or minds_loss(c, node.state, node.level)


@statement("bhn.rule-3.9", ACTIVATION, given=lambda c, a: minds_gain(a.before.state))
def dirty_on_gain(c: Constants, a: Activation) -> bool:
    """An UP or DOWN-B node becomes dirty exactly when an activation adds to its weight."""
    return a.after.dirty == (a.change > 0)


@statement(
    "bhn.rule-3.10", ACTIVATION, given=lambda c, a: minds_loss(c, a.before.state, a.before.level)
)
def dirty_on_loss(c: Constants, a: Activation) -> bool:
    """An UP-B node, or a DOWN node above level K, becomes dirty exactly when it loses weight."""
    return a.after.dirty == (a.change < 0)


@statement("bhn.rule-3.11", ACTIVATION, given=lambda c, a: not minds_something(c, a.before))
def never_dirty(c: Constants, a: Activation) -> bool:
    """A SLACK or IDLE node, or a DOWN node at level K, stays clean."""
    return not a.after.dirty


RULES = (dirty_on_gain, dirty_on_loss, never_dirty)


@statement("bhn.corollary-3.12", ACTIVATION, given=lambda c, a: a.after.dirty)
def dirty_node_keeps_its_state(c: Constants, a: Activation) -> bool:
    """An activation that makes a node dirty leaves STATE as it was."""
    return a.after.state is a.before.state


@statement("bhn.assumption-6.1", ROUND)
def one_endpoint_at_a_time(c: Constants, round: Round) -> bool:
    """A round starts with no node dirty, and one endpoint's rounds end before the other's begin."""
    return round.dirty_nodes == 0 and not round.other_end_half_done


def is_natural(c: Constants, a: Activation) -> bool:
    return a.natural


def keeps_assumption_6_2(c: Constants, a: Activation) -> bool:
    return not a.natural or abs(a.change) * c.beta <= a.before.unit


@statement(
    "bhn.assumption-6.2", ACTIVATION, given=is_natural, without=Repair.ROUNDS_KEEP_THEIR_SIZE
)
def round_suits_level(c: Constants, a: Activation) -> bool:
    """A natural activation changes the weight of a node at level ℓ by at most β^-(ℓ+1)."""
    return keeps_assumption_6_2(c, a)


# Only UPDATE-STATUS changes a level, and the rounds after it may all be quiet ones.
@statement(
    "bhn.assumption-6.2",
    STATUS,
    given=lambda c, status: status.after.pending != 0,
    without=Repair.ROUNDS_KEEP_THEIR_SIZE,
)
def few_rounds_suffice(c: Constants, status: Status) -> bool:
    """What a node at level ℓ has yet to learn of fits into β² rounds of β^-(ℓ+1)."""
    return abs(status.after.pending) <= c.beta * status.after.unit


@statement("bhn.assumption-6.2", ACTIVATION, given=is_natural, under=Repair.ROUNDS_KEEP_THEIR_SIZE)
def round_suits_first_level(c: Constants, a: Activation) -> bool:
    """A natural activation changes a weight by at most β^-(ℓ+1), for ℓ as the update began."""
    return abs(a.change) <= a.before.round


@statement("bhn.section-6", ACTIVATION, given=is_natural)
def round_is_full(c: Constants, a: Activation) -> bool:
    """A round passes on as much of the pending change as its size allows."""
    return a.change == max(-a.before.round, min(a.before.round, a.before.pending))


def minds(c: Constants, state: State, level: int, change: int) -> bool:
    return minds_gain(state) if change > 0 else minds_loss(c, state, level)


@statement("bhn.section-6", QUIET)
def quiet_rounds_do_nothing(c: Constants, change: Change) -> bool:
    """Rounds are taken at once only if none makes the node dirty or takes it out of its state."""
    before, after = change
    passed, left = before.pending - after.pending, after.pending
    return (
        (0 <= left < before.pending or before.pending < left <= 0)
        and after
        == before._replace(
            weight=before.weight + passed, pending=left, round=0 if left == 0 else before.round
        )
        and not minds(c, before.state, before.level, passed)
        and fits(c, before.state, before)
        and fits(c, before.state, after)
    )


@statement("bhn.figure-12", NODE_AT_REST)
def nothing_is_left_over(c: Constants, node: Node) -> bool:
    """An update ends with every node clean and aware of its true weight."""
    return not node.dirty and node.pending == 0


ACTIVATION.sometimes("activation.induced", lambda c, a: not a.natural)
ACTIVATION.sometimes("activation.while-blind", lambda c, a: not a.natural and a.before.pending != 0)
ACTIVATION.sometimes("activation.oversized-round", lambda c, a: not keeps_assumption_6_2(c, a))
