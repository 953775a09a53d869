"""Lemmas 4.1 to 5.6, and Theorem 6.4 in the steps of the cost model."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn.control import FIXING, BhnTheory, calls_are_in_order
from dyncover_proofs.theorems.bhn.reach import rematching_comes_last
from dyncover_proofs.theorems.bhn.rematching import rematching_is_cheap
from dyncover_proofs.theorems.bhn.work import a_budget_for_each_call, work_so_far
from dyncover_proofs.theorems.common.powers import many_levels
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.bhn import parameters, partition, running_time
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.bhn.running_time import levels
from dyncover_spec.bhn.views import SPENT
from dyncover_spec.logic.terms import Expr, implies
from dyncover_spec.models.names import t
from dyncover_spec.statements import Clause


@lemma
def status_tries_few_levels(p: BhnTheory) -> Theorem:
    """It starts from level K or above, and ends at L or below."""
    m, tried = p.m, change(p.m.tried(t))
    ends = (
        at(p.clause(partition.level_up_to_l), t=t + 1, v=m.focus(t)),
        at(p.clause(partition.level_from_k), v=m.focus(t)),
    )
    goal = (tried >= 0) & (tried <= levels(p.c))
    facts = (p.during(m.update_status), ends, p.c.L.operator)
    return p.together(
        [
            p.show(goal, facts, given=m.takes(m.update_status)),
            p.show(levels(p.c) >= 0, p.c.L.operator),
        ]
    )


def _so_many_calls(p: BhnTheory, tried: Expr, calls: Expr, during: Expr) -> Theorem:
    """That so many calls of UPDATE-STATUS account for these levels."""
    products = [
        signs(x, levels(p.c)) for x in (at(calls, t=t + 1), change(calls), change(calls) - 1)
    ]
    formula = implies(during, (tried >= 0) & (tried <= levels(p.c) * calls))
    return p.always(formula, status_tries_few_levels(p), calls_are_in_order(p), products)


@lemma
def fix_tries_few_levels(p: BhnTheory) -> Theorem:
    """A FIX subroutine calls UPDATE-STATUS once for each probe."""
    m = p.m
    calls = m.probes(t) - m.is_in(t, Phase.PROBED)
    return _so_many_calls(p, m.tried(t) - m.tried_before(t), calls, m.is_in(t, *FIXING))


@lemma
def update_tries_few_levels(p: BhnTheory) -> Theorem:
    """An update calls it once itself, and once for each round, call and pivot."""
    m = p.m
    due = m.is_in(t, Phase.BLINDED, Phase.WOKEN, *FIXING) + m.is_in(t, Phase.PROBED)
    work = sum(m.work(t))
    counted = _so_many_calls(p, m.tried(t), 1 + work - due, ~m.at_rest(t))
    goal = (m.tried(t) >= 0) & (m.tried(t) <= levels(p.c) * (1 + work))
    facts = (counted, status_tries_few_levels(p), signs(due, levels(p.c)))
    return p.show(goal, facts, given=m.reached(t) & ~m.at_rest(t))


@proves(*SPENT.clauses)
def probe_by_probe(p: BhnTheory, clause: Clause[Any]) -> Hint:
    m, c = p.m, p.c
    products = [signs(x - m.probes(t), levels(p.c)) for x in (1, c.probes, c.probes * c.L)]
    facts = (status_tries_few_levels(p), fix_tries_few_levels(p), a_budget_for_each_call(p))
    return [p.during(m.update_status, m.stop), facts, products]


@lemma
def steps_so_far(p: BhnTheory) -> Theorem:
    """The work, the levels tried and the residual matching, at every step of an update."""
    m, c, clock, price = p.m, p.c, p.m.clock(t), running_time.rematching(p.c)
    pivots = parameters.pivots(c)
    products = [
        signs(sum(parameters.most_work(c)) - clock.work, levels(p.c)),
        signs(pivots - m.pivots(t), price),
        signs(2 + pivots, price),
        signs(c.beta, c.beta, levels(p.c), c.probes, c.L),
        c.L.operator,
    ]
    parts = (work_so_far(p), update_tries_few_levels(p), rematching_is_cheap(p))
    goal = (clock.turns <= clock.steps) & (clock.steps <= running_time.most_steps(c))
    facts = (parts, rematching_comes_last(p), products)
    during = p.show(goal, facts, given=m.reached(t) & ~m.at_rest(t))
    products += [signs(c.beta, c.beta, levels(c), levels(c), c.probes, c.L)]
    some = p.show(
        running_time.most_steps(c) >= 1, at(many_levels(p), i=0, k=c.K + 1), c.L.operator, products
    )
    return p.always(goal, at(during, t=t + 1), start=some)


@proves(running_time.takes_few_steps, running_time.loops_end)
def part_by_part(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return steps_so_far(p)
