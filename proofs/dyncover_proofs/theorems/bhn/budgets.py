"""A FIX subroutine can spend its whole budget only in a very large graph.

Many failed probes mean many light edges. A probe fails only on a neighbour about as high as the
edge, and that neighbour needs many edges of its own to stay so high. The lemma is not the paper's.
"""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import at, each, scale, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bhn import refinement
from dyncover_proofs.theorems.bhn.control import BhnTheory, calls_are_in_order, two_ends
from dyncover_proofs.theorems.bhn.edges import level_changes_move_no_edge, sound_edges
from dyncover_proofs.theorems.bhn.progress import long_budget, probes_stay_within_budget
from dyncover_proofs.theorems.bhn.relations import relations
from dyncover_proofs.theorems.bhn.roles import about
from dyncover_proofs.theorems.bhn.stages import NOW, stages
from dyncover_proofs.theorems.bhn.states import fixer_had_cause, role
from dyncover_proofs.theorems.common.counting import (
    handshake,
    not_negative,
    one_of,
    over_neighbours,
)
from dyncover_proofs.theorems.common.powers import one_level
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.bhn import fixes, views
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.table import threshold
from dyncover_spec.bhn.views import State
from dyncover_spec.logic.terms import Expr, Kind, Term, conjunction, disjunction, implies, ite
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import e, k, t, u, v

SPENDING = tuple(name for name in views.FIX.sightings if name.endswith(".spends-budget"))


def _most_weight(c: Constants) -> int:
    """Of any node, with what is pending."""
    return c.one + c.heaviest


def probed_neighbours_are_high(c: Constants) -> bool:
    """The budget is so large that they lie above level K."""
    return c.beta * _most_weight(c) <= c.heaviest * c.probes


def _least_degree(c: Constants) -> tuple[int, int]:
    """Of each neighbour probed, as a numerator and a denominator."""
    return c.probes * (threshold(c, 3) - c.heaviest), c.beta**2 * _most_weight(c)


def least_edges(c: Constants) -> int:
    numerator, denominator = _least_degree(c)
    return c.probes * numerator // (2 * denominator)


def _spends_a_budget(m: BhnModel) -> Expr:
    (fix,) = (x for x in m.seen if x.moment is views.FIX)
    spends = disjunction(*(holds(views.FIX.sightings[x], m.c, fix.view) for x in SPENDING))
    return conjunction(fix.when, spends)


def needs_many_edges(m: BhnModel) -> Expr:
    """A run reaches one of those branches only with `least_edges` edges or more."""
    numerator, denominator = _least_degree(m.c)
    premise = _spends_a_budget(m) & probed_neighbours_are_high(m.c)
    return implies(premise, m.c.probes * numerator <= 2 * denominator * m.edges(t))


def _is_rich(p: BhnTheory, node: Expr, level: Expr) -> Expr:
    """If a budget of edges at this level fits in one node, this node has the least degree."""
    c, (numerator, denominator) = p.c, _least_degree(p.c)
    is_light = (c.probes * p.m.unit(level) < _most_weight(c)) & probed_neighbours_are_high(c)
    return implies(is_light, p.m.degree(t, node) * denominator >= numerator)


@lemma
def high_node_is_rich(p: BhnTheory) -> Theorem:
    """A settled node at most one level below so light an edge has a large degree."""
    m, c, s = p.m, p.c, stages(p, False)
    degree, heaviest = m.degree(t, v), c.beta**2 * m.unit(k)
    is_high = m.reached(t) & (m.level(t, v) >= k - 1)
    below = p.show(m.unit(k - 2) == heaviest, [at(one_level(p), k=k - x) for x in (1, 2)])
    weighs = p.sums(m.true_weight(t, v) <= degree * heaviest, sound_edges(p), below, given=is_high)
    unfolded = (s.settled.symbol, relations(p).is_real.symbol, not_negative(p, degree))
    spare = _most_weight(c) - c.probes * m.unit(k)
    products = (
        signs(spare, degree, c.beta, c.beta),
        scale([c.beta], [c.probes], [c.beta, c.probes]),
    )
    premise = is_high & s.settled(m.node(t, v))
    return p.show(_is_rich(p, v, k), weighs, unfolded, products, given=premise)


@lemma
def failed_probes(p: BhnTheory) -> tuple[Term, Expr, Theorem]:
    """The edges that a failed probe leaves behind, their level, and that each has left one."""
    m, fixer = p.m, p.m.fixer(t)
    node, edge = m.node(t, v), m.edge(t, e, v)
    level = node.level + (m.state(t, v) == State.UP_B)
    is_rich = p.name("is_rich", Kind.SAME, [], _is_rich(p, u, k))
    is_tried = (m.height(t, e) == level) & ~holds(lambda: fixes.may_pick(node.state, edge))
    is_spent = m.is_at(t, e, v) & is_tried & at(is_rich, u=m.far_end(e, v), k=level)
    spent = p.name("spent", Kind.SUM, [e], ite(is_spent, 1, 0))
    is_failing = m.is_in(t, Phase.PROBING, Phase.PROBED) & ~m.succeeded(t)
    invariant = p.invariant(implies(is_failing, m.probes(t) <= at(spent, v=fixer)))

    def grows(steps: int, apart_from: Expr = None) -> list[Theorem]:
        return termwise(at(spent, v=fixer) <= at(spent, t=t + steps, v=fixer), apart_from)

    same_degree = m.degree(t + 1, v) == m.degree(t, v)
    degrees = p.by_steps(same_degree, termwise(same_degree), given=~m.takes(m.insert, m.delete))
    later = (each(degrees, m.degree(t + 1, v)), each(at(degrees, t=t + 1), m.degree(t + 2, v)))
    other = m.far_end(m.chosen(e), fixer)
    rich = (role(p, other), at(high_node_is_rich(p), v=other, k=at(level, v=fixer)))
    probed = p.show(
        at(spent, t=t + 2, v=fixer) > at(spent, v=fixer),
        (grows(2, m.chosen(e)), refinement.pivot(p, fixer), later, rich),
        given=refinement.is_pivot(p) & ~m.succeeded(t + 2),
    )
    answered = (at(probed, t=t - 1), invariant.earlier(1), p.during(m.move, at=t - 1))
    kept = (grows(1), later[0], each(level_changes_move_no_edge(p)), two_ends(p))
    counted = at(not_negative(p, spent), t=t + 1, v=m.chosen(u))
    cases = {m.fix: counted, m.answer: answered, m.update_status: kept}
    return spent, level, invariant.close(invariant.so_far, calls_are_in_order(p), cases=cases)


@lemma
def spent_budget(p: BhnTheory) -> Theorem:
    """The formula `needs_many_edges`."""
    m, c, s, r, fixer = p.m, p.c, stages(p, False), relations(p), p.m.fixer(t)
    (spent, level, counted), (numerator, denominator) = failed_probes(p), _least_degree(c)
    unit, degree = m.unit(level), m.degree(t, u)
    weighs = p.sums(spent * unit <= m.true_weight(t, v))
    is_light = implies(holds(lambda: NOW.state is not State.UP), NOW.weight < c.one)
    called = about(s.show(s.activated, implies(NOW.dirty, is_light)), m.called(t))

    degrees = each(not_negative(p, m.degree(t, v)), m.degree(t, v))
    far, far_ends, everywhere, met_once = over_neighbours(p, degree, degrees)
    at_far_end = (one_of(p, far, m.far_end(e, v), degrees), not_negative(p, far, hints=degrees))
    fits = (c.probes * unit < _most_weight(c)) & probed_neighbours_are_high(c)
    hints = ([each(x, over=e) for x in at_far_end], two_ends(p), scale([denominator]))
    rich = p.sums(spent * numerator <= denominator * far_ends, hints, given=fits)
    twice = handshake(p, everywhere, m.edges(t))
    in_all = p.show(far_ends <= 2 * m.edges(t), met_once, twice, degrees)

    budget = (probes_stay_within_budget(p), long_budget(p))
    fixing = (p.during(m.stop), role(p, fixer), fixer_had_cause(p), called, counted, budget)
    enough = (at(spent, v=fixer) >= c.probes) & (m.true_weight(t, fixer) < _most_weight(c))
    many = p.show(enough, fixing, r.is_probing.symbol, r.is_real.symbol, given=_spends_a_budget(m))
    positive = p.show((numerator >= 0) & (denominator > 0))
    facts = [at(x, v=fixer) for x in (weighs, rich, in_all)]
    more, fewer = at(spent, v=fixer) - c.probes, 2 * m.edges(t) - at(far_ends, v=fixer)
    products = (signs(more, at(unit, v=fixer)), signs(more, numerator), signs(fewer, denominator))
    return p.show(needs_many_edges(m), many, facts, positive, products)
