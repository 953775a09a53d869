"""Figure 2 as a model, on a hypergraph whose nodes have capacities.

`capacity(v)` is an unknown function: what `capacity_of` gives v, on the scale of weights. A node of
capacity 0 stays above all others, and its edges weigh nothing.
"""

from collections.abc import Iterator

from dyncover_spec.bhi import partition
from dyncover_spec.bhi.parameters import Constants, rates, top_level
from dyncover_spec.bhi.views import AT, RUNG, Rung
from dyncover_spec.common.parameters import MAX_NODES
from dyncover_spec.levels.stepwise import Move, Node
from dyncover_spec.levels.stepwise_model import Stepwise
from dyncover_spec.logic.terms import INT, REAL, Expr, Kind, define, ite
from dyncover_spec.logic.tracing import traced
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Model, Seen
from dyncover_spec.models.state import every, total


def unknown_constants(model: Model, f: Expr, m: Expr, mu: Expr, one: Expr) -> Constants:
    """All that `hierarchy` works out from the costs is left unknown."""
    epsilon, cheapest = model.constant("epsilon"), model.constant("cheapest")
    alpha, beta, slack = rates(epsilon, f)
    top = traced(top_level, epsilon, f, m, mu, cheapest, model.repairs)
    base = (beta, slack, MAX_NODES, define("L", Kind.SAME, [], [], top)(), one, model.repairs)
    rest = map(model.constant, ("dearest", "per_cost", "usual_capacity", "coin"))
    return Constants(*base, epsilon, alpha, f, m, mu, cheapest, *rest)


class PartitionModel(Stepwise):
    paper, moments, figure = "bhi", AT, partition.moves_one_level

    def declare(self) -> None:
        f, m, mu = self.constant("f", INT), self.constant("m", INT), self.constant("mu")
        self.c = unknown_constants(self, f, m, mu, self.constant("one"))
        self.capacities = self.unknown("capacity", (names.NODE,), REAL)
        super().declare()

    def assumptions(self) -> Iterator[Expr]:
        c, capacity = self.c, self.capacity(names.v)
        yield from super().assumptions()
        yield from (c.epsilon < 1, c.m >= 1, c.mu > 0, c.cheapest > 0, c.cheapest <= c.dearest)
        yield (capacity == 0) | ((capacity >= c.cheapest) & (capacity <= c.dearest))

    @property
    def rank(self) -> Expr:
        return self.c.f

    @property
    def full_weight(self) -> Expr:
        return self.c.mu

    def capacity(self, v: Expr) -> Expr:
        return self.capacities(v)

    def first_level(self, v: Expr) -> Expr:
        return ite(self.capacity(v) == 0, self.top + 2, 0)

    @every
    def is_priced(self, e: Expr, v: Expr) -> Expr:
        return not self.has(e, v) or self.capacity(v) != 0

    def weighs(self, t: Expr, e: Expr) -> Expr:
        return self.live(t, e) & self.is_priced(e)

    def is_up_dirty(self, node: Node) -> bool:
        return partition.is_up_dirty(node)

    def is_in_cover(self, node: Node) -> bool:
        return partition.is_in_cover(self.c, node.level, node.weight, node.capacity)

    def inserting(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield self.edges(t) < self.c.m

    def moving(self, t: Expr, u: Expr, k: Expr, move: Move) -> Iterator[Line]:
        rising, weights = k > move.before.level, (move.before.weight, move.after.weight)
        lower, upper = ite(rising, *weights), ite(rising, *weights[::-1])
        yield Seen(RUNG, Rung(lower, upper, self.weight_at_top(t, u)))

    def any_node(self, t: Expr, v: Expr) -> Node:
        node, is_free = self.node(t, v), self.capacity(v) == 0
        own = ite(is_free, self.degree(t, v), node.own_edges)
        return node._replace(unit=ite(is_free, 0, node.unit), own_edges=own)

    @total
    def priced_edges(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.weighs(t, e) else 0

    def weight_at_top(self, t: Expr, v: Expr) -> Expr:
        """W_v(L)."""
        return self.priced_edges(t, v) * self.unit(self.top)
