"""Figures 3 to 6, as functions from an edge's shadow-levels before to those after."""

from dyncover_spec.bhn.activations import minds_gain, minds_loss
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.views import MOVE, PIVOT, Edge, Move, Pivot, State
from dyncover_spec.statements import Predicate, statement


def move_up(edge: Edge) -> Edge:
    """Passing the other end's level wipes out that end's mark."""
    shadow = edge.shadow + 1
    other_shadow = edge.other_level if shadow > edge.other_level else edge.other_shadow
    return edge._replace(shadow=shadow, other_shadow=other_shadow)


def move_down(edge: Edge) -> Edge:
    return edge._replace(shadow=edge.shadow - 1)


def is_undone(edge: Edge, other_state: State) -> bool:
    """Whether the other end answers a MOVE-DOWN on this edge with a MOVE-UP of its own."""
    moved = move_down(edge)
    if moved.height == edge.height:
        return False
    if other_state is State.UP:
        return moved.other_shadow <= moved.other_level and moved.other_level >= moved.shadow
    if other_state is State.DOWN_B:
        return moved.other_shadow < moved.other_level and moved.shadow < moved.other_level
    return False


def pivot_down(edge: Edge, other_state: State) -> Edge:
    moved = move_down(edge)
    return move_up(moved.flipped).flipped if is_undone(edge, other_state) else moved


def changes_weight(move: Move) -> bool:
    return move.after.height != move.before.height


def rises(c: Constants, pivot: Pivot) -> bool:
    return pivot.move.rising


def falls(c: Constants, pivot: Pivot) -> bool:
    return not pivot.move.rising


@statement("bhn.figure-4", MOVE, given=lambda c, move: move.rising)
def move_up_effect(c: Constants, move: Move) -> bool:
    """MOVE-UP raises one shadow-level, and reports whether the edge's weight changed."""
    return move.after == move_up(move.before) and move.returned == changes_weight(move)


@statement("bhn.figure-6", MOVE, given=lambda c, move: not move.rising)
def move_down_effect(c: Constants, move: Move) -> bool:
    """MOVE-DOWN lowers one shadow-level, and reports whether the edge's weight changed."""
    return move.after == move_down(move.before) and move.returned == changes_weight(move)


@statement("bhn.figure-3", PIVOT, given=rises)
def pivot_up_effect(c: Constants, pivot: Pivot) -> bool:
    """PIVOT-UP is a MOVE-UP, and dirties the other end if that loses weight and minds."""
    move, other = pivot.move, pivot.other_before
    dirties = changes_weight(move) and minds_loss(c, other.state, other.level)
    return move.after == move_up(move.before) and pivot.other_after.dirty == dirties


@statement("bhn.figure-5", PIVOT, given=falls)
def pivot_down_effect(c: Constants, pivot: Pivot) -> bool:
    """PIVOT-DOWN is a MOVE-DOWN. An end that minds the gain undoes it, or else becomes dirty."""
    move, state = pivot.move, pivot.other_before.state
    dirties = changes_weight(move) and minds_gain(state)
    return move.after == pivot_down(move.before, state) and pivot.other_after.dirty == dirties


def _reports_truly(pivot: Pivot) -> bool:
    returned = pivot.move.returned
    return returned == changes_weight(pivot.move) and (returned or not pivot.other_after.dirty)


@statement("bhn.lemma-4.2", PIVOT, given=rises)
def pivot_up_reports_truly(c: Constants, pivot: Pivot) -> bool:
    """PIVOT-UP returns TRUE exactly when the weight changed, and only then dirties a node."""
    return _reports_truly(pivot)


@statement("bhn.lemma-4.3", PIVOT, given=falls)
def pivot_down_reports_truly(c: Constants, pivot: Pivot) -> bool:
    """PIVOT-DOWN returns TRUE exactly when the weight changed, and only then dirties a node."""
    return _reports_truly(pivot)


def _undone_by(state: State) -> Predicate[Pivot]:
    return lambda c, p: (
        not p.move.rising
        and p.other_before.state is state
        and p.move.after.other_shadow > p.move.before.other_shadow
    )


def _dirties(state: State) -> Predicate[Pivot]:
    return lambda c, p: p.other_after.dirty and p.other_after.state is state


def _wipes_mark(c: Constants, move: Move) -> bool:
    return move.after.other_shadow != move.before.other_shadow


MOVE.sometimes("move-up.wipes-mark", _wipes_mark)
MOVE.sometimes("move-up.fails", lambda c, move: move.rising and not move.returned)
MOVE.sometimes("move-down.fails", lambda c, move: not move.rising and not move.returned)
for _state in (State.UP, State.DOWN_B):
    PIVOT.sometimes(f"pivot-down.undone-by-{_state}", _undone_by(_state))
    PIVOT.sometimes(f"pivot-down.dirties-{_state}", _dirties(_state))
for _state in (State.UP_B, State.DOWN):
    PIVOT.sometimes(f"pivot-up.dirties-{_state}", _dirties(_state))
