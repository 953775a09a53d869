"""Section 2.5 as a part of the model: κ, COUNT, Φ and Ψ. No step depends on them."""

from collections.abc import Iterator

from dyncover_spec.bhi import bank, views
from dyncover_spec.bhi.partition_model import PartitionModel
from dyncover_spec.levels.stepwise import Move
from dyncover_spec.logic.terms import INT, Expr
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Seen
from dyncover_spec.models.state import defined, total


class BankModel(PartitionModel):
    def declare(self) -> None:
        super().declare()
        self.count = self.variable("count", INT)
        self.insertions = self.variable("insertions", INT, names.v)

    def assumptions(self) -> Iterator[Expr]:
        yield from super().assumptions()
        yield self.c.coin > 0

    def inserting(self, t: Expr, e: Expr) -> Iterator[Line]:
        v = names.v
        counts = self.has(e, v) & self.is_priced(e) & ~self.is_active(t, v)
        yield from super().inserting(t, e)
        yield self.insertions.becomes(self.insertions(t, v) + 1, where=counts)
        yield from self._depositing(t)

    def deleting(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield from super().deleting(t, e)
        yield from self._depositing(t)

    def _depositing(self, t: Expr) -> Iterator[Line]:
        yield Seen(views.DEPOSIT, views.Deposit(self.potential(t + 1) - self.potential(t)))

    def moving(self, t: Expr, u: Expr, k: Expr, move: Move) -> Iterator[Line]:
        v, e, level = names.v, names.e, move.before.level
        yield from super().moving(t, u, k, move)
        yield self.count.becomes(self.count(t) + move.moved)

        levels = (self.held_at(t, e, u), self.edge_level(t, e), self.edge_level(t + 1, e))
        phi = self.phi(t, e)
        edge = views.EdgeMove(k > level, level, *levels, phi, phi - self.phi(t + 1, e))
        other = views.Bystander(k > level, self.shared(t, u, k, v), self.released(t, v))
        by_node, by_edges = self.released(t, u), self.in_edges(t) - self.in_edges(t + 1)
        by_others = self.in_nodes(t) - self.in_nodes(t + 1) - by_node
        yield Seen(views.EDGE_MOVE, edge, self.has(e, u) & self.weighs(t, e))
        yield Seen(views.BYSTANDER, other, v != u)
        yield Seen(views.TURN, views.Turn(move, by_node, by_edges, by_others))

    def state_views(self) -> Iterator[Seen]:
        t, v = names.t, names.v
        node = self.any_node(t, v)
        held = (node.level, node.unit, node.weight, node.capacity)
        yield from super().state_views()
        yield Seen(views.ACCOUNT, views.Account(*held, self.insertions(t, v), self.psi(t, v)))
        # The paper counts every node. The monitor forgets one that has lost its last edge.
        for potential in (self.potential(t), self.in_edges(t) + self.in_present_nodes(t)):
            balance = views.Balance(self.updates(t), self.count(t), potential)
            yield Seen(views.BALANCE, balance, self.at_rest(t))

    def is_active(self, t: Expr, v: Expr) -> Expr:
        return bank.is_active(self.c, self.insertions(t, v), self.capacity(v))

    def phi(self, t: Expr, e: Expr) -> Expr:
        return self.c.beta * (self.c.L - self.edge_level(t, e)) * self.c.coin

    @defined
    def psi(self, t: Expr, v: Expr) -> Expr:
        c, node = self.c, self.node(t, v)
        rate = c.coin / (c.f * c.epsilon)
        if not self.is_active(t, v):
            return c.beta * self.insertions(t, v) * rate
        return max(0, node.capacity - c.beta * node.weight) * rate / node.unit

    def released(self, t: Expr, v: Expr) -> Expr:
        return self.psi(t, v) - self.psi(t + 1, v)

    @total
    def in_edges(self, t: Expr, e: Expr) -> Expr:
        return self.phi(t, e) if self.weighs(t, e) else 0

    @total
    def in_nodes(self, t: Expr, v: Expr) -> Expr:
        return self.psi(t, v)

    @total
    def in_present_nodes(self, t: Expr, v: Expr) -> Expr:
        return self.psi(t, v) if self.degree(t, v) > 0 else 0

    def potential(self, t: Expr) -> Expr:
        """εB."""
        return self.in_edges(t) + self.in_nodes(t)
