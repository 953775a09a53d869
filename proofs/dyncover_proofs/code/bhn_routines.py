"""The contracts of bhn's figures: in which phase each may be called, and what it leaves."""

from collections.abc import Iterator
from typing import Any

from dyncover_proofs.code.bhn_parts import Arc, Node
from dyncover_proofs.code.primitives import Contract
from dyncover_proofs.code.walk import Rules
from dyncover_spec.bhn.fixes import FIX_FOR
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bhn.model.updates import STATUS_IS_DUE, Phase
from dyncover_spec.bhn.views import State
from dyncover_spec.events import Routine
from dyncover_spec.logic.reader import Unknown
from dyncover_spec.logic.terms import Expr, conjunction, implies, ite
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import EDGE, NODE

Conditions = Iterator[tuple[Expr, Rules]]


def is_same_update(m: BhnModel, start: Expr, now: Expr) -> Expr:
    """Its endpoints stay, and the first has nothing new to learn."""
    first = m.first(start)
    is_done = implies(m.pending(start, first) == 0, m.pending(now, first) == 0)
    return conjunction(m.first(now) == first, m.blind(now) == m.blind(start), is_done)


def awaits_a_round(m: BhnModel, now: Expr, node: Expr) -> Expr:
    """Assumption 6.1: no node is dirty, and it is this endpoint's turn."""
    is_second = (node == m.blind(now)) & (m.pending(now, m.first(now)) == 0)
    return m.is_in(now, Phase.ROUNDS) & m.all_clean(now) & ((node == m.first(now)) | is_second)


def is_fixing(m: BhnModel, now: Expr, node: Expr, state: Expr) -> Expr:
    return m.is_in(now, Phase.PROBING) & (m.fixer(now) == node) & (m.state(now, node) == state)


class Figure(Contract):
    """One that takes a node, unless it says otherwise."""

    def __init__(self, name: str, routine: Routine | None = None) -> None:
        super().__init__(name)
        self.routine, self.least_steps = routine, int(routine is not None)

    def arguments(self, code: Any) -> tuple[Any, ...]:
        return (Node(code, code.walk.fresh("node", NODE)),)

    def before(self, code: Any, *arguments: Any) -> Conditions:
        yield self.needs(code.m, code.walk.now, *arguments), ()

    def after(self, code: Any, start: Expr, *arguments: Any) -> Conditions:
        yield self.gives(code.m, start, code.walk.now, *arguments), ()
        yield is_same_update(code.m, start, code.walk.now), ()

    def needs(self, m: BhnModel, now: Expr, *arguments: Any) -> Expr:
        return m.is_in(now, Phase.ROUNDS) & m.dirty(now, arguments[0]._term)

    def gives(self, m: BhnModel, start: Expr, now: Expr, *arguments: Any) -> Expr:
        return m.is_in(now, Phase.ROUNDS)


class UpdateStatus(Figure):
    def needs(self, m: BhnModel, now: Expr, *arguments: Any) -> Expr:
        return m.is_in(now, *STATUS_IS_DUE) & (m.focus(now) == arguments[0]._term)

    def gives(self, m: BhnModel, start: Expr, now: Expr, *arguments: Any) -> Expr:
        fixer, in_pivot = m.fixer(start), m.is_in(start, Phase.PROBED)
        kept = (x(now) == x(start) for x in (m.probes, m.succeeded, m.all_clean))
        goes_on = is_fixing(m, now, fixer, m.state(start, fixer))
        return conjunction(*kept, ite(in_pivot, goes_on, m.is_in(now, Phase.ROUNDS)))


class Pivot(Figure):
    def arguments(self, code: Any) -> tuple[Any, ...]:
        return (Arc(code, code.walk.fresh("edge", EDGE), code.walk.fresh("node", NODE)),)

    def before(self, code: Any, *arguments: Any) -> Conditions:
        (arc,), m, now = arguments, code.m, code.walk.now
        yield (m.fixer(now) == arc._end) & (m.rises(now) == (self.routine is Routine.PIVOT_UP)), ()
        yield from code.walk.conditions(m.move, e=arc._edge)

    def gives(self, m: BhnModel, start: Expr, now: Expr, *arguments: Any) -> Expr:
        fixer = m.fixer(start)
        goes_on = is_fixing(m, now, fixer, m.state(start, fixer))
        return goes_on & (m.probes(now) == m.probes(start) + 1)

    def result(self, code: Any) -> Expr:
        return code.m.succeeded(code.walk.now)


class Fix(Figure):
    def __init__(self, state: State) -> None:
        super().__init__(FIX_FOR[state].name.lower(), FIX_FOR[state])
        self._state = state

    def needs(self, m: BhnModel, now: Expr, *arguments: Any) -> Expr:
        node = m.node(now, arguments[0]._term)
        return super().needs(m, now, *arguments) & holds(lambda: node.state is self._state)

    def gives(self, m: BhnModel, start: Expr, now: Expr, *arguments: Any) -> Expr:
        return m.is_in(now, Phase.FIXED) & (m.focus(now) == arguments[0]._term)


class FixDirty(Figure):
    def arguments(self, code: Any) -> tuple[Any, ...]:
        return ()

    def needs(self, m: BhnModel, now: Expr, *arguments: Any) -> Expr:
        return m.is_in(now, Phase.ROUNDS)

    def gives(self, m: BhnModel, start: Expr, now: Expr, *arguments: Any) -> Expr:
        return m.is_in(now, Phase.ROUNDS) & m.all_clean(now)


class TakeRounds(Figure):
    def needs(self, m: BhnModel, now: Expr, *arguments: Any) -> Expr:
        return awaits_a_round(m, now, arguments[0]._term)

    def gives(self, m: BhnModel, start: Expr, now: Expr, *arguments: Any) -> Expr:
        node = arguments[0]._term
        return awaits_a_round(m, now, node) & (m.pending(now, node) == 0)


class Update(Contract):
    """`insert` and `delete` have refused any update that is not valid."""

    least_steps = 1

    def __init__(self, name: str, inserts: bool) -> None:
        super().__init__(name)
        self._inserts = inserts

    def arguments(self, code: Any) -> tuple[Any, ...]:
        edge = code.walk.fresh("edge", EDGE)
        code.update = (self._inserts, edge, Unknown("an edge's key"), Unknown("an edge's labels"))
        return tuple(code.update[2:])

    def before(self, code: Any, *arguments: Any) -> Conditions:
        m, now, edge = code.m, code.walk.now, code.update[1]
        yield m.at_rest(now) & (m.live(now, edge) != self._inserts), ()
        yield implies(self._inserts, m.stays_within_n(now, edge)), ()

    def after(self, code: Any, start: Expr, *arguments: Any) -> Conditions:
        yield code.m.at_rest(code.walk.now), ()


CONTRACTS = (
    UpdateStatus("update_status", Routine.UPDATE_STATUS),
    Pivot("pivot_up", Routine.PIVOT_UP),
    Pivot("pivot_down", Routine.PIVOT_DOWN),
    *map(Fix, FIX_FOR),
    Figure("fix_dirty_node", Routine.FIX_DIRTY_NODE),
    FixDirty("fix_dirty"),
    TakeRounds("take_rounds"),
    Update("handle_insertion", inserts=True),
    Update("handle_deletion", inserts=False),
)
