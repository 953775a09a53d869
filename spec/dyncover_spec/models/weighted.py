"""What every model shares: edges that come and go, and the powers of β that they weigh."""

from abc import abstractmethod
from collections.abc import Iterator

from dyncover_spec.logic.terms import BOOL, INT, Expr, power
from dyncover_spec.models.model import Model
from dyncover_spec.models.names import EDGE, NODE, e, v
from dyncover_spec.models.state import defined, every, total


class WeightedGraph(Model):
    """The sorts hold every node and edge that a run will ever have. `live` says which it has."""

    def declare(self) -> None:
        self.has = self.unknown("has", (EDGE, NODE), BOOL)
        self.live = self.variable("live", BOOL, e)
        self.updates = self.variable("updates", INT)  # which no step of the algorithm depends on

    def assumptions(self) -> Iterator[Expr]:
        yield self.c.one > 0
        yield self.c.beta > 1
        yield self.rank >= 1
        yield self.size(e) >= 1
        yield self.size(e) <= self.rank

    @property
    @abstractmethod
    def rank(self) -> Expr:
        """The most nodes in an edge."""

    @property
    def full_weight(self) -> Expr:
        """Of an edge at level 0."""
        return self.c.one

    @defined
    def unit(self, k: Expr) -> Expr:
        """What an edge at level k weighs."""
        return self.full_weight * power(self.c.beta, -k)

    @total
    def size(self, e: Expr, v: Expr) -> Expr:
        return 1 if self.has(e, v) else 0

    @total
    def edges(self, t: Expr, e: Expr) -> Expr:
        return 1 if self.live(t, e) else 0

    @total
    def degree(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.live(t, e) else 0

    # For a simple graph on n nodes

    def simple_graph(self) -> Iterator[Expr]:
        """Assumptions: an edge has two ends, and no other edge has both."""
        yield self.c.n >= 2
        yield self.size(e) == 2
        yield self.is_only_link(e, v)

    @total
    def links(self, v: Expr, u: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.has(e, u) else 0

    @every
    def is_only_link(self, e: Expr, v: Expr, u: Expr) -> Expr:
        return not (self.has(e, u) and self.has(e, v) and u != v) or self.links(v, u) <= 1

    @total
    def nodes(self, t: Expr, v: Expr) -> Expr:
        """Those with an edge."""
        return 1 if self.degree(t, v) > 0 else 0

    @total
    def newcomers(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return 1 if self.has(e, v) and self.degree(t, v) <= 0 else 0

    def stays_within_n(self, t: Expr, e: Expr) -> Expr:
        """A condition for inserting e."""
        return self.nodes(t) + self.newcomers(t, e) <= self.c.n
