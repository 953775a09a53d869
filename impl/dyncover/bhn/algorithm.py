"""Sections 4 to 6: one method for each figure. An `arc` is the edge (u, v) as v holds it."""

from collections.abc import Callable, Hashable, Sequence

from dyncover.bhn.graph import DOWN_MARK, NO_MARK, UP_MARK, Arc, Node
from dyncover.bhn.primitives import Primitives
from dyncover.choices import pick
from dyncover.errors import HaltError
from dyncover.structure.figures import figure, subroutine
from dyncover.structure.listing import public
from dyncover_spec.bhn.halting import THEOREM
from dyncover_spec.bhn.parameters import NAMES, parameters, settings_for
from dyncover_spec.bhn.table import nearly_fits
from dyncover_spec.bhn.views import State
from dyncover_spec.events import Label, Routine
from dyncover_spec.monitor.bhn.following import BhnMonitor
from dyncover_spec.readings import Repair


@public
class BHN(Primitives):
    """A 2/(1 − 3/β)-approximate cover of a graph. Constants: `beta` or `epsilon`, `K` and `n`."""

    name = "bhn"
    monitor_type = BhnMonitor
    constant_names = NAMES
    make_parameters = staticmethod(parameters)
    settings_for = staticmethod(settings_for)

    # Section 4

    @subroutine(Routine.UPDATE_STATUS)
    def update_status(self, y: Node) -> None:
        """Section 4.1."""
        if self.is_fit(y):
            return
        if y.dirty:  # case 1
            if Repair.JUDGE_DIRTY_NODES_LATER not in self.c.repairs:
                self.halt(y)
        elif state := self.fitting_state(y):  # case 2
            self.set_state(y, state)
        elif nearly_fits(self.c, State.UP, self.view(y)):  # case 2-a
            self.set_level(y, self.lowest_edge_above(y))
            self.set_state(y, State.UP)
        elif nearly_fits(self.c, State.DOWN, self.view(y)):  # case 2-b
            self.set_level(y, y.level - 1 if y.level - 1 in y.edges else self.c.K)
            self.set_state(y, State.DOWN)
        else:  # case 2-c
            self.halt(y)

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

    @figure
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

    @figure
    def probe(
        self, budget: int, candidates: Callable[[], Sequence[Arc]], pivot: Callable[[Arc], bool]
    ) -> None:
        """The loop of Figures 9 to 11."""
        for _ in range(budget):
            arcs = candidates()
            if not arcs or pivot(pick(self.chooser, arcs)):
                return

    # Section 6

    @figure
    def handle_insertion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        """Section 6: a new edge activates its endpoints."""
        arc = self.add_edge(key, nodes)
        self.activate_endpoints(arc.node, arc.twin.node, self.units[arc.level])
        self.residual.restore(self.changed, arc)

    @figure
    def handle_deletion(self, key: Hashable, nodes: tuple[Label, ...]) -> None:
        """Section 6: so does the loss of an edge."""
        u, v, level = self.remove_edge(key)
        self.activate_endpoints(u, v, -self.units[level])
        self.residual.restore(self.changed, None)
        for end in (u, v):
            if not end.edges:
                del self.node_table[end.label]

    @figure
    def activate_endpoints(self, u: Node, v: Node, change: int) -> None:
        """Assumption 6.1: one endpoint stays blind to the change until the other has settled."""
        self.steps_beside_work += 1
        self.total_weight += change
        self.changed = {u: None, v: None}
        u.pending = v.pending = change
        u.round_exponent, v.round_exponent = u.level + 1, v.level + 1
        first = self.first_to_learn(u, v, change)
        blind = v if first is u else u
        if change < 0 and not self.is_fit(blind):
            self.update_status(blind)  # its edge sets have changed all the same
        self.take_rounds(first)
        self.take_rounds(blind)

    @figure
    def take_rounds(self, v: Node) -> None:
        """Assumption 6.2: at most β² rounds, of a size fixed when the update began."""
        while change := self.next_round(v):
            if self.minds(v, change):
                self.set_dirty(v, True)
            self.update_status(v)
            self.fix_dirty()

    @figure
    def fix_dirty(self) -> None:
        """Figure 12."""
        links = 0
        while self.dirty:
            links += 1
            self.fix_dirty_node(pick(self.chooser, list(self.dirty)))
        if links > self.chain:
            self.chain = links
        self.work += links
