"""A model's variables and defined symbols as Python code, for any graph and any constants."""

import itertools
from collections.abc import Callable, Hashable
from functools import cache
from types import CodeType
from typing import Any

from dyncover_spec.common.exact import simplest
from dyncover_spec.logic.terms import COMPUTED, REAL, Definition, Expr, Kind, Symbol, Term, subterms
from dyncover_spec.models.evaluation import cells
from dyncover_spec.models.evaluation.expressions import Mode, Scope
from dyncover_spec.models.evaluation.support import Support, support
from dyncover_spec.models.names import t
from dyncover_spec.models.weighted import WeightedGraph

_READS = {
    Mode.NOW: "{}.value",
    Mode.PAST: "old.get(cell := {}, cell.value)",
    Mode.PART: "(cell := {}).readers.add(part) or cell.value",
}


class Library:
    """Each method returns a name, which `code` defines. `Execution` supplies the other names."""

    def __init__(self, model: WeightedGraph) -> None:
        self.model = model
        self.code: list[CodeType] = []
        self.values: list[Any] = [cache, simplest, cells]
        self._add("cache, simplest, cells = values[:3]")
        self._names: dict[Hashable, str] = {}
        self._numbers = itertools.count()
        self._constant: dict[int, bool] = {}
        self.tables = {x.symbol: f"table{i}" for i, x in enumerate(model.variables)}
        for x in model.variables:
            scope = Scope(self, Mode.NOW, {})
            first = f"lambda {scope.bind(x.indices)}: cells.Cell({scope.text(x.initially)})"
            self._add(f"{self.tables[x.symbol]} = cells.Table({first})")

    def _add(self, source: str) -> None:
        self.code.append(compile(source, f"<model of {self.model.paper}>", "exec"))

    def _once(self, key: Hashable, source: Callable[[str], str]) -> str:
        if key not in self._names:
            self._add(source(name := f"f{next(self._numbers)}"))
            self._names[key] = name
        return self._names[key]

    def constant(self, value: Any) -> str:
        if type(value) is not Term:
            self.values.append(value)
            return f"values[{len(self.values) - 1}]"
        exact = "simplest" * (value.sort is REAL)
        scope = Scope(self, Mode.NOW, {})
        return self._once(id(value), lambda name: f"{name} = {exact}({scope.computed(value)})")

    def is_constant(self, x: Term) -> bool:
        if id(x) not in self._constant:
            varies = x.operator == "variable" or x is self.model.end or self._is_timed(x.operator)
            inner = (self.is_constant(y) for y in x.arguments if type(y) is Term)
            self._constant[id(x)] = not varies and all(inner)
        return self._constant[id(x)]

    def _is_timed(self, head: Any) -> bool:
        return type(head) is Symbol and self.time_of(head) is not None

    def _reads_state(self, x: Expr) -> bool:
        return any(self._is_timed(y.operator) for y in subterms(x))

    def time_of(self, symbol: Symbol) -> int | None:
        """Which argument says in what state the symbol is read, if it depends on one."""
        if symbol in self.tables:
            return 0
        parameters = symbol.definition.parameters if symbol.definition else ()
        return next((i for i, x in enumerate(parameters) if x is t), None)

    def call(self, symbol: Symbol, arguments: list[str], mode: Mode) -> str:
        listed, meaning = "".join(f"{x}, " for x in arguments), symbol.definition
        if symbol is self.model.has:
            return "ends_of[{}].__contains__({})".format(*arguments)
        if symbol in self.tables:
            return _READS[mode].format(f"{self.tables[symbol]}[({listed})]")
        if symbol in COMPUTED:
            return f"{self.constant(COMPUTED[symbol])}({listed})"
        if not meaning:
            return f"meanings[{symbol.name!r}]" + f"({listed})" * bool(arguments)
        if not self._is_timed(symbol):
            return f"{self._direct(symbol, meaning, None)}({listed})"
        if self._range(meaning).is_small:
            return (
                f"{self._direct(symbol, meaning, mode)}({'part, ' * (mode is Mode.PART)}{listed})"
            )
        cell = f"{self._kept(symbol, meaning)}[({listed})]"
        if mode is not Mode.PAST:
            return _READS[mode].format(cell)
        # A sum that was first asked for after the step does not know what it was before.
        afresh = f"{self._direct(symbol, meaning, mode)}(*place)"
        cell = f"{self._kept(symbol, meaning)}[(place := ({listed}))]"
        return f"old.get(cell, cell.value) if (cell := {cell}).born < time else {afresh}"

    @cache  # noqa: B019
    def _range(self, meaning: Definition) -> Support:
        if len(meaning.bound) != 1 or not meaning.bound[0].sort.finite:
            raise TypeError(f"only one finite sort can be run through, and not {meaning.bound}")

        def is_neutral(x: Expr) -> bool:
            return type(x) is not Term and (meaning.kind is not Kind.SUM or x == 0)

        body, index, has = meaning.body, meaning.bound[0], self.model.has
        return support(body, index, has, lambda x: not self._reads_state(x), is_neutral)

    def _opening(self, meaning: Definition, scope: Scope) -> str:
        """Lines that set `places`, and `found` to the body's value at all other places."""
        where = self._range(meaning)
        is_all = f"len(places) == len(sorts[{where.bound.sort.name!r}])"
        others = (
            "[]" if where.ties is None else f"[] if {is_all} else [{scope.text(where.elsewhere)}]"
        )
        return f" places = {scope.places(where)}\n found = {others}\n"

    def _direct(self, symbol: Symbol, meaning: Definition, mode: Mode | None) -> str:
        """Computes the value from scratch. Without a mode it is the same in every state."""

        def source(name: str) -> str:
            scope = Scope(self, mode or Mode.NOW, {})
            given = scope.bind(x for x in meaning.parameters if not mode or x is not t)
            head = (
                "@cache\n" * (not mode) + f"def {name}({'part, ' * (mode is Mode.PART)}{given}):\n"
            )
            if meaning.kind is Kind.SAME:
                exact = "simplest" * (symbol.sort is REAL)
                return f"{head} return {exact}({scope.text(meaning.body)})"
            opening, index = self._opening(meaning, scope), scope.bind(meaning.bound)[:-2]
            loop = f" for {index} in places: found.append({scope.text(meaning.body)})\n"
            return f"{head}{opening}{loop} return {cells.FOLDS[meaning.kind].__name__}(found)"

        return self._once((symbol, mode), source)

    def _kept(self, symbol: Symbol, meaning: Definition) -> str:
        """A table of the symbol's values, which follow the state."""

        def source(name: str) -> str:
            outer, inner = Scope(self, Mode.NOW, {}), Scope(self, Mode.PART, {})
            parameters = [x for x in meaning.parameters if x is not t]
            given, kind = outer.bind(parameters), self.constant(meaning.kind)
            return (
                f"def {name}_body(part, {inner.bind([*parameters, *meaning.bound])}):\n"
                f" return {inner.text(meaning.body)}\n"
                f"@cells.Table\ndef {name}({given}):\n{self._opening(meaning, outer)}"
                f" each = [({given} x,) for x in places]\n"
                f" return cells.Whole({kind}, {name}_body, each, found, time)"
            )

        return self._once(symbol, source)
