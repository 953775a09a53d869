"""The steps that the figures are made of. Each keeps the stored sums, and emits its event."""

from collections.abc import Hashable, Iterable
from typing import Any

from dyncover.bhn.graph import NO_MARK, Arc, Node, join
from dyncover.bhn.residual import ResidualMatching
from dyncover.bhn.rows import fitting_state, is_fit, limits_of
from dyncover.choices import pick
from dyncover.errors import HaltError
from dyncover.structure import DynamicCover
from dyncover_spec.bhn import views
from dyncover_spec.bhn.activations import minds_gain, minds_loss
from dyncover_spec.bhn.halting import THEOREM
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.status import halt_name
from dyncover_spec.bhn.table import TABLE, threshold
from dyncover_spec.bhn.views import State
from dyncover_spec.events import (
    DirtySet,
    Entered,
    Event,
    Label,
    LevelSet,
    MarkSet,
    QuietRounds,
    RoundTaken,
    Routine,
    StateSet,
)

_SLACK = State.SLACK  # looking a member up in its enum is slow
_MIND_A_GAIN = frozenset(filter(minds_gain, State))
_made = tuple.__new__  # in half the time of a NamedTuple's own constructor


def bands_of(c: Constants) -> dict[State, tuple[int, int]]:
    """The weights that each row of Table 1 lies between."""
    return {
        state: (threshold(c, row.low) if row.low else -c.one, threshold(c, row.high))
        for state, row in TABLE.items()
    }


class Primitives(DynamicCover[Constants, Node, Arc]):
    def start(self) -> None:
        self.dirty: dict[Node, None] = {}
        self.changed: dict[Node, None] = {}  # in this update; the residual matching follows them
        self.residual = ResidualMatching(self)
        self.exponent_of = {unit: exponent for exponent, unit in enumerate(self.units)}
        self.bands = bands_of(self.c)
        self.row_limits = limits_of(self.c)
        # Below these weights a gain is quiet. A subclass with its own rule is always asked.
        kind = type(self)
        is_asked = (kind.minds, kind.quiet_rounds) != (Primitives.minds, Primitives.quiet_rounds)
        self.quiet_below = {
            state: -self.c.one if is_asked or minds_gain(state) else high
            for state, (_, high) in self.bands.items()
        }

    def minds(self, v: Node, change: int) -> bool:
        """Rules 3.9 to 3.11."""
        if change > 0:
            return v.state in _MIND_A_GAIN
        return v.state is not _SLACK and minds_loss(self.c, v.state, v.level)

    is_fit = is_fit
    fitting_state = fitting_state

    def view(self, y: Node) -> views.Node:
        return self.cached_node(y.label)

    def lowest_edge_above(self, y: Node) -> int:
        """The level of that edge."""
        for level in range(y.level + 1, len(self.units)):
            self.steps_beside_work += 1
            if level in y.elsewhere:
                return level
        raise ValueError(f"node {y.label!r} has no edge above its level")

    def halt(self, y: Node) -> None:
        says = f"UPDATE-STATUS halts on a {'dirty' if y.dirty else 'clean'} {y.state} node."
        raise HaltError(f"{THEOREM}/{halt_name(self.view(y))}", y.label, says)

    # Edges

    def add_edge(self, key: Hashable, nodes: tuple[Label, ...]) -> Arc:
        """Neither end knows of its weight yet."""
        table, (one, other) = self.node_table, nodes
        u, v = table.get(one), table.get(other)
        if u is None:
            u = table[one] = self.new_node(one)
        if v is None:
            v = table[other] = self.new_node(other)
        self.edge_table[key] = arc = join(u, v)
        return arc

    def remove_edge(self, key: Hashable) -> tuple[Node, Node, int]:
        """Returns its ends, which still count its weight, and its level."""
        arc = self.edge_table.pop(key)
        u, v = arc.node, arc.twin.node
        self.residual.forget(arc)
        for half in (arc, arc.twin):
            if half.marked and half.mark != NO_MARK:
                half.node.set_mark(half, NO_MARK)
            half.node.remove(half)
        del arc.twin.twin, arc.twin  # so that the pair is freed at once
        return u, v, arc.level

    def count_leaves(self, label: Label, count: int) -> None:
        """A new node becomes the hub of a star that is too light for it to mark."""
        node = self.node_table[label] = self.new_node(label)
        node.counted, node.weight = count, count * self.c.heaviest
        node.state = self.fitting_state(node) or node.state
        self.total_weight += node.weight

    # Rounds

    def first_to_learn(self, u: Node, v: Node, change: int) -> Node:
        """The paper blinds an endpoint only to let another that is about to be dirty go first."""
        if self.chooser is None:
            return v if self.minds(v, change) and not self.minds(u, change) else u
        u_minds, v_minds = self.minds(u, change), self.minds(v, change)
        return pick(self.chooser, (v, u)) if u_minds == v_minds else u if u_minds else v

    def next_round(self, v: Node) -> int:
        """Take rounds until one may unsettle v, and return its change. 0 if none is left."""
        while pending := v.pending:
            exponent = v.round_exponent
            if pending > 0 and (weight := v.weight + pending) < self.quiet_below[v.state]:
                quiet = pending // self.units[exponent] or 1
                v.weight, v.pending = weight, 0
                self.work += quiet
                if self.emit:
                    self.emit(_made(QuietRounds, (v.label, quiet)))
                break
            while (size := self.units[exponent]) > pending > -size:
                # An edge from far above takes one turn too.
                exponent = self.exponent_of.get(abs(pending), exponent + 1)
            change = size if pending > 0 else -size
            if quiet := self.quiet_rounds(v, change):
                passed = quiet * change
                v.weight += passed
                v.pending = pending - passed
                self.work += quiet
                if self.emit:
                    self.emit(_made(QuietRounds, (v.label, quiet)))
            else:
                v.weight += change
                v.pending = pending - change
                self.work += 1
                if self.emit:
                    self.emit(_made(RoundTaken, (v.label, exponent)))
                return change
        return 0

    def quiet_rounds(self, v: Node, change: int) -> int:
        """How many of the coming rounds would change nothing but v's weight."""
        # Only a deletion can have taken away an edge that v's row asks for.
        if self.minds(v, change) or (change < 0 and not self.is_fit(v)):
            return 0
        low, high = self.bands[v.state]
        if change < 0:
            return min(-v.pending, v.weight - low) // -change
        room = high - 1 - v.weight
        return (v.pending if v.pending < room else room) // change

    # Marks, levels and states

    def set_mark(self, arc: Arc, mark: int) -> None:
        if (mark or arc.marked) and arc.mark != mark:
            arc.node.set_mark(arc, mark)
            if self.emit:
                self.emit(_made(MarkSet, (arc.node.label, arc.label, mark)))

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
                self.emit(_made(StateSet, (y.label, state)))

    def set_dirty(self, y: Node, dirty: bool) -> None:
        y.dirty = dirty
        if dirty:
            self.dirty[y] = None
        else:
            del self.dirty[y]
        if self.emit:
            self.emit(_made(DirtySet, (y.label, dirty)))

    # What else an algorithm supplies

    def new_node(self, label: Label) -> Node:
        return Node(label, self.c.K)

    def scaled_weight(self, edge: Arc) -> int:
        return self.units[edge.level] + edge.copies * self.c.gap

    def cached_node(self, label: Label) -> views.Node:
        y = self.node_table.get(label) or self.new_node(label)
        at_level = len(y.at_level) + y.counted
        fields = (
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
        return _made(views.Node, fields)

    def node_state(self, label: Label) -> tuple[Any, ...]:
        node = self.stored(label)
        rounds = node.round_exponent if node.pending else 0
        return (node.level, node.state.value, node.dirty, node.pending, rounds, node.counted)

    def edge_states(self) -> Iterable[tuple[tuple[Label, int], ...]]:
        for arc in self.edge_table.values():
            yield ((arc.node.label, arc.mark), (arc.label, arc.twin.mark))

    def is_turn(self, event: Event) -> bool:
        return type(event) is Entered and event.routine is Routine.FIX_DIRTY_NODE
