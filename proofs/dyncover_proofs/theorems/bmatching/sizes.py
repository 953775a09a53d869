"""bmatching's Lemma 4.11, in the events of Lemmas 4.5 and 4.6."""

from typing import Any, NamedTuple

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bmatching.fractional import BMatching, capacities
from dyncover_proofs.theorems.common.counting import handshake, not_negative, over_nodes, summand
from dyncover_proofs.theorems.common.duality import carried_by
from dyncover_proofs.theorems.common.powers import many
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.stepwise import highest_end, slack_exceeds_one, some_end
from dyncover_spec.bmatching import certain, likely
from dyncover_spec.logic.terms import Expr, Kind, Term, implies, ite
from dyncover_spec.models.names import e, t, u, v
from dyncover_spec.statements import Clause


class Sample(NamedTuple):
    weight: Expr  # w^S(e), or 0 outside H_S
    size: Term  # its sum
    load: Term  # W^S


@lemma
def sample(p: BMatching) -> Sample:
    """The weights of H_S."""
    m, c = p.m, p.c
    by_chance = ite(m.in_h_s(t, e), 1 / c.boost, 0)
    in_e_s = ite(m.is_sure(t, e), m.edge_weight(t, e) / c.one, by_chance)
    weight = ite(m.live(t, e) & ~m.is_all_big(t, e), in_e_s, 0)
    load = p.name("sampled_at", Kind.SUM, [e], ite(m.has(e, v), weight, 0))
    return Sample(weight, p.name("sampled", Kind.SUM, [e], weight), load)


def _is_lucky(p: BMatching) -> Expr:
    return p.rests & p.m.is_rounded(t) & p.m.is_lucky(t)


def _is_full(p: BMatching) -> Expr:
    return p.m.m_s_at(t, v) == p.m.whole_capacity(v)


@lemma
def sampled_edge_is_blocked(p: BMatching) -> Theorem:
    """w^S(e) lies between 0 and 1, and is 0 unless e is in M_S or has a full end."""
    m, c, weight = p.m, p.c, sample(p).weight
    is_blocked = m.in_m_s(t, e) | some_end(p, _is_full(p))
    rule = [rules.specialise(m.is_rounded(t), e), rules.specialise(m.is_rounded_from(t, e), v)]
    far_end = (termwise(m.size(e) <= 0, apart_from=v), p.assumed(), m.is_sure)
    ruled = p.show(
        implies(m.is_sure(t, e) | m.in_h_s(t, e), is_blocked) & (c.boost > 1),
        (rule, each(rules.specialise(m.is_rounded_at(t, e, v), u), over=u), far_end, capacities(p)),
        given=m.is_rounded(t) & m.live(t, e) & m.has(e, v) & ~m.is_big(t, v),
    )
    products = [signs(x, 1 / c.boost) for x in (c.boost, c.boost - 1)]
    products += [signs(x, 1 / c.one) for x in (c.one, m.edge_weight(t, e))]
    products += [signs(c.one - m.edge_weight(t, e), 1 / c.one)]
    goal = (weight >= 0) & (weight <= 1) & implies(weight > 0, is_blocked)
    facts = (m.is_all_big, each(ruled, over=v), highest_end(p), products)
    return p.show(goal, facts, given=_is_lucky(p))


@lemma
def events_at_a_node(p: BMatching) -> Theorem:
    """W^S lies between 0 and c_v, and a nearly-tight node keeps (1 − ε)/λ of its weight."""
    m, c, load, capacity = p.m, p.c, sample(p).load, p.m.whole_capacity(v)
    same = p.sums(load == likely.weight_in_h_s(c, m.draw(t, v)))
    signed = not_negative(p, load, m.h_b_at(t, v), hints=_edges(p), given=_is_lucky(p))
    kept, positive = m.h_b_at(t, v) + load, (slack_exceeds_one(p), signs(c.gamma, c.slack))
    products = [signs(x, c.tightness) for x in (load, m.h_b_at(t, v))]
    products += [signs(load - likely.weight_in_h_s(c, m.draw(t, v)), c.tightness)]
    is_kept = implies(m.is_tight(t, v), (1 - c.epsilon) * capacity <= c.tightness * kept)
    goal = (load >= 0) & (load <= capacity) & is_kept & (c.tightness * kept >= 0)
    facts = (rules.specialise(m.is_lucky(t), v), same, signed, positive, products)
    return p.show(goal, facts, given=_is_lucky(p))


def _edges(p: BMatching) -> Hint:
    return each(sampled_edge_is_blocked(p), over=e)


@lemma
def m_s_is_large(p: BMatching) -> Theorem:
    """H_S weighs at most 3|M_S|."""
    m, given, (_, size, load) = p.m, _is_lucky(p), sample(p)
    weights = (size, load, _is_full(p), sampled_edge_is_blocked(p))
    borne, bound = carried_by(p, *weights, given=given, left_out=m.m_s(t), most=1)
    ends = over_nodes(p, "matched_ends", m.m_s_at(t, v))
    nodes = (each(events_at_a_node(p)), each(not_negative(p, m.m_s_at(t, v))))
    facts = (bound, p.sums(borne <= ends, nodes, given=given), handshake(p, ends, m.m_s(t)))
    return p.show(size <= 3 * m.m_s(t), facts, given=given)


@lemma
def tight_weight_is_kept(p: BMatching) -> Theorem:
    """The nearly-tight nodes weigh at most 2λ/(1 − ε) times H_B and H_S together."""
    m, c, given, (_, size, load) = p.m, p.c, _is_lucky(p), sample(p)
    rate, capacity, kept = c.tightness * c.one, m.whole_capacity(v), m.h_b_at(t, v) + load
    products = [signs(c.tightness * kept - x, c.one) for x in (0, (1 - c.epsilon) * capacity)]
    products += [signs(m.full_capacity(v) - m.weight(t, v), 1 - c.epsilon)]
    own = summand(m.tight_weight(t), v) * (1 - c.epsilon) <= rate * kept
    at_node = p.show(own, events_at_a_node(p), products, given=given)
    big, small = over_nodes(p, "in_h_b", m.h_b_at(t, v)), over_nodes(p, "in_h_s", load)
    tight = m.tight_weight(t) * (1 - c.epsilon)
    summed = p.sums(tight <= rate * (big + small), each(at_node), given=given)
    twice = (handshake(p, big, m.h_b(t)), handshake(p, small, size, _edges(p), given=given))
    scaled = signs(2 * (m.h_b(t) + size) - big - small, c.gamma, c.slack, c.one)
    facts = (summed, twice, scaled, slack_exceeds_one(p))
    return p.show(tight <= 2 * rate * (m.h_b(t) + size), facts, given=given)


@lemma
def candidates_bound_the_matching(p: BMatching) -> Theorem:
    """w(E) is at most 9λ/(1 − ε) times any number that no candidate exceeds."""
    m, c, saturated = p.m, p.c, p.m.saturated(t)
    given = _is_lucky(p) & (many >= m.h_b(t)) & (many >= m.m_s(t)) & (many >= saturated)
    rate = (c.gamma, c.slack, c.one)
    products = [signs(4 * many - m.h_b(t) - sample(p).size, *rate), signs(many, *rate)]
    products += [signs(saturated * c.one + m.tight_weight(t) - m.matching(t), 1 - c.epsilon)]
    products += [signs(many - saturated, c.one), signs(saturated, c.one, c.epsilon)]
    products += [signs(many, c.one, c.tightness - 1), signs(c.slack, c.epsilon)]
    shares = (p.clause(certain.weight_is_accounted_for), tight_weight_is_kept(p), m_s_is_large(p))
    facts = (shares, not_negative(p, saturated), slack_exceeds_one(p), products)
    most = c.tightness * many * c.one
    return p.show((m.matching(t) * (1 - c.epsilon) <= 9 * most) & (most >= 0), facts, given=given)


@proves(certain.lucky_candidate_is_large)
def by_the_largest(p: BMatching, clause: Clause[Any]) -> Hint:
    m = p.m
    return [at(candidates_bound_the_matching(p), many=x(t)) for x in (m.h_b, m.m_s, m.saturated)]


@proves(certain.lucky_answer_is_large)
def as_h_b_takes_part(p: BMatching, clause: Clause[Any]) -> Hint:
    return [by_the_largest(p, clause), p.clause(certain.lucky_h_b_is_valid)]
