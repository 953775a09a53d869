"""The contracts of bhn's primitives, and the points at which the code completes a step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NoReturn

from dyncover.bhn.primitives import bands_of
from dyncover_proofs.code.bhn_parts import Arc, Node
from dyncover_proofs.code.bhn_routines import CONTRACTS, awaits_a_round, is_same_update
from dyncover_proofs.code.groups import Group
from dyncover_proofs.code.primitives import Contract, Label, Primitives
from dyncover_spec import events
from dyncover_spec.bhn import views
from dyncover_spec.bhn.fixes import FIX_FOR
from dyncover_spec.bhn.halting import fix_up_has_an_edge
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.bhn.table import fits, fitting_state
from dyncover_spec.events import Routine
from dyncover_spec.logic.reader import StandIn
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import BOOL, REAL, Expr, conjunction, negation, sort_of
from dyncover_spec.logic.tracing import at_once, holds, lazy, traced
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import NODE, e, t, v
from dyncover_spec.models.state import Variable
from dyncover_spec.monitor.bhn import calls


@dataclass
class _Call:
    routine: Routine
    node: Expr
    arc: Arc | None
    before: views.Edge | None
    moves: int = 0  # so far: of a pivot, or of a node's level
    dirties: bool = False


class _Changed(StandIn):
    def __init__(self, nodes: tuple[Node, ...]) -> None:
        self._nodes = nodes


class _Methods(StandIn):
    def __init__(self, restore: Callable[..., None], drop: Callable[[Label], None]) -> None:
        self._restore, self._drop = restore, drop

    def restore(self, changed: _Changed, new_edge: Arc | None) -> None:
        self._restore(changed, new_edge)

    def __delitem__(self, label: Label) -> None:
        self._drop(label)


class BhnPrimitives(Primitives[BhnModel]):
    offered = (
        *("view", "bands", "lowest_edge_above", "halt", "dirty", "changed", "residual"),
        *("node_table", "add_edge", "remove_edge", "first_to_learn", "next_round", "set_mark"),
        *("set_edge_level", "set_level", "set_state", "set_dirty", "total_weight"),
        *("is_fit", "fitting_state"),
    )
    figures = (
        *(x.name for x in CONTRACTS),
        *("move_up", "move_down", "can_undo", "probe", "activate_endpoints"),
    )
    pure = ("minds",)
    contracts = CONTRACTS

    def __init__(self, model: BhnModel, algorithm: Any) -> None:
        super().__init__(model, algorithm)
        self.edge_level = Variable(model.height, (e,), None)  # which the code stores
        self.bands = bands_of(self.c)
        self.residual = self.node_table = _Methods(self._restore, self._drop)
        self.changed: _Changed | None = None
        self.total_weight = self._weight_before = self.walk.fresh("total_weight", REAL)
        self.update: Any = None  # whether it inserts, its edge, and the figure's arguments
        self._calls: list[_Call] = []
        self._due: Callable[[], None] | None = None  # completes the step that has begun
        self._is_status_optional = False

    def tracked(self) -> Sequence[Variable]:
        m = self.m
        return (m.live, m.level, m.state, m.dirty, m.pending, m.round_size, m.mark, m.copies)

    def set(self, name: str, value: Any) -> bool:
        is_beginning = self.update is not None and self.walk.now is self.walk.start
        is_changed = name == "changed" and isinstance(value, _Changed)
        if is_beginning and (is_changed or name == "total_weight"):
            setattr(self, name, value)
            return True
        return super().set(name, value)

    def get(self, name: str) -> Any:
        if name == "total_weight" and (self.update is None or self.walk.now is not self.walk.start):
            raise UnreadableError("it reads total_weight, which the model does not have")
        return super().get(name)

    def mapping(self, keys: tuple[Any, ...]) -> Any:
        return _Changed(keys)

    def _take(self, step: Step, **values: Expr) -> None:
        self.walk.take(step, [(self.edge_level, self.m.live(t, e))], **values)

    def pause(self) -> None:
        due, self._due, self._is_status_optional = self._due, None, False
        if due:
            due()
        super().pause()

    def mode(self) -> object:
        return id(self.changed), id(self.total_weight), [(x.moves, x.dirties) for x in self._calls]

    # Calls, in the order that the monitor allows

    def _admit(self, step: calls.Step, node: Expr, arc: Arc | None = None) -> None:
        if not self._calls:
            is_allowed = step in (Routine.FIX_DIRTY_NODE, Routine.UPDATE_STATUS, events.DirtySet)
            self.walk.require("keeps-the-order-of-calls", is_allowed or self._is_under_proof(step))
            return
        call, (own, other) = self._calls[-1], calls.STEPS[self._calls[-1].routine]
        allowed = (node == call.node) & (step in own)
        if call.arc:
            allowed |= (node == call.arc._far_end) & (step in other)
            allowed &= arc is None or arc._edge == call.arc._edge
        self.walk.require("keeps-the-order-of-calls", allowed)

    def _is_under_proof(self, step: calls.Step) -> bool:
        """Its callers answer for where it is called."""
        is_first = self.walk.changes == 0 and self.proving is not None
        return is_first and getattr(self.proving, "routine", None) is step

    def calling(self, contract: Contract, *arguments: Any) -> None:
        routine = getattr(contract, "routine", None)
        if routine:
            self._admit(routine, *_place(arguments[0]))
        else:
            self.walk.require("keeps-the-order-of-calls", not self._calls)
        if routine is Routine.UPDATE_STATUS and self._is_status_optional:
            self._due = None
        self.pause()

    def entered(self, routine: Routine, subject: Node | Arc) -> None:
        node, arc = _place(subject)
        self._admit(routine, node, arc)
        if routine in calls.MOVES and self._calls:
            pivot = self._calls[-1]
            is_its_turn = (node == pivot.node) == (pivot.moves == 0)
            self.walk.require("moves-and-undoes-once", is_its_turn & (pivot.moves < 2))
        else:
            self.pause()
        self._calls.append(_Call(routine, node, arc, _seen(arc) if arc else None))

    def left(self, routine: Routine, result: Any) -> None:
        call, m, walk = self._calls.pop(), self.m, self.walk
        if routine in calls.MOVES and call.arc and call.before:
            self._moved(call.arc, call.before, result)
        elif routine is Routine.UPDATE_STATUS:
            now = (walk.read(x, call.node) for x in (m.state, m.level))
            self._take(m.update_status, **dict(zip("ik", now, strict=True)))
        else:
            self.pause()
        if routine in calls.PIVOTS:
            walk.require("reports-truly", _truth(result) == m.succeeded(walk.now))
        elif routine in FIX_FOR.values():
            self._take(m.stop)

    def _moved(self, arc: Arc, before: views.Edge, result: Expr) -> None:
        after, pivot = _seen(arc), self._calls[-1]
        changed = holds(lambda: after.height != before.height)
        self.walk.require("reports-truly", _truth(result) == changed)
        pivot.moves += 1
        if pivot.moves == 1:
            shadows = {"moved_own": after.shadow, "moved_other": after.other_shadow}
            self._take(self.m.move, e=arc._edge, **shadows)
            self._due = partial(self._answer, arc, pivot)

    def _answer(self, arc: Arc, pivot: _Call) -> None:
        after = _seen(arc)
        shadows = {"answered_own": after.shadow, "answered_other": after.other_shadow}
        self._take(self.m.answer, undone=pivot.moves > 1, dirties=pivot.dirties, **shadows)

    # Reading

    def view(self, node: Node) -> views.Node:
        return self.m.node(self.walk.settled(), node._term)

    def is_fit(self, node: Node) -> Expr:
        view = lazy(self.view(node))
        return at_once(lambda: fits(self.c, view.state, view))

    def fitting_state(self, node: Node) -> views.State | None:
        state: views.State | None = at_once(partial(fitting_state, self.c, self.view(node)))
        return state

    @property
    def dirty(self) -> Group:
        m, now = self.m, self.walk.settled()
        has, none = partial(m.dirty, now), m.all_clean(now)
        return Group(self.walk, NODE, has, partial(Node, self), is_empty=none)

    def lowest_edge_above(self, node: Node) -> Expr:
        level = self.m.lowest_above(self.walk.settled(), node._term)
        self.walk.require("has-an-edge-above", level != 0)
        return level

    # A run may stop only where Theorem 6.3 fails

    def halt(self, node: Node) -> NoReturn:
        m, now = self.m, self.walk.settled()
        self.walk.require("halts-as-the-model-does", m.halts(now) & (m.focus(now) == node._term))
        self.walk.end()

    def raises(self) -> None:
        m, now, is_stuck = self.m, self.walk.now, False
        if self._calls and self._calls[-1].routine is Routine.FIX_UP:
            node = m.node(now, self._calls[-1].node)
            is_called = m.is_in(now, Phase.ROUNDS) & node.dirty
            is_stuck = is_called & negation(holds(fix_up_has_an_edge, self.c, node))
        self.walk.require("halts-as-the-model-does", is_stuck)

    # Writing

    def set_mark(self, arc: Arc, mark: Expr) -> None:
        self._admit(events.MarkSet, arc._end, arc)
        self.walk.require("marks-by-one", conjunction(mark >= -1, mark <= 1))
        self.walk.write(self.m.mark.becomes(mark, arc._edge, arc._end))

    def set_edge_level(self, arc: Arc, level: Expr) -> None:
        self._admit(events.MarkSet, arc._end, arc)
        self.walk.write(self.edge_level.becomes(level, arc._edge))

    def set_level(self, node: Node, level: Expr) -> None:
        m, y = self.m, node._term
        self._admit(events.LevelSet, y)
        self._calls[-1].moves += 1
        self.walk.require("moves-once", self._calls[-1].moves == 1)
        self.walk.write(m.level.becomes(level, y))
        self.walk.write(m.mark.becomes(0, where=(v == y) & m.has(e, y)))

    def set_state(self, node: Node, state: views.State) -> None:
        self._admit(events.StateSet, node._term)
        self.walk.write(self.m.state.becomes(views.State(state), node._term))

    def set_dirty(self, node: Node, dirty: Expr) -> None:
        is_dirty, call = bool(_truth(dirty)), self._calls[-1] if self._calls else None
        self._admit(events.DirtySet, node._term)
        self.walk.require("cleans-a-dirty-node", is_dirty or node.dirty)
        self.walk.require("keeps-the-order-of-calls", bool(call or self._due))
        self.walk.write(self.m.dirty.becomes(is_dirty, node._term))
        if call and call.routine in calls.PIVOTS:
            call.dirties = is_dirty
        elif call and not self._due:
            self._due = partial(self._take, self.m.fix, u=call.node)

    # An update

    def _edge(self, inserts: bool, *arguments: Any) -> Arc:
        own = self.update and self.update[2 : 2 + len(arguments)]
        if not own or self.update[0] != inserts or [*map(id, own)] != [*map(id, arguments)]:
            raise UnreadableError("it adds or removes an edge other than the update's")
        m, edge = self.m, self.update[1]
        self.walk.require("changes-the-edge-once", self.walk.changes == 0)
        self.walk.write(m.live.becomes(inserts, edge))
        self.walk.write(m.copies.becomes(0, edge))
        end = self.walk.fresh("end", NODE)
        self.walk.assume(m.has(edge, end))
        return Arc(self, edge, end)

    def add_edge(self, key: Any, nodes: Any) -> Arc:
        arc, m = self._edge(True, key, nodes), self.m
        self.walk.write(m.mark.becomes(0, arc._edge, where=m.has(arc._edge, v)))
        level = traced(max, arc.node.level, arc.twin.node.level)
        self.walk.write(self.edge_level.becomes(level, arc._edge))
        return arc

    def remove_edge(self, key: Any) -> tuple[Node, Node, Expr]:
        arc = self._edge(False, key)
        return arc.node, arc.twin.node, arc.level

    def first_to_learn(self, u: Node, v: Node, change: Expr) -> Node:
        """Either will do for the model, whose step for the update is whole once that is known."""
        first = Node(self, self.walk.fresh("first", NODE))
        self.walk.assume((first == u) | (first == v))
        m, (inserts, edge, *_) = self.m, self.update
        self._take(m.insert if inserts else m.delete, e=edge, u=first._term)
        added = self.total_weight - self._weight_before
        self.walk.require("keeps-the-total", added == m.pending(self.walk.now, first._term))
        if not inserts:
            self._due, self._is_status_optional = self._skip_status, True
        return first

    def _skip_status(self) -> None:
        """The blind end of a deletion goes without UPDATE-STATUS only if that changes nothing."""
        m, now = self.m, self.walk.now
        self._take(m.update_status, i=m.state(now, m.focus(now)), k=m.level(now, m.focus(now)))

    def next_round(self, node: Node) -> Expr:
        """Any quiet rounds, and then the change of a round that has begun, or 0 if none is left."""
        m, walk, u = self.m, self.walk, node._term
        self.pause()
        walk.require("takes-a-round-in-turn", awaits_a_round(m, walk.now, u) & (not self._calls))
        start = walk.pass_time()
        walk.assume(awaits_a_round(m, walk.now, u), is_same_update(m, start, walk.now))
        if m.pending(walk.now, u) == 0:
            return 0
        change = m.passed(walk.now, u)
        walk.write(m.pending.becomes(m.pending(walk.now, u) - change, u))
        self._due = lambda: self._take(m.take_round, u=u, minds=node.dirty)
        return change

    def _restore(self, changed: _Changed, new_edge: Arc | None) -> None:
        """The residual matching takes its steps, and the update ends."""
        m, walk, (inserts, edge, *_) = self.m, self.walk, self.update
        self.pause()
        is_told = changed is self.changed and (new_edge is not None) == inserts
        ends = (m.tail(edge), m.head(edge))
        noted = (sum(x._term == end for x in changed._nodes) > 0 for end in ends)
        walk.require("ends-the-update", conjunction(is_told, *noted, m.is_calm(walk.now)))
        walk.require("ends-the-update", new_edge is None or new_edge._edge == edge)
        walk.pass_time(1)
        walk.assume(m.at_rest(walk.now))

    def _drop(self, label: Label) -> None:
        """It comes back as a new node, while the model's stays as it is."""
        m, now, y = self.m, self.walk.settled(), label._of
        is_new = (x(now, y) == x.initially for x in (m.level, m.state, m.dirty, m.pending))
        self.walk.require("drops-only-a-new-node", conjunction(m.is_alone(now, y), *is_new))


def _place(subject: Node | Arc) -> tuple[Expr, Arc | None]:
    return (subject._end, subject) if isinstance(subject, Arc) else (subject._term, None)


def _seen(arc: Arc) -> views.Edge:
    return views.Edge(arc.node.level, arc.shadow, arc.twin.node.level, arc.twin.shadow)


def _truth(value: Any) -> Expr:
    if sort_of(value) is not BOOL:
        raise UnreadableError("it gives a number where True or False is due")
    return value
