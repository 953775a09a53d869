"""What a run can look for: failing statements, rare branches and large quantities."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.subject import Subject
from dyncover_spec.bhn.halting import HALTS
from dyncover_spec.catalogue import PARTS, canonical_id, update_time, with_parts
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import InputError, Violation, unknown_name
from dyncover_spec.monitor.judge import Coverage, Judge
from dyncover_spec.statements import Clause, clauses_of, sightings_of

QUANTITIES = ("work", "chain", "ratio")
ANY_STATEMENT = "any statement"


@dataclass(frozen=True)
class Goal:
    statements: tuple[str, ...] = ()  # or clauses; none stands for all that the paper claims
    branches: tuple[str, ...] = ()
    quantities: tuple[str, ...] = ()

    @classmethod
    def named(cls, subject: Subject, names: Iterable[str]) -> "Goal":
        ids = [x for clause in cls().clauses(subject) for x in (clause.statement, clause.key)]
        ids += [name for name in PARTS if name.startswith(f"{subject.name}.")]
        kinds = (ids, sightings_of(subject.name), QUANTITIES)
        wanted = dict.fromkeys(map(canonical_id, names))
        for name in wanted:
            if (
                any(name in (x, x.partition("/")[0]) for x in subject.parameters.waived)
                and name not in ids
            ):
                raise InputError(f"{name} is waived, so it cannot be a goal")
            if not any(name in kind for kind in kinds):
                what = f"goal for {subject.name}, {subject.reading} reading, called"
                raise unknown_name(what, name, [x for kind in kinds for x in kind])
        return cls(*(tuple(name for name in wanted if name in kind) for kind in kinds))

    @property
    def names(self) -> tuple[str, ...]:
        return (*self.statements, *self.branches, *self.quantities)

    @property
    def aims(self) -> dict[str, "Goal"]:
        """Each thing that can be found, as a goal of its own."""
        return {
            **({x: Goal(statements=(x,)) for x in self.statements} or {ANY_STATEMENT: Goal()}),
            **{x: Goal(branches=(x,)) for x in self.branches},
            **{x: Goal(quantities=(x,)) for x in self.quantities},
        }

    def is_settled_by(self, found: Collection[str]) -> bool:
        """A quantity never is. Unless statements are named, any violation ends a search."""
        is_all = self.names and not self.quantities and all(x in found for x in self.names)
        return ANY_STATEMENT in found or bool(is_all)

    def to_json(self) -> str | list[str] | None:
        return sorted(self.names) if len(self.names) > 1 else next(iter(self.names), None)

    def covers(self, clause: Clause[Any] | Violation) -> bool:
        wanted = (part for name in self.statements for part in with_parts(name))
        return not self.statements or not {clause.statement, clause.key}.isdisjoint(wanted)

    def clauses(self, subject: Subject) -> list[Clause[Any]]:
        """Those of a statement's parts count only at the parameters that they are claimed for."""
        c = subject.parameters.constants
        return [
            x
            for x in clauses_of(subject.name, c.repairs)
            if x.moment.is_monitored and self.covers(x) and x.key not in subject.parameters.waived
            if not self.statements or any(map(x.is_named_by, self.statements)) or x.needs.met(c)
        ]

    def judge(self, subject: Subject, only: bool = False) -> Judge:
        """The goal counts even outside the parameters that it is claimed for."""
        keys = [clause.key for clause in self.clauses(subject)] if self.statements else []
        return Judge(subject.parameters, [*self.names, *keys], only, tries_unclaimed=not only)

    def violation(self, structure: AnyCover) -> Violation | None:
        apart = structure.monitor.rules.unclaimed if structure.monitor else ()
        found = structure.inspector.violations
        return next((x for x in found if self.covers(x) and x.key not in apart), None)

    def needs_monitor(self, subject: Subject) -> bool:
        """Our own code raises a HALT by itself, and is several times quicker unwatched."""
        clauses = self.clauses(subject)
        is_halt = clauses and all(clause in HALTS for clause in clauses)
        return not is_halt or bool(subject.plugin or self.branches or self.quantities)

    def idle(self, subject: Subject, coverage: Coverage) -> list[str]:
        """The clauses of the named statements whose premise never held."""
        idle = []
        for name in self.statements:
            clauses = Goal((name,)).clauses(subject)
            # A part is only remarked on, unless the statement has no clause of its own.
            named = [clause for clause in clauses if clause.is_named_by(name)] or clauses
            idle += [clause.key for clause in named if not coverage.premises[clause.key]]
        return list(dict.fromkeys(idle))


def failed_clauses(structure: AnyCover) -> dict[str, None]:
    return dict.fromkeys(violation.key for violation in structure.inspector.violations)


def is_sighted(branch: str, structure: AnyCover) -> bool:
    return any(branch in ruling.seen for ruling in structure.inspector.monitor.tally)


def bound_on(quantity: str, subject: Subject) -> tuple[Number | None, str]:
    """What the paper promises, or where it gives no number what is proved here."""
    bounds = subject.parameters.bounds
    if quantity == "work":
        if bounds.work is None and (ours := update_time(subject.parameters)) and ours.value:
            return ours.value, f"{ours.statement}'s amortized bound on steps"
        kind = "worst-case" if bounds.worst_case else "amortized"
        return bounds.work, f"the paper's {kind} bound"
    return bounds.ratio if quantity == "ratio" else bounds.chain, "the paper's bound"


def meter(quantity: str, structure: AnyCover) -> Callable[[], Number]:
    """Call the result after each update, for that update's value."""
    before = structure.work

    def work() -> int:
        nonlocal before
        done, before = structure.work - before, structure.work
        return done

    if quantity == "ratio":
        return lambda: structure.certificate().ratio
    return work if quantity == "work" else lambda: structure.chain


_judges: dict[str, Judge] = {}


def shared_judge(subject: Subject, goal: Goal) -> Judge:
    """A worker keeps its rulings from one task to the next."""
    key = repr((subject, subject.plugin and subject.plugin.digest, goal))
    if key not in _judges:
        if len(_judges) > 1:  # a search has two, with and without costs
            _judges.clear()
        _judges[key] = goal.judge(subject)
    return _judges[key]
