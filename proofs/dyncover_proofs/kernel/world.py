"""What an obligation is written against.

An obligation is a function that asks a World for unknowns, and states premises and goals about
them. It runs once on Terms, for the solver, and again on the exact numbers of any model that the
solver returns, so no model is believed until plain Python agrees with it. A goal may use only the
premises stated before it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from typing import Any, TypeVar

from dyncover_spec.common.exact import Number
from dyncover_spec.logic.terms import Formula, Term, formula_of, term
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Clause

T = TypeVar("T")
Claim = Callable[[], bool]


class Role(Enum):
    PREMISE = "premise"
    KEY_PREMISE = "key premise"
    GOAL = "goal"
    WRONG_GOAL = "wrong goal"  # a broken variant, for a goal that has no key premise
    EXAMPLE = "example"  # never assumed; where to look first for a model
    OCCASION = "occasion"  # never assumed, but has to be possible


@dataclass(frozen=True)
class Scope:
    """The constants that a proof is asked about. Those left out stay unknown."""

    repairs: frozenset[Repair]
    fixed: Mapping[str, Number] = field(default_factory=dict)


class World:
    def __init__(self, scope: Scope, model: Mapping[str, Number] | None = None) -> None:
        self.scope = scope
        self.unknowns: dict[str, Term] = {}
        self.lines: list[tuple[Role, Formula]] = []
        self.used: dict[Clause[Any] | str, None] = {}
        self.needs: dict[str, None] = {}  # the conditions on the constants that were assumed
        self.multipliers: list[Sequence[Any]] = []
        self._model = model

    def real(self, name: str) -> Any:
        return self._unknown("real", name)

    def integer(self, name: str) -> Any:
        return self._unknown("int", name)

    def count(self, name: str) -> Any:
        """A whole number, loosened to "0 or at least 1" to keep nonlinear problems decidable."""
        count = self.real(name)
        self.assume(lambda: count == 0 or count >= 1)
        return count

    def flag(self, name: str) -> Any:
        flag = self.real(name)
        self.assume(lambda: flag == 0 or flag == 1)
        return flag

    def choice(self, name: str, options: Sequence[T]) -> Callable[[], T]:
        """One of the options. Ask for it inside a claim, which then splits into a case for each."""
        if len(options) == 1:
            return lambda: options[0]
        index = self.real(name)
        self.assume(lambda: any(index == i for i in range(len(options))))
        return lambda: next((x for i, x in enumerate(options[:-1]) if index == i), options[-1])

    def constant(self, name: str) -> Any:
        """One of the paper's constants: the user's value if there is one, else an unknown."""
        return self.scope.fixed[name] if name in self.scope.fixed else self.real(name)

    def quotient(self, name: str, top: Any, bottom: Any) -> Any:
        if not isinstance(bottom, Term):
            return top * Fraction(1, bottom)
        value = self.real(name)
        self.assume(lambda: value * bottom == top)
        return value

    def assume(self, *claims: Claim) -> None:
        self._state(Role.PREMISE, claims)

    def rely(self, *claims: Claim) -> None:
        """The premises that the argument turns on. Without them the goal has to fail."""
        self._state(Role.KEY_PREMISE, claims)

    def show(self, *claims: Claim) -> None:
        self._state(Role.GOAL, claims)

    def need(self, text: str, met: Claim) -> None:
        """Confine the constants that are left unknown. The user's own values are never excused."""
        if isinstance(formula_of(met), bool) and self._model is None:
            return
        if text not in self.needs and (self._model is None or met()):
            self.needs[text] = None
            self.lines.insert(0, (Role.PREMISE, formula_of(met)))

    def scale_by(self, *products: Sequence[Any]) -> None:
        """Prove this in linear arithmetic, with each comparison multiplied by each product."""
        self.multipliers += products

    def cannot_show(self, claim: Claim) -> None:
        self._state(Role.WRONG_GOAL, (claim,))

    def suggest(self, *claims: Claim) -> None:
        """Where to look first for a model: with all of these, then with the first alone."""
        self._state(Role.EXAMPLE, claims)

    def expect(self, claim: Claim) -> None:
        """The premises must leave room for this case."""
        self._state(Role.OCCASION, (claim,))

    def cite(self, *sources: Clause[Any] | str) -> None:
        """The argument stands only if these clauses or lemmas do."""
        self.used.update(dict.fromkeys(sources))

    def take(self, clause: Clause[T], c: Any, view: Callable[[], T], key: bool = False) -> None:
        """Assume a clause of the specification."""
        self.cite(clause)
        self.need(clause.needs.text, lambda: clause.needs.met(c))
        self._state(Role.KEY_PREMISE if key else Role.PREMISE, (lambda: clause(c, view()),))

    def conclude(self, clause: Clause[T], c: Any, view: Callable[[], T]) -> None:
        """Show a clause of the specification, in a setting where its premise can be true."""
        self.need(clause.needs.text, lambda: clause.needs.met(c))
        if (given := clause.given) is not None:
            self.expect(lambda: given(c, view()))
        self.show(lambda: clause(c, view()))

    def _unknown(self, sort: str, name: str) -> Any:
        if name in self.unknowns:
            raise ValueError(f"the obligation has two unknowns called {name}")
        self.unknowns[name] = term(sort, name)
        return self.unknowns[name] if self._model is None else self._model[name]

    def _state(self, role: Role, claims: tuple[Claim, ...]) -> None:
        self.lines += [(role, formula_of(claim)) for claim in claims]
