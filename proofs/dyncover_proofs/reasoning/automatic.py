"""An argument for a clause that has none: from what is proved already, and then by induction."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.certification import UnprovedError
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.code import if_proved
from dyncover_proofs.reasoning.hints import Hint, all_at, at, each, flattened, termwise
from dyncover_proofs.reasoning.lemmas import Lemma
from dyncover_proofs.reasoning.theory import Theory
from dyncover_spec.logic.rewriting import described
from dyncover_spec.logic.terms import (
    Expr,
    Kind,
    Term,
    free_variables,
    implies,
    is_number,
    power,
    subterms,
    variable,
)
from dyncover_spec.logic.tracing import same, view_of
from dyncover_spec.models.model import Seen, Step
from dyncover_spec.models.names import t
from dyncover_spec.statements import Clause

FIELD = "view."  # in a counter-model, before the name of each field of the view

Known = Sequence[Clause[Any]]


def automatic(clause: Clause[Any], known: Known) -> Lemma[Theorem]:
    """The clauses that are `known` have been proved."""
    return Lemma(partial(_argue, clause, known), clause.key, clause.says, clause)


def _argue(clause: Clause[Any], known: Known, p: Theory[Any]) -> Theorem:
    try:
        occasions = p.m.occasions_by_view(clause)
    except Exception as error:
        raise UnprovedError(f"it cannot be run on unknowns: {described(error)}") from None
    if not occasions:
        raise UnprovedError("it applies to no view of the model")
    cases = [_case(p, clause, known, seen, *occasion) for seen, occasion in occasions]
    return p.combined(p.m.claim(clause), cases)


def _case(
    p: Theory[Any], clause: Clause[Any], known: Known, seen: Seen, premise: Expr, goal: Expr
) -> Theorem:
    def facts(step: Step | None) -> list[Hint]:
        usual = [if_proved(p.usual_facts, x) for x in dict.fromkeys((None, step))]
        during = [p.during(step)] if step else []
        own = (p.needing(clause.needs), _meanings(p, implies(premise, goal)))
        return [*flattened([own, during, usual, _instances(p, known, step)])]

    def by_induction() -> Theorem:
        formula = implies(premise, goal)
        start = (all_at(facts(None), t=0), [termwise(x == 0) for x in _sums(at(formula, t=0))])
        kept = p.always(formula, start=start, cases={step: facts(step) for step in p.m.steps})
        return p.show(goal, kept, given=premise)

    is_inductive = clause.is_users and seen.step is None  # a paper's would need its own lemmas
    found = p.guess(clause, lambda: p.show(goal, facts(seen.step), given=premise))
    if found := found or (p.guess(clause, by_induction) if is_inductive else None):
        return found
    # Once more, for a counter-model in the terms of the view.
    names = view_of(type(seen.view), lambda name, sort: variable(FIELD + name, sort))
    p.show(goal, facts(seen.step), given=same(names, seen.view) & premise)
    raise UnprovedError("the solver settles it only with names for its view")


def _instances(p: Theory[Any], clauses: Sequence[Clause[Any]], step: Step | None) -> Iterator[Hint]:
    """Those about this step, and those about the states before and after it."""
    for clause in clauses:
        steps = {x.step for x in p.m.seen if x.moment is clause.moment}
        if not steps.isdisjoint((None, step)):
            theorem = p.clause(clause)
            times = (t, t + 1) if step and None in steps else (t,)
            yield [_everywhere(at(theorem, t=time)) for time in times]


def _meanings(p: Theory[Any], formula: Expr) -> Iterator[Hint]:
    """Of the powers that it has, and of its comparisons of sums, term by term."""
    for x in subterms(formula):
        if x.operator is power:
            yield [rules.arithmetic(x), p.m.unit]
        elif x.operator in ("<", "=") and is_number(x.arguments[0]):
            with suppress(IndexError, TypeError):  # it has no sums, or sums over different things
                yield [termwise(x), termwise(~x)]


def _everywhere(theorem: Theorem) -> Hint:
    has_points = any(x.sort.finite for x in free_variables(theorem.formula))
    return each(theorem) if has_points else theorem


def _sums(formula: Expr) -> list[Term]:
    meanings = ((x, getattr(x.operator, "definition", None)) for x in subterms(formula))
    return [x for x, meaning in meanings if meaning and meaning.kind is Kind.SUM]
