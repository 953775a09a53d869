from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.ledger import evidence
from dyncover_proofs.ledger import verification as ledger
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import applied


def test_verify_fails_on_a_broken_implementation_or_a_lost_finding(monkeypatch):
    monkeypatch.setattr(ledger.os, "cpu_count", lambda: 1)
    with applied(MUTANTS["bk.cover-by-level"]):
        assert ledger.verify(True, papers=["bk"]).verdict is Verdict.VIOLATED
    monkeypatch.setattr(evidence, "reproduces", lambda finding: False)
    assert "does not reproduce" in ledger.verify(True, papers=["bch"]).failures[0]
