"""One node against arbitrary neighbours: everything that can happen to its view.

These relations make precise the events A, B and C of section 7. The proof of Theorem 6.3 reasons
about them, and shows that each step of the model is one that they allow.
"""

from dyncover_spec.bhn.activations import minds
from dyncover_spec.bhn.fixes import candidates, probe_budget
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.table import fits, nearly_fits
from dyncover_spec.bhn.views import (
    DELETION,
    FIX,
    INSERTION,
    NEIGHBOUR_PIVOT,
    NODE_STEP,
    OWN_ROUND,
    STATUS,
    Change,
    Edge,
    Fix,
    Node,
    State,
    Status,
)
from dyncover_spec.statements import statement

SECTION = "bhn.section-7"


def counts_as(edge: Edge) -> tuple[bool, bool, bool, bool]:
    """What an edge adds to a node's up_marks, down_marks, at_level and markable."""
    at_level = edge.height == edge.level
    up, down = edge.shadow > edge.level, edge.shadow < edge.level
    return up, down, at_level, at_level and not down


@statement(SECTION, NODE_STEP)
def counts_are_consistent(c: Constants, node: Node) -> bool:
    """The counts overlap as their sets do, and the edges counted weigh no more than the node."""
    heavy_edges = node.markable + node.down_marks
    return (
        node.up_marks >= 0
        and 0 <= node.markable <= node.at_level <= heavy_edges
        and (node.up_marks + c.beta * heavy_edges) * node.unit
        <= c.beta * (node.weight + node.pending)
    )


@statement(SECTION, NODE_STEP)
def pending_is_small(c: Constants, node: Node) -> bool:
    """What is pending is one edge's weight at most, and a gain takes β rounds at most."""
    if node.pending == 0:
        return node.round == 0
    return (
        0 < node.round * c.beta <= c.heaviest and -c.heaviest <= node.pending <= c.beta * node.round
    )


def _stays_put(before: Node, after: Node) -> bool:
    return after.state is before.state and after.level == before.level and after.unit == before.unit


def _hears_nothing(before: Node, after: Node) -> bool:
    return after.pending == before.pending and after.round == before.round


def _update_begins(c: Constants, before: Node, after: Node) -> bool:
    return (
        _stays_put(before, after)
        and not after.dirty
        and before.pending == 0
        and after.weight == before.weight
        and after.round * c.beta == before.unit
    )


@statement(SECTION, INSERTION)
def edge_arrives(c: Constants, change: Change) -> bool:
    """A new edge is unmarked and weighs at most β^-ℓ. Its weight is pending."""
    before, after = change
    at_level = after.pending == before.unit
    return (
        _update_begins(c, before, after)
        and 0 < after.pending <= before.unit
        and (after.up_marks, after.down_marks) == (before.up_marks, before.down_marks)
        and after.at_level == before.at_level + at_level
        and after.markable == before.markable + at_level
    )


@statement(SECTION, DELETION)
def edge_leaves(c: Constants, change: Change) -> bool:
    """A deleted edge leaves every set at once. The loss of its weight is pending."""
    before, after = change
    return (
        _update_begins(c, before, after)
        and 0 < -after.pending <= min(c.beta * before.unit, c.heaviest)
        and after.up_marks <= before.up_marks
        and after.down_marks <= before.down_marks
        and after.markable <= before.markable
    )


@statement(SECTION, OWN_ROUND)
def round_passes(c: Constants, change: Change) -> bool:
    """A round moves weight from pending to believed, and dirties the node as the rules say."""
    before, after = change
    passed = max(-before.round, min(before.round, before.pending))
    return passed != 0 and after == before._replace(
        dirty=minds(c, before.state, before.level, passed),
        weight=before.weight + passed,
        pending=before.pending - passed,
        round=0 if before.pending == passed else before.round,
    )


@statement(SECTION, NEIGHBOUR_PIVOT)
def neighbour_pivots(c: Constants, change: Change) -> bool:
    """A neighbour's pivot moves one edge by one level. Only an undo by an UP node adds a mark."""
    before, after = change
    state, gain = before.state, after.weight - before.weight
    small = (c.beta - 1) * before.unit  # β times what an edge at the node's level can lose
    if not (_stays_put(before, after) and _hears_nothing(before, after)):
        return False
    if after.down_marks > before.down_marks:
        return False
    if gain == 0:
        return (
            not after.dirty
            and (after.up_marks <= before.up_marks or state is State.UP)
            and (after.markable <= before.markable or state is State.DOWN_B)
        )
    # Only a down-marked edge can pass below the node's level, and DOWN-B undoes such a gain.
    can_be_large = before.down_marks > 0 and (gain < 0 or state is not State.DOWN_B)
    return (
        after.dirty == minds(c, state, before.level, gain)
        and abs(gain) * c.beta <= (c.beta * small if can_be_large else small)
        and abs(gain) <= c.heaviest
        and after.up_marks <= before.up_marks
        and (gain < 0 or after.markable >= before.markable)
        and (after.markable - before.markable) * small <= max(gain, 0) * c.beta
    )


def has_probed(c: Constants, before: Node, after: Node, succeeded: bool) -> bool:
    """The effect of any number of failed probes, followed by a success or not."""
    state, step = before.state, (c.beta - 1) * before.unit
    probes = candidates(state, before) - candidates(state, after)
    if not (_stays_put(before, after) and _hears_nothing(before, after)) or after.dirty:
        return False
    # β times the weight of a success, then the changes to up_marks, down_marks and markable.
    effect = {
        State.UP: (-step, probes, 0, -probes),
        State.UP_B: (step, -probes, 0, succeeded),
        State.DOWN: (c.beta * step, 0, probes, -probes),
        State.DOWN_B: (-c.beta * step, 0, -probes, probes),
    }[state]
    return (
        probes >= succeeded
        and (after.weight - before.weight) * c.beta == succeeded * effect[0]
        and after.up_marks - before.up_marks == effect[1]
        and after.down_marks - before.down_marks == effect[2]
        and after.markable - before.markable == effect[3]
    )


@statement(SECTION, FIX, given=lambda c, fix: minds_at_all(fix.before.state))
def node_responds(c: Constants, fix: Fix) -> bool:
    """A FIX subroutine ends in one success, or spends its budget, or runs out of edges."""
    before, after, state = fix.before, fix.after, fix.before.state
    if after.weight != before.weight:
        return has_probed(c, before, after, succeeded=True)
    left = candidates(state, after)
    return (
        state is not State.UP
        and has_probed(c, before, after, succeeded=False)
        and (left == 0 or candidates(state, before) - left == probe_budget(c, state))
    )


def minds_at_all(state: State) -> bool:
    return state not in (State.SLACK, State.IDLE)


@statement(SECTION, STATUS, given=lambda c, call: not call.before.dirty)
def node_settles(c: Constants, call: Status) -> bool:
    """UPDATE-STATUS names a clean node's state, after a change of level in cases 2-a and 2-b."""
    before, after = call.before, call.after
    if after.level == before.level:
        return after == before._replace(state=after.state) and fits(c, after.state, before)
    if after.dirty or after.weight != before.weight or not _hears_nothing(before, after):
        return False
    if after.up_marks != 0 or after.down_marks != 0 or not nearly_fits(c, after.state, before):
        return False
    if after.state is State.UP:
        return (
            before.at_level == 0
            and after.level >= before.level + 1
            and after.unit * c.beta <= before.unit
            and after.at_level > 0
        )
    one_down = after.level == before.level - 1 and after.unit == c.beta * before.unit
    return (
        after.state is State.DOWN
        and before.markable == 0
        and (after.level == c.K or (one_down and after.markable > 0))
    )
