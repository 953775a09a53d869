"""What an argument can pass to `show`, besides theorems."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, overload

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.linear import expand
from dyncover_proofs.kernel.rules import Theorem
from dyncover_spec.common.exact import Number
from dyncover_spec.logic.terms import Expr, Kind, Term, free_variables, substitute
from dyncover_spec.logic.tracing import leaves
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import t

# A theorem, one of the classes below, a sealed symbol to be unfolded, or any nesting of these.
Hint = Any


@dataclass(frozen=True)
class Each:
    """A theorem at all terms that match its patterns; with none, at each node and edge in sight."""

    theorem: Theorem
    patterns: tuple[Term, ...]


@dataclass(frozen=True)
class During:
    """The step at this time is one of these, and so their conditions and effects apply."""

    steps: tuple[Step, ...]
    time: Expr


@dataclass(frozen=True)
class Scale:
    """Every comparison is also given multiplied by this product of positive factors."""

    factors: Sequence[Expr]
    for_counts: Sequence[Expr] = ()  # further factors, for a comparison of whole numbers


def each(theorem: Theorem, *patterns: Term, over: Term | None = None) -> Each:
    """With `over`, that variable alone takes each value in sight."""
    return Each(theorem, patterns if over is None else (over,))


def scale(*products: Sequence[Expr], for_counts: Sequence[Expr] = ()) -> list[Scale]:
    return [Scale(factors, for_counts) for factors in products]


def _named(root: Expr, values: dict[str, Expr]) -> list[tuple[Term, Expr]]:
    return [(x, values[str(x)]) for x in free_variables(root) if str(x) in values]


@overload
def at(subject: Term | Number, **values: Expr) -> Expr: ...
@overload
def at(subject: Theorem, **values: Expr) -> Theorem: ...
def at(subject: Any, **values: Expr) -> Any:
    """A theorem or a term, with values for the variables of these names."""
    if isinstance(subject, Theorem):
        return rules.instantiate(subject, _named(subject.formula, values))
    return substitute(subject, _named(subject, values))


def change(term: Expr) -> Expr:
    """In the step at t, of a term that does not mention that step's choices."""
    return at(term, t=t + 1) - term


def all_at(hints: Hint, **values: Expr) -> list[Hint]:
    """Likewise, each theorem among these hints."""
    return [at(x, **values) if isinstance(x, Theorem) else x for x in flattened([hints])]


def at_views(theorem: Theorem, *pairs: tuple[Any, Any]) -> Theorem:
    """With the variables of each pair's first view replaced by the fields of its second."""
    values = (x for a, b in pairs for x in zip(leaves(a), leaves(b), strict=True))
    return rules.instantiate(theorem, values)


def _is_sum(x: Term) -> bool:
    definition = getattr(x.operator, "definition", None)
    return definition is not None and definition.kind is Kind.SUM


def termwise(comparison: Term, apart_from: Expr = None) -> list[Theorem]:
    """What lets a comparison of sums be settled term by term, perhaps apart from one point."""
    if comparison.operator == "and":
        return [y for x in comparison.arguments for y in termwise(x, apart_from)]
    is_negated = comparison.operator == "not"
    test = comparison.arguments[0] if is_negated else comparison
    low, high = test.arguments[::-1] if is_negated else test.arguments
    parts = []
    for coefficient, factors in expand(low - high).values():
        for place in [i for i, x in enumerate(factors) if _is_sum(x)][:1]:
            others = factors[:place] + factors[place + 1 :]
            parts.append((reduce(lambda a, b: a * b, others, coefficient), factors[place]))
    signs = (1, -1) if test.operator == "=" else (1,)
    return [rules.termwise([(sign * q, x) for q, x in parts], apart_from) for sign in signs]


def flattened(hints: Iterable[Hint]) -> Iterator[Hint]:
    for hint in hints:
        if type(hint) in (list, tuple) or isinstance(hint, Iterator):
            yield from flattened(hint)
        else:
            yield hint
