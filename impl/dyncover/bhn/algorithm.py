"""Sections 4 to 6: one method for each figure. An `arc` is the edge (u, v) as v holds it."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import wraps
from typing import Any, TypeVar

from dyncover.bhn.graph import DOWN_MARK, NO_MARK, UP_MARK, Arc, Node
from dyncover.bhn.residual import ResidualMatching
from dyncover.choices import pick
from dyncover.errors import HaltError
from dyncover.structure import DynamicCover
from dyncover_spec.bhn import views
from dyncover_spec.bhn.activations import minds
from dyncover_spec.bhn.halting import THEOREM
from dyncover_spec.bhn.parameters import NAMES, Constants, parameters, settings_for
from dyncover_spec.bhn.status import halt_name
from dyncover_spec.bhn.table import TABLE, fits, fitting_state, nearly_fits, threshold
from dyncover_spec.bhn.views import State
from dyncover_spec.events import (
    DirtySet,
    Entered,
    Event,
    Label,
    Left,
    LevelSet,
    MarkSet,
    QuietRounds,
    RoundTaken,
    Routine,
    StateSet,
)
from dyncover_spec.monitor.bhn.following import BhnMonitor
from dyncover_spec.readings import Repair

Subject = TypeVar("Subject", Node, Arc)
Result = TypeVar("Result", bound=bool | None)
Method = Callable[["BHN", Subject], Result]

_SLACK = State.SLACK  # looking a member up in its enum is slow


def subroutine(routine: Routine) -> Callable[[Method[Subject, Result]], Method[Subject, Result]]:
    """Report entering and leaving, if anyone is listening."""

    def decorate(method: Method[Subject, Result]) -> Method[Subject, Result]:
        @wraps(method)
        def reported(self: "BHN", subject: Subject) -> Result:
            if not self.emit:
                return method(self, subject)
            labels = subject.labels if isinstance(subject, Arc) else (subject.label,)
            self.emit(Entered(routine, *labels))
            result = method(self, subject)
            self.emit(Left(routine, result))
            return result

        return reported

    return decorate


class BHN(DynamicCover[Constants, Node, Arc]):
    """A 2/(1 − 3/β)-approximate cover of a graph. Constants: `beta` or `epsilon`, `K` and `n`."""

    name = "bhn"
    monitor_type = BhnMonitor
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    def start(self) -> None:
        self.dirty: dict[Node, None] = {}
        self.changed: dict[Node, None] = {}  # in this update; the residual matching follows them
        self.residual = ResidualMatching(self)
        self.bands = {
            state: (
                threshold(self.c, row.low) if row.low else -self.c.one,
                threshold(self.c, row.high),
            )
            for state, row in TABLE.items()
        }

    # Section 6

    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        for label in nodes:
            if label not in self.node_table:
                self.node_table[label] = self.new_node(label)
        u, v = self.node_table[nodes[0]], self.node_table[nodes[1]]
        level = max(u.level, v.level)
        arc, twin = Arc(u, level), Arc(v, level)
        arc.twin, twin.twin = twin, arc
        u.add(arc)
        v.add(twin)
        self.edge_table[key] = arc
        self.activate_endpoints(u, v, self.units[level])
        self.residual.restore(self.changed, arc)

    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        arc = self.edge_table.pop(key)
        u, v = arc.node, arc.twin.node
        self.residual.forget(arc)
        for half in (arc, arc.twin):
            if half.mark != NO_MARK:
                half.node.set_mark(half, NO_MARK)
            half.node.remove(half)
        del arc.twin.twin, arc.twin  # so that the pair is freed at once
        self.activate_endpoints(u, v, -self.units[arc.level])
        self.residual.restore(self.changed, None)
        for end in (u, v):
            if not end.edges:
                del self.node_table[end.label]

    def activate_endpoints(self, u: Node, v: Node, change: int) -> None:
        """Assumption 6.1: one endpoint stays blind to the change until the other has settled."""
        self.total_weight += change
        self.changed = {u: None, v: None}
        u.pending = v.pending = change
        u.round_exponent, v.round_exponent = u.level + 1, v.level + 1
        # The paper blinds an endpoint only to let another that is about to be dirty go first.
        u_minds, v_minds = self.minds(u, change), self.minds(v, change)
        first = pick(self.chooser, (v, u)) if u_minds == v_minds else u if u_minds else v
        blind = v if first is u else u
        if change < 0 and not self.is_fit(blind):
            self.update_status(blind)  # its edge sets have changed all the same
        self.take_rounds(first)
        self.take_rounds(blind)

    def take_rounds(self, v: Node) -> None:
        """Assumption 6.2: at most β² rounds, of a size fixed when the update began."""
        exponent = v.round_exponent
        while self.units[exponent] > abs(v.pending):
            exponent += 1
        change = self.units[exponent] if v.pending > 0 else -self.units[exponent]
        while v.pending:
            quiet = self.quiet_rounds(v, change)
            rounds = quiet or 1
            v.weight += rounds * change
            v.pending -= rounds * change
            self.work += rounds
            if self.emit:
                self.emit(QuietRounds(v.label, quiet) if quiet else RoundTaken(v.label, exponent))
            if not quiet:
                if self.minds(v, change):
                    self.set_dirty(v, True)
                self.update_status(v)
                self.fix_dirty()

    def quiet_rounds(self, v: Node, change: int) -> int:
        """How many of the coming rounds would change nothing but v's weight."""
        # Only a deletion can have taken away an edge that v's row asks for.
        if self.minds(v, change) or (change < 0 and not self.is_fit(v)):
            return 0
        low, high = self.bands[v.state]
        room = high - 1 - v.weight if change > 0 else v.weight - low
        return min(abs(v.pending), room) // abs(change)

    def minds(self, v: Node, change: int) -> bool:
        """Rules 3.9 to 3.11."""
        return v.state is not _SLACK and minds(self.c, v.state, v.level, change)

    def is_fit(self, v: Node) -> bool:
        """Whether v meets its row of Table 1."""
        if v.state is _SLACK:  # most nodes are, and only its weight can unsettle one
            return v.weight < self.bands[_SLACK][1]
        return fits(self.c, v.state, self.view(v))

    def fix_dirty(self) -> None:
        """Figure 12."""
        links = 0
        while self.dirty:
            links += 1
            self.fix_dirty_node(pick(self.chooser, list(self.dirty)))
        self.chain = max(self.chain, links)
        self.work += links

    # Section 5

    @subroutine(Routine.FIX_DIRTY_NODE)
    def fix_dirty_node(self, v: Node) -> None:
        """Figure 7."""
        if v.state is State.UP:
            self.fix_up(v)
        elif v.state is State.DOWN_B:
            self.fix_down_b(v)
        elif v.state is State.DOWN and v.level > self.c.K:
            self.fix_down(v)
        elif v.state is State.UP_B:
            self.fix_up_b(v)
        self.update_status(v)

    @subroutine(Routine.FIX_UP)
    def fix_up(self, v: Node) -> None:
        """Figure 8."""
        self.set_dirty(v, False)
        if not v.at_level:
            raise HaltError(f"{THEOREM}/fix-up-has-an-edge", v.label, "FIX-UP has no edge to pick.")
        self.pivot_up(pick(self.chooser, v.at_level))

    @subroutine(Routine.FIX_DOWN_B)
    def fix_down_b(self, v: Node) -> None:
        """Figure 9."""
        self.set_dirty(v, False)
        self.probe(self.c.probes, lambda: v.down, self.pivot_up)

    @subroutine(Routine.FIX_DOWN)
    def fix_down(self, v: Node) -> None:
        """Figure 10."""
        self.set_dirty(v, False)
        self.probe(self.c.probes * self.c.L, lambda: v.markable, self.pivot_down)

    @subroutine(Routine.FIX_UP_B)
    def fix_up_b(self, v: Node) -> None:
        """Figure 11."""
        self.set_dirty(v, False)
        self.probe(self.c.probes, lambda: v.up, self.pivot_down)

    def probe(
        self, budget: int, candidates: Callable[[], Sequence[Arc]], pivot: Callable[[Arc], bool]
    ) -> None:
        """The loop of Figures 9 to 11."""
        for _ in range(budget):
            arcs = candidates()
            if not arcs or pivot(pick(self.chooser, arcs)):
                return

    # Section 4

    @subroutine(Routine.PIVOT_UP)
    def pivot_up(self, arc: Arc) -> bool:
        """Figure 3."""
        self.work += 1
        u = arc.twin.node
        changed = self.move_up(arc)
        if changed and self.minds(u, -1):
            self.set_dirty(u, True)
        self.update_status(u)
        return changed

    @subroutine(Routine.MOVE_UP)
    def move_up(self, arc: Arc) -> bool:
        """Figure 4."""
        i_v, i_u = arc.shadow, arc.twin.shadow
        self.set_mark(arc, NO_MARK if arc.mark == DOWN_MARK else UP_MARK)
        if i_v + 1 > arc.twin.node.level:
            self.set_mark(arc.twin, NO_MARK)
        if arc.level == max(i_v + 1, i_u):
            return False
        self.set_edge_level(arc, arc.level + 1)
        return True

    @subroutine(Routine.PIVOT_DOWN)
    def pivot_down(self, arc: Arc) -> bool:
        """Figure 5."""
        self.work += 1
        u = arc.twin.node
        changed = self.move_down(arc)
        if changed and self.minds(u, +1):
            if self.can_undo(arc):
                self.move_up(arc.twin)
                changed = False
            else:
                self.set_dirty(u, True)
        self.update_status(u)
        return changed

    def can_undo(self, arc: Arc) -> bool:
        """Lines 04 and 17 of Figure 5."""
        u = arc.twin.node
        if u.state is State.UP:
            return arc.twin.mark != UP_MARK and u.level >= arc.shadow
        return arc.twin.mark == DOWN_MARK and arc.shadow < u.level

    @subroutine(Routine.MOVE_DOWN)
    def move_down(self, arc: Arc) -> bool:
        """Figure 6."""
        i_v, i_u = arc.shadow, arc.twin.shadow
        self.set_mark(arc, NO_MARK if arc.mark == UP_MARK else DOWN_MARK)
        if arc.level == max(i_v - 1, i_u):
            return False
        self.set_edge_level(arc, arc.level - 1)
        return True

    @subroutine(Routine.UPDATE_STATUS)
    def update_status(self, y: Node) -> None:
        """Section 4.1."""
        if self.is_fit(y):
            return
        c, view = self.c, self.view(y)
        if y.dirty:  # case 1
            if Repair.JUDGE_DIRTY_NODES_LATER not in c.repairs:
                self.halt(y)
        elif state := fitting_state(c, view):  # case 2
            self.set_state(y, state)
        elif nearly_fits(c, State.UP, view):  # case 2-a
            self.set_level(y, min(level for level in y.edges if level > y.level))
            self.set_state(y, State.UP)
        elif nearly_fits(c, State.DOWN, view):  # case 2-b
            self.set_level(y, y.level - 1 if y.level - 1 in y.edges else c.K)
            self.set_state(y, State.DOWN)
        else:  # case 2-c
            self.halt(y)

    def halt(self, y: Node) -> None:
        says = f"UPDATE-STATUS halts on a {'dirty' if y.dirty else 'clean'} {y.state} node."
        raise HaltError(f"{THEOREM}/{halt_name(self.view(y))}", y.label, says)

    # The primitive steps

    def set_mark(self, arc: Arc, mark: int) -> None:
        if arc.mark != mark:
            arc.node.set_mark(arc, mark)
            if self.emit:
                self.emit(MarkSet(arc.node.label, arc.label, mark))

    def set_edge_level(self, arc: Arc, level: int) -> None:
        change = self.units[level] - self.units[arc.level]
        self.total_weight += change
        for half in (arc, arc.twin):
            half.node.remove(half)
            half.level = level
            half.node.add(half)
            half.node.weight += change
            self.changed[half.node] = None

    def set_level(self, y: Node, level: int) -> None:
        y.set_level(level)
        self.changed[y] = None
        if self.emit:
            self.emit(LevelSet(y.label, level))

    def set_state(self, y: Node, state: State) -> None:
        if y.state is not state:
            y.state = state
            if self.emit:
                self.emit(StateSet(y.label, state))

    def set_dirty(self, y: Node, dirty: bool) -> None:
        y.dirty = dirty
        if dirty:
            self.dirty[y] = None
        else:
            del self.dirty[y]
        if self.emit:
            self.emit(DirtySet(y.label, dirty))

    # What the rest of the project reads

    def view(self, y: Node) -> views.Node:
        at_level = len(y.edges.get(y.level, ()))
        return views.Node(
            y.state,
            y.dirty,
            y.level,
            self.units[y.level],
            y.weight,
            y.pending,
            self.units[y.round_exponent] if y.pending else 0,
            len(y.up),
            len(y.down),
            at_level,
            at_level - y.blocked,
        )

    def is_turn(self, event: Event) -> bool:
        return type(event) is Entered and event.routine is Routine.FIX_DIRTY_NODE

    def node_state(self, label: Label) -> tuple[Any, ...]:
        node = self.stored(label)
        rounds = node.round_exponent if node.pending else 0
        return (node.level, node.state.value, node.dirty, node.pending, rounds)

    def edge_states(self) -> Iterable[tuple[tuple[Label, int], ...]]:
        for arc in self.edge_table.values():
            yield ((arc.node.label, arc.mark), (arc.label, arc.twin.mark))

    def new_node(self, label: Label) -> Node:
        return Node(label, self.c.K)

    def scaled_weight(self, edge: Arc) -> int:
        return self.units[edge.level] + edge.copies * self.c.gap

    def cached_node(self, label: Label) -> views.Node:
        return self.view(self.stored(label))
