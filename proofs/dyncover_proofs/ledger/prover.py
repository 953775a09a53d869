"""From obligations to the status of statements."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from dyncover.algorithms import algorithm_named
from dyncover.runs.runner import Request
from dyncover.streams.files import make_folder, write_text
from dyncover_proofs.campaigns.goals import unknown_name
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.kernel.discharge import Attempt, Outcome, discharge
from dyncover_proofs.kernel.obligation import OBLIGATIONS, Obligation
from dyncover_proofs.kernel.second_opinion import ask_cvc5
from dyncover_proofs.kernel.world import Scope
from dyncover_proofs.ledger.status import Status
from dyncover_proofs.theorems.bhn.induction import PLAIN_STAR
from dyncover_proofs.witnesses.findings import FINDINGS, Finding, Severity
from dyncover_proofs.witnesses.lifting import lifted_halt
from dyncover_spec.bhn.halting import THEOREM
from dyncover_spec.catalogue import PAPERS, RESTATED, UNMECHANISED, canonical_id, statement_ids
from dyncover_spec.common.exact import Number, whole
from dyncover_spec.common.parameters import Preset, option
from dyncover_spec.errors import InputError, ParameterError
from dyncover_spec.levels.parameters import require_epsilon
from dyncover_spec.readings import Reading
from dyncover_spec.statements import Clause, clauses_of

Fact = Clause[Any] | str

# These say what the algorithm does. A proof may assume them; the monitor holds the code to them.
_DESCRIPTIVE = ("figure", "section", "rule", "assumption", "invariant-2.15", "invariant-2.16")


_SYMBOLIC = ("alpha", "beta", "epsilon", "f", "K", "probes")  # proofs hold whatever the others are


@dataclass
class Proof:
    """How one statement fared, with everything that it stands on."""

    id: str
    status: Status = Status.OPEN
    reason: str = ""
    attempts: list[str] = field(default_factory=list)  # its own obligations
    needs: list[str] = field(default_factory=list)
    uses: list[str] = field(default_factory=list)  # statements cited directly
    assumes: list[str] = field(default_factory=list)  # descriptions of the algorithm
    trusts: list[str] = field(default_factory=list)


def scope_for(paper: str, request: Request) -> Scope:
    """With a preset all constants are fixed; without one, only those that the user set."""
    algorithm = algorithm_named(paper)
    settings = {x: value for x, value in request.settings.items() if x in algorithm.constant_names}
    values = algorithm.settings_for(request.preset or Preset.PAPER, settings)
    given = {*settings, "beta"} if paper == "bhn" and "epsilon" in settings else settings
    given = {*given, "alpha", "beta"} if paper == "bhi15" and "epsilon" in settings else given
    fixed = {x: value for x, value in values.items() if request.preset or x in given}
    fixed = {name: value for name, value in fixed.items() if name in _SYMBOLIC}
    _require_domain(paper, fixed)
    return Scope(option(Reading, request.reading).repairs, fixed)


def _require_domain(paper: str, fixed: Mapping[str, Number]) -> None:
    """Outside these ranges the premises would be contradictory, which would settle nothing."""
    for name, value in fixed.items():
        least = 4 if (paper, name) == ("bhn", "beta") else 1
        if name in ("K", "f", "probes"):
            whole(name, value, 1, 200 if name == "K" else 10**15)
        elif name == "epsilon":
            require_epsilon(value)
        elif value < least or (name == "beta" and value == 1):
            raise ParameterError(f"{name} = {value} is too small for {paper} to be defined")


class Prover:
    def __init__(
        self,
        request: Request,
        report: Callable[[Attempt], None] = lambda attempt: None,
        smt2: Path | None = None,
        cvc5: bool = False,
        attempts: dict[Obligation, Attempt] | None = None,
    ) -> None:
        self.request = request
        self.attempts = attempts or {}
        self._report, self._smt2, self._cvc5 = report, smt2, cvc5
        self._repairs = option(Reading, request.reading).repairs
        self._replayed: dict[Finding, dict[str, str]] = {}
        self._by_fact: dict[Fact, list[Obligation]] = {}
        for item in OBLIGATIONS:
            facts: Sequence[Fact] = [item.lemma] if item.lemma else item.clauses
            for fact in facts:
                self._by_fact.setdefault(fact, []).append(item)
        if smt2:
            make_folder(smt2)

    def clauses(self, statement_id: str) -> list[Clause[Any]]:
        every = clauses_of(statement_id.partition(".")[0], self._repairs)
        return [clause for clause in every if clause.statement == statement_id]

    def select(self, names: Sequence[str]) -> list[str]:
        """A paper's name stands for those of its statements that have obligations."""
        known = [x for paper in PAPERS for x in statement_ids(paper)]
        chosen: list[str] = []
        for name in names or PAPERS:
            if name in PAPERS:
                chosen += [x for x in statement_ids(name) if self._is_argued(x)]
            elif canonical_id(name) in known:
                chosen.append(canonical_id(name))
            else:
                raise unknown_name("statement", name, [*known, *PAPERS])
        papers = dict.fromkeys(x.partition(".")[0] for x in chosen)
        for name in self.request.settings:
            if all(name not in algorithm_named(paper).constant_names for paper in papers):
                raise ParameterError(f"{' and '.join(papers)}: there is no parameter {name!r}")
        for paper in papers:
            scope_for(paper, self.request)
        return list(dict.fromkeys(chosen))

    def _is_argued(self, statement_id: str) -> bool:
        clauses = self.clauses(statement_id)
        return bool(clauses) and all(clause in self._by_fact for clause in clauses)

    def attempt(self, item: Obligation) -> Attempt:
        if item not in self.attempts:
            scope = (
                scope_for(item.paper, self.request)
                if item.paper in PAPERS
                else Scope(self._repairs)
            )
            attempt = self.attempts[item] = discharge(item, scope, bool(self._smt2 or self._cvc5))
            if self._cvc5 and attempt.outcome is Outcome.PROVED:
                attempt.second_opinion = ask_cvc5(attempt.smt2)
                if attempt.second_opinion == "sat":
                    attempt.outcome = Outcome.UNKNOWN
            if self._smt2:
                write_text(self._smt2 / f"{item.name.replace('/', '--')}.smt2", attempt.smt2)
            self._report(attempt)
        return self.attempts[item]

    def prove(self, statement_id: str) -> Proof:
        if original := RESTATED.get(statement_id):
            same = self.prove(original)
            return replace(
                same, id=statement_id, reason=same.reason or f"As {original}.", uses=[original]
            )
        proof, clauses = Proof(statement_id), self.clauses(statement_id)
        if statement_id in UNMECHANISED:
            proof.reason = UNMECHANISED[statement_id].reason
            proof.uses = list(UNMECHANISED[statement_id].uses)
        elif not self._is_argued(statement_id):
            proof.reason = "It has no proof obligations; the monitor checks it."
        else:
            self._argue(proof, clauses)
        if proof.status is not Status.PROVED:
            self._try_witnesses(proof)
        return proof

    def _argue(self, proof: Proof, clauses: list[Clause[Any]]) -> None:
        own = list(dict.fromkeys(item for clause in clauses for item in self._by_fact[clause]))
        failed = [x for x in map(self.attempt, own) if x.outcome is not Outcome.PROVED]
        proof.attempts = [item.name for item in own]
        cited = (fact for item in own for fact in self.attempt(item).used)
        proof.uses = _distinct(
            x.statement for x in cited if isinstance(x, Clause) and x.statement != proof.id
        )
        # Citations may form a cycle, since each is about an earlier moment of the run.
        needed, facts = list(own), set[Fact](clauses)
        for item in () if failed else needed:
            attempt = self.attempt(item)
            failed += [attempt] * (attempt.outcome is not Outcome.PROVED)
            for fact in (x for x in attempt.used if x not in facts):
                facts.add(fact)
                if fact in self._by_fact:
                    needed += [x for x in self._by_fact[fact] if x not in needed]
                elif isinstance(fact, Clause) and fact.statement.split(".", 1)[1].startswith(
                    _DESCRIPTIVE
                ):
                    proof.assumes = _distinct([*proof.assumes, fact.statement])
                else:
                    raise LookupError(
                        f"{item.name} cites {getattr(fact, 'key', fact)}, which nothing proves"
                    )
        proof.needs = _distinct(need for item in needed for need in self.attempt(item).needs)
        proof.trusts = _distinct(trust for item in needed for trust in item.trusts)
        if not failed:
            proof.status = Status.PROVED
        elif failed[0].outcome is Outcome.FAILS:
            proof.reason = (
                f"{failed[0].obligation.name} has a counter-model. It is a state of the "
                "abstraction: no concrete input is known to reach it with these constants."
            )
        else:
            proof.reason = f"{failed[0].obligation.name} is {failed[0].outcome}."

    def _try_witnesses(self, proof: Proof) -> None:
        paper = proof.id.partition(".")[0]
        for finding in FINDINGS:
            if finding.statement.startswith(f"{paper}."):
                if finding not in self._replayed:
                    self._replayed[finding] = self._replay(finding)
                if how := self._replayed[finding].get(proof.id):
                    proof.status = Status.REFUTED
                    proof.reason = f"Finding {finding.name} ({finding.severity}): {how}"
                    return

    def _replay(self, finding: Finding) -> dict[str, str]:
        """What the finding's witness refutes with the constants in question, and how."""
        witness = finding.witness()
        fixed = scope_for(witness.subject.name, self.request).fixed
        # A limit lies outside the claimed constants, so it counts only if the user asks for those.
        is_wanted = finding.severity is not Severity.LIMIT or fixed.get("K") == 1
        if witness.subject.reading != self.request.reading or not is_wanted:
            return {}
        try:
            moved = witness.under(None, None, {x: str(fixed[x]) for x in fixed})
            found = moved.play().structure.inspector.violations
        except InputError:
            return {}
        basis = f"Parameters: {moved.subject.parameters}."
        if not found and finding.statement == THEOREM and (lifted := lifted_halt(witness, moved)):
            attempts = map(self.attempt, self._by_fact[PLAIN_STAR])
            if all(attempt.outcome is Outcome.PROVED for attempt in attempts):
                found, basis = [lifted[0]], lifted[1]
        return {x.statement: f"{x.key} fails at {x.place}. {basis}" for x in reversed(found)}


def verdict_of(proofs: Iterable[Proof]) -> Verdict:
    verdicts = {proof.status.verdict for proof in proofs}
    worst_first = (Verdict.VIOLATED, Verdict.INCONCLUSIVE)
    return next((verdict for verdict in worst_first if verdict in verdicts), Verdict.HOLDS)


def _distinct(items: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(items))
