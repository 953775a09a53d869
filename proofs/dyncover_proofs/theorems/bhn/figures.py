"""The figures and rules, as the clauses that the monitor runs, in every run of the model."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn import counts
from dyncover_proofs.theorems.bhn.control import BhnTheory, calls_are_in_order, order, two_ends
from dyncover_proofs.theorems.bhn.edges import pivot_is_legal
from dyncover_proofs.theorems.bhn.relations import relations
from dyncover_proofs.theorems.bhn.states import (
    dirty_node_has_cause,
    fixer_had_cause,
    settled_at_rest,
)
from dyncover_spec.bhn import activations, fixes, pivots, status, views
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.logic.terms import conjunction, implies
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import t
from dyncover_spec.statements import Clause


@proves(status.case_1, status.case_2, status.case_2a, status.case_2b)
def as_planned(p: BhnTheory, clause: Clause[Any]) -> Hint:
    sums = (counts.sums_stay(p), counts.sums_at_a_new_level(p))
    return [p.during(p.m.update_status), [at(x, v=p.m.focus(t)) for x in sums]]


@proves(pivots.move_up_effect, pivots.move_down_effect)
def first_move_or_undo(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return [p.during(p.m.move, p.m.answer), pivot_is_legal(p), calls_are_in_order(p), two_ends(p)]


@lemma
def pivot_has_ended(p: BhnTheory, clause: Clause[Any]) -> Theorem:
    """After its two steps a pivot meets the clause, with the other end as it is then."""
    m = p.m

    def view(time: Any) -> views.Pivot:
        fixer = m.fixer(time)
        edges = (m.picked(time), m.edge(time, m.probed(time), fixer))
        move = views.Move(m.rises(time), *edges, m.succeeded(time))
        return views.Pivot(move, m.state(time, fixer), m.before(time), m.node(time, m.focus(time)))

    formula = implies(m.is_in(t, Phase.PROBED), holds(clause, p.c, view(t)))
    steps = (p.during(m.move), p.during(m.answer, at=t + 1), two_ends(p))
    is_pivot = conjunction(m.takes(m.move), m.takes(m.answer, at=t + 1))
    later = p.show(at(formula, t=t + 2), steps, order(p, m.neighbour(t + 1)), given=is_pivot)
    return p.invariant(formula).close(at(later, t=t - 1), calls_are_in_order(p))


@proves(
    *(pivots.pivot_up_effect, pivots.pivot_down_effect),
    *(pivots.pivot_up_reports_truly, pivots.pivot_down_reports_truly),
    *(figure.picks for figure in fixes.FIGURES.values()),
)
def by_its_two_steps(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return [pivot_has_ended(p, clause), p.during(p.m.update_status)]


@proves(fixes.node_has_cause)
def when_it_is_called(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return dirty_node_has_cause(p)


@proves(
    fixes.subroutine_suits_state,
    fixes.one_subroutine_runs,
    *(figure.stops for figure in fixes.FIGURES.values()),
)
def when_it_stops(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return [fixer_had_cause(p), relations(p).is_probing.symbol, p.during(p.m.stop)]


@proves(activations.nothing_is_left_over)
def between_updates(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return settled_at_rest(p)


@proves(activations.one_endpoint_at_a_time)
def first_end_first(p: BhnTheory, clause: Clause[Any]) -> Hint:
    m = p.m
    has_begun = ~m.at_rest(t) & (m.rounds(t, m.blind(t)) > 0)
    waited = implies(has_begun, m.pending(t, m.first(t)) == 0)
    kept = p.always(waited, calls_are_in_order(p), two_ends(p))
    return [kept, calls_are_in_order(p), p.during(m.take_round, m.quiet_rounds)]
