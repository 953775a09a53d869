"""A paper's model on one finite graph, with the constants and costs of a run.

What is unrolled is the hierarchy: the steps that change an edge or a level, and the variables that
they depend on. A variable that another step writes, such as one of bmatching's rounding, may have
any value.
"""

import itertools
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

from dyncover_proofs.explore.bounded.grounding import Grounding, Point, UndecidedError, symbols_in
from dyncover_proofs.explore.expansion import Problem
from dyncover_proofs.explore.states.spaces import AllGraphs
from dyncover_proofs.explore.states.symmetry import Shape
from dyncover_proofs.theorems import THEORIES
from dyncover_spec.bhi.parameters import capacity_of
from dyncover_spec.bhi.partition_model import PartitionModel
from dyncover_spec.bmatching.fractional_model import FractionalModel
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.errors import InputError
from dyncover_spec.levels.model import Levels
from dyncover_spec.logic.terms import INT, Expr, Symbol, Term, disjunction, free_variables
from dyncover_spec.models.names import EDGE, NODE, t
from dyncover_spec.models.state import Variable
from dyncover_spec.statements import Clause, clauses_of

State = tuple[Any, ...]  # a value for each of an instance's `places`


class Claim(NamedTuple):
    key: str
    formula: Expr
    premise: Expr
    over: list[Term]  # its nodes and edges
    is_about_steps: bool


def finite_variables(formula: Expr) -> list[Term]:
    return [x for x in free_variables(formula) if x.sort.finite]


def _with_constants(kind: type[Levels], parameters: Parameters[Any]) -> Levels:
    symbolic = kind(parameters.constants.repairs)
    fixed = {
        name: value
        if symbolic.constants[name].sort is INT
        else Fraction(value)  # to divide exactly
        for name, value in symbolic.constants_of(parameters).items()
    }
    return kind(symbolic.repairs, fixed)


class Instance:
    def __init__(self, problem: Problem) -> None:
        subject, space = problem.subject, problem.space
        theory = THEORIES.get(subject.name)
        if theory is None or not issubclass(kind := theory.model, Levels):
            raise InputError(f"--bmc takes bch, bhi, bmatching, bk or bhi15, not {subject.name}")
        if not isinstance(space, AllGraphs):
            raise InputError("--bmc goes with --nodes")
        self.problem, self.parameters = problem, subject.parameters
        self.model = _with_constants(kind, subject.parameters)
        self.nodes, sizes = range(space.nodes), range(space.smallest, space.largest + 1)
        self.edges = [x for size in sizes for x in itertools.combinations(self.nodes, size)]
        self.sizes = {NODE: len(self.nodes), EDGE: len(self.edges)}
        if not self.edges:
            raise InputError("--bmc needs enough nodes for an edge")
        compared = {self.model.live, self.model.level}
        self.steps = [x for x in self.model.steps if compared & x.effects.keys()]
        self.left_out = [x for x in self.model.steps if x not in self.steps]

    @cached_property
    def variables(self) -> list[Variable]:
        """The cone of influence."""
        model = self.model
        loose = {x for step in self.left_out for x in step.effects}
        cone = [model.live, model.level]
        read = symbols_in(model.may_stop(t), *(x.guard for x in self.steps))
        for variable in cone:
            read |= symbols_in(*(x.effects.get(variable) for x in self.steps))
            cone += [x for x in model.variables if x.symbol in read and x not in {*cone, *loose}]
        return cone

    @cached_property
    def places(self) -> dict[tuple[Variable, Point], int]:
        points = self.grounding().points
        places = [(x, point) for x in self.variables for point in points(x.indices)]
        return {place: position for position, place in enumerate(places)}

    def grounding(self) -> Grounding:
        """Of the graph and the capacities, in no state."""
        model, parameters = self.model, self.parameters
        known: dict[Symbol, Callable[..., Expr]] = {model.has: lambda e, v: v in self.edges[e]}
        if isinstance(model, PartitionModel):
            known[model.capacities] = partial(capacity_of, parameters)
        if isinstance(model, FractionalModel):
            usual = parameters.settings["capacity"]
            known[model.whole_capacity] = lambda v: parameters.costs.get(v, usual)
        return Grounding(self.sizes, known)

    def reading(self, states: Mapping[int, State]) -> dict[Symbol, Callable[..., Expr]]:
        """The variables, at these times."""

        def read(variable: Variable, time: int, *point: int) -> Expr:
            if time not in states:
                raise UndecidedError(f"the model reads {variable.symbol.name} in another state")
            return states[time][self.places[variable, point]]

        return {x.symbol: partial(read, x) for x in self.variables}

    def shape(self, state: State) -> Shape:
        """As the implementation describes its own."""
        model, places = self.model, self.places
        nodes: list[tuple[int, ...]] = [(state[places[model.level, (v,)]],) for v in self.nodes]
        if self.parameters.costs:
            nodes = [(*x, capacity_of(self.parameters, v)) for v, x in enumerate(nodes)]
        live = [x for e, x in enumerate(self.edges) if state[places[model.live, (e,)]]]
        return Shape(tuple(nodes), frozenset(tuple((v, 0) for v in edge) for edge in live))

    @cached_property
    def clauses(self) -> list[Clause[Any]]:
        """Those in force, and those that a model can meet although a run cannot."""
        subject, goal = self.problem.subject, self.problem.goal
        c = subject.parameters.constants
        beyond = [x for x in clauses_of(subject.name, c.repairs) if x.moment.model_only]
        return [x for x in goal.judge(subject).clauses if x in goal.clauses(subject)] + [
            x for x in beyond if x.needs.met(c) and goal.covers(x)
        ]

    def claims(self) -> Iterator[Claim]:
        """Of the clauses that have a view, and read only the variables that are unrolled."""
        model = self.model
        unknown = {x.symbol for x in model.variables if x not in self.variables}
        viewed = {x.moment for x in model.seen}
        for clause in (x for x in self.clauses if x.moment in viewed):
            try:
                formula = model.claim(clause)
                premise = disjunction(*(when for when, _ in model.occasions(clause)))
            except Exception:
                if self.problem.subject.plugin is None:
                    raise
                continue  # a user's own predicate need not be one that can be traced
            if not (read := symbols_in(formula, premise)) & unknown:
                over = {id(x): x for y in (formula, premise) for x in finite_variables(y)}
                yield Claim(clause.key, formula, premise, [*over.values()], model.taken in read)
