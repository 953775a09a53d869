"""A loop is cut at its head: one turn is taken from any state that meets its invariant."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from dyncover_proofs.code.primitives import Primitives
from dyncover_proofs.code.walk import Walk
from dyncover_spec.logic import paths
from dyncover_spec.logic.reader import Locals, Range, Unknown
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import (
    INT,
    Expr,
    Term,
    conjunction,
    disjunction,
    fits,
    free_variables,
    ite,
    negation,
    replaced,
    sort_of,
    substitute,
    variable,
)

_INDEX = "index@"


class Turn(NamedTuple):
    """What an invariant may speak of, at the head of a loop."""

    start: Expr  # the time at which the figure under proof was called
    now: Expr
    arguments: tuple[Any, ...]  # of that figure
    index: Expr  # of a `for`
    local: Mapping[str, Any]


class Loop(NamedTuple):
    """It need not be right: it is proved. A wrong one can only lose the proof."""

    invariant: Callable[[Any, Turn], Expr] = lambda model, turn: True
    takes_steps: bool = True


# By loop: the ways in which a turn can end, in terms of the locals that the next one starts with.
Endings = dict[tuple[str, int], dict[int, Expr]]


class Cuts:
    """After the first turn, a search also knows that the turn before did not end it.

    A first pass over the paths notes those `endings`, and a second has them as `known`.
    """

    def __init__(self, loops: Mapping[str, Loop], known: Endings | None = None) -> None:
        self.loops, self._known = loops, known or {}
        self.endings: Endings = defaultdict(dict)

    def turn(
        self,
        code: Primitives[Any],
        where: str,
        names: tuple[str, ...],
        counted: Range | None,
        current: Locals,
    ) -> Iterator[tuple[Any, ...]]:
        """Asking for a second turn ends the path."""
        walk, before = code.walk, current()
        loop = self.loops.get(where, Loop(takes_steps=not counted))
        key = (where, len(paths.answers()))

        def invariant(index: Expr, local: Mapping[str, Any]) -> Expr:
            turn = Turn(walk.start, walk.now, code.arguments, index, local)
            given = loop.invariant(code.m, turn)
            if not counted or key not in self._known:
                return given
            ended = disjunction(*self._known[key].values())
            values = {f"{x}@": local[x] for x in names} | {_INDEX: index}
            pairs = [(x, values[str(x)]) for x in free_variables(ended) if str(x) in values]
            return given & ((index == counted.start) | substitute(ended, pairs))

        if loop.takes_steps:
            code.pause()
        try:
            walk.require(f"{where}-begins-its-loop", invariant(counted and counted.start, before))
        except (KeyError, AttributeError, TypeError, UnreadableError):
            loop = Loop(takes_steps=loop.takes_steps)  # it was written for other locals
        if loop.takes_steps:
            walk.pass_time()
        head, changes, mode = walk.now, walk.changes, code.mode()
        local = {name: _any_like(walk, name, before[name]) for name in names}
        index, goes_on = _any_index(walk, counted)
        walk.assume(invariant(index, {**before, **local}))
        asked = len(paths.answers())
        yield index if goes_on else Unknown("the index after its loop"), goes_on, *local.values()

        after = current()
        if loop.takes_steps:
            code.pause()
        elif walk.changes != changes:
            raise UnreadableError(f"{where} changes the graph in a loop that has no invariant")
        walk.require(f"{where}-ends-its-turn-whole", code.mode() == mode)
        for name, value in local.items():
            if type(value) is Term and not fits(after[name], value.sort):
                raise UnreadableError(f"{name} changes its kind within the loop of {where}")
        if counted and not loop.takes_steps:
            ending = _ending(paths.answers()[asked:], local, after, index, counted.step)
            self.endings[key][id(ending)] = ending
        following = counted and index + counted.step
        walk.require(f"{where}-keeps-its-loop", invariant(following, after))
        walk.require(f"{where}-makes-progress", bool(counted) or walk.now > head)
        walk.end()


def _ending(
    answers: list[tuple[Expr, bool]],
    local: Mapping[str, Any],
    after: Mapping[str, Any],
    index: Term,
    step: int,
) -> Expr:
    """The turn's tests, as far as the locals at its end can express them."""
    own = {name: x for name, x in local.items() if type(x) is Term}
    ends = (name for name in own if type(after[name]) is Term)
    names = {id(after[x]): variable(f"{x}@", own[x].sort) for x in ends}
    names[id(index)] = variable(_INDEX, INT) - step
    tests = (replaced(test if answer else negation(test), names) for test, answer in answers)
    stale = set(map(id, own.values()))
    return conjunction(*(x for x in tests if stale.isdisjoint(map(id, free_variables(x)))))


def _any_like(walk: Walk, name: str, value: Any) -> Any:
    if type(value) in (Term, int, bool):
        return walk.fresh(name, sort_of(value))
    return Unknown(f"{name} from an earlier turn of a loop")


def _any_index(walk: Walk, counted: Range | None) -> tuple[Expr, bool]:
    """And whether there is a turn for it."""
    if counted is None:
        return None, True
    start, stop, step = counted
    if not (fits(start, INT) and fits(stop, INT)):
        raise UnreadableError("it counts up to a number that need not be whole")
    index, last = walk.fresh("index", INT), ite((stop - start) * step > 0, stop, start)
    walk.assume((index - start) * step >= 0, (last - index) * step >= 0)
    return index, bool(index != last)
