"""Section 3 as a model, with the tallies of section 4."""

from collections.abc import Iterator

from dyncover_spec.bch import invariants, jumps, views
from dyncover_spec.bch.parameters import Constants, top_level
from dyncover_spec.common.views import Totals
from dyncover_spec.levels.model import Levels
from dyncover_spec.logic.terms import INT, REAL, Expr
from dyncover_spec.logic.tracing import holds, traced
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Seen, step, update
from dyncover_spec.models.rivals import AnyCover, AnyMatching
from dyncover_spec.models.state import every, total


class BchModel(Levels):
    paper = "bch"

    def declare(self) -> None:
        super().declare()
        alpha, beta, one = map(self.constant, ("alpha", "beta", "one"))
        f, n = self.constant("f", INT), self.constant("n", INT)
        self.c = Constants(alpha, beta, f, n, top_level(beta, f, n), one, self.repairs)
        self.rival_matching = AnyMatching(self, lambda v: one)
        self.rival_cover = AnyCover(self, lambda v: one)
        # No step depends on the rest. An edge counts the causes that it has given its ends, and a
        # node notes how many of its edges' causes came before its phase and before its epoch.
        self.c_up, self.c_down = (self.variable(name, INT) for name in ("c_up", "c_down"))
        self.i_down = self.variable("i_down", REAL)
        self.gains, self.losses = (self.variable(x, INT, names.e) for x in ("gains", "losses"))
        self.rises, self.charges, self.old_gains, self.old_losses = (
            self.variable(x, INT, names.v) for x in ("rises", "charges", "old_gains", "old_losses")
        )

    def assumptions(self) -> Iterator[Expr]:
        yield from super().assumptions()
        yield self.c.alpha >= 1

    @property
    def rank(self) -> Expr:
        return self.c.f

    # Steps

    @update
    def insert(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield self.at_rest(t) & ~self.live(t, e)
        yield self.live.becomes(True, e)
        yield from self.counting_update(t, e, inserts=True)
        yield self.gains.becomes(self.gains(t, e) + 1, e)

    @update
    def delete(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield self.at_rest(t) & self.live(t, e)
        yield self.live.becomes(False, e)
        yield from self.counting_update(t, e, inserts=False)
        yield self.gains.becomes(self.gains(t, e) + 1, e)
        yield self.losses.becomes(self.losses(t, e) + 1, e)

    @step
    def rise(self, t: Expr, u: Expr, k: Expr) -> Iterator[Line]:
        """FIX-UP-DIRTY takes u to level k."""
        before, e = self.node(t, u), names.e
        planned = self.planned_jump(t, u, k, rising=True)
        yield from self._calling(t, u, rising=True)
        yield self.obeying(jumps.rises_to_lowest_light_level, planned, at_least=k > before.level)
        yield self.level.becomes(k, u)

        yield from self.counting_move(t, u, k, True, views.CHARGE)
        yield self.c_up.becomes(self.c_up(t) + planned.edges_charged)
        yield self.rises.becomes(self.rises(t, u) + 1, u)
        yield self.charges.becomes(self.charges(t, u) + planned.edges_charged, u)
        yield self.losses.becomes(self.losses(t, e) + 1, where=self.would_move(t, u, k, e))
        yield self.old_losses.becomes(self.all_losses(t, u) + self.moved(t, u, k), u)

        jump = planned._replace(after=self.node(t + 1, u))
        lower = self.up_weight(t, u, traced(max, k - 3, before.level))
        tallies = (self.rises(t, u) + 2, self.charges(t, u), self.reasons_to_rise(t, u))
        yield Seen(views.UP_JUMP, jump)
        yield Seen(views.PHASE, views.Phase(jump, *tallies, lower))

    @step
    def fall(self, t: Expr, u: Expr, k: Expr) -> Iterator[Line]:
        """FIX-DOWN-DIRTY takes u to level k."""
        before, c, e = self.node(t, u), self.c, names.e
        planned = self.planned_jump(t, u, k, rising=False)
        yield from self._calling(t, u, rising=False)
        yield self.obeying(jumps.falls_to_highest_heavy_level, planned, at_least=k < before.level)
        yield k >= 0
        yield self.level.becomes(k, u)

        yield from self.counting_move(t, u, k, False, views.CHARGE)
        added = c.one / (planned.unit_before * c.alpha * c.beta**2)  # β^(level − 2)/α
        yield self.c_down.becomes(self.c_down(t) + planned.edges_charged)
        yield self.i_down.becomes(self.i_down(t) + added)
        yield from (self.rises.becomes(0, u), self.charges.becomes(0, u))
        yield self.gains.becomes(self.gains(t, e) + 1, where=self.would_move(t, u, k, e))
        yield self.old_gains.becomes(self.all_gains(t, u) + self.moved(t, u, k), u)
        yield self.old_losses.becomes(self.all_losses(t, u), u)

        jump = planned._replace(after=self.node(t + 1, u))
        yield Seen(views.DOWN_JUMP, jump)
        yield Seen(views.EPOCH, views.Epoch(jump, self.reasons_to_fall(t, u)))

    def _calling(self, t: Expr, u: Expr, rising: bool) -> Iterator[Line]:
        call = views.Call(rising, self.node(t, u), self.heavy(t))
        yield self.obeying(jumps.up_dirty_nodes_go_first, call)
        yield Seen(views.CALL, call)

    def may_stop(self, time: Expr) -> Expr:
        return self.at_rest(time)

    # Views

    def state_views(self) -> Iterator[Seen]:
        t, v, e, k = names.t, names.v, names.e, names.k
        node, rests = self.node(t, v), self.at_rest(t)
        weights = (self.weight_at(t, v, k), self.weight_at(t, v, k + 1))
        rung = views.Rung(self.unit(k), *weights, self.edges_at(t, v, k), self.own_edges(t, v, k))
        counters = views.Counters(self.updates(t), self.c_up(t), self.c_down(t), self.i_down(t))
        cover = self.cover(t)
        totals = Totals(
            self.edges(t), cover, self.matching(t), cover * self.c.one, self.saturated(t)
        )
        yield Seen(views.NODE_STEP, node)
        yield Seen(views.RUNG, rung, k >= node.level)
        yield Seen(views.COUNTERS, counters)
        yield Seen(views.TIMED, views.Timed(counters, self.work(t), self.clock(t).steps))
        yield Seen(views.CLOCKS.clock, self.clock(t))
        yield Seen(views.NODE_AT_REST, node, rests)
        yield Seen(views.EDGE_AT_REST, views.Edge(self.edge_level(t, e)), rests & self.live(t, e))
        yield Seen(views.TOTALS, totals, rests)
        yield self.rival_matching.beside(totals.matching, views.ANY_MATCHING, rests)
        yield self.rival_cover.beside(totals.cost, views.ANY_COVER, rests)

    def node(self, t: Expr, v: Expr) -> views.Node:
        level = self.level(t, v)
        return views.Node(level, self.weight(t, v), self.up_weight(t, v, level))

    def node_at(self, t: Expr, v: Expr, k: Expr) -> views.Node:
        return views.Node(k, self.weight_at(t, v, k), self.up_weight(t, v, k))

    def planned_jump(self, t: Expr, u: Expr, k: Expr, rising: bool) -> views.Jump:
        before, after = self.node(t, u), self.node_at(t, u, k)
        one_short = self.weight_at(t, u, k - 1 if rising else k + 1)
        charged = self.own_edges(t, u, k - 1 if rising else before.level)
        return views.Jump(before, after, one_short, self.unit(before.level), self.unit(k), charged)

    def is_up_dirty(self, t: Expr, v: Expr) -> Expr:
        return holds(invariants.is_up_dirty, self.c, self.level(t, v), self.weight(t, v))

    def is_clean(self, t: Expr, v: Expr) -> Expr:
        is_light = holds(invariants.is_down_dirty, self.c, self.level(t, v), self.weight(t, v))
        return ~self.is_up_dirty(t, v) & ~is_light

    @every
    def at_rest(self, t: Expr, v: Expr) -> Expr:
        """Figure 1 runs while some node is dirty."""
        return self.is_clean(t, v)

    @total
    def heavy(self, t: Expr, v: Expr) -> Expr:
        return 1 if self.is_up_dirty(t, v) else 0

    @total
    def cover(self, t: Expr, v: Expr) -> Expr:
        return 1 if self.level(t, v) > 0 else 0

    @total
    def edges_at(self, t: Expr, v: Expr, k: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.live(t, e) and self.edge_level(t, e) == k else 0

    @total
    def all_gains(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.gains(t, e) if self.has(e, v) else 0

    @total
    def all_losses(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.losses(t, e) if self.has(e, v) else 0

    def reasons_to_rise(self, t: Expr, v: Expr) -> Expr:
        """Δ^T + Δ^down over the node's phase."""
        return self.all_gains(t, v) - self.old_gains(t, v)

    def reasons_to_fall(self, t: Expr, v: Expr) -> Expr:
        """Δ^T + Δ^up over its epoch."""
        return self.all_losses(t, v) - self.old_losses(t, v)
