"""The hierarchy that bch and the stepwise algorithms share: an edge lies at its highest node."""

from collections.abc import Iterator

from dyncover_spec.cost.clock import Clock
from dyncover_spec.levels.cost import Charge
from dyncover_spec.logic.terms import INT, Expr, ite
from dyncover_spec.models.model import Line, Seen
from dyncover_spec.models.names import v
from dyncover_spec.models.state import maximum, total
from dyncover_spec.models.weighted import WeightedGraph
from dyncover_spec.statements import Moment


class Levels(WeightedGraph):
    def declare(self) -> None:
        super().declare()
        self.level = self.variable("level", INT, v, initially=self.first_level(v))
        # The count, on which no step depends. `fallen` is the part of `tried` that goes down.
        self.work, self.tried, self.fallen, self.turns = (
            self.variable(name, INT) for name in ("work", "tried", "fallen", "turns")
        )
        self.arrivals = self.variable("arrivals", INT, v)  # edges that were ever inserted at v

    def first_level(self, v: Expr) -> Expr:
        return 0

    def weighs(self, t: Expr, e: Expr) -> Expr:
        """Whether the edge takes part in the hierarchy."""
        return self.live(t, e)

    @maximum
    def edge_level(self, t: Expr, e: Expr, x: Expr) -> Expr:
        """ℓ(e)."""
        return self.level(t, x) if self.has(e, x) else 0

    @maximum
    def held_at(self, t: Expr, e: Expr, v: Expr, x: Expr) -> Expr:
        """ℓ_v(e): the highest level among the other ends, or 0 if there is none."""
        return self.level(t, x) if self.has(e, x) and x != v else 0

    @total
    def weight(self, t: Expr, v: Expr, e: Expr) -> Expr:
        """W_v."""
        return self.unit(self.edge_level(t, e)) if self.has(e, v) and self.weighs(t, e) else 0

    @total
    def matching(self, t: Expr, e: Expr) -> Expr:
        return self.unit(self.edge_level(t, e)) if self.weighs(t, e) else 0

    @total
    def saturated(self, t: Expr, e: Expr) -> Expr:
        return 1 if self.weighs(t, e) and self.edge_level(t, e) == 0 else 0

    # A node's edges as they would be were the node at level k

    @total
    def own_edges(self, t: Expr, v: Expr, k: Expr, e: Expr) -> Expr:
        """Those that would lie at level k."""
        return 1 if self.has(e, v) and self.weighs(t, e) and self.held_at(t, e, v) <= k else 0

    @total
    def up_weight(self, t: Expr, v: Expr, k: Expr, e: Expr) -> Expr:
        """W⁺_{v→k}: what the others weigh."""
        held = self.held_at(t, e, v)
        return self.unit(held) if self.has(e, v) and self.weighs(t, e) and held > k else 0

    def weight_at(self, t: Expr, v: Expr, k: Expr) -> Expr:
        """W_{v→k}."""
        return self.up_weight(t, v, k) + self.own_edges(t, v, k) * self.unit(k)

    def would_move(self, t: Expr, v: Expr, k: Expr, e: Expr) -> Expr:
        """The edge changes its level if v goes to another level k."""
        held = self.held_at(t, e, v)
        return self.has(e, v) & self.weighs(t, e) & ((held < k) | (held < self.level(t, v)))

    @total
    def moved(self, t: Expr, v: Expr, k: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.would_move(t, v, k, e) else 0

    @total
    def shared(self, t: Expr, u: Expr, k: Expr, v: Expr, e: Expr) -> Expr:
        """The edges of v that change their level if u goes to level k."""
        return 1 if self.has(e, v) and self.would_move(t, u, k, e) else 0

    # The cost model

    @total
    def visited(self, t: Expr, v: Expr, k: Expr, e: Expr) -> Expr:
        """On its way to level k, a node visits the edges at its own level and those below k."""
        if not (self.has(e, v) and self.weighs(t, e)):
            return 0
        return 1 if self.edge_level(t, e) < k or self.edge_level(t, e) == self.level(t, v) else 0

    def counting_update(self, t: Expr, e: Expr, inserts: bool) -> Iterator[Line]:
        yield self.updates.becomes(self.updates(t) + 1)
        if inserts:
            yield self.arrivals.becomes(self.arrivals(t, v) + 1, where=self.has(e, v))

    def counting_move(
        self, t: Expr, u: Expr, k: Expr, rising: Expr, at: Moment[Charge]
    ) -> Iterator[Line]:
        level = self.level(t, u)
        yield self.work.becomes(self.work(t) + self.visited(t, u, k))
        yield self.tried.becomes(self.tried(t) + abs(k - level))
        yield self.fallen.becomes(self.fallen(t) + ite(k < level, level - k, 0))
        yield self.turns.becomes(self.turns(t) + 1)
        edges = self.own_edges(t, u, ite(rising, k - 1, level))
        spent = (self.rank * (self.work(t + 1) - self.work(t)), self.tried(t + 1) - self.tried(t))
        yield Seen(at, Charge(rising, abs(k - level), edges, *spent))

    def clock(self, t: Expr) -> Clock:
        steps = self.rank * (self.updates(t) + self.work(t)) + self.tried(t)
        return Clock(self.updates(t), self.turns(t), self.work(t), steps)
