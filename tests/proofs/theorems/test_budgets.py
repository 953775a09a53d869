from dyncover.runs.runner import Request
from dyncover_proofs.kernel.obligation import OBLIGATIONS
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.theorems.bhn.budgets import SPENT_BUDGET


def test_the_lemma_on_spent_budgets_holds_for_unknown_constants():
    prover = Prover(Request())
    attempts = [prover.attempt(x) for x in OBLIGATIONS if x.lemma == SPENT_BUDGET]
    assert [attempt.outcome for attempt in attempts] == ["proved"] * 4
