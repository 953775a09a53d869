"""The unknowns and the arguments that bhi, bmatching, bk and bhi15 share."""

from collections.abc import Callable
from typing import Any

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.levels.ladder import POWERS, SUMS
from dyncover_spec.common.views import Totals
from dyncover_spec.levels.parameters import Hierarchy
from dyncover_spec.levels.stepwise import Edge, Move, Node, is_down_dirty
from dyncover_spec.statements import Clause

FOLLOWING = "levels.following"
LOOP_ENDS = "the repair loop runs until no node is dirty"
HANDSHAKE = "the nodes' weights add up to at most f times the matching, with f = 2 in a graph"
DUALITY = "weak LP duality"
FEW_EDGES = "a node has fewer than n edges, and β^L ≥ n by definition"


def epsilon_of(w: World) -> Any:
    epsilon = w.constant("epsilon")
    w.assume(lambda: 0 < epsilon < 1)
    w.suggest(lambda: "epsilon" in w.scope.fixed or 10 * epsilon == 1)
    return epsilon


def any_node(w: World, c: Hierarchy, name: str = "node", **known: Any) -> Node:
    make = {"level": w.count, "own_edges": w.count}
    fields = (known[x] if x in known else make.get(x, w.real)(f"{name}_{x}") for x in Node._fields)
    node = Node(*fields)
    w.assume(
        lambda: node.unit > 0 and node.own_edges * node.unit <= node.weight,
        lambda: node.capacity > 0 and node.floor * c.slack == node.capacity,
    )
    return node


def any_move(w: World, c: Hierarchy, rising: bool, **known: Any) -> Move:
    """A node one level up or down, with the edges that follow it. The higher unit is the scale."""
    beta: Any = c.beta
    start, end = (beta, 1) if rising else (1, beta)
    before = any_node(w, c, unit=start, **known)
    moved = w.count("moved")
    w.cite(FOLLOWING)
    w.rely(lambda: moved == before.own_edges if rising else moved <= before.own_edges)
    level, weight = before.level + (1 if rising else -1), before.weight + moved * (end - start)
    return Move(before, before._replace(level=level, unit=end, weight=weight), moved)


@obligation(FOLLOWING, trusts=(SUMS,))
def any_edge(w: World) -> None:
    """Each edge at a node's level follows it up, some follow it down, and no other moves."""
    level, held = w.integer("level"), w.integer("held_at")
    step = w.integer("step")
    w.rely(lambda: step in (1, -1))

    def is_so() -> bool:
        before, after = max(level, held), max(level + step, held)
        if before > level:
            return bool(after == before)
        return bool(after == before + step or (step < 0 and after == before))

    w.show(is_so)


def sum_over_cover(w: World, node: Node, in_cover: Any, rate: Any) -> tuple[Any, Any]:
    """Node by node, the cover's cost stays within `rate` of the weight summed. Returns both."""
    cost, summed = w.real("cover_cost"), w.real("summed_weight")
    w.assume(lambda: 0 <= cost <= rate * summed)
    w.show(lambda: cost + in_cover() * node.capacity <= rate * (summed + node.weight))
    return cost, summed


def any_hierarchy(w: World, beta: Any, slack: Any) -> Hierarchy:
    return Hierarchy(beta, slack, 0, w.real("L"), w.real("one"), w.scope.repairs)


def register_for_graphs(
    module: Any,
    constants: Callable[[World], Hierarchy],
    in_cover: Callable[[Node], bool],
    safe_rise: Clause[Move],
) -> None:
    """The arguments that bk and bhi15 share. `module` holds the paper's statements."""

    @obligation(module.weight_suits_level, trusts=(LOOP_ENDS,))
    def when_the_loop_ends(w: World) -> None:
        c = constants(w)
        node = any_node(w, c, capacity=c.one, unit=1)
        w.rely(lambda: not module.is_up_dirty(c, node) and not is_down_dirty(node))
        w.conclude(module.weight_suits_level, c, lambda: node)

    @obligation(module.edge_is_covered)
    def by_its_highest_end(w: World) -> None:
        c = constants(w)
        end = any_node(w, c, capacity=c.one)
        w.assume(lambda: end.own_edges >= 1 and (end.level > 0 or end.unit == c.one))
        w.take(module.weight_suits_level, c, lambda: end, key=True)
        w.conclude(module.edge_is_covered, c, lambda: Edge(end.level, end))

    @obligation(module.cover_is_near_matching, trusts=(HANDSHAKE, DUALITY))
    def ratio(w: World) -> None:
        c, matching = constants(w), w.real("matching")
        node = any_node(w, c, capacity=c.one, unit=1)
        w.take(module.weight_suits_level, c, lambda: node)
        cost, summed = sum_over_cover(w, node, lambda: in_cover(node), c.slack)
        w.rely(lambda: summed == 2 * matching)
        w.conclude(module.cover_is_near_matching, c, lambda: Totals(1, 0, matching, cost))

    @obligation(safe_rise, trusts=(POWERS, FEW_EDGES))
    def any_rise(w: World) -> None:
        c = constants(w)
        move = any_move(w, c, rising=True, capacity=c.one)
        w.assume(lambda: move.before.level + 1 <= c.L or move.before.weight < c.one)
        w.take(module.moves_one_level, c, lambda: move, key=True)
        w.conclude(safe_rise, c, lambda: move)
