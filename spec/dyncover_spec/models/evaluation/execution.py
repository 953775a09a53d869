"""One run of a model on a finite graph, a step at a time."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from dyncover_spec.logic.terms import Expr, Kind, Term, free_variables, negation, subterms, variable
from dyncover_spec.logic.tracing import leaves
from dyncover_spec.models.evaluation.cells import Cell, Place, commit
from dyncover_spec.models.evaluation.expressions import Mode
from dyncover_spec.models.evaluation.program import Program
from dyncover_spec.models.model import Seen, Step
from dyncover_spec.models.names import EDGE, NODE, e, t, v

_MOST_SHOWN = 300  # characters of a formula


class NotARunError(Exception):
    """The model does not allow this graph, these constants or this step."""


class Graph(NamedTuple):
    """Nodes and edges are numbered from 0."""

    nodes: int
    ends: Sequence[tuple[int, ...]]


def variables_of(seen: Seen) -> list[Term]:
    return [x for x in free_variables(seen.when, *leaves(seen.view)) if x is not t]


def _shown(formula: Expr) -> str:
    text = str(formula)
    return text if len(text) <= _MOST_SHOWN else f"{text[:_MOST_SHOWN]}..."


def _opened(formula: Expr) -> Expr:
    """An "every" as its body, whose free variables range over everything anyway."""
    meaning = getattr(getattr(formula, "operator", None), "definition", None)
    if meaning is None or meaning.kind is not Kind.EVERY:
        return formula
    fresh = [variable(f"{formula.operator.name}.{x}", x.sort) for x in meaning.bound]
    return _opened(meaning.at(formula.arguments, fresh))


class Execution:
    """`meanings` has, by name, a value for each unknown constant and a function for the others.

    The run so far counts as the whole run, so `end` is `time`. The state before the latest step
    can still be read.
    """

    def __init__(self, program: Program, graph: Graph, meanings: Mapping[str, Any]) -> None:
        if not graph.nodes or not graph.ends:
            raise NotARunError("a sort must not be empty")
        self.program, self.model, self.time = program, program.model, 0
        self.edges_of: list[list[int]] = [[] for _ in range(graph.nodes)]
        self.ends_of = ends_of = [tuple(set(ends)) for ends in graph.ends]
        for edge, ends in enumerate(ends_of):
            for end in ends:
                self.edges_of[end].append(edge)
        self._old: dict[Cell, Any] = {}
        self._names: dict[str, Any] = {
            "values": program.values,
            "sorts": {NODE.name: range(graph.nodes), EDGE.name: range(len(ends_of))},
            "ends_of": ends_of,
            "edges_of": self.edges_of,
            "meanings": meanings,
            "old": self._old,
            "time": 0,
        }
        self._loaded = 0
        self._tables = {x.name: self._get(name) for x, name in program.tables.items()}
        if has := self.model.has.definition:
            pairs = {(edge, end) for edge, ends in enumerate(ends_of) for end in ends}
            if set(self._exceptions(negation(has.at([e, v])), [e, v])) != pairs:
                raise NotARunError("the model's edges have other ends than the graph's")
        for formula in self.model.assumptions():
            opened = _opened(formula)
            names = free_variables(opened)
            for place in self._exceptions(opened, names):
                at = "".join(f", at {x} = {y}" for x, y in zip(names, place, strict=True))
                raise NotARunError(f"the assumption {_shown(formula)} is false{at}")

    def _get(self, name: str) -> Any:
        while self._loaded < len(self.program.code):
            exec(self.program.code[self._loaded], self._names)
            self._loaded += 1
        return self._names[name]

    def _exceptions(self, formula: Expr, names: list[Term]) -> Iterator[Place]:
        places: Iterator[Place] = self._get(self.program.exceptions(formula, names))()
        return places

    def value(self, x: Expr) -> Any:
        """With t as the present."""
        return self._get(self.program.value(x))()

    def read(self, name: str, place: Place) -> Any:
        return self._tables[name][place].value

    def take(self, step: Step, choices: Mapping[str, Any]) -> dict[tuple[str, Place], Any]:
        """Returns what changed, by the name of the variable and the place."""
        if choices.keys() != step.choices.keys():
            raise NotARunError(f"{step.name} chooses {', '.join(step.choices) or 'nothing'}")
        self._names["taken"], self._names["chosen"] = step.number, choices
        if not self.value(step.guard):
            raise NotARunError(
                f"its guard is false, for it needs {_shown(self._unmet(step.guard))}"
            )
        writes = [x for x in self._get(self.program.effects(step))() if x[2].value != x[3]]
        self._names["time"] = self.time = self.time + 1
        commit([x[2:] for x in writes], self._old)
        return {(name, place): value for name, place, _, value in writes}

    def _unmet(self, formula: Expr) -> Expr:
        if getattr(formula, "operator", None) != "and":
            return formula
        return self._unmet(next(x for x in formula.arguments if not self.value(x)))

    def is_of_step(self, seen: Seen) -> bool:
        parts = subterms(seen.when, *leaves(seen.view))
        return any(id(x) in self.program.of_step or x is t + 1 for x in parts)

    def viewer(self, seen: Seen) -> Callable[..., Any]:
        """A function of `variables_of(seen)`, which gives the view, or None if its `when` is false.

        A step's view is that of the latest step, and any other is that of the present state.
        """
        mode = Mode.PAST if self.is_of_step(seen) else Mode.NOW
        view_at: Callable[..., Any] = self._get(self.program.view(seen, variables_of(seen), mode))
        return view_at
