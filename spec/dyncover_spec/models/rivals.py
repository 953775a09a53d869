"""Any solution of the two linear programs of a graph, for a ratio to be measured against.

Each is an unknown function of which the model assumes nothing. So what is proved of a view that
requires it to be feasible holds of every feasible solution, the optimum included.
"""

from collections.abc import Callable

from dyncover_spec.logic.terms import REAL, Expr
from dyncover_spec.models.model import Seen
from dyncover_spec.models.names import EDGE, NODE, t
from dyncover_spec.models.state import every, total
from dyncover_spec.models.views import Comparison
from dyncover_spec.models.weighted import WeightedGraph
from dyncover_spec.statements import Moment

Capacity = Callable[[Expr], Expr]  # of a node, on the scale of weights


class AnyMatching:
    """A fractional matching, which gives e the weight `x(e)`."""

    def __init__(self, m: WeightedGraph, capacity: Capacity, name: str = "rival_matching") -> None:
        self.m, self.capacity, self.x = m, capacity, m.unknown(name, (EDGE,), REAL)

    @total
    def size(self, t: Expr, e: Expr) -> Expr:
        return self.x(e) if self.m.live(t, e) else 0

    @total
    def load(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.x(e) if self.m.has(e, v) and self.m.live(t, e) else 0

    @every
    def fits_edges(self, t: Expr, e: Expr) -> Expr:
        return not self.m.live(t, e) or 0 <= self.x(e) <= self.m.full_weight

    @every
    def fits_nodes(self, t: Expr, v: Expr) -> Expr:
        return self.load(t, v) <= self.capacity(v)

    def is_feasible(self, t: Expr) -> Expr:
        return self.fits_edges(t) & self.fits_nodes(t)

    def beside(self, ours: Expr, moment: Moment[Comparison], when: Expr) -> Seen:
        return Seen(moment, Comparison(ours, self.size(t)), when & self.is_feasible(t))


class AnyCover:
    """A fractional cover, which takes the share `y(v)` of v. A node costs its capacity."""

    def __init__(self, m: WeightedGraph, capacity: Capacity, name: str = "rival_cover") -> None:
        self.m, self.capacity, self.y = m, capacity, m.unknown(name, (NODE,), REAL)

    @total
    def cost(self, v: Expr) -> Expr:
        return self.capacity(v) * self.y(v)

    @total
    def shares(self, e: Expr, v: Expr) -> Expr:
        return self.y(v) if self.m.has(e, v) else 0

    @every
    def is_signed(self, v: Expr) -> Expr:
        return self.y(v) >= 0

    @every
    def covers_edges(self, t: Expr, e: Expr) -> Expr:
        return not self.m.live(t, e) or self.shares(e) >= 1

    def is_feasible(self, t: Expr) -> Expr:
        return self.is_signed() & self.covers_edges(t)

    def beside(self, ours: Expr, moment: Moment[Comparison], when: Expr) -> Seen:
        return Seen(moment, Comparison(ours, self.cost()), when & self.is_feasible(t))
