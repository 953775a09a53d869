"""A figure's `self`, and its calls of others."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import cache, partial
from types import FunctionType
from typing import Any, NoReturn

from dyncover.algorithms import ALGORITHMS
from dyncover.choices import pick
from dyncover.structure.algorithm import FrameState
from dyncover.structure.figures import subroutine
from dyncover_proofs.code import groups
from dyncover_proofs.code.loops import Cuts
from dyncover_proofs.code.primitives import COUNTS, Contract, Primitives
from dyncover_spec.common.ownership import is_users
from dyncover_spec.events import Routine
from dyncover_spec.logic.reader import Locals, Range, Reader, StandIn, Unknown
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import Expr
from dyncover_spec.logic.tracing import at_once

_REPORTING = subroutine(Routine.FIX_UP)(lambda: None).__code__


@cache
def _attributes_of(paper: str) -> Collection[str]:
    """A structure's own, each of which would hide a constant of that name in a user's class."""
    return {*vars(ALGORITHMS[paper]()), *FrameState.__slots__}


class Own(StandIn):
    """A figure's `self`, or with `after` its `super()`."""

    def __init__(self, reader: "FigureReader", after: type | None = None) -> None:
        self._reader, self._after = reader, after

    def __getattr__(self, name: str) -> Any:
        return self._reader.member(name, self._after)

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("_reader", "_after") and name not in vars(self):
            super().__setattr__(name, value)
        elif not self._reader.code.set(name, value):
            raise UnreadableError(f"it keeps state of its own, in {name}")


class FigureReader(Reader):
    def __init__(self, code: Primitives[Any], cuts: Cuts) -> None:
        super().__init__()
        self.code, self._walk, self._cuts = code, code.walk, cuts
        self.own = code.own = Own(self)
        self.replaced |= {
            len: self._size_of,
            min: partial(groups.extreme, min),
            max: partial(groups.extreme, max),
            list: groups.as_list,
            Counter: groups.Tally,
            pick: lambda chooser, items: groups.any_of(self._walk, items),
        }

    def follow(self, contract: Contract) -> None:
        """The figure itself, from any state that its contract allows."""
        code, walk = self.code, self._walk
        code.proving, code.arguments = contract, contract.arguments(code)
        walk.assume(*(x for x, _ in contract.before(code, *code.arguments)))
        result = self._method(contract.name, None)(*code.arguments)
        code.pause()
        walk.require("returns", walk.now >= walk.start + contract.least_steps)
        for formula, rules in contract.after(code, walk.start, *code.arguments):
            walk.require("returns" + "-by-the-rules" * bool(rules), formula, rules)
        if not isinstance(promised := contract.result(code), Unknown):
            walk.require("returns", self.same(result, promised))

    # Calls

    def member(self, name: str, after: type | None) -> Any:
        code = self.code
        if name in (*code.offered, *COUNTS, "c", "units", "chooser"):
            return code.get(name)
        contract = next((x for x in code.contracts if x.name == name), None)
        return (
            partial(self._call, contract) if contract and not after else self._method(name, after)
        )

    def _method(self, name: str, after: type | None) -> Any:
        kinds = self.code.algorithm.__mro__
        owners = [x for x in kinds[kinds.index(after) + 1 if after else 0 :] if name in vars(x)]
        if not owners or name in _attributes_of(self.code.m.paper):
            raise UnreadableError(f"it reads self.{name}, which the model does not have")
        found = vars(owners[0])[name]
        if type(found) is not FunctionType:
            return self.admitted(found) if is_users(owners[0]) else Unknown(f"self.{name}")
        method = partial(self.function(found), self.own)
        if name in self.code.pure:
            return lambda *arguments: at_once(partial(method, *arguments))
        return method

    def _call(self, contract: Contract, *arguments: Any) -> Expr:
        code, walk, order = self.code, self._walk, self.code.contracts
        if self.code.proving is None or order.index(contract) >= order.index(self.code.proving):
            raise UnreadableError(f"it calls {contract.name}, which may call it in turn")
        code.calling(contract, *arguments)
        for formula, rules in contract.before(code, *arguments):
            name = f"keeps-{rules[0].key}" if rules else f"calls-{contract.name}"
            walk.require(name, formula, rules)
        start = walk.pass_time(contract.least_steps)
        walk.assume(*(x for x, _ in contract.after(code, start, *arguments)))
        return contract.result(code)

    def function(self, function: Any) -> Callable[..., Any]:
        if function.__code__ is _REPORTING:
            return partial(self._report, function.routine, self.read(function.__wrapped__))
        is_listed = function.__name__ in (*self.code.figures, *self.code.pure)
        if is_listed and function.__module__.startswith("dyncover."):
            return self.read(function)
        return super().function(function)

    def _report(self, routine: Routine, method: Callable[..., Any], own: Own, subject: Any) -> Any:
        self.code.entered(routine, subject)
        result = method(own, subject)
        self.code.left(routine, result)
        return result

    def admitted(self, value: Any) -> Any:
        is_class = isinstance(value, type) and value in self.code.algorithm.__mro__
        return value if is_class else super().admitted(value)

    # What rewritten code calls

    def attribute(self, owner: Any, name: str) -> Any:
        if isinstance(owner, Own):
            return self.member(name, owner._after)
        return super().attribute(owner, name)

    def parent(self, kind: type) -> Own:
        return Own(self, kind)

    def raises(self) -> NoReturn:
        self.code.raises()
        self._walk.end()

    def _size_of(self, items: Any) -> Expr:
        size = self.code.size_of(items)
        return groups.size_of(items) if size is None else size

    def each(self, items: Any, value: Callable[[Any], Any], wanted: Callable[[Any], Any]) -> Any:
        if isinstance(items, groups.Group):
            return groups.Mapped(items, value, wanted)
        return super().each(items, value, wanted)

    def mapping(self, keys: tuple[Any, ...], values: tuple[Any, ...]) -> Any:
        is_of_nodes = any(isinstance(x, StandIn) for x in keys)
        return self.code.mapping(keys) if is_of_nodes else super().mapping(keys, values)

    def counted_turns(
        self, where: str, names: tuple[str, ...], counted: Range | None, current: Locals
    ) -> Iterator[tuple[Any, ...]]:
        if counted and counted.is_short and where not in self._cuts.loops:
            return self.unrolled(names, range(*counted), current)
        if counted and (type(counted.step) is not int or counted.step not in (1, -1)):
            raise UnreadableError(f"{where} counts in steps other than 1 and −1")
        return self._cuts.turn(self.code, where, names, counted, current)
