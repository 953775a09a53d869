"""The loop of bhi, bmatching, bk and bhi15 as a model: any dirty node may move, by one level."""

from abc import abstractmethod
from collections.abc import Iterator
from typing import ClassVar

from dyncover_spec.common.views import Totals
from dyncover_spec.levels.model import Levels
from dyncover_spec.levels.parameters import Hierarchy, top_level
from dyncover_spec.levels.stepwise import Edge, Moments, Move, Node, is_down_dirty
from dyncover_spec.logic.terms import INT, Expr, ite
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Seen, step, update
from dyncover_spec.models.rivals import AnyCover, AnyMatching
from dyncover_spec.models.state import defined, every, total
from dyncover_spec.statements import Clause


class Stepwise(Levels):
    moments: ClassVar[Moments]
    figure: ClassVar[Clause[Move]]  # says which node may move, and where to

    def declare(self) -> None:
        super().declare()
        self.rival_matching = AnyMatching(self, self.full_capacity)
        self.rival_cover = AnyCover(self, self.full_capacity)

    @abstractmethod
    def is_up_dirty(self, node: Node) -> bool: ...

    def is_in_cover(self, node: Node) -> bool:
        return node.level > 0

    @property
    def top(self) -> Expr:
        """L, which as printed can be negative."""
        return ite(self.c.L > 0, self.c.L, 0)

    def capacity(self, v: Expr) -> Expr:
        return self.c.one

    def full_capacity(self, v: Expr) -> Expr:
        """That of the problem, where the hierarchy works with less."""
        return self.capacity(v)

    # Steps. A paper adds its own lines to each.

    @update
    def insert(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield self.may_stop(t) & ~self.live(t, e)
        yield self.live.becomes(True, e)
        yield from self.counting_update(t, e, inserts=True)
        yield from self.inserting(t, e)

    @update
    def delete(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield self.may_stop(t) & self.live(t, e)
        yield self.live.becomes(False, e)
        yield from self.counting_update(t, e, inserts=False)
        yield from self.deleting(t, e)

    @step
    def move(self, t: Expr, u: Expr, k: Expr) -> Iterator[Line]:
        """The node u goes to level k."""
        planned = Move(self.node(t, u), self.node_at(t, u, k), self.moved(t, u, k))
        is_next = (abs(k - planned.before.level) == 1) & (k >= 0)
        yield self.obeying(self.figure, planned, at_least=is_next)
        yield self.level.becomes(k, u)
        move = planned._replace(after=self.node(t + 1, u))
        yield Seen(self.moments.move, move)
        yield from self.counting_move(t, u, k, k > move.before.level, self.moments.charge)
        yield from self.moving(t, u, k, move)

    def inserting(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield from ()

    def deleting(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield from ()

    def moving(self, t: Expr, u: Expr, k: Expr, move: Move) -> Iterator[Line]:
        yield from ()

    @every
    def at_rest(self, t: Expr, v: Expr) -> Expr:
        node = self.node(t, v)
        return not self.is_up_dirty(node) and not is_down_dirty(node)

    def may_stop(self, time: Expr) -> Expr:
        return self.at_rest(time)

    # Views

    def state_views(self) -> Iterator[Seen]:
        t, v, e, at = names.t, names.v, names.e, self.moments
        node, rests = self.any_node(t, v), self.at_rest(t)
        is_shown = rests & self.live(t, e) & self.has(e, v) & self.is_best_end(t, e, v)
        totals = (self.edges(t), self.cover(t), self.matching(t), self.cost(t), self.saturated(t))
        yield Seen(at.node_at_rest, node, rests)
        yield Seen(at.edge_at_rest, Edge(self.edge_level(t, e), node), is_shown)
        yield Seen(at.totals, Totals(*totals), rests)
        yield Seen(at.clocks.clock, self.clock(t))
        yield self.rival_matching.beside(self.matching(t), at.any_matching, rests)
        yield self.rival_cover.beside(self.cost(t), at.any_cover, rests)

    @defined
    def floor(self, v: Expr) -> Expr:
        return self.capacity(v) / self.c.slack

    def node_at(self, t: Expr, v: Expr, k: Expr) -> Node:
        weight, own = self.weight_at(t, v, k), self.own_edges(t, v, k)
        return Node(k, self.unit(k), weight, own, self.capacity(v), self.floor(v))

    def node(self, t: Expr, v: Expr) -> Node:
        return self.node_at(t, v, self.level(t, v))._replace(weight=self.weight(t, v))

    def any_node(self, t: Expr, v: Expr) -> Node:
        """The same, unless the paper has nodes that take no part in the hierarchy."""
        return self.node(t, v)

    @defined
    def covers(self, t: Expr, v: Expr) -> Expr:
        return bool(self.is_in_cover(self.node(t, v)))

    @total
    def cover(self, t: Expr, v: Expr) -> Expr:
        return 1 if self.covers(t, v) and self.degree(t, v) > 0 else 0

    @total
    def cost(self, t: Expr, v: Expr) -> Expr:
        return self.capacity(v) if self.covers(t, v) else 0

    def is_as_full(self, t: Expr, v: Expr, u: Expr) -> Expr:
        """The share of its capacity that v carries is at least u's."""
        return self.weight(t, v) * self.capacity(u) >= self.weight(t, u) * self.capacity(v)

    @every
    def is_best_end(self, t: Expr, e: Expr, v: Expr, u: Expr) -> Expr:
        """Any end in the cover; or if there is none, a fullest."""
        if self.covers(t, v) or not self.has(e, u):
            return True
        return not self.covers(t, u) and self.is_as_full(t, v, u)


class StepwiseGraph(Stepwise):
    """On a simple graph of at most n nodes."""

    def hierarchy(self, beta: Expr, slack: Expr) -> Hierarchy:
        """The constants, where every node has capacity 1."""
        n, one = self.constant("n", INT), self.constant("one")
        return Hierarchy(beta, slack, n, top_level(beta, n), one, self.repairs)

    def assumptions(self) -> Iterator[Expr]:
        yield from super().assumptions()
        yield from self.simple_graph()

    @property
    def rank(self) -> Expr:
        return 2

    def inserting(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield self.stays_within_n(t, e)
