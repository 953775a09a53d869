"""The hierarchy that bch and the stepwise algorithms share: an edge lies at its highest node."""

from dyncover_spec.logic.terms import INT, Expr
from dyncover_spec.models.names import v
from dyncover_spec.models.state import maximum, total
from dyncover_spec.models.weighted import WeightedGraph


class Levels(WeightedGraph):
    def declare(self) -> None:
        super().declare()
        self.level = self.variable("level", INT, v, initially=self.first_level(v))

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
