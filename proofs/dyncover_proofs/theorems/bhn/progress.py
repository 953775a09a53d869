"""The model is never stuck: unless it rests or halts, one of its steps can be taken."""

from collections.abc import Iterable

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bhn import refinement
from dyncover_proofs.theorems.bhn.control import BhnTheory, calls_are_in_order
from dyncover_proofs.theorems.bhn.edges import (
    counts_include_each_edge,
    lowest_above_has_an_edge,
    pivot_is_legal,
    sound_edges,
)
from dyncover_proofs.theorems.bhn.relations import relations
from dyncover_proofs.theorems.bhn.residual import copies_are_not_negative
from dyncover_proofs.theorems.bhn.states import (
    activation_is_an_event,
    dirty_node_has_cause,
    fixer_had_cause,
    status_of_focus,
)
from dyncover_spec.bhn import fixes
from dyncover_spec.bhn.model.updates import STATUS_IS_DUE, Phase
from dyncover_spec.bhn.views import State
from dyncover_spec.logic.terms import Expr, implies
from dyncover_spec.logic.tracing import traced
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import e, i, j, k, t, v


def _tried(p: BhnTheory, step: Step, *choices: Expr) -> Theorem:
    return rules.specialise(p.m.blocked[step], *choices)


def _status(p: BhnTheory) -> Hint:
    m, focus = p.m, p.m.focus(t)
    level = m.level(t, focus)
    outcomes = [(state, level) for state in (*State, m.state(t, focus))]
    outcomes += [(State.UP, m.lowest_above(t, focus)), (State.DOWN, level - 1), (State.DOWN, p.c.K)]
    facts = (refinement.nodes_are_real(p), lowest_above_has_an_edge(p))
    tried = [_tried(p, m.update_status, *x) for x in outcomes]
    return [tried, [at(x, v=focus) for x in facts], relations(p).is_real.symbol]


@lemma
def long_budget(p: BhnTheory) -> Theorem:
    """Figure 10 has the largest budget."""
    return p.show(p.c.probes * p.c.L >= p.c.probes, p.c.L.operator)


@lemma
def probes_stay_within_budget(p: BhnTheory) -> Theorem:
    """A FIX subroutine has begun no more probes than its budget allows."""
    m, c = p.m, p.c
    budget = traced(lambda: fixes.probe_budget(c, m.node(t, m.fixer(t)).state))
    made = m.probes(t) + m.is_in(t, Phase.MOVED)
    is_probing = m.is_in(t, Phase.PROBING, Phase.MOVED, Phase.PROBED)
    whole = at(p.show(i + 1 <= j * k, given=i < j * k), i=m.probes(t), j=c.probes, k=c.L)
    return p.always(
        implies(is_probing, made <= budget), long_budget(p), whole, calls_are_in_order(p)
    )


def _probing(p: BhnTheory) -> Hint:
    """A set that is not empty has an edge to pick."""
    m, r, fixer = p.m, relations(p), p.m.fixer(t)
    within = probes_stay_within_budget(p)
    found = [termwise(count(t, fixer) <= 0) for count in m.counts]
    counted = each(at(counts_include_each_edge(p), v=fixer))
    facts = (fixer_had_cause(p), at(refinement.nodes_are_real(p), v=fixer), within, counted)
    tried = (each(_tried(p, m.move, e)), _tried(p, m.stop), sound_edges(p))
    return [found, facts, tried, r.is_probing.symbol, r.is_real.symbol]


def _rounds(p: BhnTheory) -> Hint:
    m = p.m
    fixed = (each(_tried(p, m.fix, v)), each(dirty_node_has_cause(p)))
    overdrawn = rules.witnesses(m.copies_suffice(t))[0]
    matched = [each(_tried(p, m.match_copies, e, x)) for x in (0, m.copies(t, e) + 1)]
    residual = (termwise(m.used_copies(t, overdrawn) <= 0), m.copies_suffice, m.is_maximal)
    counted = each(copies_are_not_negative(p))
    return [
        fixed,
        _tried(p, m.take_round, m.turn(t)),
        matched,
        residual,
        counted,
        _tried(p, m.finish),
    ]


@lemma
def never_stuck(p: BhnTheory) -> Theorem:
    """In each phase, some step can be taken."""
    m = p.m
    p.sealed |= {x.operator for x in m.blocked.values()}
    phases = {
        STATUS_IS_DUE: _status(p),
        (Phase.PROBING,): _probing(p),
        (Phase.ROUNDS,): _rounds(p),
        (Phase.MOVED,): _tried(p, m.answer),
    }
    found = [
        p.show(
            m.is_never_stuck,
            hints,
            given=m.reached(t) & m.is_in(t, *due),
            label=due[0].name.lower(),
        )
        for due, hints in phases.items()
    ]
    return p.show(m.is_never_stuck, found, calls_are_in_order(p))


class Bhn(BhnTheory):
    def is_never_stuck(self) -> Theorem:
        return never_stuck(self)

    def usual_facts(self, step: Step | None) -> Iterable[Hint]:
        if step is None:
            return [calls_are_in_order(self), sound_edges(self)]
        if step is self.m.update_status:
            r = relations(self)
            return [
                status_of_focus(self),
                activation_is_an_event(self),
                r.passes.symbol,
                r.pivots.symbol,
            ]
        return [pivot_is_legal(self)] if step is self.m.answer else []
