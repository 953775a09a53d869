"""Evaluates the clauses that apply to a run, and counts what they met."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import starmap
from typing import Any, get_type_hints

from dyncover_spec.common.exact import Money, Weight, in_full
from dyncover_spec.common.parameters import AnyConstants, Parameters
from dyncover_spec.errors import InputError
from dyncover_spec.logic.compiling import compiled
from dyncover_spec.statements import Clause, Moment, Predicate, clauses_of, moments_of, sightings_of

_REMEMBERED_VIEWS = 50_000
_VIEWS_BEFORE_COMPILING = 1500
_VIEWS_BEFORE_COMPILING_A_BOUND = 20  # its formula is dear, and compiling works it out once


@dataclass(frozen=True, eq=False)
class Ruling:
    """What the clauses of one moment make of one view."""

    fired: tuple[Clause[Any], ...]
    failed: tuple[Clause[Any], ...]
    seen: tuple[str, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return _ruling_at, (_places_of(self.fired), _places_of(self.failed), self.seen)

    def __deepcopy__(self, memo: object) -> "Ruling":
        return self


_ruling = cache(Ruling)  # tallies go by identity, so there is one for each outcome

# Predicates cannot be pickled. A clause goes as its paper, its key, and which of that key it is.
Place = tuple[str, str, int]


def _namesakes(paper: str, key: str) -> list[Clause[Any]]:
    return [x for moment in moments_of(paper) for x in moment.clauses if x.key == key]


def _places_of(clauses: Iterable[Clause[Any]]) -> list[Place]:
    return [(x.moment.paper, x.key, _namesakes(x.moment.paper, x.key).index(x)) for x in clauses]


def _clause_at(paper: str, key: str, index: int) -> Clause[Any]:
    if index >= len(found := _namesakes(paper, key)):
        raise InputError(
            f"the pickled monitor checks {key}; first import the module that states it"
        )
    return found[index]


def _ruling_at(fired: list[Place], failed: list[Place], seen: tuple[str, ...]) -> Ruling:
    return _ruling(tuple(starmap(_clause_at, fired)), tuple(starmap(_clause_at, failed)), seen)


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


class _Memory(dict[Any, Ruling]):
    """Clauses are pure, so a view that recurs gets the ruling that it got before."""

    def __init__(self, rule: Callable[[Any], Ruling]) -> None:
        self._rule = rule

    def __missing__(self, view: Any) -> Ruling:
        if len(self) >= _REMEMBERED_VIEWS:
            self.clear()
        ruling = self[view] = self._rule(view)
        return ruling


class Bench:
    """One moment's clauses. `rule` gives what `evaluate` gives, only sooner.

    Once many views have been new, compiled predicates sort the rest by their answers. The
    predicates themselves still rule on the first view with each set of answers.
    """

    def __init__(
        self, c: Any, clauses: list[Clause[Any]], sightings: list[tuple[str, Predicate[Any]]]
    ) -> None:
        self._c, self._clauses, self._sightings = c, clauses, sightings
        is_dear = any(clause.bound for clause in clauses)
        self._patience = _VIEWS_BEFORE_COMPILING_A_BOUND if is_dear else _VIEWS_BEFORE_COMPILING
        self.is_compiled = False
        self.rule: Callable[[Any], Ruling] = _Memory(self._rule_on_new_view).__getitem__

    def evaluate(self, view: Any) -> Ruling:
        c = self._c
        fired = tuple([x for x in self._clauses if x.given is None or x.given(c, view)])
        failed = tuple([x for x in fired if not _holds(x, c, view)])
        seen = tuple([name for name, is_seen in self._sightings if is_seen(c, view)])
        return _ruling(fired, failed, seen)

    def _rule_on_new_view(self, view: Any) -> Ruling:
        self._patience -= 1
        if not self._patience:
            self._compile(type(view))
        return self.evaluate(view)

    def _compile(self, kind: type) -> None:
        premises = [clause.given for clause in self._clauses if clause.given]
        sightings = [is_seen for _, is_seen in self._sightings]
        # A user's predicate may use `is`, or anything else that tracing would misread.
        if not all(map(_is_built_in, [*premises, *sightings, *(x.holds for x in self._clauses)])):
            return
        answers = compiled([*premises, *self._clauses, *sightings], self._c, kind)
        if answers is None:
            return
        known: dict[int, Ruling] = {}

        def rule(view: Any) -> Ruling:
            bits = answers(view)
            return known.get(bits) or known.setdefault(bits, self.evaluate(view))

        self.rule, self.is_compiled = rule, True


def _is_built_in(predicate: Predicate[Any]) -> bool:
    module = getattr(predicate, "__module__", "")
    return module.startswith("dyncover_spec.") and module != __name__  # ours here wrap a user's


def _holds(clause: Clause[Any], c: Any, view: Any) -> bool:
    answer = clause.holds(c, view)
    if not hasattr(answer, "__bool__"):  # such as a tuple or a generator, which would always pass
        raise TypeError(f"{clause.key} gave a {type(answer).__name__}, and not True or False")
    return answer


def _tolerant(clause: Clause[Any]) -> Clause[Any]:
    """Outside its parameters, a user's clause may raise. It then fails, and the run goes on."""

    def guarded(predicate: Predicate[Any], otherwise: bool) -> Predicate[Any]:
        def answer(c: Any, view: Any) -> bool:
            try:
                return predicate(c, view)
            except Exception:
                return otherwise

        return answer

    if _is_built_in(clause.holds):
        return clause
    holds = guarded(lambda c, view: _holds(clause, c, view) and clause(c, view), False)
    return replace(clause, holds=holds, given=clause.given and guarded(clause.given, True))


class Judge:
    """The clauses that apply to a run, by moment.

    A clause is skipped outside the parameters that it is claimed for, unless `insist` names it.
    With `only`, nothing else is checked. With `tries_unclaimed`, the skipped ones are judged too,
    and counted apart.
    """

    def __init__(
        self,
        parameters: Parameters[AnyConstants],
        insist: Collection[str] = (),
        only: bool = False,
        tries_unclaimed: bool = False,
    ) -> None:
        self._arguments = (parameters, insist, only, tries_unclaimed)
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
        for moment in moments_of(self._paper):
            due = [clause for clause in moment.clauses if clause in self.clauses]
            due += [clause for clause in tried if clause.moment is moment]
            watched = [x for x in moment.sightings.items() if not only or x[0] in insist]
            self.benches[moment] = Bench(c, due, watched)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._arguments, _places_of(self.clauses)

    def __setstate__(self, places: list[Place]) -> None:
        """A user's clause that is missing here would go unchecked in silence."""
        for place in places:
            _clause_at(*place)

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
