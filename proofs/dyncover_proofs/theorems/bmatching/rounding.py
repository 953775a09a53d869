"""bmatching: the rounded sets keep within the capacities."""

from typing import Any

from dyncover_proofs.reasoning.hints import Hint, termwise
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bmatching.fractional import BMatching, capacities
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.bmatching import certain
from dyncover_spec.models.names import e, t, v
from dyncover_spec.statements import Clause


@proves(certain.m_s_and_e_star_are_valid)
def by_room_and_by_weight(p: BMatching, clause: Clause[Any]) -> Hint:
    """An edge joins M_S only where there is room, and one of E* weighs 1."""
    m, capacity = p.m, p.m.whole_capacity(v)
    grows = termwise(m.m_s_at(t + 1, v) <= m.m_s_at(t, v), apart_from=m.chosen(e))
    start = (termwise(m.m_s_at(0, v) <= 0), capacities(p))
    matched = p.always(m.m_s_at(t, v) <= capacity, grows, start=start)
    saturated = p.sums(m.e_star_at(t, v) * p.c.one <= m.weight(t, v))
    return [matched, saturated, signs(capacity - m.e_star_at(t, v), p.c.one)]


@proves(certain.small_node_is_never_overfull)
def by_its_points(p: BMatching, clause: Clause[Any]) -> Hint:
    m = p.m
    return [m.has_points, signs(m.whole_capacity(v) + 1 - m.h_b_at(t, v), p.c.one)]


@proves(certain.lucky_h_b_is_valid)
def node_by_node(p: BMatching, clause: Clause[Any]) -> Hint:
    return p.sums(p.m.overfull(t) == 0, p.m.is_lucky, given=p.m.is_lucky(t))
