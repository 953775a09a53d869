"""The claims of section 7, one by one. They need no margins, and stand without the theorem."""

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhn.unknowns import (
    DIRTY_STATES,
    Event,
    after_event,
    after_response,
    after_status,
    any_node,
    any_settled_node,
    constants,
    fix_between,
    scaled_constants,
    successor,
)
from dyncover_spec.bhn import activations, halting, status
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.views import Activation, Fix, Halting, State, Status
from dyncover_spec.statements import Clause

_ACTIVATIONS = (Event.ROUND, Event.NEIGHBOUR_PIVOT)
_ENTRY = {State.UP_B: halting.enters_up_b_heavy, State.DOWN_B: halting.enters_down_b_light}
_HALT = {State.UP_B: halting.halts_light_and_marked, State.DOWN_B: halting.halts_heavy_and_marked}
_DRIFT = {
    State.UP_B: halting.halts_after_long_descent,
    State.DOWN_B: halting.halts_after_long_climb,
}


def _register_entry(event: Event) -> None:
    @obligation(
        *_ENTRY.values(),
        name=event,
        says=f"After the event {event}, a node that enters UP-B or DOWN-B is near the threshold.",
    )
    def argue(w: World) -> None:
        c = scaled_constants(w)
        clean = after_response(w, c, after_event(w, c, any_settled_node(w, c, unit=1), event))
        end = after_status(w, c, clean)

        def call() -> Status:
            return Status(clean(), end(), 0, 0)

        if event in (*_ACTIVATIONS, Event.DELETION_AND_ROUND):
            for clause in _ENTRY.values():
                w.conclude(clause, c, call)
        else:  # these change no state at all, or only to one without marks
            w.show(lambda: end().state is clean().state or end().state not in _ENTRY)


def _register_halt(state: State, event: Event) -> None:
    @obligation(_HALT[state], name=event)
    def argue(w: World) -> None:
        c = scaled_constants(w)
        activated = after_event(w, c, any_settled_node(w, c, [state], unit=1), event)
        w.show(
            lambda: (
                not (activated().dirty and status.halts(c, activated()))
                or _HALT[state](c, Halting(activated(), 0))
            )
        )
        clean = after_response(w, c, activated)
        if event in _ACTIVATIONS:
            w.expect(lambda: status.halts(c, clean()))
        w.show(lambda: not status.halts(c, clean()) or _HALT[state](c, Halting(clean(), 0)))


def _register_drift(state: State) -> None:
    @obligation(_DRIFT[state], name="from-entry-to-halt")
    def argue(w: World) -> None:
        c = constants(w)
        entered, halted = any_node(w, "entered", [state])(), any_node(w, "halted", [state])()
        entry = Status(entered._replace(state=State.IDLE), entered, 0, 0)
        w.take(_ENTRY[state], c, lambda: entry)
        w.take(_HALT[state], c, lambda: Halting(halted, 0), key=True)
        w.conclude(_DRIFT[state], c, lambda: Halting(halted, entered.weight))


def _register_rule(clause: Clause[Activation], rule: Clause[Activation]) -> None:
    @obligation(clause, name="by-its-rule")
    def argue(w: World) -> None:
        c, before = constants(w), any_node(w, "before")
        after = successor(w, "after", before)
        w.take(rule, c, lambda: Activation(before(), after(), True), key=True)
        w.conclude(clause, c, lambda: Activation(before(), after(), True))


def _register_activation(clause: Clause[Activation], event: Event) -> None:
    @obligation(clause, name=event)
    def argue(w: World) -> None:
        c = scaled_constants(w)
        before = any_settled_node(w, c, unit=1)
        after = after_event(w, c, before, event, key=True)

        def activation() -> Activation:
            return Activation(before(), after(), natural=event is Event.ROUND)

        if event is Event.ROUND and clause is not activations.round_suits_first_level:
            # Here the bound is Assumption 6.2's, which the clause presumes, so that is the key.
            w.rely(lambda: clause.given is not None and clause.given(c, activation()))
            w.show(lambda: clause.holds(c, activation()))
        else:
            w.conclude(clause, c, activation)


def _register_fix(clause: Clause[Fix]) -> None:
    @obligation(clause, name="any-call")
    def argue(w: World) -> None:
        c = scaled_constants(w)
        before = any_node(w, "before", DIRTY_STATES, dirty=True, unit=1)
        after = successor(w, "after", before)
        w.assume(lambda: before().state is not State.UP_B or before().down_marks == 0)
        w.assume(lambda: before().state is not State.DOWN_B or before().up_marks == 0)
        w.take(abstraction.node_responds, c, lambda: fix_between(before(), after()), key=True)
        w.conclude(clause, c, lambda: fix_between(before(), after()))


@obligation(activations.dirty_node_keeps_its_state)
def by_case_1(w: World) -> None:
    c, before = constants(w), any_node(w, "before")
    activated = successor(w, "activated", before)
    after = any_node(w, "after", **activated.keeping("dirty"))
    w.take(status.case_1, c, lambda: Status(activated(), after(), 0, 0), key=True)
    w.conclude(
        activations.dirty_node_keeps_its_state, c, lambda: Activation(before(), after(), True)
    )


for _event in Event:
    _register_entry(_event)
for _state in _HALT:
    for _event in Event:
        _register_halt(_state, _event)
    _register_drift(_state)
_register_rule(halting.up_b_minds_losses, activations.dirty_on_loss)
_register_rule(halting.down_b_minds_gains, activations.dirty_on_gain)
_register_activation(activations.round_suits_first_level, Event.ROUND)
for _bound in (
    halting.up_b_loses_little,
    halting.up_gains_little,
    halting.down_b_gains_little,
    halting.down_loses_little,
):
    for _event in _ACTIVATIONS:
        _register_activation(_bound, _event)
for _effect in (
    halting.up_b_success_regains,
    halting.up_b_failure_unmarks,
    halting.down_b_success_sheds,
    halting.down_b_failure_unmarks,
):
    _register_fix(_effect)
