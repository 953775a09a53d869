"""Theorem 6.3, one clause for each way to HALT, and the claims of its proof in section 7."""

from dyncover_spec.bhn.activations import keeps_assumption_6_2
from dyncover_spec.bhn.fixes import FIX_FOR
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.status import Case, halts
from dyncover_spec.bhn.table import threshold
from dyncover_spec.bhn.views import (
    ACTIVATION,
    FIX,
    FIX_CALL,
    HALTING,
    STATUS,
    STATUS_CALL,
    Activation,
    Fix,
    Halting,
    Node,
    State,
    Status,
)
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Predicate, statement

THEOREM = "bhn.theorem-6.3"


def _register_halt(case: Case, state: State, says: str, without: Repair | None = None) -> None:
    dirty = case is Case.DIRTY
    statement(
        THEOREM,
        STATUS_CALL,
        given=lambda c, node: node.state is state and node.dirty == dirty,
        without=without,
        name=f"{case}-{state.lower()}",
        says=says,
    )(lambda c, node: not halts(c, node))


for _state in FIX_FOR:
    _says = f"No HALT in case 1: a dirty {_state} node still meets its row of Table 1."
    _register_halt(Case.DIRTY, _state, _says, without=Repair.JUDGE_DIRTY_NODES_LATER)
for _state in State:
    _says = f"No HALT in case 2-c: a clean {_state} node fits some state, or case 2-a or 2-b."
    _register_halt(Case.STUCK, _state, _says)


@statement(THEOREM, FIX_CALL, given=lambda c, node: node.state is State.UP)
def fix_up_has_an_edge(c: Constants, node: Node) -> bool:
    """FIX-UP finds an edge to pick."""
    return node.at_level > 0


HALTS = [x for at in (STATUS_CALL, FIX_CALL) for x in at.clauses if x.statement == THEOREM]


def _enters(state: State) -> Predicate[Status]:
    return lambda c, call: call.before.state is not state and call.after.state is state


def _halts_in(state: State) -> Predicate[Halting]:
    return lambda c, halting: halting.node.state is state


def _activates(state: State) -> Predicate[Activation]:
    return lambda c, a: a.before.state is state


def _pushes(state: State, direction: int) -> Predicate[Activation]:
    # Section 7 argues under Assumption 6.2, so its bounds on one activation presume it.
    return lambda c, a: (
        a.before.state is state and a.change * direction > 0 and keeps_assumption_6_2(c, a)
    )


def _succeeds(state: State) -> Predicate[Fix]:
    return lambda c, fix: fix.before.state is state and fix.successes > 0


def _fails_and_stays(state: State) -> Predicate[Fix]:
    return lambda c, fix: (
        fix.before.state is state
        and fix.successes == 0
        and fix.after.up_marks + fix.after.down_marks > 0
    )


def _is_small(c: Constants, a: Activation) -> bool:
    """At most Δ = β^-ℓ − β^-(ℓ+1)."""
    return abs(a.change) * c.beta <= (c.beta - 1) * a.before.unit


@statement("bhn.claim-7.1", STATUS, given=_enters(State.UP_B))
def enters_up_b_heavy(c: Constants, call: Status) -> bool:
    """A node enters UP-B weighing at least 1 − 1/β − β^-K."""
    return call.after.weight >= threshold(c, 1) - c.heaviest


@statement("bhn.claim-7.2", HALTING, given=_halts_in(State.UP_B))
def halts_light_and_marked(c: Constants, halting: Halting) -> bool:
    """An UP-B node that halts weighs less than 1 − 2/β and still has an up-mark."""
    return halting.node.weight < threshold(c, 2) and halting.node.up_marks > 0


@statement("bhn.corollary-7.3", HALTING, given=_halts_in(State.UP_B))
def halts_after_long_descent(c: Constants, halting: Halting) -> bool:
    """An UP-B node that halts has lost at least 1/β − β^-K in that state."""
    return halting.entry_weight - halting.node.weight >= c.gap - c.heaviest


@statement("bhn.claim-7.4", ACTIVATION, given=_activates(State.UP_B))
def up_b_minds_losses(c: Constants, a: Activation) -> bool:
    """A loss makes an UP-B node dirty, and a gain does not."""
    return a.after.dirty == (a.change < 0)


@statement("bhn.claim-7.5", ACTIVATION, given=_pushes(State.UP_B, -1))
def up_b_loses_little(c: Constants, a: Activation) -> bool:
    """An activation takes at most Δ = β^-ℓ − β^-(ℓ+1) from an UP-B node."""
    return _is_small(c, a)


@statement("bhn.claim-7.6", FIX, given=_succeeds(State.UP_B))
def up_b_success_regains(c: Constants, fix: Fix) -> bool:
    """A success of FIX-UP-B adds exactly Δ."""
    return (fix.after.weight - fix.before.weight) * c.beta == (c.beta - 1) * fix.before.unit


@statement("bhn.claim-7.7", FIX, given=_fails_and_stays(State.UP_B))
def up_b_failure_unmarks(c: Constants, fix: Fix) -> bool:
    """If FIX-UP-B fails and up-marks remain, the weight stands and β⁵ marks are gone."""
    removed = fix.before.up_marks - fix.after.up_marks
    return fix.after.weight == fix.before.weight and removed == c.probes


@statement("bhn.section-7.2", ACTIVATION, given=_pushes(State.UP, +1))
def up_gains_little(c: Constants, a: Activation) -> bool:
    """An activation adds at most Δ to an UP node."""
    return _is_small(c, a)


@statement("bhn.claim-7.8", STATUS, given=_enters(State.DOWN_B))
def enters_down_b_light(c: Constants, call: Status) -> bool:
    """A node enters DOWN-B weighing less than 1 − 2/β + β^-K."""
    return call.after.weight < threshold(c, 2) + c.heaviest


@statement("bhn.claim-7.9", HALTING, given=_halts_in(State.DOWN_B))
def halts_heavy_and_marked(c: Constants, halting: Halting) -> bool:
    """A DOWN-B node that halts weighs at least 1 − 1/β and still has a down-mark."""
    return halting.node.weight >= threshold(c, 1) and halting.node.down_marks > 0


@statement("bhn.corollary-7.10", HALTING, given=_halts_in(State.DOWN_B))
def halts_after_long_climb(c: Constants, halting: Halting) -> bool:
    """A DOWN-B node that halts has gained at least 1/β − β^-K in that state."""
    return halting.node.weight - halting.entry_weight >= c.gap - c.heaviest


@statement("bhn.claim-7.11", ACTIVATION, given=_activates(State.DOWN_B))
def down_b_minds_gains(c: Constants, a: Activation) -> bool:
    """A gain makes a DOWN-B node dirty, and a loss does not."""
    return a.after.dirty == (a.change > 0)


@statement("bhn.claim-7.12", ACTIVATION, given=_pushes(State.DOWN_B, +1))
def down_b_gains_little(c: Constants, a: Activation) -> bool:
    """An activation adds at most Δ to a DOWN-B node."""
    return _is_small(c, a)


@statement("bhn.claim-7.13", FIX, given=_succeeds(State.DOWN_B))
def down_b_success_sheds(c: Constants, fix: Fix) -> bool:
    """A success of FIX-DOWN-B removes exactly β^-(ℓ−1) − β^-ℓ."""
    return fix.before.weight - fix.after.weight == (c.beta - 1) * fix.before.unit


@statement("bhn.claim-7.14", FIX, given=_fails_and_stays(State.DOWN_B))
def down_b_failure_unmarks(c: Constants, fix: Fix) -> bool:
    """If FIX-DOWN-B fails and down-marks remain, the weight stands and β⁵ marks are gone."""
    removed = fix.before.down_marks - fix.after.down_marks
    return fix.after.weight == fix.before.weight and removed == c.probes


@statement("bhn.section-7.6", ACTIVATION, given=_pushes(State.DOWN, -1))
def down_loses_little(c: Constants, a: Activation) -> bool:
    """An activation takes at most β^-(ℓ−1) − β^-ℓ from a DOWN node."""
    return -a.change <= (c.beta - 1) * a.before.unit
