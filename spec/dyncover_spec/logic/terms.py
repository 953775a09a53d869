"""First-order terms, without binders. Python's own numbers and truth values are the constants.

On unknowns, `&`, `|`, `~` and `>>` stand for and, or, not and implies. Python's `if`, `and`, `or`,
`not`, `min` and `max` ask for an answer at once, so they work only while a function is traced.
"""

import math
import operator
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from types import MappingProxyType
from typing import Any, NamedTuple

from dyncover_spec.common import exact
from dyncover_spec.common.exact import simplest
from dyncover_spec.logic import paths

Expr = Any  # a Term, or a value that is known


class Sort(NamedTuple):
    name: str
    finite: bool = False  # and not empty


BOOL, INT, REAL = Sort("Bool"), Sort("Int"), Sort("Real")


class Term:
    """Equal expressions are one object for good, so `is` and `id` tell them apart."""

    __slots__ = ("operator", "arguments", "sort", "digest")  # noqa: RUF023
    operator: Any  # a Symbol, or the name of an operation
    arguments: tuple[Expr, ...]
    sort: Sort
    digest: int  # the same in every process, which gives terms an order

    def __init_subclass__(cls) -> None:
        raise TypeError("Term has no subclasses")

    def __setattr__(self, name: str, value: object) -> None:
        raise TypeError("a term cannot be changed")

    def __add__(self, other: Expr) -> Expr:
        return make("+", self, other)

    def __sub__(self, other: Expr) -> Expr:
        return make("-", self, other)

    def __rsub__(self, other: Expr) -> Expr:
        return make("-", other, self)

    def __mul__(self, other: Expr) -> Expr:
        return make("*", self, other)

    def __truediv__(self, other: Expr) -> Expr:
        return self * inverse(other)

    def __rtruediv__(self, other: Expr) -> Expr:
        return other * inverse(self)

    def __neg__(self) -> Expr:
        return 0 - self

    def __abs__(self) -> Expr:
        return ite(self < 0, -self, self)

    def __ceil__(self) -> Expr:
        return ceiling(self)

    def __pow__(self, exponent: Expr) -> Expr:
        if type(exponent) is int and exponent > 0:
            return self if exponent == 1 else self * self ** (exponent - 1)
        return power(self, exponent)

    def __rpow__(self, base: Expr) -> Expr:
        return power(base, self)

    def __lt__(self, other: Expr) -> Expr:
        return make("<", self, other)

    def __gt__(self, other: Expr) -> Expr:
        return make("<", other, self)

    def __le__(self, other: Expr) -> Expr:
        return negation(self > other)

    def __ge__(self, other: Expr) -> Expr:
        return negation(self < other)

    def __eq__(self, other: Expr) -> Expr:
        return make("=", self, other)

    def __ne__(self, other: Expr) -> Expr:
        return negation(self == other)

    def __and__(self, other: Expr) -> Expr:
        return make("and", self, other)

    def __or__(self, other: Expr) -> Expr:
        return make("or", self, other)

    def __invert__(self) -> Expr:
        return negation(self)

    def __rshift__(self, other: Expr) -> Expr:
        return implies(self, other)

    def __rrshift__(self, other: Expr) -> Expr:
        return implies(other, self)

    __radd__, __rmul__, __rand__, __ror__ = __add__, __mul__, __and__, __or__

    def __bool__(self) -> bool:
        if self.operator == "not":
            return not paths.answer(self.arguments[0])
        return paths.answer(self) if self.sort is BOOL else bool(self != 0)

    def __hash__(self) -> int:
        raise TypeError("an unknown cannot be a key: that would compare it by identity")

    def __repr__(self) -> str:
        inner = [str(x) for x in self.arguments]
        if self.operator == "variable":
            return inner[0]
        if len(inner) == 2 and isinstance(self.operator, str):
            return f"({inner[0]} {self.operator} {inner[1]})"
        name = getattr(self.operator, "name", self.operator)
        return f"{name}({', '.join(inner)})" if inner else str(name)


class Kind(Enum):
    """What a defined symbol makes of its body."""

    SAME = auto()
    SUM = auto()  # over one bound variable of a finite sort
    MAX = auto()  # likewise
    EVERY = auto()  # over bound variables of any sorts
    SERIES = auto()  # its sum as the last parameter runs from 0 up to, but not to, its value


@dataclass(frozen=True, eq=False)
class Definition:
    kind: Kind
    parameters: tuple[Term, ...]
    bound: tuple[Term, ...]
    body: Expr

    def __post_init__(self) -> None:
        named = {id(x): x for x in (*self.parameters, *self.bound) if is_variable(x)}
        if len(named) != len(self.parameters) + len(self.bound):
            raise TypeError("a definition needs distinct variables")
        if stray := [x for x in free_variables(self.body) if id(x) not in named]:
            raise TypeError(f"{stray[0]} is no parameter of the definition")
        if self.kind in (Kind.SUM, Kind.MAX):
            is_sound = [x.sort.finite for x in self.bound] == [True] and is_number(self.body)
        elif self.kind is Kind.SERIES:
            is_counted = [x.sort for x in self.parameters[-1:]] == [INT]
            is_sound = is_counted and is_number(self.body) and not self.bound
        else:
            is_sound = sort_of(self.body) is BOOL if self.kind is Kind.EVERY else not self.bound
        if not is_sound:
            raise TypeError(f"this body and these variables make no {self.kind.name}")

    def at(self, arguments: Iterable[Expr], points: Iterable[Expr] = ()) -> Expr:
        """The body, for these values of the parameters and of the bound variables."""
        pairs = zip((*self.parameters, *self.bound), (*arguments, *points), strict=True)
        return substitute(self.body, pairs)


@dataclass(frozen=True, eq=False)
class Symbol:
    """A function: unknown, or defined from earlier ones, or one of the four in `COMPUTED`."""

    name: str
    domain: tuple[Sort, ...]
    sort: Sort
    definition: Definition | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if (meaning := self.definition) and (
            self.domain != tuple(x.sort for x in meaning.parameters)
            or self.sort is not sort_of(meaning.body)
        ):
            raise TypeError(f"the sorts of {self.name} are not those of its definition")

    def __call__(self, *arguments: Expr) -> Expr:
        return make(self, *arguments)


_defined: dict[tuple[Any, ...], Symbol] = {}


def define(
    name: str, kind: Kind, parameters: Iterable[Term], bound: Iterable[Term], body: Expr
) -> Symbol:
    """The same definition gives the same symbol, so that models share what they have in common."""
    parameters, bound, body = tuple(parameters), tuple(bound), _plain(body)
    key = (name, kind, identity(parameters), identity(bound), identity([body]))
    if key not in _defined:
        definition = Definition(kind, parameters, bound, body)
        domain = tuple(x.sort for x in parameters)
        _defined.setdefault(key, Symbol(name, domain, sort_of(body), definition))
    return _defined[key]


power, inverse = Symbol("power", (REAL, INT), REAL), Symbol("inverse", (REAL,), REAL)
ceiling, ceil_log = Symbol("ceiling", (REAL,), INT), Symbol("ceil_log", (REAL, REAL), INT)
COMPUTED: Mapping[Symbol, Callable[..., Expr]] = MappingProxyType(
    {
        power: lambda x, k: simplest(Fraction(x) ** k),
        inverse: lambda x: simplest(1 / Fraction(x or 1)),
        ceiling: math.ceil,
        ceil_log: exact.ceil_log,
    }
)

_OPERATIONS: dict[str, Callable[..., Expr]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<": operator.lt,
    "=": operator.eq,
}
_SORTS = {bool: BOOL, int: INT, Fraction: REAL}
_terms: dict[tuple[Any, ...], Term] = {}
_results: dict[tuple[Any, ...], Term] = {}
_variables: dict[int, Sequence[Term]] = {}
_substituted: dict[tuple[Any, ...], dict[int, Expr]] = {}  # by the substitution, and then the term


def variable(name: str, sort: Sort) -> Term:
    return _shared("variable", (name, sort.name, sort.finite), sort)


def is_variable(x: Expr) -> bool:
    return type(x) is Term and x.operator == "variable"


def sort_of(x: Expr) -> Sort:
    return x.sort if type(x) is Term else _SORTS[type(_plain(x))]


def is_number(x: Expr) -> bool:
    return sort_of(x) in (INT, REAL)


def fits(x: Expr, sort: Sort) -> bool:
    return sort_of(x) is sort or (sort is REAL and is_number(x))


def _plain(x: Expr) -> Expr:
    """A member of an enum stands for its position."""
    kind = type(x)
    if kind is Term or kind is int or kind is bool:
        return x
    if kind is Fraction:
        return simplest(x)
    if isinstance(x, Enum):
        return list(type(x)).index(x)
    raise TypeError(f"a predicate must use exact numbers, not {x!r}")


def identity(values: Iterable[Expr]) -> tuple[Any, ...]:
    """A key, which other values share only if they are the same terms and the same constants."""
    return tuple([id(x) if type(x) is Term else (x, type(x)) for x in values])


def _shared(head: Any, arguments: tuple[Expr, ...], sort: Sort) -> Term:
    key = (head, identity(arguments))
    if key not in _terms:
        made = Term()
        parts = [x.digest if type(x) is Term else _digest(x) for x in (head, *arguments)]
        for name, value in zip(Term.__slots__, (head, arguments, sort, hash(tuple(parts)))):  # noqa: B905
            object.__setattr__(made, name, value)
        _terms.setdefault(key, made)
    return _terms[key]


def _digest(x: Any) -> int:
    x = getattr(x, "name", x)
    return zlib.crc32(x.encode()) if type(x) is str else hash(x)


def make(head: Any, *given: Expr) -> Expr:
    """Apply an operation or a symbol, and work out what is known already."""
    key: tuple[Any, ...]
    if len(given) == 2:  # the same key as below, written out for the commonest case
        a, b = given
        first = id(a) if type(a) is Term else (a, type(a))
        key = (head, (first, id(b) if type(b) is Term else (b, type(b))))
    else:
        key = (head, identity(given))
    made = _results.get(key)  # a trace asks for the same terms on every path
    if made is None:
        made = _worked_out(head, tuple([x if type(x) is Term else _plain(x) for x in given]))
        if type(made) is Term:
            _results[key] = made
    return made


def _worked_out(head: Any, arguments: tuple[Expr, ...]) -> Expr:
    if head in _OPERATIONS:
        return _binary(head, *arguments)
    if type(head) is Symbol:
        if len(arguments) != len(head.domain) or not all(map(fits, arguments, head.domain)):
            raise TypeError(f"{head.name} does not take {arguments}")
        if head in COMPUTED and not any(type(x) is Term for x in arguments):
            return COMPUTED[head](*arguments)
        return _shared(head, arguments, head.sort)
    # `~` makes a number of a truth value that is known, and that must not pass for true.
    if any(sort_of(x) is not BOOL for x in arguments[: 1 if head == "ite" else None]):
        raise TypeError(f"{head} needs truth values, not {arguments}")
    return _conditional(*arguments) if head == "ite" else _connective(head, arguments)


def _binary(head: str, a: Expr, b: Expr) -> Expr:
    if type(a) is not Term and type(b) is not Term:
        return _plain(_OPERATIONS[head](a, b))
    if head == "=" and sort_of(a) is sort_of(b) and not is_number(a):
        if type(b) is bool or type(a) is bool:
            return ite(a, b, negation(b))
        return a is b or _shared(head, (a, b), BOOL)
    a, b = _number(a), _number(b)
    if head in "<=":
        return head == "=" if a is b else _shared(head, (a, b), BOOL)
    if type(a) is not Term and head != "-":
        a, b = b, a
    if type(b) is not Term:
        if head == "-":
            return _binary("+", a, -b)
        if b == (head == "*"):
            return a
        if b == 0:
            return 0
        if head == "+" == a.operator and type(a.arguments[1]) is not Term:
            return make("+", a.arguments[0], a.arguments[1] + b)  # so that (t − 1) + 1 is t
    return _shared(head, (a, b), INT if sort_of(a) is sort_of(b) is INT else REAL)


def _number(x: Expr) -> Expr:
    sort = sort_of(x)
    if sort is INT or sort is REAL:
        return x
    if sort is not BOOL:
        raise TypeError(f"{x} is not a number")
    return ite(x, 1, 0)


def truth(x: Expr) -> Expr:
    if type(x) is not Term:
        return bool(x)
    return x if x.sort is BOOL else x != 0


def _conditional(test: Expr, a: Expr, b: Expr) -> Expr:
    if type(test) is bool or a is b or (type(a) is type(b) is not Term and a == b):
        return b if test is False else a
    if type(a) is type(b) is bool:
        return test if a else negation(test)
    if sort_of(a) is sort_of(b):
        return _shared("ite", (test, a, b), sort_of(a))
    a, b = _number(a), _number(b)
    return _shared("ite", (test, a, b), INT if sort_of(a) is sort_of(b) is INT else REAL)


def _connective(head: str, parts: tuple[Expr, ...]) -> Expr:
    if head == "not":
        (x,) = parts
        if type(x) is bool:
            return not x
        return x.arguments[0] if x.operator == "not" else _shared(head, (x,), BOOL)
    decisive = {"and": False, "or": True}[head]
    if any(x is decisive for x in parts):
        return decisive
    left = tuple({id(x): x for x in parts if type(x) is Term}.values())
    return _shared(head, left, BOOL) if len(left) > 1 else left[0] if left else not decisive


def ite(test: Expr, if_true: Expr, if_false: Expr) -> Expr:
    return make("ite", test, if_true, if_false)


def negation(x: Expr) -> Expr:
    return make("not", x)


def implies(premise: Expr, conclusion: Expr) -> Expr:
    return make("or", negation(premise), conclusion)


def conjunction(*parts: Expr) -> Expr:
    return make("and", *parts)


def disjunction(*parts: Expr) -> Expr:
    return make("or", *parts)


def subterms(*roots: Expr, seen: set[int] | None = None) -> Iterator[Term]:
    """Each once, and after its arguments. Those in `seen` are passed over, and the rest added."""
    seen = set() if seen is None else seen
    stack: list[tuple[Expr, Iterator[Expr]]] = [(None, iter(roots))]
    while stack:
        for x in stack[-1][1]:
            if type(x) is Term and id(x) not in seen:
                seen.add(id(x))
                stack.append((x, iter(x.arguments)))
                break
        else:
            if (finished := stack.pop()[0]) is not None:
                yield finished


def free_variables(*roots: Expr) -> list[Term]:
    """In the order in which they first occur."""
    return list({id(x): x for root in roots for x in _variables_of(root)}.values())


def _variables_of(x: Expr) -> Sequence[Term]:
    if type(x) is not Term:
        return ()
    if id(x) not in _variables:
        _variables[id(x)] = [x] if x.operator == "variable" else free_variables(*x.arguments)
    return _variables[id(x)]


def replaced(root: Expr, values: Mapping[int, Expr]) -> Expr:
    """With each subterm whose id is a key of `values` replaced, all at once."""
    return _rebuilt(root, dict(values))


def _rebuilt(x: Expr, done: dict[int, Expr]) -> Expr:
    if type(x) is not Term:
        return x
    made = done.get(id(x))
    if made is None:
        parts = [_rebuilt(y, done) for y in x.arguments]
        is_same = all(map(operator.is_, parts, x.arguments))
        made = done[id(x)] = x if is_same else make(x.operator, *parts)
    return made


def substitute(root: Expr, pairs: Iterable[tuple[Term, Expr]]) -> Expr:
    values = {}
    for x, value in pairs:
        if not is_variable(x) or not fits(value, x.sort):
            raise TypeError(f"{value} cannot stand for {x}")
        values[id(x)] = _plain(value)
    key = (tuple(values), identity(values.values()))
    return _rebuilt(root, _substituted.setdefault(key, values))
