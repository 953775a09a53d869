"""bhi: the constants, and which levels a node can reach."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any, ClassVar

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Options
from dyncover_proofs.theorems.common.powers import light_enough
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import edge_lies_at_its_highest_node
from dyncover_proofs.theorems.levels.stepwise import StepwiseTheory, highest_end
from dyncover_spec.bhi.model import BhiModel
from dyncover_spec.logic.terms import Expr, ceil_log, implies, ite, subterms
from dyncover_spec.models.names import e, k, t, v
from dyncover_spec.readings import Repair


class Bhi(StepwiseTheory[BhiModel]):
    model = BhiModel
    examples: ClassVar = {"one": 1, "coin": 1, "mu": 2, "f": 2, "epsilon": Fraction(1, 2)}

    def __init__(self, model: BhiModel, options: Options | None = None) -> None:
        super().__init__(model, options)
        self.sealed |= {model.c.L.operator, model.is_priced, model.psi}

    def background(self) -> Iterable[Hint]:
        return [super().background(), each(capacities(self), self.m.capacity(v))]

    def rises_stay_low(self) -> Theorem:
        return movers_are_priced(self)

    def edges_stay_low(self) -> Theorem:
        return edge_levels_are_bounded(self)


@lemma
def capacities(p: Bhi) -> Theorem:
    """A capacity is 0, or lies between c_min and c_max."""
    capacity = p.m.capacity(v)
    goal = (capacity == 0) | ((capacity >= p.c.cheapest) & (capacity <= p.c.dearest))
    return p.show(goal, p.assumed(), bare=True)


@lemma
def rates_are_in_order(p: StepwiseTheory[Any]) -> Theorem:
    """1 < α, β ≤ fαβ, and 1 < λ ≤ fαβ."""
    c = p.c
    products = (signs(c.epsilon, c.f), signs(c.epsilon, c.epsilon, c.f))
    exact = p.show(c.alpha * c.f * c.beta == c.slack, bare=True)
    goal = (c.alpha > 1) & (c.beta <= c.slack) & (c.maximality > 1) & (c.maximality <= c.slack)
    above = signs(c.alpha - 1, c.f, c.beta)
    return p.show(goal & exact.formula, exact, products, above, bare=True)


@lemma
def enough_levels(p: Bhi) -> Theorem:
    """L is at least β/ε."""
    c = p.c
    facts = (c.L.operator, signs(c.L - 1 - 1 / c.epsilon, c.epsilon), signs(c.L, c.epsilon))
    return p.show((c.L * c.epsilon >= c.beta) & (c.L >= 1), facts, bare=True)


def margin(p: StepwiseTheory[Any]) -> Expr:
    """By how much m edges at level L fall short of c_min."""
    return p.c.alpha * (p.c.f if Repair.TOP_LEVEL_ALLOWS_FOR_F in p.c.repairs else 1)


@lemma
def all_edges_are_light(p: StepwiseTheory[Any]) -> Theorem:
    """At level L, m edges weigh at most c_min/α; or c_min/(fα), as repaired."""
    m, c, unit = p.m, p.c, p.m.unit(p.m.top)
    log = next(x for x in subterms(c.L.operator.definition.body) if x.operator is ceil_log)
    spread, many = log.arguments[1], c.m * margin(p)
    gap = spread * c.cheapest - many * c.mu
    exact = p.show(gap == 0, signs(c.cheapest / c.cheapest - 1, many * c.mu), bare=True)
    positive = (rates_are_in_order(p), signs(c.alpha, c.m, c.mu, c.f), signs(spread, c.cheapest))
    light = (at(light_enough(p), many=spread), signs(spread, m.unit(log) - unit), c.L.operator)
    scaled = p.show(spread * unit <= c.mu, exact, positive, light)
    products = [signs(c.mu - spread * unit, c.cheapest), signs(gap, unit)]
    products += [signs(c.cheapest - many * unit, c.mu)]
    return p.show(many * unit <= c.cheapest, exact, scaled, products)


@lemma
def light_at_level_l(p: Bhi) -> Theorem:
    """W_v(L) is below c_min by that margin, and so by the factor α."""
    m, c, edges, weight = p.m, p.c, p.m.priced_edges(t, v), p.m.weight_at_top(t, v)
    grows = termwise(m.edges(t + 1) <= m.edges(t), apart_from=m.chosen(e))
    few = p.always(m.edges(t) <= c.m, grows, start=termwise(m.edges(0) <= 0))
    counted = (few, p.sums((edges <= m.edges(t)) & (edges >= 0)), rates_are_in_order(p))
    products = [signs(c.m - edges, m.unit(m.top), c.alpha, c.f), signs(weight, c.alpha - 1)]
    products += [signs(edges, m.unit(m.top), c.alpha, c.f - 1)]
    goal = (weight * margin(p) <= c.cheapest) & (weight * c.alpha <= c.cheapest)
    facts = (counted, all_edges_are_light(p), products)
    return p.show(goal & (weight < c.cheapest), facts, given=m.reached(t))


@lemma
def weight_by_edges(p: Bhi) -> Theorem:
    """From level k up, each of a node's edges weighs μβ^-k at most."""
    m = p.m
    goal = m.weight(t, v) <= m.priced_edges(t, v) * m.unit(k)
    given = m.reached(t) & (m.level(t, v) >= k)
    return p.sums(goal, each(edge_lies_at_its_highest_node(p)), given=given)


@lemma
def free_node_weighs_nothing(p: Bhi) -> Theorem:
    """A node of capacity 0 has no weight."""
    return p.sums(p.m.weight(t, v) == 0, p.m.is_priced, given=p.m.capacity(v) == 0)


@lemma
def levels_are_bounded(p: Bhi) -> Theorem:
    """A node of capacity 0 stays above level 0, and no other passes level max(L, 0)."""
    m, level = p.m, p.m.level(t, v)
    rise = (at(weight_by_edges(p), k=m.top), light_at_level_l(p), free_node_weighs_nothing(p))
    return p.always(ite(m.capacity(v) == 0, level > 0, level <= m.top), cases={m.move: rise})


@lemma
def movers_are_priced(p: Bhi) -> Theorem:
    """So no move ends above that level."""
    m = p.m
    facts = [
        at(x, v=p.mover) for x in (free_node_weighs_nothing(p), at(levels_are_bounded(p), t=t + 1))
    ]
    goal = (m.capacity(p.mover) > 0) & (p.target <= m.top)
    return p.show(goal, p.during(m.move), facts, given=m.takes(m.move))


@lemma
def edge_levels_are_bounded(p: Bhi) -> Theorem:
    """The same holds of an edge, as it has an end of capacity 0 or not."""
    m, level = p.m, p.m.edge_level(t, e)
    goal = ite(m.is_priced(e), (level >= 0) & (level <= m.top), level > 0)
    levels = each(levels_are_bounded(p), m.level(t, v))
    return p.show(goal, m.is_priced, m.edge_level, highest_end(p), levels, given=m.reached(t))


@lemma
def passive_node_is_light(p: Bhi) -> Theorem:
    """κ is not negative, and a passive node is at level 0 with at most κ edges."""
    m, c = p.m, p.c
    edges, insertions = m.priced_edges(t, v), m.insertions(t, v)
    is_low = (m.level(t, v) == 0) & (edges <= insertions)
    grows = termwise(m.priced_edges(t + 1, v) <= edges, apart_from=m.chosen(e))
    start = (termwise(m.priced_edges(0, v) <= 0), signs(m.insertions(0, v), c.mu))
    products = (signs(insertions - edges, c.mu), signs(edges, m.unit(0) - c.mu))
    move = (at(weight_by_edges(p), k=0), products)
    formula = (insertions >= 0) & implies(~m.is_active(t, v), is_low)
    invariant = p.invariant(formula)
    return invariant.close(invariant.so_far, grows, start=start, cases={m.move: move})
