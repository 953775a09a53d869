"""A model of nothing, made to trip an evaluator."""

from dyncover_spec.logic.terms import INT, Symbol
from dyncover_spec.models import names
from dyncover_spec.models.model import Seen, step
from dyncover_spec.models.names import NODE, t
from dyncover_spec.models.state import every, maximum, total
from dyncover_spec.models.weighted import WeightedGraph


class Corners(WeightedGraph):
    """Terms on which an index or a remembered value could go wrong."""

    paper, rank, may_stop = "corners", 0, None

    def declare(self):
        super().declare()
        self.mass = self.variable("mass", INT, names.e, initially=-3)
        self.grid = self.variable("grid", INT, names.e, names.v)
        self.focus = self.variable("focus", NODE, initially=Symbol("any_focus", (), NODE)())

    def assumptions(self):
        yield self.size(names.e) >= 1

    @maximum
    def heaviest(self, t, v, e):
        return self.mass(t, e) if self.has(e, v) else 0

    @total
    def padded(self, t, v, e):
        return self.mass(t, e) if self.has(e, v) else 1

    @total
    def either(self, t, v, u, k, e):
        return self.grid(t, e, v) * k if self.has(e, v) or self.has(e, u) else 0

    @total
    def above(self, t, v):
        return self.padded(t, v) if self.heaviest(t, v) > -2 else self.either(t, v, v, 2)

    @total
    def in_focus(self, t, e):
        return self.mass(t, e) if self.has(e, self.focus(t)) else 0

    @every
    def touches_all(self, t, v, e):
        return self.has(e, v) and self.mass(t, e) < 0

    @step
    def shake(self, t, e, u, k):
        v, d = names.v, names.e
        yield self.heaviest(t, u) != k
        yield self.mass.becomes(-k - 1, e)
        yield self.mass.becomes(self.mass(t, d) + 1, where=self.has(d, u) & (k == 2))
        yield self.grid.becomes(self.above(t), where=(k > 0) & self.has(d, v) & (v != u))
        yield from (self.grid.becomes(k, e, u), self.focus.becomes(u))
        yield Seen(None, tuple(self.either(x, u, v, k) + self.above(x) for x in (t, t + 1)))

    def state_views(self):
        v = names.v
        yield Seen(None, (self.heaviest(t, v), self.padded(t, v), self.touches_all(t, v)))
        yield Seen(None, (self.in_focus(t),))
