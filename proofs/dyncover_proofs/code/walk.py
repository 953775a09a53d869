"""One path through a method, beside the model's run.

The code's state is the model's at `now`, and the writes since. Each step that the code completes
must be one that the model allows, with those very writes. Only then is it assumed to be taken.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, NoReturn

from dyncover_spec.logic import paths
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import (
    INT,
    Expr,
    Sort,
    Symbol,
    Term,
    conjunction,
    fits,
    free_variables,
    ite,
    negation,
    replaced,
    sort_of,
    substitute,
    variable,
)
from dyncover_spec.models.model import Model, Step
from dyncover_spec.models.names import t
from dyncover_spec.models.state import Variable, Write
from dyncover_spec.statements import Clause

Rules = tuple[Clause[Any], ...]


class Requirement(NamedTuple):
    """In its formulas, t is the latest time of which only a contract or an invariant is known."""

    name: str
    rules: Rules  # of the paper; with none, no model could do without it
    now: Expr
    steps: tuple[tuple[Step, Expr], ...]  # each with its time
    path: Expr
    goal: Expr


class PathEnds(Exception):
    """At a HALT, or at the end of a loop's turn."""


_renamings: dict[tuple[int, int, int], Expr] = {}


def _renamed(name: Term, value: Expr, formula: Expr) -> Expr:
    """Every path asks for much the same."""
    if type(formula) is not Term:
        return formula
    key = (id(name), id(value), id(formula))
    if key not in _renamings:
        _renamings[key] = substitute(formula, [(name, value)])
    return _renamings[key]


def when(time: Term, formula: Expr) -> Expr:
    return _renamed(t, time, formula)


class Walk:
    def __init__(self, model: Model, tracked: Sequence[Variable]) -> None:
        self.m, self._tracked = model, tracked
        self.required: list[Requirement] = []
        self.ways: list[tuple[Step, Expr]] = []  # by which the code comes to take a step at t
        self.changes = 0
        self._known: list[Expr] = []
        self._writes: list[Write] = []
        self._steps: list[tuple[Step, Expr]] = []
        self._count, self._depth = 0, paths.depth()
        self.start = self.now = self._base = self.fresh("time", INT)
        self.assume(model.reached(self.start))

    def fresh(self, name: str, sort: Sort) -> Term:
        self._count += 1
        return variable(f"{name}#{self._count}", sort)

    def assume(self, *formulas: Expr) -> None:
        self._require_own_path()
        self._known += formulas

    def change(self) -> None:
        self._require_own_path()
        self.changes += 1

    def end(self) -> NoReturn:
        self._require_own_path()
        raise PathEnds

    def _require_own_path(self) -> None:
        """A comprehension or a test of a node is traced apart, and joined into one value."""
        if paths.depth() != self._depth:
            raise UnreadableError("it acts, picks, loops or stops where it may only look")

    def _path(self) -> list[Expr]:
        answered = (test if answer else negation(test) for test, answer in paths.answers())
        return [*self._known, *answered]

    def require(self, name: str, goal: Expr, rules: Rules = ()) -> None:
        if goal is not True:
            named = partial(_renamed, self._base, t)
            steps = tuple((step, named(time)) for step, time in self._steps)
            path = conjunction(*map(named, self._path()))
            self.required.append(
                Requirement(name, rules, named(self.now), steps, path, named(goal))
            )

    # The state

    def write(self, write: Write) -> None:
        self.change()
        self._writes.append(write)

    def read(self, place: Variable, *at: Expr) -> Expr:
        value = place(self.now, *at)
        for write in (x for x in self._writes if x.variable is place):
            here = list(zip(place.indices, at, strict=True))
            value = ite(substitute(write.where, here), substitute(write.value, here), value)
        return value

    def settled(self, *but: Variable) -> Expr:
        """The time at which to read a sum, which knows nothing of the writes since."""
        if any(x.variable not in but for x in self._writes):
            raise UnreadableError("it reads a weight or a set in the middle of a step")
        return self.now

    def _agrees(self, place: Variable, value: Expr) -> Expr:
        return self.read(place, *place.indices) == value

    def rest(self) -> None:
        """No step is under way, so the writes must have changed nothing."""
        for place in dict.fromkeys(x.variable for x in self._writes):
            kept = self._agrees(place, place(self.now, *place.indices))
            self.require("writes-only-in-steps", kept)
        self._writes = []

    # Time

    def conditions(self, step: Step, **choices: Expr) -> Iterator[tuple[Expr, Rules]]:
        """For taking the step now, each with the rules that set it."""
        values = {id(when(self.now, step.choices[name])): x for name, x in choices.items()}
        for condition in step.conditions:
            now = when(self.now, condition)
            yield (
                replaced(now, values) if values else now,
                self.m.rules_behind.get(id(condition), ()),
            )

    def take(
        self, step: Step, stored: Iterable[tuple[Variable, Expr]] = (), **values: Expr
    ) -> None:
        """`values` are its choices, and what the code makes of the values that rules prescribe.

        `stored` has the quantities that the code keeps and the model derives, and where they count.
        """
        m, now, name = self.m, self.now, f"takes-{step.name}"
        for key, value in values.items():
            wanted = step.choices[key] if key in step.choices else m.prescribed[key].value
            if not fits(value, sort_of(wanted)):  # else assuming that they are equal could be false
                raise UnreadableError(f"it gives {step.name} a number that need not be whole")
        self.assume(*(when(now, x) == values[key] for key, x in step.choices.items()))
        for key in [x for x in values if x not in step.choices]:
            value, rules = m.prescribed[key]
            if rules:
                self.require(f"{name}-by-the-rules", when(now, value) == values[key], rules)
            self.assume(when(now, value) == values[key])
        for condition, rules in self.conditions(step):
            self.require(f"keeps-{rules[0].key}" if rules else name, condition, rules)
        for place in self._tracked:
            value = step.effects.get(place, place(t, *place.indices))
            self.require(name, self._agrees(place, when(now, value)))
        if step.is_loose:
            self.ways.append((step, self._way()))

        kept = [(place, self.read(place, *place.indices), where) for place, where in stored]
        self.assume(m.takes(step, at=now))
        self._steps.append((step, now))
        self.now, self._writes = now + 1, []
        self.change()
        for place, value, where in kept:
            is_current = value == place(self.now, *place.indices)
            self.require(f"stores-{place.symbol.name}", when(self.now, where) >> is_current)

    def _way(self) -> Expr:
        """The path as a condition on the step at t. Its unknowns become choices of that step."""
        base = t - substitute(self.now, [(self._base, 0)])
        path = conjunction(*(_renamed(self._base, base, x) for x in self._path()))
        unknowns = [x for x in free_variables(path) if x is not t]
        return substitute(path, [(x, _chosen(x)(t)) for x in unknowns])

    def pass_time(self, steps: int = 0) -> Expr:
        """By at least so many steps, of which nothing is known yet. Returns the time before."""
        self.rest()
        before, self._base = self.now, self.fresh("time", INT)
        self.now = self._base
        self.assume(self.m.reached(self.now), self.now >= before + steps)
        self.change()
        return before


_symbols: dict[int, Symbol] = {}


def _chosen(unknown: Term) -> Symbol:
    return _symbols.setdefault(id(unknown), Symbol(str(unknown), (INT,), unknown.sort))
