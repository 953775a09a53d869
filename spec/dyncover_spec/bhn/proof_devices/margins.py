"""The strengthening that makes Theorem 6.3 inductive: how far into its band a node can get.

Write h for β^-K and u for β^-ℓ. A node enters a state within h of a threshold. Another h covers a
change that is still pending in rounds sized for a lower level. Any further drift is paid for by
failed probes, of which the node's own weight allows only so many.
"""

from dyncover_spec.bhn.halting import THEOREM
from dyncover_spec.bhn.parameters import Constants, least_probes
from dyncover_spec.bhn.table import threshold
from dyncover_spec.bhn.views import SETTLED, Node, State
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Needs, statement

ROOM_IN_BANDS = Needs(
    "beta >= 4, K >= 2 and probes >= beta^3",
    lambda c: c.beta >= 4 and c.K >= 2 and c.probes >= least_probes(c.beta),
)


@statement(THEOREM, SETTLED, needs=ROOM_IN_BANDS, under=Repair.JUDGE_DIRTY_NODES_LATER)
def keeps_its_margin(c: Constants, node: Node) -> bool:
    """A clean node stays near the threshold by which it entered its state."""
    h, u = c.heaviest, node.unit
    oversized = node.pending if node.round * c.beta > u else 0
    if node.state is State.UP:
        # Each rise can leave u pending in oversized rounds: a geometric sum.
        excess = node.weight + max(oversized, 0) - threshold(c, 1) - h
        return excess * (c.beta - 1) < (h - u) * c.beta
    if node.state is State.UP_B:
        shortfall = threshold(c, 1) - 2 * h - node.weight - min(oversized, 0)
        return shortfall * c.probes <= c.beta * c.one - node.up_marks * u
    if node.state is State.DOWN_B:
        excess = node.weight + max(oversized, 0) - threshold(c, 2) - 2 * h
        return excess * c.probes < c.one - node.down_marks * u
    if node.state is State.DOWN and node.level > c.K:
        # One loss goes unanswered on each level above: a geometric sum that comes to u.
        shortfall = threshold(c, 2) - 2 * h - u - node.weight - min(oversized, 0)
        spent = (c.L - node.level + 1) * c.one - node.markable * u + max(node.pending, 0)
        return shortfall * c.probes * c.L <= c.beta * spent
    return True
