"""`verify`: every statement by every method. A status is only ever the outcome of a run."""

import os
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

from dyncover.runs.runner import Request
from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.plugin import Plugin
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.ledger import evidence
from dyncover_proofs.ledger.evidence import Evidence, ProofRun
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import Hunt, is_as_expected
from dyncover_proofs.ledger.prover import Proof, first_of
from dyncover_proofs.ledger.refutations import Refuter
from dyncover_proofs.ledger.status import Status
from dyncover_proofs.ledger.variants import prover_for
from dyncover_proofs.witnesses.findings import FINDINGS, Finding
from dyncover_spec.catalogue import PAPERS, UNMECHANISED, clauses_for, paper_of, statement_ids
from dyncover_spec.readings import Reading


@dataclass
class Standing:
    """One statement in one reading."""

    status: Status
    reason: str
    proof: Proof


@dataclass
class Ledger:
    quick: bool
    entries: dict[str, dict[Reading, Standing]] = field(default_factory=dict)
    proofs: dict[str, ProofRun] = field(default_factory=dict)
    evidence: dict[tuple[str, Reading], Evidence] = field(default_factory=dict)
    reproduced: dict[Finding, bool] = field(default_factory=dict)
    hunts: list[Hunt] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    variant: type[AnyCover] | None = None  # where it is about a plugin
    waived: list[str] = field(default_factory=list)

    @property
    def verdict(self) -> Verdict:
        if self.failures:
            return Verdict.VIOLATED
        return Verdict.INCONCLUSIVE if self.doubts else Verdict.HOLDS


def verify(
    quick: bool,
    progress: Callable[[str], None] = lambda text: None,
    papers: Collection[str] = tuple(PAPERS),
    mutants: bool | None = None,
) -> Ledger:
    """Unless `mutants` says otherwise, they are hunted in a full run and not in a quick one."""
    ledger, controls = Ledger(quick), Controls(jobs=min(os.cpu_count() or 1, 4))
    runs = [(paper, reading) for paper in papers for reading in Reading]

    def wait(what: str, result: Callable[[], Any]) -> Any:
        progress(what)
        return result()

    with controls.workers() as start:
        proofs = {paper: start(evidence.prove_paper, paper) for paper in papers}
        gathered = {run: start(evidence.gather, *run, quick) for run in runs}
        findings = {
            x: start(evidence.reproduces, x) for x in FINDINGS if _paper(x.statement) in papers
        }
        hunts = [
            start(evidence.hunt_mutant, name)
            for name in (MUTANTS if (not quick if mutants is None else mutants) else ())
            if _paper(name) in papers
        ]
        ledger.proofs = {paper: wait(f"proving {paper}", x) for paper, x in proofs.items()}
        ledger.evidence = {run: wait(f"running {run[0]}", x) for run, x in gathered.items()}
        ledger.reproduced = {x: wait("replaying", y) for x, y in findings.items()}
        ledger.hunts = [wait(f"mutant {i} of {len(hunts)}", x) for i, x in enumerate(hunts, 1)]
    for paper in papers:
        for statement_id in statement_ids(paper):
            ledger.entries[statement_id] = {x: _standing(ledger, statement_id, x) for x in Reading}
    _find_fault(ledger)
    return ledger


def examine(plugin: Plugin | None, statement_id: str, waived: tuple[str, ...]) -> Ledger:
    """One statement as `prove` settles it, with a plugin or with a waiver."""
    paper, ledger, run = paper_of(statement_id), Ledger(quick=True), ProofRun()
    ledger.proofs[paper], ledger.entries[statement_id] = run, {}
    for reading in Reading:
        prover = prover_for(plugin, Request(reading=reading, waived=waived))
        (proof,) = map(prover.prove, prover.select([statement_id]))
        (refuter := Refuter(prover, None)).settle([proof])
        run.add(prover, [proof])
        ledger.evidence[paper, reading] = Evidence(refuter.updates, coverage=refuter.coverage)
        ledger.entries[statement_id][reading] = Standing(proof.status, proof.reason, proof)
    ledger.variant, ledger.waived = prover.algorithm(paper), [x.key for x in prover.waived(paper)]
    return ledger


def _paper(name: str) -> str:
    return name.partition(".")[0]


def _standing(ledger: Ledger, statement_id: str, reading: Reading) -> Standing:
    paper = _paper(statement_id)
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


def _belied(ledger: Ledger) -> Iterator[tuple[str, Reading]]:
    """Then the model is not the code. A run outside the constants of a proof says nothing of it."""
    broken = [
        (x, reading) for (_, reading), seen in ledger.evidence.items() for x in seen.violations
    ]
    broken += [
        (x.statement, Reading(x.witness().subject.reading))
        for x, reproduced in ledger.reproduced.items()
        if reproduced
    ]
    for name, reading in dict.fromkeys(broken):
        proof = ledger.entries[name][reading].proof
        if proof.status is Status.PROVED and not proof.needs:
            yield name, reading


def _find_fault(ledger: Ledger) -> None:
    for statement_id, entry in ledger.entries.items():
        standing = entry[Reading.REPAIRED]
        if standing.status is Status.REFUTED:
            ledger.failures.append(f"{statement_id} fails as repaired: {standing.reason}")
        elif standing.proof.lost:
            ledger.doubts.append(f"{statement_id} is no longer proved: {standing.proof.reason}")
        elif standing.status is Status.OPEN and statement_id not in UNMECHANISED:
            ledger.doubts.append(f"{statement_id} is open: {standing.reason}")
    for seen in ledger.evidence.values():
        ledger.failures += seen.departures
    ledger.failures += [
        f"{name} is proved as {reading}, and yet a run breaks it"
        for name, reading in _belied(ledger)
    ]
    for finding, reproduced in ledger.reproduced.items():
        if not reproduced:
            ledger.failures.append(f"the finding {finding.name} does not reproduce")
    for result in ledger.hunts:
        if not is_as_expected(MUTANTS[result.mutant], result):
            ledger.failures.append(
                f"the mutant {result.mutant} did not fare as expected: {result.detail}"
            )
