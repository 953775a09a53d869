"""bhn, section 8: chains of dirty nodes are short."""

from collections.abc import Callable

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bhn.edges import any_pivot
from dyncover_proofs.theorems.bhn.unknowns import (
    DIRTY_STATES,
    any_edge,
    any_node,
    any_sound_edge,
    constants,
    with_edge_moved,
)
from dyncover_spec.bhn import activations, chains, fixes, partition, pivots, status
from dyncover_spec.bhn.parameters import Constants, longest_chain
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.views import Link, Node, Pivot, Response, State, Work
from dyncover_spec.statements import Clause

_UNTOUCHED = "a dirtied neighbour is not touched again before its own FIX-DIRTY-NODE"
_LEMMAS = (chains.heavy_node_dirties_no_higher, chains.light_node_dirties_lower)


def _pivot_on_neighbour(w: World, c: Constants, rising: bool) -> Callable[[], Pivot]:
    edge, dirty = any_sound_edge(w, c, any_edge(w, "edge")), w.flag("dirtied")
    other = any_node(w, "other", dirty=False, level=edge.other_level)
    w.take(partition.fits_its_state, c, other)
    pivot, moved = any_pivot(w, c, edge, rising, other, lambda: other()._replace(dirty=dirty))
    w.cite(status.case_1)  # UPDATE-STATUS leaves a dirty node as the MOVEs left it
    after = with_edge_moved(w, other, edge.flipped, moved.flipped, dirty=dirty)
    return lambda: pivot()._replace(other_after=after())


def _register_direction(rising: bool, claim: Clause[Pivot], lemma: Clause[Response]) -> None:
    @obligation(claim, name="any-pivot")
    def pivot_alone(w: World) -> None:
        c = constants(w, whole_levels=True)
        w.conclude(claim, c, _pivot_on_neighbour(w, c, rising))

    @obligation(lemma, name="any-call", trusts=(_UNTOUCHED,))
    def whole_call(w: World) -> None:
        c = constants(w, whole_levels=True)
        pivot = _pivot_on_neighbour(w, c, rising)
        node = any_node(w, "node", DIRTY_STATES, dirty=True)
        w.take(claim, c, pivot)
        w.assume(
            lambda: node().state is pivot().state and pivot().other_after.dirty,
            lambda: node().level == pivot().move.before.level,
            # From the row of Table 1 that the node met before its activation:
            lambda: (
                node().state is State.DOWN
                or (node().down_marks > 0) == (node().state is State.DOWN_B)
            ),
        )
        w.conclude(lemma, c, lambda: Response(node(), node(), 1, 1, pivot().other_after))

    @obligation(
        fixes.passes_dirt_to_one_at_most,
        name=f"pivot-{'up' if rising else 'down'}",
        says="Only a success dirties a node.",
        trusts=("Figures 8 to 11 clean their node first, and stop at their first success",),
    )
    def only_on_success(w: World) -> None:
        pivot = _pivot_on_neighbour(w, constants(w, whole_levels=True), rising)
        w.expect(lambda: pivot().other_after.dirty)
        w.show(lambda: not pivot().other_after.dirty or pivots.changes_weight(pivot().move))


_register_direction(True, chains.pivot_up_dirties_no_higher, _LEMMAS[0])
_register_direction(False, chains.pivot_down_dirties_lower, _LEMMAS[1])


def _any_link(
    w: World, c: Constants, node: Callable[[], Node], name: str
) -> tuple[Callable[[], Response], Callable[[], Node]]:
    dirtied = any_node(w, name, DIRTY_STATES, dirty=True)

    def response() -> Response:
        return Response(node(), node(), 1, 1, dirtied())

    w.cite(fixes.node_has_cause)
    for lemma in _LEMMAS:
        w.take(lemma, c, response, key=True)
    return response, dirtied


@obligation(chains.dirt_never_climbs)
def one_link(w: World) -> None:
    c = constants(w)
    response, _ = _any_link(w, c, any_node(w, "first", DIRTY_STATES), "second")
    w.conclude(chains.dirt_never_climbs, c, response)


@obligation(chains.two_links_descend, trusts=(_UNTOUCHED,))
def two_links(w: World) -> None:
    c, first = constants(w), any_node(w, "first", DIRTY_STATES)
    w.cite(fixes.passes_dirt_to_one_at_most, activations.one_endpoint_at_a_time)
    _, third = _any_link(w, c, _any_link(w, c, first, "second")[1], "third")
    w.conclude(
        chains.two_links_descend,
        c,
        lambda: Link(3, chains.down_level(third()), chains.down_level(first())),
    )


@obligation(chains.chain_is_short)
def any_chain(w: World) -> None:
    """By induction, the p-th node of a chain has a down-level of at most L − (p − 2)/2."""
    c = constants(w, whole_levels=True)
    link = Link(*(w.integer(field) for field in Link._fields))
    w.cite(partition.shadow_from_k, partition.level_up_to_l)

    def is_low(position: int, down_level: int) -> bool:
        return 2 * (c.L - down_level) >= position - 2

    w.assume(
        lambda: link.position >= 1 and c.K <= link.down_level <= c.L,
        lambda: link.position <= 2 or is_low(link.position - 2, link.down_level_two_back),
    )
    w.take(chains.two_links_descend, c, lambda: link, key=True)
    w.show(lambda: is_low(link.position, link.down_level))
    w.conclude(chains.chain_is_short, c, lambda: link)


@obligation(chains.update_takes_few_steps, trusts=("rounds, calls and pivots add up",))
def any_update(w: World) -> None:
    """Full rounds of a size fixed at the start number at most β² for each endpoint."""
    c, work = constants(w), Work(*(w.count(f"all_{field}") for field in Work._fields))
    ends = [w.count("first_rounds"), w.count("second_rounds")]
    w.cite(abstraction.edge_arrives, abstraction.edge_leaves, abstraction.round_passes)
    w.cite(chains.chain_is_short)
    # In units of β^-ℓ an edge weighs at most β, and a round passes on 1/β.
    w.rely(lambda: all(rounds * c.gap <= c.beta for rounds in ends))
    w.assume(
        lambda: work.rounds == sum(ends),
        lambda: work.fixes <= work.rounds * longest_chain(c),
        lambda: work.probes <= work.fixes * fixes.probe_budget(c, State.DOWN),
    )
    w.conclude(chains.update_takes_few_steps, c, lambda: work)
