"""Theorem 6.4 as a count of steps: rounds, calls and pivots add up over an update."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, scale
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn.chains import dirt_waits_its_turn
from dyncover_proofs.theorems.bhn.control import FIXING, BhnTheory, order
from dyncover_proofs.theorems.bhn.edges import sound_edges
from dyncover_proofs.theorems.bhn.progress import long_budget, probes_stay_within_budget
from dyncover_proofs.theorems.common.powers import one_level
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.bhn import chains
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.bhn.parameters import longest_chain
from dyncover_spec.logic.terms import Expr, conjunction, ite
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import i, j, k, t, u, v
from dyncover_spec.statements import Clause


@lemma
def few_rounds(p: BhnTheory) -> Theorem:
    """An edge weighs β² of an endpoint's rounds at most, and each round but the last is full."""
    m, most = p.m, p.c.beta**2
    taken, size, left = m.rounds(t, v), m.round_size(t, v), abs(m.pending(t, v))
    formula = (taken >= 0) & (taken <= most) & ((left == 0) | (taken * size + left <= most * size))
    invariant, count = p.invariant(formula), m.chosen(k)
    is_whole = at(p.show(i + 1 <= j * j, given=i < j * j), j=p.c.beta)
    by_one = (at(is_whole, i=taken), at(is_whole, i=taken + count - 1))
    rounds = (order(p, v), by_one, scale([], for_counts=[size]), scale([], for_counts=[left]))
    below = (at(one_level(p), k=m.level(t, v) + x) for x in (-1, 0))
    begun = (
        sound_edges(p),
        list(below),
        scale([p.c.beta]),
        signs(at(taken, t=t + 1), at(size, t=t + 1)),
    )
    cases = {(m.insert, m.delete): begun, m.take_round: rounds, m.quiet_rounds: rounds}
    return invariant.close(invariant.so_far, cases=cases)


def _rounds(p: BhnTheory) -> Expr:
    return p.m.rounds(t, p.m.first(t)) + p.m.rounds(t, p.m.blind(t))


@lemma
def a_chain_for_each_round(p: BhnTheory) -> Theorem:
    """The calls before the present chain number at most a longest chain for each earlier round."""
    m, most, rounds = p.m, longest_chain(p.c), _rounds(p)
    earlier = m.fixes(t) - m.chain(t)
    is_unwoken = (m.fixes(t) == 0) & (m.chain(t) == 0) & ~m.dirty(t, v)
    is_unwoken &= m.is_in(t, Phase.BLINDED, Phase.ROUNDS)
    counted = ite(rounds == 0, is_unwoken, earlier <= (rounds - 1) * most)
    invariant = p.invariant(m.at_rest(t) | conjunction(rounds >= 0, m.chain(t) <= most, counted))
    known = (invariant.so_far, order(p, v), dirt_waits_its_turn(p), p.c.L.operator)
    called = [at(x, v=m.chosen(u)) for x in (invariant.so_far, p.clause(chains.chain_is_short))]
    woken = scale([], for_counts=[most])
    cases = {m.fix: called, (m.take_round, m.quiet_rounds): woken, (m.insert, m.delete): ()}
    return invariant.close(known, cases=cases)


@lemma
def a_budget_for_each_call(p: BhnTheory) -> Theorem:
    """The pivots number at most the largest budget for each call."""
    m, most = p.m, p.c.probes * p.c.L
    spare = ite(m.is_in(t, *FIXING), most - m.probes(t), 0)
    formula = (m.pivots(t) + spare <= m.fixes(t) * most) & (spare >= 0)
    return p.always(formula, long_budget(p), probes_stay_within_budget(p))


@lemma
def work_so_far(p: BhnTheory) -> Theorem:
    """At every step of an update, its rounds, calls and pivots are within their bounds."""
    m, c = p.m, p.c
    ends = [at(few_rounds(p), v=end(t)) for end in (m.first, m.blind)]
    facts = (ends, a_chain_for_each_round(p), a_budget_for_each_call(p), c.L.operator)
    products = ([longest_chain(c)], [c.probes, c.L], [longest_chain(c), c.probes, c.L])
    goal = holds(chains.update_takes_few_steps, c, m.work(t))
    return p.show(goal, facts, scale(*products), given=m.reached(t) & ~m.at_rest(t))


@proves(chains.update_takes_few_steps)
def by_all_three(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return [work_so_far(p), p.during(p.m.finish)]
