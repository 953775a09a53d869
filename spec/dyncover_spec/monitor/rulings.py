"""What the clauses of a moment make of a view, and how that is pickled."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import starmap
from typing import Any

from dyncover_spec.errors import InputError
from dyncover_spec.statements import Clause, moments_of


@dataclass(frozen=True, eq=False)
class Ruling:
    """What the clauses of one moment make of one view."""

    fired: tuple[Clause[Any], ...]
    failed: tuple[Clause[Any], ...]
    seen: tuple[str, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return _ruling_at, (places_of(self.fired), places_of(self.failed), self.seen)

    def __deepcopy__(self, memo: object) -> "Ruling":
        return self


ruling_of = cache(Ruling)  # tallies go by identity, so there is one for each outcome

# Predicates cannot be pickled. A clause goes as its paper, its key, and which of that key it is.
Place = tuple[str, str, int]


def _namesakes(paper: str, key: str) -> list[Clause[Any]]:
    return [x for moment in moments_of(paper) for x in moment.clauses if x.key == key]


def places_of(clauses: Iterable[Clause[Any]]) -> list[Place]:
    return [(x.moment.paper, x.key, _namesakes(x.moment.paper, x.key).index(x)) for x in clauses]


def clause_at(paper: str, key: str, index: int) -> Clause[Any]:
    if index >= len(found := _namesakes(paper, key)):
        raise InputError(
            f"the pickled monitor checks {key}; first import the module that states it"
        )
    return found[index]


def _ruling_at(fired: list[Place], failed: list[Place], seen: tuple[str, ...]) -> Ruling:
    return ruling_of(tuple(starmap(clause_at, fired)), tuple(starmap(clause_at, failed)), seen)
