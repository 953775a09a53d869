from dataclasses import replace

from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import hunt, is_as_expected
from dyncover_proofs.ledger.outline import attempts_at_steps


def test_a_step_at_which_a_mutant_is_caught_is_proved_without_the_mutant():
    for statement in {x.proof for x in MUTANTS.values() if x.step}:
        steps = {x.step for x in MUTANTS.values() if x.step and x.proof == statement}
        attempts = attempts_at_steps(statement, steps)
        assert {x.name for x in attempts} >= steps
        assert {x.outcome for x in attempts} == {"proved"}


def test_a_mutant_whose_step_does_not_fail_is_neither_caught_nor_harmless():
    mutant = replace(MUTANTS["bch.rule.fall-any-lower"], step="bch.no-such-step")
    result = hunt(mutant)
    assert not is_as_expected(mutant, result)
    assert not is_as_expected(replace(mutant, harmless="It changes nothing."), result)
