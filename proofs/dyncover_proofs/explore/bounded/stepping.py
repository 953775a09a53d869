"""The one-step relation: z3 finds every choice that a guard allows, and the effects follow."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from dyncover_proofs.explore.bounded.grounding import Grounding, UndecidedError
from dyncover_proofs.explore.bounded.instance import Instance, State, finite_variables
from dyncover_proofs.explore.bounded.solving import Solver
from dyncover_spec.logic.terms import INT, Expr, Term, conjunction, disjunction, variable
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import t

_CASE = variable("case", INT)  # a step, with the nodes and edges that it chooses


class Choice(NamedTuple):
    step: Step
    values: dict[str, Expr]  # by the names of the step's choices

    @property
    def terms(self) -> list[Term]:
        return [self.step.choices[name] for name in self.values]


def _definite(values: Iterable[Expr]) -> State:
    state = tuple(values)
    if any(type(x) is Term for x in state):
        raise UndecidedError("the model leaves a part of its state unknown")
    return state


def _always(value: int) -> Callable[..., int]:
    return lambda *arguments: value


def first_state(instance: Instance, graph: Grounding) -> State:
    for formula in instance.model.assumptions():
        over = finite_variables(formula)
        if not all(graph.at(formula, over, point) is True for point in graph.points(over)):
            raise UndecidedError("the model's assumptions do not hold here")
    return _definite(graph.at(x.initially, x.indices, point) for x, point in instance.places)


class Present:
    """A state, after so many steps."""

    def __init__(self, instance: Instance, graph: Grounding, state: State, time: int) -> None:
        self._instance, self._model, self._state, self._time = instance, instance.model, state, time
        self._here = graph.knowing(instance.reading({time: state}))

    def may_stop(self) -> Expr:
        return self._here.at(self._model.may_stop(t), [t], [self._time])

    def choices(self, steps: list[Step], solver: Solver) -> Iterator[Choice]:
        names = (name for x in steps for name, y in x.choices.items() if not y.sort.finite)
        numbers = {name: variable(f"chosen {name}", INT) for name in names}
        cases: list[Choice] = []
        allowed = []
        for step in steps:
            finite = {name: x for name, x in step.choices.items() if name not in numbers}
            own = {name: x for name, x in numbers.items() if name in step.choices}
            unused = [x == 0 for name, x in numbers.items() if name not in own]
            for point in self._here.points([*finite.values()]):
                choice = Choice(step, dict(zip(finite, point, strict=True)) | own)
                allowed.append(
                    conjunction(len(cases) == _CASE, self._value(step.guard, choice), *unused)
                )
                cases.append(choice)
        for case, *values in solver.solutions(disjunction(*allowed), [_CASE], [*numbers.values()]):
            (step, chosen), found = cases[case], dict(zip(numbers, values, strict=True))
            yield Choice(step, {name: found.get(name, x) for name, x in chosen.items()})

    def after(self, choice: Choice) -> State:
        effects = choice.step.effects
        return _definite(
            self._value(effects[x], choice, x.indices, point) if x in effects else old
            for (x, point), old in zip(self._instance.places, self._state, strict=True)
        )

    def _value(
        self, term: Expr, choice: Choice, indices: Iterable[Term] = (), point: Iterable[int] = ()
    ) -> Expr:
        values = [self._time, *choice.values.values(), *point]
        return self._here.at(term, [t, *choice.terms, *indices], values)

    def ending(self) -> Grounding:
        """A run that ends here."""
        return self._here.knowing({self._model.end.operator: _always(self._time)})

    def taking(self, choice: Choice, following: State) -> Grounding:
        """A run that takes one more step."""
        model, time = self._model, self._time
        run = {model.end.operator: time + 1, model.taken: choice.step.number}
        run |= {choice.step.choices[name].operator: x for name, x in choice.values.items()}
        states = self._instance.reading({time: self._state, time + 1: following})
        return self._here.knowing(states | {symbol: _always(x) for symbol, x in run.items()})
