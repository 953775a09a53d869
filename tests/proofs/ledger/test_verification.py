from dataclasses import replace

import pytest

from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.following.follower import Followed
from dyncover_proofs.kernel.certification import Certifier, UnprovedError
from dyncover_proofs.ledger import evidence
from dyncover_proofs.ledger import verification as ledger
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import applied
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.ledger.statistics import Trial
from dyncover_proofs.ledger.status import Status
from dyncover_proofs.reasoning.theory import Options
from dyncover_proofs.theorems import THEORIES
from dyncover_spec.bmatching import likely
from dyncover_spec.catalogue import clauses_for
from dyncover_spec.readings import Reading


def test_verify_fails_on_a_broken_implementation_or_a_lost_finding(monkeypatch):
    with applied(MUTANTS["bk.cover-by-level"]):
        assert ledger.verify(True, papers=["bk"]).verdict is Verdict.VIOLATED
    monkeypatch.setattr(evidence, "reproduces", lambda finding: False)
    assert "does not reproduce" in ledger.verify(True, papers=["bch"]).failures[0]


def test_verify_fails_when_the_model_does_not_follow_the_code(monkeypatch):
    monkeypatch.setattr(evidence, "follow_run", lambda structure: Followed("it parts company"))
    assert "it parts company" in ledger.verify(True, papers=["bhi15"]).failures[0]


def test_a_claim_that_failed_in_one_draw_is_not_tested(monkeypatch):
    def trials(reading, draws):
        clauses = (likely.h_b_is_valid, likely.h_s_fits)
        return [Trial(x, draws, int(x is likely.h_b_is_valid), "a star") for x in clauses]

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

    monkeypatch.setattr(Prover, "prove", prove)
    (failure,) = ledger.verify(True, papers=["bch"]).failures
    assert failure == "bch.claim-3.3 is proved as printed, and yet a run breaks it"


def test_a_quick_verify_fails_when_the_count_hides_work():
    with applied(MUTANTS["bk.insertion-linear-in-degree"]):
        result = ledger.verify(True, papers=["bk"])
    assert result.verdict is Verdict.VIOLATED
    assert "hides work: bk on the star, in an insertion at the hub" in result.failures[0]
    assert "bytes at degree 10,001" in result.failures[0]


def test_an_unknown_paper_is_refused(cli):
    result = cli("verify bk bhm")
    assert (result.code, "there is no paper 'bhm'; choose from bch" in result.err) == (2, True)


def test_an_outline_certifies_nothing():
    kind, repairs = THEORIES["bhi15"], Reading.REPAIRED.repairs
    theory = kind(kind.model(repairs), Options(outline=True))
    clause = clauses_for("bhi15.theorem-2.2", repairs)[0]
    with pytest.raises(UnprovedError, match="supposes"):
        Certifier(theory.m).certify([(theory.m.claim(clause), theory.clause(clause))])


def test_two_jobs_prove_what_one_does(cli):
    def result(jobs):
        content = cli("prove bhi15.property-2.1 bk.claim-2.2 --json --jobs", jobs).json
        return content["statements"], [x["name"] for x in content["obligations"]]

    assert result(2) == result(1)
