"""bhi, sections 2.5 and 2.6: what an update deposits, and that the account stays solvent."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi.levels import (
    Bhi,
    edge_levels_are_bounded,
    enough_levels,
    passive_node_is_light,
)
from dyncover_proofs.theorems.bhi.potentials import (
    no_gain,
    psi_drifts,
    psi_is_not_negative,
    psi_without_division,
    scaled,
)
from dyncover_proofs.theorems.common.counting import not_negative
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.hierarchy import (
    edge_lies_at_its_highest_node,
    edges_follow_the_mover,
    weight_is_not_negative,
)
from dyncover_proofs.theorems.levels.room import spare
from dyncover_spec.bhi import bank
from dyncover_spec.logic.terms import ite
from dyncover_spec.models.names import e, t, v
from dyncover_spec.statements import Clause


@lemma
def phi_is_in_range(p: Bhi) -> Theorem:
    """Φ lies between 0 and βL."""
    m, c, level = p.m, p.c, p.m.edge_level(t, e)
    products = (signs(level, c.beta, c.coin), signs(c.L - level, c.beta, c.coin))
    goal = (m.phi(t, e) >= 0) & (m.phi(t, e) <= c.beta * c.L * c.coin)
    facts = (edge_levels_are_bounded(p), enough_levels(p), products)
    return p.show(goal, facts, given=m.reached(t) & m.is_priced(e))


@lemma
def counted_insertion_is_cheap(p: Bhi) -> Theorem:
    """An insertion that counts towards κ adds at most β to fεΨ, even if it activates the node."""
    m, c, insertions = p.m, p.c, p.m.insertions(t + 1, v)
    counts = ~m.is_active(t, v) & (insertions == m.insertions(t, v) + 1)
    given = m.reached(t) & counts & (m.level(t + 1, v) == m.level(t, v))
    values = [at(psi_without_division(p), t=x) for x in (t, t + 1)]
    later, weight = scaled(p, t + 1), m.weight(t + 1, v)
    products = [signs(insertions - m.insertions(t, v) - 1, c.beta, c.coin), signs(weight, c.beta)]
    products += [
        signs(m.unit(m.level(t + 1, v)) - c.mu, later),
        signs(insertions, c.epsilon, c.coin),
    ]
    products += [signs(insertions * c.mu - spare(p, t + 1), c.coin)]
    products += [signs(insertions * c.coin - later, c.mu)]
    facts = (values, passive_node_is_light(p), at(weight_is_not_negative(p), t=t + 1), products)
    return p.show(later - scaled(p, t) <= c.beta * c.coin, facts, given=given)


@lemma
def one_end_takes_little(p: Bhi) -> Theorem:
    """An update adds at most β to fεΨ at each end of its edge, and nothing elsewhere."""
    m, c, edge = p.m, p.c, p.m.chosen(e)
    lost, unit = m.weight(t, v) - m.weight(t + 1, v), m.unit(m.level(t, v))
    goal = scaled(p, t + 1) - scaled(p, t) <= ite(m.has(edge, v), c.beta * c.coin, 0)
    levels = (each(edges_follow_the_mover(p)), at(edge_lies_at_its_highest_node(p), e=edge))
    during, given = p.during(m.insert, m.delete), m.takes(m.insert, m.delete)
    bound = ite(m.has(edge, v), unit, 0)
    loses = p.show(lost <= bound, termwise(lost <= 0, edge), during, levels, given=given)
    drift = [at(psi_drifts(p), many=x) for x in (0, c.beta)]
    products = (signs(lost, c.beta), signs(unit - lost, c.beta))
    return p.show(goal, during, loses, drift, products, counted_insertion_is_cheap(p), given=given)


@proves(bank.update_deposits_little)
def by_the_edge_and_its_ends(p: Bhi, clause: Clause[Any]) -> Hint:
    """The edge takes at most βL, and its ends β/ε between them."""
    m, c, edge = p.m, p.c, p.m.chosen(e)
    by_edge, by_ends = m.in_edges(t + 1) - m.in_edges(t), m.in_nodes(t + 1) - m.in_nodes(t)
    during, given = p.during(m.insert, m.delete), m.takes(m.insert, m.delete)
    most = (enough_levels(p), signs(c.L, c.coin, c.beta), signs(c.L, c.coin, 1 - c.epsilon))
    ranges = [at(phi_is_in_range(p), t=x, e=edge) for x in (t, t + 1)]
    hints = (termwise(by_edge <= 0, edge), during, each(edges_follow_the_mover(p)), ranges, most)
    on_edge = p.show(by_edge <= c.beta * c.L * c.coin, hints, given=given)

    summed = by_ends * c.f * c.epsilon <= c.beta * c.coin * m.size(edge)
    shared = p.sums(summed, each(one_end_takes_little(p)), given=given)
    products = [signs(c.f - m.size(edge), c.beta, c.coin)]
    products += [signs(c.L * c.coin - by_ends, c.epsilon, c.f)]
    products += [signs(c.L * c.epsilon - c.beta, c.coin, c.f)]
    ranks = [at(x, e=edge) for x in p.assumed()]
    on_ends = p.show(by_ends <= c.L * c.coin, shared, ranks, most, products, given=given)
    return [on_edge, on_ends, most]


@lemma
def figure_1_is_free(p: Bhi) -> Theorem:
    """The static algorithm adds nothing to the account."""
    m, steps = p.m, (p.m.begin_static, p.m.static_pass, p.m.end_static)
    hints, given = (p.during(*steps), each(edges_follow_the_mover(p))), m.takes(*steps)
    same = p.sums(m.weight(t + 1, v) == m.weight(t, v), hints, given=given)
    kept = p.show(m.released(t, v) >= 0, p.during(*steps), same, no_gain(p), given=given)
    on_nodes = p.sums(m.in_nodes(t + 1) <= m.in_nodes(t), each(kept), given=given)
    return p.together([on_nodes, p.sums(m.in_edges(t + 1) <= m.in_edges(t), hints, given=given)])


@lemma
def account_opens_empty(p: Bhi) -> Theorem:
    """B is 0 at the start."""
    m, weight = p.m, p.m.weight(0, v)
    products = (signs(weight, p.c.beta), signs(m.insertions(0, v), p.c.mu))
    facts = (at(psi_is_not_negative(p), t=0), termwise(weight == 0), products)
    empty = p.show(m.psi(0, v) == 0, facts, given=m.end >= 0)
    on_nodes = p.sums(m.in_nodes(0) <= 0, each(empty), given=m.end >= 0)
    return p.together([on_nodes, p.sums(m.in_edges(0) <= 0)])


@proves(bank.bank_stays_solvent)
def step_by_step(p: Bhi, clause: Clause[Any]) -> Hint:
    m, c = p.m, p.c
    spent, paid = c.epsilon * c.coin, c.L * c.coin
    counted = m.count(t + 1) - m.count(t)
    products = [signs(counted - x, spent) for x in (0, m.moved(t, p.mover, p.target))]
    products += [signs(m.updates(t + 1) - m.updates(t) - x, paid) for x in (0, 1)]
    cases: dict[Any, Hint] = {
        (m.insert, m.delete): p.clause(bank.update_deposits_little),
        m.move: p.clause(bank.turn_pays_for_itself),
    }
    solvent = p.always(
        m.count(t) * spent + m.potential(t) <= 3 * m.updates(t) * paid,
        (products, figure_1_is_free(p)),
        start=(account_opens_empty(p), signs(m.count(0), spent), signs(m.updates(0), paid)),
        cases=cases,
    )
    present, reached = m.in_present_nodes(t), m.reached(t)
    on_edges = not_negative(p, m.in_edges(t), hints=each(phi_is_in_range(p)), given=reached)
    between = (present >= 0) & (present <= m.in_nodes(t))
    return [solvent, on_edges, p.sums(between, each(psi_is_not_negative(p)), given=reached)]
