"""The constants, nodes and edges of bhn as unknowns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import Any

from dyncover_proofs.kernel.world import World
from dyncover_spec.bhn import activations, partition
from dyncover_spec.bhn.fixes import FIX_FOR
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.views import Change, Edge, Fix, Node, State, Status
from dyncover_spec.events import Routine

COUNTS = Node._fields[-4:]
STATES = tuple(State)
DIRTY_STATES = tuple(FIX_FOR)


@dataclass(frozen=True)
class LazyNode:
    """A node whose state may be a choice, which only a claim can resolve. Call it there."""

    state: Callable[[], State]
    fields: dict[str, Any]

    def __call__(self) -> Node:
        return Node(self.state(), **self.fields)

    def keeping(self, *names: str) -> dict[str, Any]:
        return {name: self.fields[name] for name in names}


def constants(w: World, whole_levels: bool = False, one: Any = 1) -> Constants:
    """Levels are loosened to reals unless asked for, which suits the nonlinear arguments."""
    fixed, level = w.scope.fixed, w.integer if whole_levels else w.real
    beta = w.constant("beta")
    lowest: Any = fixed["K"] if "K" in fixed else level("K")
    w.assume(lambda: beta >= 4 and lowest >= 1 and one > 0)
    gap = w.quotient("gap", one, beta)
    heaviest: Any
    if "beta" in fixed and "K" in fixed:
        heaviest = one * Fraction(beta) ** -lowest
    else:
        heaviest = w.real("heaviest")
        w.assume(lambda: heaviest == gap if lowest < 2 else 0 < heaviest * beta <= gap)
    probes = beta**5 if "beta" in fixed and "probes" not in fixed else w.constant("probes")
    top = level("L")
    w.assume(lambda: probes >= 1 and top >= lowest)
    usual = {
        "beta": (beta, 5),
        "K": (lowest, 2),
        "probes": (probes, beta**5),
        "L": (top, lowest + 10),
    }
    w.suggest(lambda: all(x == value for name, (x, value) in usual.items() if name not in fixed))
    w.suggest(lambda: heaviest * beta == gap or "K" in fixed)
    return Constants(beta, lowest, 0, top, probes, one, gap, heaviest, w.scope.repairs)


def scaled_constants(w: World) -> Constants:
    """For a node with `unit=1`. The scale of weights is arbitrary, and this keeps counts linear."""
    c = constants(w, one=w.real("one"))
    w.scale_by([c.beta], [c.beta, c.beta - 4])
    w.suggest(lambda: c.heaviest in (1, c.beta))
    return c


def any_node(w: World, name: str, states: Sequence[State] = STATES, **known: Any) -> LazyNode:
    state = w.choice(f"{name}_state", states)
    make = {"dirty": w.flag, "level": w.real, "unit": w.real, "weight": w.real}
    make |= {"pending": w.real, "round": w.real}
    fields = {
        field: known[field] if field in known else make.get(field, w.count)(f"{name}_{field}")
        for field in Node._fields[1:]
    }
    return LazyNode(state, fields)


def successor(w: World, name: str, node: LazyNode, *same: str, **known: Any) -> LazyNode:
    """A later view of the node, in the same state and at the same level."""
    later = any_node(w, name, [State.UP], **node.keeping("level", "unit", *same), **known)
    return replace(later, state=node.state)


def assume_real(w: World, c: Constants, node: Callable[[], Node]) -> None:
    """What is true of any node of any run, whatever its state."""
    w.take(abstraction.counts_are_consistent, c, node)
    w.cite(partition.level_from_k, partition.shadow_from_k)
    w.assume(lambda: _is_on_the_ladder(c, node()))


def _is_on_the_ladder(c: Constants, node: Node) -> bool:
    if node.level == c.K:
        return node.unit == c.heaviest and node.down_marks == 0
    return node.level >= c.K + 1 and 0 < node.unit * c.beta <= c.heaviest


def any_settled_node(
    w: World, c: Constants, states: Sequence[State] = STATES, name: str = "start", **known: Any
) -> LazyNode:
    node = any_node(w, name, states, dirty=False, **known)
    assume_real(w, c, node)
    w.take(abstraction.pending_is_small, c, node)
    w.take(partition.fits_its_state, c, node, key=True)
    return node


class Event(StrEnum):
    """What can befall a settled node. The first endpoint of a deletion has its round at once."""

    INSERTION = "insertion"
    BLIND_DELETION = "blind-deletion"
    DELETION_AND_ROUND = "deletion-and-round"
    ROUND = "round"
    QUIET_ROUNDS = "quiet-rounds"
    NEIGHBOUR_PIVOT = "neighbour-pivot"


def after_event(
    w: World, c: Constants, node: LazyNode, event: Event, key: bool = False
) -> LazyNode:
    """The node as UPDATE-STATUS finds it."""
    if event is Event.DELETION_AND_ROUND:
        return after_event(w, c, after_event(w, c, node, Event.BLIND_DELETION), Event.ROUND)
    clause, same = {
        Event.INSERTION: (abstraction.edge_arrives, ("weight", "dirty")),
        Event.BLIND_DELETION: (abstraction.edge_leaves, ("weight", "dirty")),
        Event.ROUND: (abstraction.round_passes, COUNTS),
        Event.QUIET_ROUNDS: (activations.quiet_rounds_do_nothing, (*COUNTS, "dirty")),
        Event.NEIGHBOUR_PIVOT: (abstraction.neighbour_pivots, ("pending", "round")),
    }[event]
    after = successor(w, f"after_{event.name.lower()}", node, *same)
    w.take(clause, c, lambda: Change(node(), after()), key or event is Event.QUIET_ROUNDS)
    assume_real(w, c, after)
    return after


def fix_between(before: Node, after: Node) -> Fix:
    routine = FIX_FOR.get(before.state, Routine.FIX_UP)
    return Fix(routine, before, after, 0, int(after.weight != before.weight), 0)


def after_response(w: World, c: Constants, node: LazyNode) -> LazyNode:
    """The node once it is clean: after its FIX subroutine, if it was dirty."""
    after = successor(w, "fixed", node, "pending", "round", dirty=False)
    w.cite(abstraction.node_responds)
    w.assume(
        lambda: (
            abstraction.node_responds(c, fix_between(node(), after()))
            if node().dirty
            else after() == node()
        )
    )
    assume_real(w, c, after)
    return after


def after_status(w: World, c: Constants, node: LazyNode) -> Callable[[], Node]:
    """The node in a new state, either as it was or at another level and without marks."""
    kept = node.keeping("dirty", "weight", "pending", "round")
    moved = any_node(w, "end", up_marks=0, down_marks=0, **kept)
    w.assume(lambda: moved.fields["level"] != node.fields["level"])
    after = w.choice("changes_level", [replace(node, state=moved.state), moved])
    w.take(abstraction.node_settles, c, lambda: Status(node(), after()(), 0, 0))
    assume_real(w, c, lambda: after()())
    return lambda: after()()


def any_edge(w: World, name: str) -> Edge:
    return Edge(*(w.integer(f"{name}_{field}") for field in Edge._fields))


def is_sound(c: Constants, edge: Edge) -> bool:
    """Invariant 3.4 and the repaired Invariant 3.7, from both ends."""
    return all(
        partition.shadow_is_near_level(c, view) and partition.other_end_is_below_mark(c, view)
        for view in (edge, edge.flipped)
    )


def any_sound_edge(w: World, c: Constants, edge: Edge) -> Edge:
    w.cite(partition.shadow_is_near_level, partition.other_end_is_below_mark)
    w.rely(lambda: is_sound(c, edge))
    return edge


def with_edge_moved(
    w: World, node: LazyNode, before: Edge, after: Edge, **changed: Any
) -> LazyNode:
    """The near end of an edge, after the edge's shadow-levels have changed."""
    old, new = _shares(w, "old", before), _shares(w, "new", after)
    w.assume(lambda: all(node.fields[field] >= old[field] for field in COUNTS))
    counts = {field: node.fields[field] - old[field] + new[field] for field in COUNTS}
    return replace(node, fields={**node.fields, **counts, **changed})


def _shares(w: World, name: str, edge: Edge) -> dict[str, Any]:
    shares = {field: w.real(f"{name}_share_of_{field}") for field in COUNTS}
    w.assume(lambda: tuple(shares.values()) == abstraction.counts_as(edge))
    return shares
