"""The claims of section 7 on activations, entries and HALTs. They need no margins."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, scale
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn import refinement
from dyncover_proofs.theorems.bhn.control import BhnTheory
from dyncover_proofs.theorems.bhn.relations import relations
from dyncover_proofs.theorems.bhn.roles import about
from dyncover_proofs.theorems.bhn.stages import END, NOW, stages
from dyncover_proofs.theorems.bhn.states import (
    activation_is_an_event,
    status_finds_it_cleaned,
    status_of_focus,
)
from dyncover_spec.bhn import activations, halting, status
from dyncover_spec.bhn.views import Halting, Node, State, Status
from dyncover_spec.logic.terms import Expr, conjunction, implies
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import t, v
from dyncover_spec.statements import Clause

_ENTRY = (halting.enters_up_b_heavy, halting.enters_down_b_light)
_HALT = (halting.halts_light_and_marked, halting.halts_heavy_and_marked)


@proves(
    *activations.RULES,
    activations.dirty_node_keeps_its_state,
    activations.round_suits_first_level,
    activations.round_suits_level,
    halting.up_b_minds_losses,
    halting.down_b_minds_gains,
    halting.up_b_loses_little,
    halting.up_gains_little,
    halting.down_b_gains_little,
    halting.down_loses_little,
)
def by_a_round_or_a_pivot(p: BhnTheory, clause: Clause[Any]) -> Hint:
    s = stages(p, False)
    scaled = scale([], [p.c.beta], for_counts=[p.m.before(t).unit])
    return [activation_is_an_event(p), status_of_focus(p), s.definitions, scaled]


@lemma
def enters_near_the_threshold(p: BhnTheory) -> Theorem:
    """A node that enters UP-B or DOWN-B has only just crossed the threshold."""
    s = stages(p, False)
    goal = conjunction(*(holds(clause, p.c, Status(NOW, END, 0, 0)) for clause in _ENTRY))
    return s.show(s.cleaned, implies(relations(p).settles(NOW, END), goal))


@proves(*_ENTRY)
def after_any_event(p: BhnTheory, clause: Clause[Any]) -> Hint:
    nodes = (p.m.node(time, p.m.focus(t)) for time in (t, t + 1))
    entry = about(enters_near_the_threshold(p), *nodes)
    return [
        entry,
        status_finds_it_cleaned(p, False),
        status_of_focus(p),
        p.during(p.m.update_status),
    ]


@proves(*_HALT)
def before_a_halt(p: BhnTheory, clause: Clause[Any]) -> Hint:
    s, node = stages(p, False), p.m.node(t, p.m.focus(t))
    goal = implies(holds(status.halts, p.c, NOW), holds(clause, p.c, Halting(NOW, 0)))
    found = (s.show(s.cleaned, goal), s.show(s.activated, implies(NOW.dirty, goal)))
    return [status_finds_it_cleaned(p, False), [about(x, node) for x in found]]


def _entered(p: BhnTheory, node: Node, weight: Expr) -> Expr:
    """The node took its state at this weight, as Claims 7.1 and 7.8 allow."""
    entry = Status(node._replace(state=State.IDLE), node._replace(weight=weight), 0, 0)
    return conjunction(*(holds(clause, p.c, entry) for clause in _ENTRY))


@lemma
def entry_is_remembered(p: BhnTheory) -> Theorem:
    """In UP-B or DOWN-B, a node's weight on entry was near the threshold."""
    m = p.m
    formula = _entered(p, m.node(t, v), m.entry_weight(t, v))
    real = [at(refinement.nodes_are_real(p), t=time) for time in (t, t + 1)]
    entered = (map(p.clause, _ENTRY), status_of_focus(p), real, relations(p).is_real.symbol)
    invariant = p.invariant(formula)
    return invariant.close(invariant.so_far, cases={m.update_status: entered})


@proves(halting.halts_after_long_descent, halting.halts_after_long_climb)
def from_entry_to_halt(p: BhnTheory, clause: Clause[Any]) -> Hint:
    halt = _HALT[clause is halting.halts_after_long_climb]
    return [at(entry_is_remembered(p), v=p.m.focus(t)), p.clause(halt)]
