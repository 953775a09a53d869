"""Section 4 as a model. Chance is left out: the rounding may be any that keeps to the rules.

Once the weights are at rest, `round` puts edges into H_B, H_S and M_S or takes them out, and
`announce` names the answer. The next update waits until all the rules are kept.
"""

from collections.abc import Iterator

from dyncover_spec.bmatching import certain, likely, views
from dyncover_spec.bmatching.fractional_model import FractionalModel
from dyncover_spec.bmatching.parameters import is_big
from dyncover_spec.logic.terms import BOOL, INT, Expr, conjunction, ite
from dyncover_spec.logic.tracing import holds, traced
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Seen, step
from dyncover_spec.models.state import defined, every, total

H_B, M_S, E_STAR = range(3)


class BMatchingModel(FractionalModel):
    def declare(self) -> None:
        super().declare()
        self.sets = [self.variable(name, BOOL, names.e) for name in ("in_h_b", "in_h_s", "in_m_s")]
        self.in_h_b, self.in_h_s, self.in_m_s = self.sets
        self.answer = self.variable("answer", INT, initially=M_S)

    # Steps

    def inserting(self, t: Expr, e: Expr) -> Iterator[Line]:
        yield from super().inserting(t, e)
        yield from (x.becomes(False, e) for x in self.sets)

    @step
    def round(self, t: Expr, e: Expr, i: Expr, j: Expr, k: Expr) -> Iterator[Line]:
        """The edge is in H_B, H_S and M_S as i, j and k are 1. It joins M_S only if there is room.

        So of a batch of changes, those that put an edge into M_S come last.
        """
        yield self.at_rest(t) & self.live(t, e)
        yield (k != 1) | self.in_m_s(t, e) | self.has_room(t, e)
        yield from (x.becomes(y == 1, e) for x, y in zip(self.sets, (i, j, k), strict=True))

    @step
    def announce(self, t: Expr, k: Expr) -> Iterator[Line]:
        """The answer is H_B, M_S or E*, as k is 0, 1 or 2."""
        yield self.at_rest(t) & (k >= H_B) & (k <= E_STAR)
        yield self.answer.becomes(k)

    def may_stop(self, time: Expr) -> Expr:
        is_largest = self.obeying(certain.answer_is_the_largest, self.candidates(time))
        return self.at_rest(time) & self.is_rounded(time) & self.has_points(time) & is_largest

    # The rules

    @every
    def has_room(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return not self.has(e, v) or self.m_s_at(t, v) < self.whole_capacity(v)

    def joins(self, t: Expr, e: Expr, v: Expr, u: Expr) -> Expr:
        return self.live(t, e) & self.has(e, v) & self.has(e, u) & (u != v)

    @every
    def is_rounded_at(self, t: Expr, e: Expr, v: Expr, u: Expr) -> Expr:
        rules = (certain.h_b_lies_in_e_b, certain.h_s_lies_in_e_s, certain.m_s_is_maximal)
        kept = conjunction(*(self.obeying(x, self.rounded(t, e, v, u)) for x in rules))
        return self.joins(t, e, v, u) >> kept

    @every
    def is_rounded_from(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return self.is_rounded_at(t, e, v)

    @every
    def is_rounded(self, t: Expr, e: Expr) -> Expr:
        return self.is_rounded_from(t, e)

    @every
    def has_points(self, t: Expr, v: Expr) -> Expr:
        """Section 4.4: a small node picks one edge for each of η, η + 1, ... below its weight."""
        return self.is_big(t, v) or (self.h_b_at(t, v) - 1) * self.c.one < self.weight(t, v)

    # Views

    def state_views(self) -> Iterator[Seen]:
        t, e, v, u = names.t, names.e, names.v, names.u
        done, answer = self.may_stop(t), self.candidates(t)
        largest = traced(max, answer.h_b, answer.m_s, answer.e_star)
        outcome = views.Outcome(self.is_lucky(t), self.matching(t), largest, answer)
        yield from super().state_views()
        yield Seen(views.DEGREES, self.degrees(t, v), done)
        yield Seen(views.ROUNDED, self.rounded(t, e, v, u), done & self.joins(t, e, v, u))
        yield Seen(views.ANSWER, answer, done)
        yield Seen(views.OUTCOME, outcome, done)

    @defined
    def is_big(self, t: Expr, v: Expr) -> Expr:
        return is_big(self.c, self.degree(t, v), self.whole_capacity(v))

    def degrees(self, t: Expr, v: Expr) -> views.Degrees:
        counts = (self.h_b_at(t, v), self.m_s_at(t, v), self.e_star_at(t, v))
        return views.Degrees(self.whole_capacity(v), self.is_big(t, v), *counts)

    def rounded(self, t: Expr, e: Expr, v: Expr, u: Expr) -> views.RoundedEdge:
        ends = (self.degrees(t, v), self.degrees(t, u))
        return views.RoundedEdge(self.edge_weight(t, e), *ends, *(x(t, e) for x in self.sets))

    def edge_weight(self, t: Expr, e: Expr) -> Expr:
        return self.unit(self.edge_level(t, e))

    def candidates(self, t: Expr) -> views.Answer:
        h_b, m_s, e_star, answer = self.h_b(t), self.m_s(t), self.saturated(t), self.answer(t)
        returned = ite(answer == H_B, h_b, ite(answer == M_S, m_s, e_star))
        return views.Answer(h_b, m_s, e_star, self.overfull(t), answer == H_B, returned)

    @total
    def h_b(self, t: Expr, e: Expr) -> Expr:
        return 1 if self.live(t, e) and self.in_h_b(t, e) else 0

    @total
    def m_s(self, t: Expr, e: Expr) -> Expr:
        return 1 if self.live(t, e) and self.in_m_s(t, e) else 0

    @total
    def h_b_at(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.live(t, e) and self.in_h_b(t, e) else 0

    @total
    def m_s_at(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.live(t, e) and self.in_m_s(t, e) else 0

    @total
    def e_star_at(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.live(t, e) and self.edge_level(t, e) == 0 else 0

    @total
    def overfull(self, t: Expr, v: Expr) -> Expr:
        return 1 if self.h_b_at(t, v) > self.whole_capacity(v) else 0

    # The events of Lemmas 4.5 and 4.6

    @every
    def is_lucky(self, t: Expr, v: Expr) -> Expr:
        draw, events = self.draw(t, v), (likely.h_b_is_good, likely.h_s_is_good)
        return conjunction(*(holds(x, self.c, draw) for x in events))

    def draw(self, t: Expr, v: Expr) -> views.Draw:
        node, one = self.degrees(t, v), self.c.one
        x = (self.x_edges(t, v), self.x_weight(t, v) / one)
        y = (self.y_weight(t, v) / one, self.y_sampled(t, v))
        return views.Draw(node.capacity, node.big, self.is_tight(t, v), node.in_h_b, *x, *y)

    @every
    def is_all_big(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return not self.has(e, v) or self.is_big(t, v)

    @defined
    def is_sure(self, t: Expr, e: Expr) -> Expr:
        """p_e = 1."""
        return self.edge_weight(t, e) * self.c.boost >= self.c.one

    def _in_e_s(self, t: Expr, v: Expr, e: Expr, sure: bool) -> Expr:
        is_own = self.has(e, v) & self.live(t, e)
        return is_own & ~self.is_all_big(t, e) & (self.is_sure(t, e) == sure)

    @total
    def x_edges(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return 1 if self._in_e_s(t, v, e, sure=True) else 0

    @total
    def x_weight(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.edge_weight(t, e) if self._in_e_s(t, v, e, sure=True) else 0

    @total
    def y_weight(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.edge_weight(t, e) if self._in_e_s(t, v, e, sure=False) else 0

    @total
    def y_sampled(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return 1 if self._in_e_s(t, v, e, sure=False) and self.in_h_s(t, e) else 0
