"""One term as a Python expression, which evaluates only the branches that it takes."""

from collections.abc import Iterable
from enum import Enum
from typing import Any, Protocol

from dyncover_spec.logic.terms import Expr, Kind, Symbol, Term
from dyncover_spec.logic.tracing import lazy, slots
from dyncover_spec.models.evaluation.support import Support
from dyncover_spec.models.names import EDGE, t


class Mode(Enum):
    """Which state t stands for."""

    NOW = "now"
    PAST = "past"  # the one before the latest step, so that t + 1 is the present
    PART = "part"  # the present, read by the summand `part`


class Symbols(Protocol):
    def constant(self, value: Any) -> str: ...
    def is_constant(self, x: Term) -> bool: ...
    def time_of(self, symbol: Symbol) -> int | None: ...
    def call(self, symbol: Symbol, arguments: list[str], mode: Mode) -> str: ...


class Scope:
    """A stretch of code that runs straight through. `known` names what it has computed so far."""

    def __init__(self, symbols: Symbols, mode: Mode, known: dict[int, str]) -> None:
        self._symbols, self._mode, self._known = symbols, mode, dict(known)

    def branch(self) -> "Scope":
        return Scope(self._symbols, self._mode, self._known)

    def bind(self, variables: Iterable[Term]) -> str:
        """Their names, as a list of parameters."""
        names = {id(x): f"x{id(x)}" for x in variables}
        self._known |= names
        return "".join(f"{name}, " for name in names.values())

    def text(self, x: Expr) -> str:
        if isinstance(x, Enum):
            x = list(type(x)).index(x)
        if type(x) is not Term:
            return f"({x})" if type(x) in (int, bool) else self._symbols.constant(x)
        if id(x) in self._known:
            return self._known[id(x)]
        if self._symbols.is_constant(x):
            return self._symbols.constant(x)
        made = f"(x{id(x)} := {self.computed(x)})"
        self._known[id(x)] = f"x{id(x)}"
        return made

    def computed(self, x: Term) -> str:
        head, parts = x.operator, x.arguments
        if type(head) is Symbol:
            return self._applied(head, list(parts))
        if head == "variable":
            raise TypeError(f"{x} has no value here")
        first = self.text(parts[0])
        if head == "not":
            return f"not {first}"
        if head == "ite":
            return f"{self.branch().text(parts[1])} if {first} else {self.branch().text(parts[2])}"
        rest = self.branch() if head in ("and", "or") else self
        return f" {'==' if head == '=' else head} ".join([first, *map(rest.text, parts[1:])])

    def _applied(self, symbol: Symbol, arguments: list[Expr]) -> str:
        mode, position = self._mode, self._symbols.time_of(symbol)
        if position is not None:
            if symbol.definition and symbol.definition.kind is Kind.SAME:
                return self.text(symbol.definition.at(arguments))
            time = arguments.pop(position)
            if time is t + 1 and mode is Mode.PAST:
                mode = Mode.NOW
            elif time is not t:
                raise TypeError(f"{symbol.name} cannot be read at {time} here")
        return self._symbols.call(symbol, [self.text(x) for x in arguments], mode)

    def places(self, where: Support) -> str:
        """A collection without repeats."""
        name = where.bound.sort.name
        if where.ties is None:
            return f"sorts[{name!r}]"
        index = "edges_of" if where.bound.sort is EDGE else "ends_of"
        parts = [
            ("[{}]" if x.atom.operator == "=" else index + "[{}]").format(self.text(x.known))
            for x in where.ties
        ]
        return parts[0] if len(parts) == 1 else f"set().union({', '.join(parts)})"

    def view(self, view: Any) -> str:
        """As plain tuples, which equal the monitor's view if the fields do."""
        if isinstance(view, Enum):
            return self._symbols.constant(view)
        if not isinstance(view, tuple):
            return self.text(view)
        fields, enums = slots(view), getattr(lazy(view), "enums", {})
        texts = [self.view(x) for x in fields]
        for i, kind in enums.items():
            if not isinstance(fields[i], Enum):
                texts[i] = f"{self._symbols.constant(dict(enumerate(kind)))}.get({texts[i]})"
        return f"({', '.join(texts)},)"
