"""Figure 1 as a part of the model. It may be run between any two updates, on the present graph."""

from collections.abc import Iterator

from dyncover_spec.bhi import views
from dyncover_spec.bhi.partition_model import PartitionModel
from dyncover_spec.logic.terms import BOOL, INT, REAL, Expr
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Seen, step, update
from dyncover_spec.models.state import defined, every, total
from dyncover_spec.readings import Repair


class StaticModel(PartitionModel):
    def declare(self) -> None:
        super().declare()
        self.running, self.stage = self.variable("running", BOOL), self.variable("stage", INT)
        self.x = self.variable("static_weight", REAL, names.e)
        self.frozen = self.variable("frozen", BOOL, names.v)

    def may_stop(self, time: Expr) -> Expr:
        return super().may_stop(time) & ~self.running(time)

    @update
    def begin_static(self, t: Expr) -> Iterator[Line]:
        """Line 01."""
        yield self.may_stop(t)
        yield from (self.running.becomes(True), self.stage.becomes(self.top))
        yield from (self.x.becomes(self.unit(self.top)), self.frozen.becomes(False))

    @step
    def static_pass(self, t: Expr) -> Iterator[Line]:
        """Line 02 or lines 05 and 06 for i = `stage`, and then line 04 for the next i."""
        yield self.running(t) & (self.stage(t) > 1)
        yield self.stage.becomes(self.stage(t) - 1)
        yield from self._growing(t, self.is_slack(t, names.e))

    @step
    def end_static(self, t: Expr) -> Iterator[Line]:
        """The same for i = 1, if L allows it, and then lines 07 and 08."""
        v, e, stays = names.v, names.e, Repair.FROZEN_EDGES_STAY_FROZEN in self.repairs
        yield self.running(t) & (self.stage(t) <= 1)
        yield self.running.becomes(False)
        yield from self._growing(t, self.is_slack(t, e) if stays else ~self.is_all_frozen(t, e))

        weights = (self.weight_at_top(t, v), self.static_load(t + 1, v))
        node = views.StaticNode(self.frozen(t + 1, v), *weights, self.capacity(v), self.floor(v))
        is_shown = self.weighs(t, e) & self.has(e, v) & self.is_most_loaded(t + 1, e, v)
        yield Seen(views.STATIC_NODE, node, self.capacity(v) != 0)
        yield Seen(views.STATIC_EDGE, views.StaticEdge(self.x(t + 1, e), node), is_shown)

    def _growing(self, t: Expr, grows: Expr) -> Iterator[Line]:
        yield self.frozen.becomes(self.freezes(t, names.v))
        yield self.x.becomes(self.x(t, names.e) * self.c.beta, where=grows)

    @total
    def static_load(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.x(t, e) if self.has(e, v) and self.weighs(t, e) else 0

    @defined
    def freezes(self, t: Expr, v: Expr) -> Expr:
        """The node lies in one of V_i to V_L, for i = `stage`."""
        is_tight = (self.stage(t) >= 1) & (self.static_load(t, v) >= self.floor(v))
        return self.frozen(t, v) | is_tight

    @every
    def is_slack(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return not self.has(e, v) or not self.freezes(t, v)

    @every
    def is_all_frozen(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return not self.has(e, v) or self.freezes(t, v)

    @every
    def is_most_loaded(self, t: Expr, e: Expr, v: Expr, u: Expr) -> Expr:
        """For its floor, among the ends of e."""
        own, other = self.static_load(t, v), self.static_load(t, u)
        return not self.has(e, u) or own * self.floor(u) >= other * self.floor(v)
