"""What a search can look for: a failing statement, a rare branch or a large quantity."""

import difflib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.subject import Subject
from dyncover_spec.catalogue import canonical_id
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import InputError, Violation
from dyncover_spec.monitor.judge import Judge
from dyncover_spec.statements import Clause, clauses_of, sightings_of


class Kind(StrEnum):
    STATEMENT = "statement"
    SIGHTING = "sighting"
    QUANTITY = "quantity"


QUANTITIES = ("work", "chain", "ratio")


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    near = difflib.get_close_matches(name, list(dict.fromkeys(known)), n=3)
    return InputError(
        f"there is no {what} {name!r}" + (f"; try {' or '.join(near)}" if near else "")
    )


@dataclass(frozen=True)
class Goal:
    kind: Kind = Kind.STATEMENT
    name: str | None = None  # None stands for every statement

    @classmethod
    def named(cls, subject: Subject, name: str | None) -> "Goal":
        clauses, name = cls().clauses(subject), name and canonical_id(name)
        if name is None or any(clause.is_named_by(name) for clause in clauses):
            return cls(Kind.STATEMENT, name)
        if name in QUANTITIES:
            return cls(Kind.QUANTITY, name)
        if name in (sightings := sightings_of(subject.name)):
            return cls(Kind.SIGHTING, name)
        ids = [x for clause in clauses for x in (clause.statement, clause.key)]
        what = f"goal for {subject.name}, {subject.reading} reading, called"
        raise unknown_name(what, name, [*ids, *sightings, *QUANTITIES])

    def clauses(self, subject: Subject) -> list[Clause[Any]]:
        every = clauses_of(subject.name, subject.parameters.constants.repairs)
        monitored = [clause for clause in every if clause.moment.is_monitored]
        return [x for x in monitored if self.name is None or x.is_named_by(self.name)]

    def judge(self, subject: Subject, only: bool = False) -> Judge:
        """The goal is checked even outside the parameters that it is claimed for."""
        return Judge(subject.parameters, [self.name] if self.name else [], only)

    def violation(self, structure: AnyCover) -> Violation | None:
        """Any violation counts, unless the goal is a particular statement."""
        wanted = self.name if self.kind is Kind.STATEMENT else None
        return next(
            (x for x in structure.inspector.violations if wanted in (None, x.statement, x.key)),
            None,
        )

    def is_sighted(self, structure: AnyCover) -> bool:
        tally = structure.monitor.tally if structure.monitor and self.kind is Kind.SIGHTING else ()
        return any(self.name in ruling.seen for ruling in tally)

    def bound(self, subject: Subject) -> tuple[Number | None, str]:
        """What the paper promises of the quantity."""
        bounds = subject.parameters.bounds
        if self.name == "work":
            return (
                bounds.work,
                f"the paper's {'worst-case' if bounds.worst_case else 'amortized'} bound",
            )
        return bounds.ratio if self.name == "ratio" else bounds.chain, "the paper's bound"

    def meter(self, structure: AnyCover) -> Callable[[], Number]:
        """Call the result after each update, for that update's value of the quantity."""
        before = structure.work

        def work() -> int:
            nonlocal before
            done, before = structure.work - before, structure.work
            return done

        if self.name == "ratio":
            return lambda: structure.certificate().ratio
        return work if self.name == "work" else lambda: structure.chain


_judges: dict[str, Judge] = {}


def shared_judge(subject: Subject, goal: Goal) -> Judge:
    """A worker keeps its rulings from one task to the next."""
    key = repr((subject, subject.plugin and subject.plugin.digest, goal))
    if key not in _judges:
        _judges.clear()
        _judges[key] = goal.judge(subject)
    return _judges[key]
