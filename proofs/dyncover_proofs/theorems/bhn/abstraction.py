"""The figures, run on any one edge, do to a node only what the abstraction allows."""

from typing import Any

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhn.edges import LEVEL_CHANGES, any_pivot
from dyncover_proofs.theorems.bhn.unknowns import (
    COUNTS,
    DIRTY_STATES,
    STATES,
    Event,
    after_event,
    after_response,
    after_status,
    any_edge,
    any_node,
    any_settled_node,
    any_sound_edge,
    constants,
    fix_between,
    scaled_constants,
    successor,
    with_edge_moved,
)
from dyncover_proofs.theorems.levels.ladder import POWERS, SUMS, Ladder
from dyncover_spec.bhn import fixes, partition, status
from dyncover_spec.bhn.activations import minds_gain
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.views import FIX, Change, Edge, Node, State, Status


def _weight(w: World, ladder: Ladder, c: Constants, edge: Edge, name: str) -> Any:
    height = w.integer(f"{name}_height")
    w.assume(lambda: height == edge.height)
    w.cite(partition.shadow_from_k)
    w.assume(lambda: height >= c.K)
    return ladder.unit(height, f"{name}_weight")


def _setting(w: World, level: Any) -> tuple[Constants, Ladder]:
    """Constants and powers, on the scale where a node at `level` has unit 1."""
    c = constants(w, whole_levels=True, one=w.real("one"))
    w.scale_by([c.beta], [c.beta, c.beta], [c.beta - 1], [c.beta, c.beta - 1])
    ladder = Ladder(w, c.beta, (level, 1))
    heaviest = ladder.unit(c.K, "unit_at_k")
    w.assume(lambda: level >= c.K and heaviest == c.heaviest)
    return c, ladder


def _alone(edge: Edge, weight: Any) -> Node:
    return Node(State.UP, False, edge.level, 1, weight, 0, 0, *abstraction.counts_as(edge))


@obligation(abstraction.counts_are_consistent, trusts=(POWERS, SUMS))
def counts_of_one_edge(w: World) -> None:
    """A node with a single edge has consistent counts."""
    edge = any_edge(w, "edge")
    c, ladder = _setting(w, edge.level)
    any_sound_edge(w, c, edge)
    weight = _weight(w, ladder, c, edge, "edge")
    w.conclude(abstraction.counts_are_consistent, c, lambda: _alone(edge, weight))


@obligation(abstraction.counts_are_consistent, trusts=(SUMS,))
def counts_of_a_union(w: World) -> None:
    """If two sets of edges have consistent counts, so has their union."""
    c = constants(w)
    a, b = (any_node(w, x, [State.UP], dirty=False, level=0, unit=1, round=0)() for x in "ab")
    union = Node(*a[:4], *(x + y for x, y in zip(a[4:], b[4:], strict=True)))
    w.rely(lambda: all(abstraction.counts_are_consistent(c, x) for x in (a, b)))
    w.conclude(abstraction.counts_are_consistent, c, lambda: union)


def _register_update(inserted: bool) -> None:
    clause = abstraction.edge_arrives if inserted else abstraction.edge_leaves

    @obligation(clause, name=clause.name, trusts=(POWERS,))
    def argue(w: World) -> None:
        edge = any_edge(w, "edge")
        c, ladder = _setting(w, edge.level)
        any_sound_edge(w, c, edge)
        weight, sign = _weight(w, ladder, c, edge, "edge"), 1 if inserted else -1
        size = w.quotient("round", 1, c.beta)
        node = any_node(w, "node", [State.UP], dirty=False, level=edge.level, unit=1, pending=0)()
        w.rely(lambda: not inserted or edge.shadow == edge.level)

        def after() -> Node:
            shares = zip(COUNTS, abstraction.counts_as(edge), strict=True)
            counts = {field: getattr(node, field) + sign * share for field, share in shares}
            return node._replace(pending=sign * weight, round=size, **counts)

        w.conclude(clause, c, lambda: Change(node, after()))


def _register_neighbour(rising: bool) -> None:
    @obligation(
        abstraction.neighbour_pivots,
        name=f"neighbour-pivots-{'up' if rising else 'down'}",
        trusts=(POWERS,),
    )
    def argue(w: World) -> None:
        edge, dirty = any_edge(w, "edge"), w.flag("dirtied")
        c, ladder = _setting(w, edge.other_level)
        any_sound_edge(w, c, edge)
        node = any_node(w, "node", dirty=False, level=edge.other_level, unit=1)
        w.take(partition.fits_its_state, c, node)
        _, moved = any_pivot(w, c, edge, rising, node, lambda: node()._replace(dirty=dirty))
        gain = _weight(w, ladder, c, moved, "new") - _weight(w, ladder, c, edge, "old")
        weight = node.fields["weight"] + gain
        after = with_edge_moved(w, node, edge.flipped, moved.flipped, dirty=dirty, weight=weight)
        w.conclude(abstraction.neighbour_pivots, c, lambda: Change(node(), after()))


def _register_fix(state: State) -> None:
    routine = fixes.FIX_FOR[state].lower()

    @obligation(
        abstraction.node_responds,
        name=f"{routine}.one-more-probe",
        says="After any number of failed probes, one more keeps the loop's invariant.",
        trusts=(POWERS,),
    )
    def probe(w: World) -> None:
        edge, dirty = any_edge(w, "edge"), w.flag("dirtied")
        c, ladder = _setting(w, edge.level)
        any_sound_edge(w, c, edge)
        start = any_node(w, "start", [state], dirty=True, level=edge.level, unit=1)
        now = successor(w, "now", start, "pending", "round", dirty=False)
        other_state = w.choice("other_state", STATES)

        def other() -> Node:
            return start()._replace(state=other_state(), level=edge.other_level, dirty=dirty)

        pivot, moved = any_pivot(w, c, edge, minds_gain(state), other, other)
        gain = _weight(w, ladder, c, moved, "new") - _weight(w, ladder, c, edge, "old")
        w.show(lambda: abstraction.has_probed(c, start(), start()._replace(dirty=False), False))
        w.assume(
            lambda: pivot().state is state, lambda: abstraction.has_probed(c, start(), now(), False)
        )
        after = with_edge_moved(w, now, edge, moved, weight=now.fields["weight"] + gain)
        w.show(
            lambda: abstraction.has_probed(c, start(), after(), moved.height != edge.height),
            lambda: fixes.candidates(state, after()) == fixes.candidates(state, now()) - 1,
            lambda: state is not State.UP or moved.height != edge.height,
        )

    @obligation(
        abstraction.node_responds,
        name=f"{routine}.stops",
        trusts=("FIX-UP returns only if it had an edge to pick",),
    )
    def stop(w: World) -> None:
        c = scaled_constants(w)
        start = any_node(w, "start", [state], dirty=True, unit=1)
        end = successor(w, "end", start, "pending", "round", dirty=False)
        probes = fixes.candidates(state, start()) - fixes.candidates(state, end())
        success = w.choice("succeeded", [True] if state is State.UP else [False, True])
        w.rely(lambda: abstraction.has_probed(c, start(), end(), success()))
        for clause in FIX.clauses:
            if clause.name == "stops-when-it-should":
                w.take(
                    clause,
                    c,
                    lambda: fix_between(start(), end())._replace(
                        probes=probes, successes=success()
                    ),
                )
        w.conclude(abstraction.node_responds, c, lambda: fix_between(start(), end()))


@obligation(
    abstraction.node_settles,
    trusts=(POWERS, "after a change of level, E_level is the set that the node chose it by"),
)
def update_status(w: World) -> None:
    c = constants(w)
    before = any_node(w, "before", [State.IDLE], dirty=False)()
    after = any_node(w, "after", dirty=False, round=before.round)
    above, below = w.real("lowest_above"), w.count("edges_below")

    def call() -> Status:
        return Status(before, after(), above, below)

    w.cite(LEVEL_CHANGES)
    w.assume(
        lambda: above >= before.level + 1 and before.level >= c.K,
        lambda: not status.halts(c, before),
        lambda: after().level != above or after().unit * c.beta <= before.unit,
        lambda: after().level != above or after().at_level > 0,
        lambda: after().level != before.level - 1 or after().unit == c.beta * before.unit,
        lambda: after().level != before.level - 1 or after().markable == below,
    )
    for clause in (status.case_2, status.case_2a, status.case_2b):
        w.take(clause, c, call, key=True)
    w.conclude(abstraction.node_settles, c, call)


def _register_event(event: Event) -> None:
    kept = (partition.marks_point_one_way, abstraction.pending_is_small)

    @obligation(
        *kept,
        partition.fits_its_state,
        partition.rests_in_its_state,
        name=event,
        says=f"After the event {event}, marks point one way and little is pending at every step, "
        "and a node that does not halt ends up fit.",
    )
    def argue(w: World) -> None:
        c = scaled_constants(w)
        activated = after_event(w, c, any_settled_node(w, c, unit=1), event)
        w.show(lambda: all(clause(c, activated()) for clause in kept))
        clean = after_response(w, c, activated)
        w.show(lambda: all(clause(c, clean()) for clause in kept))
        end = after_status(w, c, clean)
        w.show(lambda: all(clause(c, end()) for clause in (*kept, partition.fits_its_state)))


for _direction in (True, False):
    _register_update(_direction)
    _register_neighbour(_direction)
for _state in DIRTY_STATES:
    _register_fix(_state)
for _event in Event:
    _register_event(_event)
