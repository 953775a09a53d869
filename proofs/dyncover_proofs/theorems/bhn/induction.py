"""Theorem 6.3 by induction: from a settled node, through one event, to a settled node."""

from typing import Any

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhn.unknowns import (
    Event,
    after_event,
    after_response,
    after_status,
    any_settled_node,
    constants,
    scaled_constants,
)
from dyncover_proofs.theorems.levels.ladder import POWERS
from dyncover_spec.bhn import halting, partition, views
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.proof_devices.margins import ROOM_IN_BANDS, keeps_its_margin
from dyncover_spec.bhn.status import Case, case_of, halts
from dyncover_spec.bhn.table import threshold
from dyncover_spec.bhn.views import Node, State

_NO_HALT = tuple(
    clause for clause in views.STATUS_CALL.clauses if clause.statement == halting.THEOREM
)
PLAIN_STAR = "bhn.plain-star"
ORDER_OF_STEPS = (
    "a node meets no event between becoming dirty and being fixed (Assumption 6.1, Observation 5.1)"
)


@obligation(*_NO_HALT, halting.fix_up_has_an_edge, keeps_its_margin)
def new_node(w: World) -> None:
    """A node without edges is SLACK, and keeps its margin."""
    c = constants(w)
    node = Node(State.SLACK, False, c.K, c.heaviest, w.real("weight"), 0, 0, 0, 0, 0, 0)
    w.rely(lambda: node.weight == 0)
    for clause in (partition.fits_its_state, abstraction.pending_is_small, keeps_its_margin):
        w.conclude(clause, c, lambda: node)


def _multipliers(c: Constants, state: State) -> list[list[Any]]:
    """The products that clear the denominators of the margins that this state can reach."""
    b, p, top, one = c.beta, c.probes, c.L, c.one
    by_level = [[b, one], [b, b - 4, one], [b, p, top]]
    return {
        State.SLACK: [],
        State.IDLE: [[p, top], [b, one], [b - 4], [b, p, top]],
        State.UP: [[p], [b, p]],
        State.UP_B: [[p], [b, p], [one], [c.gap]],
        State.DOWN_B: [[p], [b, p], [one], [p, top], *by_level],
        State.DOWN: [
            *([top], [b, top], [b, b - 4, top], [c.gap, top]),
            *([p * top - b * b], [c.heaviest, p, top], *by_level),
        ],
    }[state]


def _register(state: State, event: Event) -> None:
    @obligation(
        *_NO_HALT,
        halting.fix_up_has_an_edge,
        keeps_its_margin,
        name=f"{state.lower()}.{event}",
        says=f"After the event {event}, a settled {state} node does not halt and keeps its margin.",
        trusts=(POWERS, ORDER_OF_STEPS),
    )
    def argue(w: World) -> None:
        c = scaled_constants(w)
        w.scale_by(*_multipliers(c, state))
        w.need(ROOM_IN_BANDS.text, lambda: ROOM_IN_BANDS.met(c))
        start = any_settled_node(w, c, [state], unit=1)
        w.take(partition.level_up_to_l, c, start)
        w.rely(lambda: keeps_its_margin(c, start()))
        activated = after_event(w, c, start, event)
        w.show(
            lambda: not activated().dirty or not halts(c, activated()),
            lambda: not activated().dirty or halting.fix_up_has_an_edge(c, activated()),
        )
        clean = after_response(w, c, activated)
        w.show(
            lambda: not halts(c, clean()),
            # Case 2-a looks for the node's lowest edge, so a node that heavy must have one.
            lambda: 2 * clean().weight < c.one or clean().weight + clean().pending > 0,
        )
        end = after_status(w, c, clean)
        w.take(partition.level_up_to_l, c, end)
        w.conclude(keeps_its_margin, c, end)


@obligation(PLAIN_STAR)
def grows_quietly(w: World) -> None:
    """While a node at level K has no mark and weighs under 1 − 1/β, a gain does nothing else."""
    c = scaled_constants(w)
    start = any_settled_node(w, c, unit=1, level=c.K, up_marks=0, down_marks=0)
    w.rely(lambda: 0 < start().pending < threshold(c, 1) - start().weight)
    activated = after_event(w, c, start, Event.ROUND)
    w.show(lambda: not activated().dirty and case_of(c, activated()) is Case.FITS)


for _state in State:
    for _event in Event:
        _register(_state, _event)
