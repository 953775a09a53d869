"""A statement's status, from its proof and from what the runs have shown."""

from collections.abc import Mapping

from dyncover_proofs.ledger.results import Evidence, Ledger, Standing
from dyncover_proofs.ledger.status import Status
from dyncover_spec.catalogue import UNMECHANISED, clauses_for, paper_of, with_parts
from dyncover_spec.readings import Reading


def first_of(refutations: Mapping[str, str], statement_id: str) -> str | None:
    """What refutes the statement, or else one of its parts."""
    return next((refutations[x] for x in with_parts(statement_id) if x in refutations), None)


def standing_of(ledger: Ledger, statement_id: str, reading: Reading) -> Standing:
    paper = paper_of(statement_id)
    proof, seen = (
        ledger.proofs[paper].proofs[reading][statement_id],
        ledger.evidence[paper, reading],
    )
    if (how := first_of(seen.violations, statement_id)) and proof.status is not Status.REFUTED:
        return Standing(Status.REFUTED, how, proof)
    if proof.status is not Status.OPEN or statement_id in UNMECHANISED:
        return Standing(proof.status, proof.reason, proof)
    keys = [x.key for x in clauses_for(statement_id, reading.repairs)]
    status, reason = _weakest([key for key in keys if key not in proof.proved], seen)
    if proof.proved:
        names = ", ".join(key.partition("/")[2] for key in proof.proved)
        reason = f"Proved{proof.conditions}: {names}. For the rest: {reason}"
    if status is Status.OPEN and proof.lost:
        reason += f" {proof.reason}"
    return Standing(status, reason, proof)


def _weakest(keys: list[str], seen: Evidence) -> tuple[Status, str]:
    """What the runs have shown of all these clauses."""
    fired = min((seen.coverage.premises[key] for key in keys), default=0)
    if unlucky := [seen.notes[key] for key in keys if key in seen.unlucky]:
        return Status.OPEN, " ".join(["It failed in a draw, too rarely to be refuted.", *unlucky])
    if not fired:
        return Status.OPEN, "A premise never held in any run."
    if all(key in seen.exhausted for key in keys):
        bounds = dict.fromkeys(seen.exhausted[key] for key in keys)
        return Status.BOUNDED, f"Exhausted: {'; '.join(bounds)}."
    notes = [seen.notes[key] for key in keys if key in seen.notes]
    return Status.TESTED, " ".join([f"Each clause was checked at least {fired:,} times.", *notes])
