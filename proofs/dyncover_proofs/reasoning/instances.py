"""Chooses the instances of definitions, steps and lemmas that a question needs.

The solver sees no quantifier. A poor choice here can only lose a proof.
"""

import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import During, Each
from dyncover_spec.logic import terms
from dyncover_spec.logic.terms import Expr, Kind, Sort, Symbol, Term, free_variables, subterms
from dyncover_spec.models.model import Model
from dyncover_spec.models.names import t

_GENERATIONS = 8
_GENERATIONS_OF_POINTS = 3  # a node or an edge that turns up later is not substituted anywhere

Binding = dict[int, tuple[Term, Expr]]


def _match(pattern: Expr, term: Expr, binding: Binding) -> bool:
    if terms.is_variable(pattern):
        return terms.fits(term, pattern.sort) and (
            binding.setdefault(id(pattern), (pattern, term))[1] is term
        )
    if type(pattern) is not Term or type(term) is not Term:
        return type(pattern) is type(term) and pattern == term
    return pattern.operator == term.operator and all(
        _match(a, b, binding) for a, b in zip(pattern.arguments, term.arguments, strict=True)
    )


class Instances:
    def __init__(
        self,
        model: Model,
        lemmas: Sequence[Each],
        steps: Sequence[During],
        sealed: Collection[Symbol],
    ) -> None:
        self._model, self._lemmas, self._steps, self._sealed = model, lemmas, steps, sealed
        self._variables = {x.symbol: x for x in model.variables}
        self._applied: defaultdict[Any, list[Term]] = defaultdict(list)
        self._points: defaultdict[Sort, list[Term]] = defaultdict(list)
        self._binders: list[Term] = []
        self._done: set[tuple[int, ...]] = set()

    def around(self, goal: Expr, facts: Sequence[Theorem]) -> list[Theorem]:
        """The facts, and all that they and the goal call for."""
        found, seen = list(facts), set[int]()
        for during in self._steps:
            guards = map(self._model.guard_of, during.steps)
            found += [rules.instantiate(rules.suppose(x), [(t, during.time)]) for x in guards]
        latest = [goal, *(x.formula for x in found)]
        for generation in range(_GENERATIONS):
            new: list[Theorem] = []
            for term in subterms(*latest, seen=seen):
                is_point = term.sort.finite and term.operator != "ite"
                if is_point and generation < _GENERATIONS_OF_POINTS:
                    self._points[term.sort].append(term)
                if type(term.operator) is Symbol:
                    self._applied[term.operator].append(term)
                    new += self._meaning(term)
            new += self._specialised()
            for lemma in self._lemmas:
                new += self._instances_of(lemma)
            found += new
            latest = [x.formula for x in new]
        return list({id(x.formula): x for x in found if x.formula is not True}.values())

    def _meaning(self, term: Term) -> Iterator[Theorem]:
        symbol, meaning, model = term.operator, term.operator.definition, self._model
        if variable := self._variables.get(symbol):
            time, *place = term.arguments
            where = list(zip(variable.indices, place, strict=True))
            if type(time) is int and time == 0:
                yield rules.instantiate(rules.suppose(model.start_of(variable)), where)
            for during in (x for x in self._steps if x.time + 1 is time):
                for step in during.steps:
                    effect = rules.suppose(model.effect_on(variable, step))
                    yield rules.instantiate(effect, [(t, during.time), *where])
        elif symbol in (terms.inverse, terms.ceiling):
            yield rules.arithmetic(term)
        elif meaning and meaning.kind not in (Kind.SUM, Kind.SERIES) and symbol not in self._sealed:
            yield rules.unfold(term)
            self._binders += [term] * bool(meaning.bound)

    def _is_new(self, *key: object) -> bool:
        count = len(self._done)
        self._done.add(tuple(map(id, key)))
        return len(self._done) > count

    def _specialised(self) -> Iterator[Theorem]:
        for term in self._binders:
            ranges = (self._points[x.sort] for x in term.operator.definition.bound)
            for points in itertools.product(*ranges):
                if self._is_new(term, *points):
                    yield rules.specialise(term, *points)

    def _instances_of(self, lemma: Each) -> Iterator[Theorem]:
        patterns = lemma.patterns or [
            x for x in free_variables(lemma.theorem.formula) if x.sort.finite
        ]
        ranges = [
            self._points[x.sort] if terms.is_variable(x) else self._applied[x.operator]
            for x in patterns
        ]
        for found in itertools.product(*ranges):
            binding: Binding = {}
            if self._is_new(lemma, *found) and all(
                _match(a, b, binding) for a, b in zip(patterns, found, strict=True)
            ):
                yield rules.instantiate(lemma.theorem, binding.values())
