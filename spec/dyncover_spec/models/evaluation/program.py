"""A model's formulas, views and effects as Python functions, for any graph and any constants."""

from collections.abc import Sequence

from dyncover_spec.logic.terms import Expr, Term
from dyncover_spec.models.evaluation.expressions import Mode, Scope
from dyncover_spec.models.evaluation.library import Library
from dyncover_spec.models.evaluation.support import loops, preconditions
from dyncover_spec.models.model import Seen, Step
from dyncover_spec.models.names import t
from dyncover_spec.models.weighted import WeightedGraph


class Program(Library):
    def __init__(self, model: WeightedGraph) -> None:
        super().__init__(model)
        chosen = {id(x): f"chosen[{n!r}]" for step in model.steps for n, x in step.choices.items()}
        self.of_step = {id(model.taken(t)): "taken", **chosen}

    def _scope(self, mode: Mode) -> Scope:
        now = "time" if mode is Mode.NOW else "(time - 1)"
        return Scope(self, mode, {id(t): now, id(self.model.end): "time", **self.of_step})

    def value(self, x: Expr) -> str:
        key = ("value", id(x) if type(x) is Term else repr(x))
        return self._once(key, lambda f: f"def {f}(): return {self._scope(Mode.NOW).text(x)}")

    def view(self, seen: Seen, parameters: Sequence[Term], mode: Mode) -> str:
        """Gives None where the view's `when` is false."""

        def source(name: str) -> str:
            scope = self._scope(mode)
            head = f"def {name}({scope.bind(parameters)}):\n"
            return f"{head} if {scope.text(seen.when)}: return {scope.view(seen.view)}"

        return self._once((id(seen), mode), source)

    def _departures(self, scope: Scope, body: Expr, indices: Sequence[Term], usual: Expr) -> str:
        """Lines that end where `place` is set, at each one where the body may not be `usual`."""
        lines, depth = "", 1
        for test in preconditions(body, indices, usual):
            lines, depth = f"{lines}{' ' * depth}if {scope.text(test)}:\n", depth + 1
        for where in loops(body, indices, self.model.has, usual):
            lines += f"{' ' * depth}places = {scope.places(where)}\n"
            lines += f"{' ' * depth}for {scope.bind([where.bound])[:-2]} in places:\n"
            depth += 1
        return f"{lines}{' ' * depth}place = ({scope.bind(indices)});"

    def exceptions(self, formula: Expr, indices: Sequence[Term]) -> str:
        """Yields the places at which the formula is false."""

        def source(name: str) -> str:
            scope = self._scope(Mode.NOW)
            lines = self._departures(scope, formula, indices, True)
            return f"def {name}():\n{lines} yield from () if {scope.text(formula)} else [place]"

        return self._once(("exceptions", id(formula), *map(id, indices)), source)

    def effects(self, step: Step) -> str:
        """Lists each variable, place, cell and new value that the step may write."""

        def source(name: str) -> str:
            lines, shared = f"def {name}():\n writes = []\n", self._scope(Mode.NOW)
            for x, value in step.effects.items():
                scope = shared.branch() if x.indices else shared
                before = x(t, *x.indices) if x.indices else None
                lines += self._departures(scope, value, x.indices, before)
                cell = f"{self.tables[x.symbol]}[place]"
                lines += (
                    f" writes.append(({x.symbol.name!r}, place, {cell}, {scope.text(value)}))\n"
                )
            return f"{lines} return writes"

        return self._once(step, source)
