"""Section 2.1's linear programs: any λ-maximal solution of the primal, and any of the dual."""

from dyncover_spec.bhi import views
from dyncover_spec.levels.stepwise_model import Stepwise
from dyncover_spec.logic.terms import REAL, Expr
from dyncover_spec.models import names
from dyncover_spec.models.model import Seen
from dyncover_spec.models.rivals import AnyCover, AnyMatching
from dyncover_spec.models.state import defined, every, total


class AnyMaximal(AnyMatching):
    """Definition 2.1, for any λ."""

    def __init__(self, m: Stepwise) -> None:
        super().__init__(m, m.capacity, "maximal_matching")
        self.factor = m.unknown("lambda", (), REAL)()

    def is_tight(self, t: Expr, v: Expr) -> Expr:
        return self.load(t, v) * self.factor >= self.capacity(v)

    @total
    def tight_ends(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return 1 if self.m.has(e, v) and self.is_tight(t, v) else 0

    @every
    def is_maximal(self, t: Expr, e: Expr) -> Expr:
        is_light = self.m.live(t, e) and self.x(e) < self.m.full_weight
        return not is_light or self.tight_ends(t, e) >= 1

    def against(self, rival: AnyMatching) -> Seen:
        t = names.t
        when = (self.factor >= 1) & self.is_feasible(t) & self.is_maximal(t) & rival.is_feasible(t)
        return Seen(views.MAXIMAL, views.Maximal(self.factor, self.size(t), rival.size(t)), when)


class AnyDual(AnyCover):
    """LP (4), and the cover that comes of spreading each z(e) evenly over the ends of e."""

    def __init__(self, m: Stepwise) -> None:
        super().__init__(m, m.capacity, "dual_y")
        self.z = m.unknown("dual_z", (names.EDGE,), REAL)

    @every
    def meets_edges(self, t: Expr, e: Expr) -> Expr:
        return not self.m.live(t, e) or (self.z(e) >= 0 and self.z(e) + self.shares(e) >= 1)

    @total
    def on_edges(self, t: Expr, e: Expr) -> Expr:
        return self.z(e) if self.m.live(t, e) else 0

    @defined
    def portion(self, e: Expr) -> Expr:
        return self.z(e) / self.m.size(e)

    @total
    def received(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.portion(e) if self.m.has(e, v) and self.m.live(t, e) else 0

    def spread(self, t: Expr, v: Expr) -> Expr:
        return self.y(v) + self.received(t, v)

    @total
    def spread_cost(self, t: Expr, v: Expr) -> Expr:
        return self.capacity(v) * self.spread(t, v)

    @total
    def spread_shares(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return self.spread(t, v) if self.m.has(e, v) else 0

    def without_z(self) -> Seen:
        t, v, e = names.t, names.v, names.e
        cover = (self.spread_cost(t), self.spread(t, v), self.spread_shares(t, e))
        when = self.is_signed() & self.meets_edges(t) & self.m.live(t, e)
        return Seen(views.DUAL, views.Dual(self.cost(), self.on_edges(t), *cover), when)
