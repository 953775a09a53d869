"""Picks the clauses that apply to a run, and counts what they met."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from typing import Any, get_type_hints

from dyncover_spec.common.exact import Money, Weight, in_full
from dyncover_spec.common.parameters import AnyConstants, Parameters
from dyncover_spec.logic.compiling import Compiled
from dyncover_spec.monitor.bench import Bench, Hearing, answer_of, is_built_in
from dyncover_spec.monitor.rulings import Place, Ruling, clause_at, places_of
from dyncover_spec.statements import Clause, Moment, Predicate, clauses_of, moments_of, sightings_of

__all__ = ["Coverage", "Judge", "Ruling", "exact_values"]


@dataclass
class Coverage:
    """How often each premise was true and each state, transition or branch was reached."""

    premises: Counter[str] = field(default_factory=Counter)
    reached: Counter[str] = field(default_factory=Counter)
    outside_parameters: dict[str, str] = field(default_factory=dict)  # clause: what it needs
    unclaimed: Counter[str] = field(default_factory=Counter)  # premises of those, if tried anyway
    failed: dict[str, None] = field(default_factory=dict)  # clauses, where many runs are added up

    def add(self, other: "Coverage") -> None:
        self.premises.update(other.premises)
        self.reached.update(other.reached)
        self.outside_parameters.update(other.outside_parameters)
        self.unclaimed.update(other.unclaimed)
        self.failed.update(other.failed)


def _tolerant(clause: Clause[Any]) -> Clause[Any]:
    """Outside its parameters, a user's clause may raise. It then fails, and the run goes on."""

    def guarded(predicate: Predicate[Any], otherwise: bool) -> Predicate[Any]:
        def answer(c: Any, view: Any) -> bool:
            try:
                return predicate(c, view)
            except Exception:
                return otherwise

        return answer

    if is_built_in(clause.holds):
        return clause
    holds = guarded(lambda c, view: answer_of(clause, c, view) and clause(c, view), False)
    return replace(clause, holds=holds, given=clause.given and guarded(clause.given, True))


class Judge:
    """The clauses that apply to a run, by moment.

    A clause is skipped outside the parameters that it is claimed for, unless `insist` names it.
    With `only`, nothing else is checked. With `tries_unclaimed`, the skipped ones are judged too,
    and counted apart.

    `hear[moment](monitor, node, *fields)` does what `monitor.judge(moment, view, node)` does, and
    mostly without building the view. Views within the view may be plain tuples. If the judge
    `is_open`, every hearing goes through `monitor.judge`.
    """

    def __init__(
        self,
        parameters: Parameters[AnyConstants],
        insist: Collection[str] = (),
        only: bool = False,
        tries_unclaimed: bool = False,
        is_open: bool = False,
    ) -> None:
        self._arguments = (parameters, insist, only, tries_unclaimed, is_open)
        self._paper = parameters.algorithm
        c = parameters.constants
        kept = (x for x in clauses_of(self._paper, c.repairs) if x.key not in parameters.waived)
        in_reading = [x for x in kept if x.moment.is_monitored]
        self.clauses = [
            clause
            for clause in in_reading
            if (not only and clause.needs.met(c)) or any(map(clause.is_named_by, insist))
        ]
        self.wants_audits = any(
            x.moment.audited and any(map(x.is_named_by, insist)) for x in in_reading
        )
        self._skipped = [clause for clause in in_reading if clause not in self.clauses]
        # Where a user gave two clauses one name, a failure of the claimed one must still count.
        claimed = {clause.key for clause in self.clauses}
        tried = [_tolerant(x) for x in self._skipped if tries_unclaimed and x.key not in claimed]
        self.unclaimed = dict.fromkeys(clause.key for clause in tried)
        self.benches: dict[Moment[Any], Bench] = {}
        self.compiled = Compiled(c)
        self.hear: dict[Moment[Any], Hearing] = {}
        for moment in moments_of(self._paper):
            due = [clause for clause in moment.clauses if clause in self.clauses]
            due += [clause for clause in tried if clause.moment is moment]
            watched = [x for x in moment.sightings.items() if not only or x[0] in insist]
            self.benches[moment] = bench = Bench(c, moment, due, watched, self.hear)
            if is_open:
                bench.open()

    def opened(self) -> "Judge":
        *choices, is_open = self._arguments
        return self if is_open else type(self)(*choices, is_open=True)  # type: ignore[arg-type, misc]

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments, places_of(self.clauses)

    def __setstate__(self, places: list[Place]) -> None:
        """A user's clause that is missing here would go unchecked in silence."""
        for place in places:
            clause_at(*place)

    def __deepcopy__(self, memo: object) -> "Judge":
        """It keeps nothing of a run, so copies share it."""
        return self

    def coverage(self, tally: Mapping[Ruling, int]) -> Coverage:
        coverage = Coverage(
            Counter({clause.key: 0 for clause in self.clauses}),
            Counter(dict.fromkeys(sightings_of(self._paper), 0)),
            {clause.key: clause.needs.text for clause in self._skipped},
            Counter(dict.fromkeys(self.unclaimed, 0)),
        )
        for ruling, count in tally.items():
            for clause in ruling.fired:
                is_apart = clause.key in self.unclaimed
                (coverage.unclaimed if is_apart else coverage.premises)[clause.key] += count
            for name in ruling.seen:
                coverage.reached[name] += count
        return coverage


@cache
def _hints(kind: type) -> dict[str, Any]:
    return get_type_hints(kind, include_extras=True)


def exact_values(view: Any, c: Any, prefix: str = "") -> Iterator[tuple[str, str]]:
    """A view's fields by name, with weights and potentials as fractions, not scaled integers."""
    hints = _hints(type(view))  # type: ignore[arg-type]
    for name, value in view._asdict().items():
        if hasattr(value, "_asdict"):
            yield from exact_values(value, c, f"{prefix}{name}.")
        elif hints[name] in (Weight, Money):
            scale = c.one if hints[name] == Weight else c.coin
            yield prefix + name, in_full(Fraction(value, scale))
        else:
            yield prefix + name, in_full(value)
