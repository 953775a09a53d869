"""A brief search for inputs that break a plugin's statements, the proved ones included."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from dyncover.streams.files import make_folder
from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.goals import Goal
from dyncover_proofs.campaigns.limits import Limits, Stopped
from dyncover_proofs.campaigns.plugin import name_of
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.ledger.prover import UNBROKEN, Proof, Prover
from dyncover_proofs.ledger.status import Status
from dyncover_proofs.search.conclusion import search
from dyncover_proofs.witnesses.findings import FINDINGS
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.catalogue import PAPERS, Kind, paper_of
from dyncover_spec.common.parameters import Preset
from dyncover_spec.errors import InputError
from dyncover_spec.logic.reader import is_users
from dyncover_spec.monitor.judge import Coverage

_UPDATES = 8000  # for each set of constants
_SECONDS = 120  # only for code that never returns


class Refuter:
    def __init__(self, prover: Prover, folder: Path | None) -> None:
        self._prover, self._folder = prover, folder
        self.coverage, self.updates = Coverage(), 0

    def settle(self, proofs: Sequence[Proof]) -> None:
        for paper in dict.fromkeys(paper_of(x.id) for x in proofs):
            due, before = [x for x in proofs if paper_of(x.id) == paper], self.updates
            subjects = list(self._subjects(paper, due))
            with suppress(Stopped):
                for subject in subjects:
                    self._search(subject, due)
                for run in self._stored(subjects[0]) if subjects and paper in PAPERS else ():
                    is_usual = any(_is_at(run.subject, x) for x in subjects)
                    self._play(run, [x for x in due if is_usual or self._is_for_any(x)])
            missed = f"A search of {self.updates - before:,} updates found no input that breaks it."
            for proof in due:
                proof.reason = proof.reason.replace(UNBROKEN, missed)

    def _subjects(self, paper: str, proofs: Sequence[Proof]) -> Iterator[Subject]:
        """What the user has set stays. The rest are small, usual, or those of a counter-model."""
        prover, request = self._prover, self._prover.request_for(paper)
        algorithm, found = prover.algorithm(paper), []
        failed = next((x.state for x in proofs if x.state), {})
        suspect = {x: str(failed[x]) for x in algorithm.constant_names if x in failed and x != "n"}
        presets = [request.preset] if request.preset else [Preset.SMALL, None]
        requests = [replace(request, preset=x) for x in presets]
        requests.append(replace(request, settings={**suspect, **request.settings}))
        for asked in requests:
            with suppress(InputError):  # no run can have these constants
                own = name_of(algorithm) if is_users(algorithm) else paper
                if (subject := Subject.of(own, asked, plugin=prover.plugin)) not in found:
                    found.append(subject)
                    yield subject

    def _goal(self, subject: Subject, proofs: Sequence[Proof]) -> Goal:
        unbroken = (x.id for x in proofs if x.status is not Status.REFUTED)
        c, wanted = subject.parameters.constants, Goal(tuple(unbroken))
        clauses = wanted.clauses(subject) if wanted.statements else []
        return Goal(tuple(dict.fromkeys(x.key for x in clauses if x.needs.met(c))))

    def _search(self, subject: Subject, proofs: Sequence[Proof]) -> None:
        if (goal := self._goal(subject, proofs)).statements:
            result = search(subject, goal, 0, _UPDATES, Controls(Limits(_SECONDS)))
            self.coverage.add(result.coverage)
            self.updates += result.searched
            for shown in result.shown.values():
                self._refute(proofs, shown.witness)

    def _stored(self, subject: Subject) -> Iterator[Witness]:
        """The tours and the findings, which reach what a brief search does not."""
        own = (x for x in FINDINGS if paper_of(x.statement) == subject.name and not x.build)
        fixed = {x: str(value) for x, value in self._prover.fixed(subject.name).items()}
        for run in (*tours_of(subject.name, long=False).values(), *(x.witness() for x in own)):
            moved = replace(subject, settings=run.subject.settings, costs=run.subject.costs)
            with suppress(InputError):
                yield Witness(moved, run.steps).under(None, None, fixed)

    def _is_for_any(self, proof: Proof) -> bool:
        """Some tours have constants at which the paper claims nothing but its rules."""
        own = [is_users(x.holds) for x in self._prover.clauses(proof.id)]
        return proof.kind is Kind.ALGORITHM or all(own)

    def _play(self, run: Witness, proofs: Sequence[Proof]) -> None:
        if not (goal := self._goal(run.subject, proofs)).statements:
            return
        with suppress(InputError):  # the updates do not fit these constants
            player = Limits(_SECONDS).within(lambda: run.play(judge=goal.judge(run.subject)))
            self.coverage.add(player.structure.inspector.monitor.coverage())
            self.updates += len(player.steps)
            for x in filter(goal.covers, player.structure.inspector.violations):
                steps = tuple(player.steps[: x.update])
                self._refute(proofs, Witness(run.subject, steps, x.statement, x.clause))

    def _refute(self, proofs: Sequence[Proof], witness: Witness) -> None:
        for proof in proofs:
            keys = [x.key for x in self._prover.clauses(proof.id)]
            is_its = witness.key in keys or witness.statement == proof.id
            if is_its and proof.status is not Status.REFUTED:
                proof.status, proof.state = Status.REFUTED, {}
                where = f"update {len(witness.steps):,} of a run of {witness.subject.parameters}"
                proof.reason = f"{witness.key} fails in {where}."
                if self._folder:
                    make_folder(self._folder)
                    proof.witness = self._folder / (re.sub(r"[^\w.-]", "_", proof.id) + ".json")
                    witness.save(proof.witness)


def _is_at(one: Subject, other: Subject) -> bool:
    return all(x == "n" or other.settings.get(x) == value for x, value in one.settings.items())
