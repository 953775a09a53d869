"""Section 5, Figures 7 to 11: how a dirty node responds."""

from typing import NamedTuple

from dyncover_spec.bhn.activations import minds_gain, minds_something
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.views import (
    FIX,
    FIX_CALL,
    PIVOT,
    RESPONSE,
    Edge,
    Fix,
    Node,
    Pivot,
    Response,
    State,
)
from dyncover_spec.events import Routine
from dyncover_spec.statements import Clause, Predicate, statement

FIX_FOR = {
    State.UP: Routine.FIX_UP,
    State.DOWN_B: Routine.FIX_DOWN_B,
    State.DOWN: Routine.FIX_DOWN,
    State.UP_B: Routine.FIX_UP_B,
}
FIGURE_FOR = {State.UP: 8, State.DOWN_B: 9, State.DOWN: 10, State.UP_B: 11}


class Figure(NamedTuple):
    """The two clauses of a FIX subroutine."""

    picks: Clause[Pivot]
    stops: Clause[Fix]


def probe_budget(c: Constants, state: State) -> int:
    if state is State.UP:
        return 1
    return c.probes * c.L if state is State.DOWN else c.probes


def may_pick(state: State, edge: Edge) -> bool:
    if state is State.DOWN_B:
        return edge.shadow == edge.level - 1
    if state is State.UP_B:
        return edge.shadow == edge.level + 1
    return edge.height == edge.level and edge.shadow == edge.level


def candidates(state: State, node: Node) -> int:
    """How many edges the node may pick."""
    if state is State.DOWN_B:
        return node.down_marks
    if state is State.UP_B:
        return node.up_marks
    return node.markable if state is State.DOWN else node.at_level


def runs(state: State) -> Predicate[Fix]:
    return lambda c, fix: fix.routine is FIX_FOR[state]


@statement("bhn.figure-7", FIX_CALL)
def node_has_cause(c: Constants, node: Node) -> bool:
    """FIX-DIRTY-NODE is called on a dirty node, in one of the four states that can be dirty."""
    return node.dirty and minds_something(c, node)


@statement("bhn.figure-7", FIX)
def subroutine_suits_state(c: Constants, fix: Fix) -> bool:
    """The node's state selects the subroutine."""
    return fix.routine is FIX_FOR.get(fix.before.state)


@statement("bhn.figure-7", RESPONSE)
def one_subroutine_runs(c: Constants, response: Response) -> bool:
    """FIX-DIRTY-NODE calls one subroutine."""
    return response.fixes == 1


def stops_in_time(c: Constants, state: State, fix: Fix) -> bool:
    budget = probe_budget(c, state)
    return (
        fix.probes <= budget
        and fix.probes_after_success == 0
        and (fix.successes > 0 or fix.probes == budget or candidates(state, fix.after) == 0)
    )


def _register_figure(state: State) -> Figure:
    figure, routine = f"bhn.figure-{FIGURE_FOR[state]}", FIX_FOR[state]

    @statement(figure, PIVOT, given=lambda c, pivot: pivot.state is state)
    def picks_a_candidate(c: Constants, pivot: Pivot) -> bool:
        """The subroutine pivots the right way, on an edge from the set that its figure names."""
        return pivot.move.rising == minds_gain(state) and may_pick(state, pivot.move.before)

    @statement(figure, FIX, given=runs(state))
    def stops_when_it_should(c: Constants, fix: Fix) -> bool:
        """The subroutine stops at its first success, with its budget spent, or out of edges."""
        return stops_in_time(c, state, fix)

    def ending(name: str, seen: Predicate[Fix]) -> None:
        FIX.sometimes(f"{routine.lower()}.{name}", lambda c, x: x.routine is routine and seen(c, x))

    ending("succeeds", lambda c, x: x.successes > 0)
    if state is not State.UP:
        ending("runs-out", lambda c, x: x.successes == 0 and candidates(state, x.after) == 0)
        ending("spends-budget", lambda c, x: x.successes == 0 and candidates(state, x.after) > 0)
    return Figure(picks_a_candidate, stops_when_it_should)


FIGURES = {state: _register_figure(state) for state in FIX_FOR}


@statement("bhn.observation-5.1", RESPONSE)
def passes_dirt_to_one_at_most(c: Constants, response: Response) -> bool:
    """FIX-DIRTY-NODE leaves its node clean and dirties at most one neighbour."""
    return not response.after.dirty and response.dirtied <= 1
