"""Turns a moment's predicates into one decision tree in Python, for fixed constants.

The predicates are traced as they are for z3. A view then takes a path through their formulas: the
comparisons that settle every predicate, cleared of denominators, less those that earlier ones
imply. Views on one path get the same answers, so they can share a leaf. The tree has only the
paths that it was shown, since all of them would be exponentially many.
"""

from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from fractions import Fraction
from functools import cache
from types import CodeType
from typing import Any, Generic, NamedTuple, TypeVar, get_type_hints

from dyncover_spec.common.exact import Number
from dyncover_spec.logic.linear import Comparison, Facts, Sum, compared, plus, times
from dyncover_spec.logic.terms import BOOL, INT, REAL, Expr, Term, substitute, subterms, variable
from dyncover_spec.logic.tracing import holds

Leaf = TypeVar("Leaf")
Predicates = Sequence[Callable[[Any, Any], bool]]
Branches = dict[str, Any]  # for the source of each test, the branches or the leaf beyond it

_OPERATORS = ("variable", "+", "-", "*", "<", "=", "not", "ite")


@cache
def _kinds_in(kind: Any) -> tuple[Any, ...]:
    return tuple(get_type_hints(kind).values())


@cache
def _subviews_in(kind: Any) -> list[tuple[int, Any]]:
    return [(i, x) for i, x in enumerate(_kinds_in(kind)) if hasattr(x, "_fields")]


def named(kind: Any, fields: Sequence[Any]) -> Any:
    """The view with these fields. Plain tuples among them become views too."""
    parts = list(fields)
    for i, inner in _subviews_in(kind):
        parts[i] = named(inner, parts[i])
    return kind._make(parts)


def _fields_of(kind: Any, name: str) -> list[tuple[str, Any]]:
    return [(f"{name}_{i}", x) for i, x in enumerate(_kinds_in(kind))]


def _listed(kind: Any, name: str) -> str:
    return "".join(f"{field}, " for field, _ in _fields_of(kind, name))


def _all_fields(kind: Any, name: str = "x") -> Iterator[tuple[str, Any]]:
    for field, inner in _fields_of(kind, name):
        yield field, inner
        if hasattr(inner, "_fields"):
            yield from _all_fields(inner, field)


def _units_in(kind: Any, name: str) -> Iterator[str]:
    """The fields that hold the weight of an edge at some level, and so take few values."""
    for title, (field, inner) in zip(kind._fields, _fields_of(kind, name), strict=True):
        if hasattr(inner, "_fields"):
            yield from _units_in(inner, field)
        elif title == "unit":
            yield field


def _is_enum(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, Enum)


def is_plain(kind: Any) -> bool:
    """Whether the view holds nothing but numbers, members of enums and such views."""
    return hasattr(kind, "_fields") and all(
        x in (int, bool, Number) or _is_enum(x) or is_plain(x) for x in _kinds_in(kind)
    )


def _opposite(test: str) -> str:
    return test.removeprefix("not ") if test.startswith("not ") else f"not {test}"


class _Test(NamedTuple):
    source: str
    code: CodeType


def _test(source: str) -> _Test:
    return _Test(source, compile(source, "<a test>", "eval"))


def _sum(value: Expr, choose: Callable[[Term], bool]) -> Sum:
    if type(value) is not Term:
        return {"": value} if value else {}
    if value.operator == "variable":
        return {value.arguments[0]: 1}
    if value.operator == "ite":
        return _sum(value.arguments[1 if choose(value.arguments[0]) else 2], choose)
    if value.operator not in ("+", "-", "*"):
        raise TypeError(f"{value} is more than adding and multiplying")
    left, right = (_sum(x, choose) for x in value.arguments)
    if value.operator == "*":
        return times(left, right)
    return plus(left, right, 1 if value.operator == "+" else -1)


def _comparison(formula: Term, choose: Callable[[Term], bool]) -> Comparison | bool:
    left, right = (_sum(x, choose) for x in formula.arguments)
    return compared(plus(left, right, -1), {"<": -1, "=": 0}[formula.operator])


class _Walk:
    """One view's way through some formulas."""

    def __init__(
        self,
        names: dict[str, Any],
        known: dict[int, Comparison | bool],
        test_of: Callable[[Comparison], _Test],
    ) -> None:
        self._names, self._known, self._test_of = names, known, test_of
        self._facts, self._choices = Facts(), 0
        self.path: list[str] = []

    def ask(self, test: _Test) -> bool:
        answer = bool(eval(test.code, self._names))
        self.path.append(test.source if answer else _opposite(test.source))
        return answer

    def decide(self, formula: Expr) -> bool:
        if type(formula) is not Term:
            return bool(formula)
        first, *others = formula.arguments
        if formula.operator == "not":
            return not self.decide(first)
        if formula.operator == "ite":
            return self.decide(others[0] if self.decide(first) else others[1])
        if type(first) is Term and first.sort is BOOL:
            return self.decide(first) == self.decide(others[0])
        comparison = self._comparison(formula)
        if isinstance(comparison, bool):
            return comparison
        answer = self._facts.implied(comparison)
        if answer is None:
            answer = self.ask(self._test_of(comparison))
            self._facts.note(comparison, answer)
        return answer

    def _comparison(self, formula: Term) -> Comparison | bool:
        made = self._known.get(id(formula))
        if made is None:
            choices = self._choices
            made = _comparison(formula, self._choose)
            if self._choices == choices:  # so it is the same on every path
                self._known[id(formula)] = made
        return made

    def _choose(self, formula: Term) -> bool:
        self._choices += 1
        return self.decide(formula)


class DecisionTree(Generic[Leaf]):
    """For a kind of view that `is_plain`."""

    def __init__(self, predicates: Predicates, c: Any, kind: type) -> None:
        self._predicates, self._c, self._kind = predicates, c, kind
        self._names = {"predicates": predicates, "c": c, "named": named, "kind": kind}
        self.fields = _listed(kind, "x")  # as source
        self._unpacking, self._enums, self._fractions = [], {}, []
        for name, inner in _all_fields(kind):
            if hasattr(inner, "_fields"):
                self._unpacking.append(f"{_listed(inner, name)} = {name}")
            elif inner == Number:
                self._unpacking.append(f"{name}_above, {name}_below = {name}.as_integer_ratio()")
                self._fractions.append(name)
            elif _is_enum(inner):
                self._enums[name] = inner
        self._units = [*_units_in(kind, "x")]
        self._unpack = compile("\n".join([f"{self.fields} = view", *self._unpacking]), "", "exec")
        self._constants: dict[int, str] = {}
        self._traces: dict[tuple[int, ...], list[Expr]] = {}
        self._cases: dict[tuple[str, ...], list[Expr]] = {}
        self._comparisons: dict[int, Comparison | bool] = {}
        self._tests: dict[Comparison, _Test] = {}
        self._root: Branches = {}
        self.size = 0  # in tests

    def add(self, view: Any, leaf: Leaf) -> None:
        """The leaf is for every view on the same path, unless that has one already."""
        names = self._names
        names["view"] = view
        exec(self._unpack, names)
        if any(type(names[x]) is not enum for x, enum in self._enums.items()):
            return  # the formulas say nothing of such a value
        case = (
            *(f"{x} is {self._constant(names[x])}" for x in self._enums),
            *(f"{x}_below == {names[f'{x}_below']:#x}" for x in self._fractions),
        )
        if case not in self._cases:
            self._cases[case] = self._formulas_for(names)
        walk = _Walk(names, self._comparisons, self._test_of)
        for formula in self._cases[case]:
            (walk.ask if type(formula) is _Test else walk.decide)(formula)
        *way, last = "", *case, *walk.path
        branches = self._root
        for test in way:
            self.size += test not in branches
            branches = branches.setdefault(test, {})
        self.size += last not in branches
        branches.setdefault(last, leaf)

    def _test_of(self, comparison: Comparison) -> _Test:
        if comparison not in self._tests:
            self._tests[comparison] = _test(comparison.source(self._units, self._constant))
        return self._tests[comparison]

    def _constant(self, value: object) -> str:
        name = self._constants.setdefault(id(value), f"constant_{len(self._constants)}")
        self._names[name] = value
        return name

    def _formulas_for(self, names: dict[str, Any]) -> list[Expr]:
        """For the enums' members and the fractions' denominators that these names stand for."""
        denominators = tuple(names[f"{x}_below"] for x in self._fractions)
        if denominators not in self._traces:
            self._traces[denominators] = self._traced(names)
        members = [(variable(x, INT), names[x]) for x in self._enums]
        return [substitute(formula, members) for formula in self._traces[denominators]]

    def _traced(self, names: dict[str, Any]) -> list[Expr]:
        """With the enums unknown, since most predicates go the same long way for every member."""

        def unknown(name: str, kind: Any) -> Any:
            if hasattr(kind, "_fields"):
                return kind(*(unknown(*field) for field in _fields_of(kind, name)))
            if name in self._fractions:
                return variable(f"{name}_above", REAL) * Fraction(1, names[f"{name}_below"])
            return variable(name, INT if name in self._enums else REAL)

        view, formulas = unknown("x", self._kind), []
        for i, predicate in enumerate(self._predicates):
            try:
                formula = holds(predicate, self._c, view)
                is_simple = all(x.operator in _OPERATORS for x in subterms(formula))
            except TypeError:
                is_simple = False  # it does more than add, multiply and compare
            call = f"predicates[{i}](c, named(kind, ({self.fields})))"
            formulas.append(formula if is_simple else _test(call))
        return formulas

    def function(
        self, head: Sequence[str], at_leaf: Callable[[Leaf], str], elsewhere: str, **names: Any
    ) -> Any:
        """`head` is the arguments and any first lines, which between them bind `self.fields`.

        The others give the last statement. In that of a leaf, {0} stands for the leaf.
        """

        def lines(beyond: Any, indent: str) -> Iterator[str]:
            while type(beyond) is dict:
                *others, (test, beyond) = _fewest_leaves_first(beyond)
                for other, branch in others:
                    yield f"{indent}if {other}:"
                    yield from lines(branch, indent + " ")
                if _opposite(test) not in dict(others):
                    yield f"{indent}if {_opposite(test)}: break"
            yield indent + at_leaf(beyond).format(self._constant(beyond))

        tree = ["while True:", *lines(self._root[""], " ")] if self._root else []
        body = [f"def decide({head[0]}):", *head[1:], *self._unpacking, *tree, elsewhere]
        names |= self._names
        exec(compile("\n ".join(body), f"<{self._kind.__name__} compiled>", "exec"), names)
        return names["decide"]


class Compiled(dict[Callable[..., bool], Callable[..., bool]]):
    """For a predicate of the constants and some numbers, the same function of the numbers alone."""

    def __init__(self, c: Any) -> None:
        self._c = c

    def __missing__(self, predicate: Callable[..., bool]) -> Callable[..., bool]:
        names = [f"x_{i}" for i in range(1, predicate.__code__.co_argcount)]
        formula = holds(predicate, self._c, *(variable(x, REAL) for x in names))
        self[predicate] = eval(f"lambda {', '.join(names)}: {_condition(formula)}")
        return self[predicate]


def _condition(formula: Expr) -> str:
    """The source of a formula that makes no choice within a comparison."""
    if type(formula) is not Term:
        return str(formula)
    if formula.operator == "not":
        return f"(not {_condition(formula.arguments[0])})"
    if formula.operator == "ite":
        return "({1} if {0} else {2})".format(*map(_condition, formula.arguments))
    comparison = _comparison(formula, _refuse)
    return f"({comparison if isinstance(comparison, bool) else comparison.source((), str)})"


def _refuse(choice: Term) -> bool:
    raise TypeError(f"a comparison depends on {choice}")


def _fewest_leaves_first(branches: Branches) -> list[tuple[str, Any]]:
    """The last branch is not indented, so this order keeps the source shallow."""
    if len(branches) == 1:
        return list(branches.items())
    return sorted(branches.items(), key=lambda branch: _leaves(branch[1]))


def _leaves(beyond: Any) -> int:
    parts = [beyond]
    for part in parts:
        if type(part) is dict:
            parts += part.values()
    return sum([type(part) is not dict for part in parts])
