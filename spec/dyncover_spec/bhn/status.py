"""Section 4.1: what UPDATE-STATUS must do."""

from enum import StrEnum

from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.table import fits, fitting_state, nearly_fits
from dyncover_spec.bhn.views import STATUS, Node, State, Status
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Predicate, statement


class Case(StrEnum):
    DIRTY = "case-1"
    FITS = "case-2"
    RISES = "case-2a"
    FALLS = "case-2b"
    STUCK = "case-2c"


def case_of(c: Constants, node: Node) -> Case:
    if node.dirty:
        return Case.DIRTY
    if fitting_state(c, node) is not None:
        return Case.FITS
    if nearly_fits(c, State.UP, node):
        return Case.RISES
    return Case.FALLS if nearly_fits(c, State.DOWN, node) else Case.STUCK


def halts(c: Constants, node: Node) -> bool:
    if node.dirty:
        return Repair.JUDGE_DIRTY_NODES_LATER not in c.repairs and not fits(c, node.state, node)
    return case_of(c, node) is Case.STUCK


def halt_name(node: Node) -> str:
    """The clause of Theorem 6.3 that a HALT at this node breaks."""
    return f"{Case.DIRTY if node.dirty else Case.STUCK}-{node.state.lower()}"


def in_case(case: Case) -> Predicate[Status]:
    return lambda c, call: case_of(c, call.before) is case


def _lands(call: Status, state: State, level: int) -> bool:
    # Section 4.1 omits the assignment to STATE in cases 2-a and 2-b; section 3.3 has it.
    before, after = call.before, call.after
    return (
        (after.state, after.dirty, after.level) == (state, False, level)
        and (after.weight, after.pending) == (before.weight, before.pending)
        and (after.up_marks, after.down_marks) == (0, 0)
    )


@statement("bhn.section-4.1", STATUS, given=in_case(Case.DIRTY))
def case_1(c: Constants, call: Status) -> bool:
    """A dirty node is left as it is."""
    return call.after == call.before


@statement("bhn.section-4.1", STATUS, given=in_case(Case.FITS))
def case_2(c: Constants, call: Status) -> bool:
    """A clean node that fits a state takes it, and nothing else changes."""
    state = call.after.state
    return fits(c, state, call.before) and call.after == call.before._replace(state=state)


@statement("bhn.section-4.1", STATUS, given=in_case(Case.RISES))
def case_2a(c: Constants, call: Status) -> bool:
    """A heavy node with no edge at its level rises to its lowest edge, at the same weight."""
    return _lands(call, State.UP, call.lowest_above)


@statement("bhn.section-4.1", STATUS, given=in_case(Case.FALLS))
def case_2b(c: Constants, call: Status) -> bool:
    """A light node with nothing to down-mark drops a level, or to K if it has no edge there."""
    return _lands(call, State.DOWN, call.before.level - 1 if call.edges_below > 0 else c.K)


def _goes(source: State, target: State) -> Predicate[Status]:
    return lambda c, call: call.before.state is source and call.after.state is target


def _is_in(state: State) -> Predicate[Status]:
    return lambda c, call: call.after.state is state


TRANSITIONS = {
    State.SLACK: (State.DOWN,),
    State.DOWN: (State.SLACK, State.IDLE, State.DOWN_B),
    State.DOWN_B: (State.DOWN, State.IDLE),
    State.IDLE: (State.DOWN, State.UP),
    State.UP_B: (State.IDLE, State.UP),
    State.UP: (State.IDLE, State.UP_B),
}
for _source, _targets in TRANSITIONS.items():
    STATUS.sometimes(f"state.{_source}", _is_in(_source))
    for _target in _targets:
        STATUS.sometimes(f"transition.{_source}.{_target}", _goes(_source, _target))
STATUS.sometimes("status.case-1", in_case(Case.DIRTY))
STATUS.sometimes("status.case-2a", in_case(Case.RISES))
STATUS.sometimes("status.case-2b", in_case(Case.FALLS))
STATUS.sometimes(
    "status.case-2b-no-edge-below",
    lambda c, s: s.after.level < s.before.level and s.edges_below == 0,
)
