"""One statement as `prove` settles it, with a plugin or with a waiver."""

from dyncover.runs.runner import Request
from dyncover_proofs.campaigns.plugin import Plugin
from dyncover_proofs.ledger.refutations import Refuter
from dyncover_proofs.ledger.results import Evidence, Ledger, ProofRun, Standing
from dyncover_proofs.ledger.variants import prover_for
from dyncover_spec.catalogue import paper_of
from dyncover_spec.readings import Reading


def examine(plugin: Plugin | None, statement_id: str, waived: tuple[str, ...]) -> Ledger:
    paper, ledger, run = paper_of(statement_id), Ledger(quick=True), ProofRun()
    ledger.proofs[paper], ledger.entries[statement_id] = run, {}
    for reading in Reading:
        prover = prover_for(plugin, Request(reading=reading, waived=waived))
        (proof,) = map(prover.prove, prover.select([statement_id]))
        (refuter := Refuter(prover, None)).settle([proof])
        run.add(prover.run_of([proof]))
        ledger.evidence[paper, reading] = Evidence(refuter.updates, coverage=refuter.coverage)
        ledger.entries[statement_id][reading] = Standing(proof.status, proof.reason, proof)
    ledger.variant, ledger.waived = prover.algorithm(paper), [x.key for x in prover.waived(paper)]
    return ledger
