from dataclasses import replace

from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.following.follower import Followed
from dyncover_proofs.ledger import evidence
from dyncover_proofs.ledger import verification as ledger
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import applied
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.ledger.statistics import Trial
from dyncover_proofs.ledger.status import Status
from dyncover_spec.bmatching import likely


def test_verify_fails_on_a_broken_implementation_or_a_lost_finding(monkeypatch):
    monkeypatch.setattr(ledger.os, "cpu_count", lambda: 1)
    with applied(MUTANTS["bk.cover-by-level"]):
        assert ledger.verify(True, papers=["bk"]).verdict is Verdict.VIOLATED
    monkeypatch.setattr(evidence, "reproduces", lambda finding: False)
    assert "does not reproduce" in ledger.verify(True, papers=["bch"]).failures[0]


def test_verify_fails_when_the_model_does_not_follow_the_code(monkeypatch):
    monkeypatch.setattr(ledger.os, "cpu_count", lambda: 1)
    monkeypatch.setattr(evidence, "follow_run", lambda structure: Followed("it parts company"))
    assert "it parts company" in ledger.verify(True, papers=["bhi15"]).failures[0]


def test_a_claim_that_failed_in_one_draw_is_not_tested(monkeypatch):
    def trials(reading, draws):
        clauses = (likely.h_b_is_valid, likely.h_s_fits)
        return [Trial(x, draws, int(x is likely.h_b_is_valid), "a star") for x in clauses]

    monkeypatch.setattr(ledger.os, "cpu_count", lambda: 1)
    monkeypatch.setattr(evidence, "trials", trials)
    result = ledger.verify(True, papers=["bmatching"])
    failed, passed = (result.entries[f"bmatching.lemma-{x}"]["repaired"] for x in ("4.9", "4.17"))
    assert (failed.status, passed.status) == ("open", "tested")
    assert "Proved: m-s-and-e-star-are-valid" in failed.reason
    assert "failed in 1 of 60 draws" in failed.reason
    assert result.verdict is Verdict.INCONCLUSIVE


def test_verify_fails_when_a_witness_breaks_what_is_proved(monkeypatch):
    def prove(self, name, honestly=Prover.prove):
        proof = honestly(self, name)
        return replace(proof, status=Status.PROVED) if name == "bch.claim-3.3" else proof

    monkeypatch.setattr(ledger.os, "cpu_count", lambda: 1)
    monkeypatch.setattr(Prover, "prove", prove)
    (failure,) = ledger.verify(True, papers=["bch"]).failures
    assert failure == "bch.claim-3.3 is proved as printed, and yet a run breaks it"


def test_a_quick_verify_fails_when_the_count_hides_work(monkeypatch):
    monkeypatch.setattr(ledger.os, "cpu_count", lambda: 1)
    with applied(MUTANTS["bk.insertion-linear-in-degree"]):
        result = ledger.verify(True, papers=["bk"])
    assert result.verdict is Verdict.VIOLATED
    assert "hides work: bk on the star, in an insertion at the hub" in result.failures[0]
    assert "bytes at degree 10,001" in result.failures[0]
