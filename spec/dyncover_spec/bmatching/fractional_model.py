"""Theorem 4.1's fractional matching as a model: bhi's Figure 2, with capacities divided by γ.

`whole_capacity(v)` is an unknown function: c_v as the user gives it, a number of edges.
"""

from collections.abc import Iterator
from dataclasses import replace

from dyncover_spec.bhi import partition
from dyncover_spec.bhi.partition_model import unknown_constants
from dyncover_spec.bmatching import certain
from dyncover_spec.bmatching.parameters import Constants, shrinkage
from dyncover_spec.bmatching.views import AT, SHARES, Shares
from dyncover_spec.levels.stepwise import Node
from dyncover_spec.levels.stepwise_model import StepwiseGraph
from dyncover_spec.logic.terms import INT, Expr
from dyncover_spec.models import names
from dyncover_spec.models.model import Seen
from dyncover_spec.models.state import defined, every, total


class FractionalModel(StepwiseGraph):
    paper, moments, figure = "bmatching", AT, certain.moves_as_in_bhi

    def declare(self) -> None:
        n, one, c_log_n = self.constant("n", INT), self.constant("one"), self.constant("c_log_n")
        base = replace(unknown_constants(self, 2, n * n, one, one), n=n)
        gamma, seed = shrinkage(base.epsilon), self.constant("seed", INT)
        self.c = Constants(**vars(base), gamma=gamma, c_log_n=c_log_n, seed=seed)
        self.whole_capacity = self.unknown("whole_capacity", (names.NODE,), INT)
        super().declare()

    def assumptions(self) -> Iterator[Expr]:
        yield from super().assumptions()
        yield from (self.c.epsilon < 1, self.c.c_log_n > 0, self.whole_capacity(names.v) >= 1)
        yield from (self.c.cheapest > 0, self.capacity(names.v) >= self.c.cheapest)

    def full_capacity(self, v: Expr) -> Expr:
        return self.whole_capacity(v) * self.c.one

    @defined
    def reduced_capacity(self, v: Expr) -> Expr:
        return self.full_capacity(v) / self.c.gamma

    def capacity(self, v: Expr) -> Expr:
        return self.reduced_capacity(v)

    def is_up_dirty(self, node: Node) -> bool:
        return partition.is_up_dirty(node)

    @every
    def is_best_end(self, t: Expr, e: Expr, v: Expr, u: Expr) -> Expr:
        """A fullest."""
        return not self.has(e, u) or self.is_as_full(t, v, u)

    def is_tight(self, t: Expr, v: Expr) -> Expr:
        return certain.is_nearly_tight(self.c, self.weight(t, v), self.capacity(v))

    @total
    def tight_weight(self, t: Expr, v: Expr) -> Expr:
        return self.weight(t, v) if self.is_tight(t, v) else 0

    def state_views(self) -> Iterator[Seen]:
        t = names.t
        shares = Shares(self.saturated(t) * self.c.one, self.tight_weight(t), self.matching(t))
        yield from super().state_views()
        yield Seen(SHARES, shares, self.at_rest(t))
