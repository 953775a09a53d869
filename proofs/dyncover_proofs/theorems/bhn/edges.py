"""Invariants 3.4 and 3.7 and the ranges of levels, through every primitive on one edge."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhn.unknowns import (
    DIRTY_STATES,
    STATES,
    any_edge,
    any_node,
    any_sound_edge,
    constants,
    is_sound,
)
from dyncover_spec.bhn import fixes, partition, pivots, status
from dyncover_spec.bhn.activations import minds_gain
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.table import threshold
from dyncover_spec.bhn.views import PIVOT, Edge, Move, Node, Pivot, State
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Clause

LEVEL_CHANGES = "bhn.level-changes"
_NOBODY = Node(State.SLACK, False, 0, 0, 0, 0, 0, 0, 0, 0, 0)


class Step(NamedTuple):
    """One edge through one primitive. `up_markers` says which ends act as UP nodes."""

    after: Edge
    up_markers: Callable[[], tuple[bool, bool]] = lambda: (False, False)


def picks_legally(w: World, c: Constants, pivot: Callable[[], Pivot]) -> None:
    """A dirty node pivots on an edge that its FIX subroutine may pick."""
    for clause in PIVOT.clauses:
        if clause.name == "picks-a-candidate":
            w.take(clause, c, pivot, key=True)
    w.cite(fixes.node_has_cause)
    w.assume(lambda: pivot().state is not State.DOWN or pivot().move.before.level > c.K)


def any_pivot(
    w: World,
    c: Constants,
    edge: Edge,
    rising: bool,
    other_before: Callable[[], Node],
    other_after: Callable[[], Node],
    with_figure: bool = True,
) -> tuple[Callable[[], Pivot], Edge]:
    """A legal pivot on the edge, and the edge after it."""
    state = w.choice("state", [x for x in DIRTY_STATES if minds_gain(x) == rising])
    move = Move(rising, edge, any_edge(w, "after"), w.flag("returned"))

    def pivot() -> Pivot:
        return Pivot(move, state(), other_before(), other_after())

    picks_legally(w, c, pivot)
    if with_figure:
        w.take(pivots.pivot_up_effect if rising else pivots.pivot_down_effect, c, pivot, key=True)
    return pivot, move.after


def _pivoting(rising: bool, whole: bool) -> Callable[[World, Constants, Edge], Step]:
    def step(w: World, c: Constants, edge: Edge) -> Step:
        state, dirty = w.choice("other_state", STATES), w.flag("dirtied")

        def other() -> Node:
            return _NOBODY._replace(state=state(), level=edge.other_level, dirty=dirty)

        pivot, after = any_pivot(w, c, edge, rising, other, other, with_figure=whole)
        if not whole:
            effect = pivots.move_up_effect if rising else pivots.move_down_effect
            w.take(effect, c, lambda: pivot().move, key=True)
        return Step(after, lambda: (pivot().state is State.UP, state() is State.UP))

    return step


def _insertion(w: World, c: Constants, edge: Edge) -> Step:
    """The ends have the levels of those of some other edge, which bounds them by K and L."""
    after = any_edge(w, "after")
    w.rely(lambda: after == Edge(edge.level, edge.level, edge.other_level, edge.other_level))
    return Step(after)


def _case_2a(w: World, c: Constants, edge: Edge) -> Step:
    target = w.integer("target")
    w.cite(status.case_2a)
    w.rely(lambda: edge.shadow >= edge.level and edge.level < target <= edge.height)
    return Step(edge._replace(level=target, shadow=target))


def _case_2b(w: World, c: Constants, edge: Edge) -> Step:
    target = w.integer("target")
    w.cite(status.case_2b)
    w.rely(
        lambda: edge.level > c.K and edge.shadow <= edge.level,
        lambda: not abstraction.counts_as(edge)[3],
        lambda: target == edge.level - 1 or (target == c.K and edge.height != edge.level - 1),
    )
    return Step(edge._replace(level=target, shadow=target))


_PRIMITIVES = {
    "insertion": _insertion,
    "move-up": _pivoting(rising=True, whole=False),
    "move-down": _pivoting(rising=False, whole=False),
    "pivot-up": _pivoting(rising=True, whole=True),
    "pivot-down": _pivoting(rising=False, whole=True),
    "case-2a": _case_2a,
    "case-2b": _case_2b,
}


def _keeps(c: Constants, clause: Clause[Any], edge: Edge) -> bool:
    if clause in (partition.level_from_k, partition.level_up_to_l):
        return all(clause(c, _NOBODY._replace(level=x)) for x in (edge.level, edge.other_level))
    return clause(c, edge) and clause(c, edge.flipped)


def _register(clauses: tuple[Clause[Any], ...], primitive: str) -> None:
    @obligation(
        *clauses,
        name=f"{clauses[0].name}.{primitive}",
        says=f"Kept, at both ends of an edge, by {primitive}: {clauses[0].says}",
        trusts=("a deletion, or a step on another edge, leaves an edge's shadow-levels alone",),
    )
    def argue(w: World) -> None:
        c = constants(w, whole_levels=True)
        edge = any_sound_edge(w, c, any_edge(w, "edge"))
        w.rely(lambda: all(_keeps(c, clause, edge) for clause in clauses))
        if partition.shadow_from_k not in clauses:
            w.take(partition.shadow_from_k, c, lambda: edge)
            w.take(partition.shadow_from_k, c, lambda: edge.flipped)
        step = _PRIMITIVES[primitive](w, c, edge)
        if partition.shadow_up_to_l in clauses:
            levels = (edge.level, edge.other_level)
            w.assume(
                lambda: all(x < c.L for x, up in zip(levels, step.up_markers(), strict=True) if up)
            )
        w.show(lambda: all(_keeps(c, clause, step.after) for clause in clauses))


for _clauses in (
    (partition.shadow_is_near_level,),
    (partition.other_end_is_below_mark,),
    (partition.other_end_is_below_level,),
    (partition.shadow_from_k, partition.level_from_k),
    (partition.shadow_up_to_l, partition.level_up_to_l),
):
    for _primitive in _PRIMITIVES:
        _register(_clauses, _primitive)


@obligation(
    partition.shadow_up_to_l,
    partition.level_up_to_l,
    trusts=("a node has fewer than n edges", "β^L ≥ n, or βn with one more level, by definition"),
)
def nobody_is_up_at_the_top(w: World) -> None:
    """A node at level L without down-marks is too light to be UP, so it never up-marks."""
    c = constants(w)
    node, degree = any_node(w, "node", [State.UP], level=c.L), w.count("degree")
    w.take(abstraction.pending_is_small, c, node)
    w.assume(lambda: node().unit > 0 and node().weight + node().pending <= degree * node().unit)
    w.rely(lambda: degree * node().unit < (c.gap if Repair.ONE_MORE_LEVEL in c.repairs else c.one))
    w.show(lambda: node().weight < threshold(c, 1))


def _register_level_change(primitive: str) -> None:
    @obligation(LEVEL_CHANGES, name=primitive, says=f"In {primitive}, no edge changes its level.")
    def argue(w: World) -> None:
        c = constants(w, whole_levels=True)
        edge = any_edge(w, "edge")
        w.assume(lambda: is_sound(c, edge) and _keeps(c, partition.shadow_from_k, edge))
        after = _PRIMITIVES[primitive](w, c, edge).after
        w.show(lambda: after.height == edge.height)


_register_level_change("case-2a")
_register_level_change("case-2b")
