"""Decides whether a theorem proves what is wanted of a model, and on what terms."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.kernel.solver import Question, ask
from dyncover_spec.logic.terms import Expr
from dyncover_spec.models.model import Model
from dyncover_spec.statements import ANY_PARAMETERS, Clause, Needs, clauses_of


class UnprovedError(Exception):
    """Says why something is not proved."""


@dataclass
class Conditions:
    needs: list[Needs] = field(default_factory=list)  # on the constants
    hypotheses: list[Clause[Any]] = field(default_factory=list)  # which the monitor checks


class Certifier:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._clauses = clauses_of(model.paper, model.repairs)

    @cached_property
    def _axioms(self) -> set[int]:
        return set(map(id, self._model.axioms()))

    @cached_property
    def _impossible_steps(self) -> list[str]:
        steps = self._model.steps
        return [x.name for x in steps if ask(Question([x.guard], linear=True)) != "sat"]

    def certify(self, wanted: Sequence[tuple[Expr, object]]) -> Conditions:
        """Each theorem must be of its formula, and rest on the model and on registered clauses."""
        model, supposed = self._model, dict[int, Expr]()
        if self._impossible_steps:
            raise UnprovedError(f"the model can never take its step {self._impossible_steps[0]}")
        for formula, theorem in wanted:
            if type(theorem) is not Theorem or theorem.formula is not formula:
                raise UnprovedError("its argument concludes something else")
            supposed |= {id(x): x for x in theorem.rests_on if id(x) not in self._axioms}
        if any(id(formula) in supposed for formula, _ in wanted):
            raise UnprovedError("its argument supposes what it is to show")
        conditions, confining = Conditions(), []
        for needs in dict.fromkeys(x.needs for x in self._clauses):
            if (formula := supposed.pop(id(model.meeting(needs)), None)) is not None:
                conditions.needs.append(needs)
                confining.append(formula)
        if ask(Question([*model.assumptions(), *confining], linear=False)) != "sat":
            raise UnprovedError("no constants are known to meet all that it needs")
        for clause in filter(self._can_be_hypothesis, self._clauses if supposed else ()):
            if supposed.pop(id(model.claim(clause)), None) is not None:
                conditions.hypotheses.append(clause)
                if clause.needs is not ANY_PARAMETERS:  # outside them no monitor checks it
                    conditions.needs.append(clause.needs)
        if supposed:
            raise UnprovedError("its argument supposes something that no monitor checks")
        return conditions

    def _can_be_hypothesis(self, clause: Clause[Any]) -> bool:
        is_monitored = clause.moment.is_monitored and not clause.moment.audited
        return is_monitored and bool(self._model.occasions(clause))
