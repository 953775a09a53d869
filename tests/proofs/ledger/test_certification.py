"""Every clause loses `proved` if it is false, its argument circular, or a lemma missing."""

from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import pytest

from dyncover.runs.runner import Request
from dyncover_proofs.kernel import rules
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.reasoning import attempts
from dyncover_proofs.reasoning.lemmas import ARGUMENTS
from dyncover_spec.bch import accounting, invariants, jumps, running_time
from dyncover_spec.bhn import fixes, halting, views
from dyncover_spec.catalogue import PAPERS, statement_ids
from dyncover_spec.logic.terms import conjunction
from dyncover_spec.models.names import t, v
from dyncover_spec.models.weighted import WeightedGraph


@cache
def finished(paper):
    prover = Prover(Request())
    proofs = [prover.prove(name) for name in statement_ids(paper)]
    assert [x.lost for x in proofs if x.lost or x.hypotheses] == []
    assert {attempt.outcome for attempt in prover.attempts} == {"proved"}
    return prover


def argued(paper):
    return [
        x for name in statement_ids(paper) for x in finished(paper).clauses(name) if x in ARGUMENTS
    ]


def proof_of(clause, *forgotten):
    """Of its statement, with these lemmas proved afresh and the others as they were."""
    prover = finished(clause.moment.paper)
    records = prover.theory(clause.moment.paper).records
    # Looking for a counter-model would only take time.
    with patch.dict(records), patch.object(attempts, "_counter_model", lambda *_: None):
        for key in forgotten:
            records.pop(key, None)
        return prover.prove(clause.statement)


@contextmanager
def saying(clause, holds):
    with patch.dict(vars(clause), holds=holds):
        yield


def arguing(clause, argue):
    return patch.dict(ARGUMENTS, {clause: replace(ARGUMENTS[clause], argue=argue)})


def is_lost(proof, clause, why):
    return proof.status == "open" and clause.key in proof.lost and why in proof.reason


def loses_as_false(clause):
    with saying(clause, lambda c, view: False):
        assert is_lost(proof_of(clause), clause, "concludes something else")
        assert is_lost(proof_of(clause, (ARGUMENTS[clause],)), clause, "is lost")


def loses_as_circular(clause):
    with arguing(clause, lambda p: p.clause(clause)):
        assert is_lost(proof_of(clause), clause, "circular")
    # A call of FIX-DIRTY-NODE is one step `fix` of the model, so there this clause is `true`.
    # The proof of the code has the burden.
    if clause is fixes.one_subroutine_runs:
        return
    with arguing(clause, lambda p: rules.suppose(p.m.claim(clause))):
        assert is_lost(proof_of(clause), clause, "supposes what it is to show")


def loses_without_a_lemma(clause):
    records = finished(clause.moment.paper).theory(clause.moment.paper).records
    key = (ARGUMENTS[clause],)
    for used in records[key].uses:
        with patch.dict(records, {used: replace(records[used], failure="it was deleted")}):
            assert is_lost(proof_of(clause, key), clause, "it was deleted")
    with patch.dict(ARGUMENTS):
        del ARGUMENTS[clause]
        proof = proof_of(clause)
        assert (proof.status, clause.key in proof.proved) == ("open", False)


def no_halt_cannot_say_more():
    """Of a SLACK node, which is at level K, the longer clause would be true."""
    clauses = {x for x in argued("bhn") if x.moment is views.STATUS_CALL and "slack" not in x.name}
    assert len(clauses) == 5
    for clause in clauses:
        with saying(clause, lambda c, node: not halting.halts(c, node) and node.level < c.K + 6):
            assert is_lost(proof_of(clause, (ARGUMENTS[clause],)), clause, "is lost")


# One test for each paper, so that one worker proves it once.
@pytest.mark.parametrize("paper", PAPERS)
def test_every_clause_can_lose_its_proof(paper):
    assert argued(paper)
    for clause in argued(paper):
        loses_as_false(clause)
        loses_as_circular(clause)
        loses_without_a_lemma(clause)
    if paper == "bhn":
        no_halt_cannot_say_more()


def test_a_lemma_that_says_nothing_is_no_substitute():
    prover = finished("bch")
    records, truth = prover.theory("bch").records, rules.solve(True, [], linear=True)
    for key, record in list(records.items()):
        users = [x for x, user in records.items() if key in user.uses and x[0].clause]
        if users and key[0].name in ("phase-began-light", "epoch-began-heavy", "two-stops"):
            with patch.dict(records, {key: replace(record, result=truth)}):
                assert any(proof_of(user[0].clause, user).lost for user in users)


def test_two_clauses_cannot_prove_each_other():
    a, b = invariants.weight_suits_level, invariants.is_clean
    with arguing(a, lambda p: p.clause(b)), arguing(b, lambda p: p.clause(a)):
        assert is_lost(proof_of(a), a, "circular")


@pytest.mark.parametrize(
    ("argue", "why"),
    [
        (lambda p: p.clause(jumps.rises_with_slack), "concludes something else"),
        (lambda p: p.m.claim(jumps.lands_super_clean), "concludes something else"),
        (lambda p: resting_on(p, p.m.level(t, v) <= 7), "no monitor checks"),
        (lambda p: resting_on(p, p.c.beta > 100), "no monitor checks"),
        (lambda p: resting_on(p, False), "no monitor checks"),
        (lambda p: resting_on(p, p.m.claim(invariants.cover_is_near_optimum)), "no monitor checks"),
    ],
)
def test_nothing_else_passes_for_a_proof(argue, why):
    clause = jumps.lands_super_clean
    with arguing(clause, argue):
        assert is_lost(proof_of(clause), clause, why)


TRUE_ARGUMENT = ARGUMENTS[jumps.lands_super_clean]


def resting_on(p, formula):
    theorem = TRUE_ARGUMENT(p)
    return rules.solve(theorem.formula, [theorem, rules.suppose(formula)], linear=True)


def test_a_monitored_clause_is_a_hypothesis_and_shows_beside_the_status(cli):
    taken = accounting.long_rise_has_up_weight
    with arguing(jumps.lands_super_clean, lambda p: resting_on(p, p.m.claim(taken))):
        (row,) = cli("prove bch.claim-4.7 --json").json["statements"]
        assert (row["status"], row["hypotheses"]) == ("proved", [taken.key])
        assert f"for beta >= 4 assuming {taken.key}" in cli("prove bch.claim-3.2").out


def test_a_statement_cannot_suppose_one_of_its_parts():
    own, part = running_time.takes_few_steps, invariants.matching_is_feasible
    honest = ARGUMENTS[own]

    def argue(p):
        theorem = honest.argue(p)
        return rules.solve(theorem.formula, [theorem, rules.suppose(p.m.claim(part))], linear=True)

    with arguing(own, argue):
        assert is_lost(proof_of(own), own, "supposes a part of the statement")


def test_a_model_that_gets_stuck_proves_nothing():
    rule = jumps.falls_to_highest_heavy_level
    with saying(rule, lambda c, jump, holds=rule.holds: holds(c, jump) and jump.after.level > 0):
        proof = Prover(Request()).prove("bch.definition-2.5")
    assert (proof.status, "never-stuck" in proof.reason) == ("open", True)


def test_contradictory_premises_prove_nothing():
    def argue(p):
        return p.show(p.m.claim(jumps.lands_super_clean), given=conjunction(t < 0, t > 0))

    with arguing(jumps.lands_super_clean, argue):
        assert is_lost(proof_of(jumps.lands_super_clean), jumps.lands_super_clean, "vacuous")


def test_a_clause_that_never_applies_is_not_proved():
    clause = jumps.lands_super_clean
    with patch.dict(vars(clause), given=lambda c, jump: False):
        assert is_lost(proof_of(clause, (ARGUMENTS[clause],)), clause, "applies to no view")


def test_a_model_in_which_no_edge_can_arrive_proves_nothing(monkeypatch):
    monkeypatch.setattr(WeightedGraph, "stays_within_n", lambda self, t, e: False)
    proof = Prover(Request()).prove("bhi15.property-2.1")
    assert (proof.status, "can never take its step insert" in proof.reason) == ("open", True)
