"""What section 4 says holds with probability one."""

from dyncover_spec.bhi import partition as bhi
from dyncover_spec.bmatching.parameters import Constants
from dyncover_spec.bmatching.views import (
    ANSWER,
    AT,
    DEGREES,
    OUTCOME,
    ROUNDED,
    SHARES,
    Answer,
    Degrees,
    Outcome,
    RoundedEdge,
    Shares,
)
from dyncover_spec.common.views import Totals, has_edges
from dyncover_spec.levels.stepwise import Edge, Move, Node
from dyncover_spec.models.views import Comparison
from dyncover_spec.readings import Repair
from dyncover_spec.statements import statement


def is_nearly_tight(c: Constants, weight: int, reduced_capacity: int) -> bool:
    """W ≥ c/λ. A node's view holds its capacity divided by γ."""
    return weight * c.tightness >= reduced_capacity * c.gamma


@statement("bmatching.section-4", AT.move)
def moves_as_in_bhi(c: Constants, move: Move) -> bool:
    """The fractional matching is kept by Figure 2."""
    return bhi.moves_one_level(c, move)


@statement("bmatching.section-4", AT.node_at_rest)
def rests_as_in_bhi(c: Constants, node: Node) -> bool:
    """The fractional matching keeps Invariant 2.9."""
    return bhi.weight_suits_level(c, node)


@statement("bmatching.theorem-4.1", AT.node_at_rest)
def leaves_room(c: Constants, node: Node) -> bool:
    """Equation 38: a node weighs at most c/γ."""
    return node.weight <= node.capacity


@statement("bmatching.theorem-4.1", AT.edge_at_rest, given=lambda c, edge: edge.level > 0)
def light_edge_has_tight_end(c: Constants, edge: Edge) -> bool:
    """Equation 39: an edge below weight 1 has an end of c/λ or more; λ = 4, or γfαβ as repaired."""
    return is_nearly_tight(c, edge.best_end.weight, edge.best_end.capacity)


@statement("bmatching.theorem-4.1", AT.totals, given=has_edges)
def optimum_is_near(c: Constants, totals: Totals) -> bool:
    """A dual solution, which no b-matching exceeds, is at most 2γfαβ + 1 times w(E)."""
    dual = totals.cost * c.gamma + totals.saturated * c.one
    return dual <= (2 * c.gamma * c.slack + 1) * totals.matching


@statement("bmatching.theorem-4.1", AT.any_matching)
def matching_is_near_optimum(c: Constants, matching: Comparison) -> bool:
    """Any b-matching, even a fractional one, is at most 2γfαβ + 1 times w(E)."""
    return matching.rival <= (2 * c.gamma * c.slack + 1) * matching.ours


@statement("bmatching.lemma-4.10", SHARES)
def weight_is_accounted_for(c: Constants, shares: Shares) -> bool:
    """w(E*) and the weights of the nearly-tight nodes add up to at least w(E)."""
    return shares.saturated + shares.nearly_tight >= shares.matching


@statement("bmatching.definition-4.3", DEGREES, given=lambda c, node: not node.big)
def small_node_is_never_overfull(c: Constants, node: Degrees) -> bool:
    """Equation 40: a small node has at most c_v edges in H_B."""
    return node.in_h_b <= node.capacity


@statement("bmatching.definition-4.3", ROUNDED)
def h_b_lies_in_e_b(c: Constants, edge: RoundedEdge) -> bool:
    """Only an edge with a big end is in H_B, and one of weight 1 always is."""
    has_big_end = edge.one_end.big or edge.other_end.big
    return edge.in_h_b == has_big_end if edge.weight == c.one else has_big_end or not edge.in_h_b


@statement("bmatching.definition-4.4", ROUNDED)
def h_s_lies_in_e_s(c: Constants, edge: RoundedEdge) -> bool:
    """Only an edge with a small end is in H_S, and one with p_e = 1 always is."""
    has_small_end = not (edge.one_end.big and edge.other_end.big)
    is_sure = edge.weight * c.boost >= c.one
    return edge.in_h_s == has_small_end if is_sure else has_small_end or not edge.in_h_s


@statement("bmatching.section-4", ROUNDED)
def m_s_is_maximal(c: Constants, edge: RoundedEdge) -> bool:
    """M_S lies in H_S, and an edge of H_S is left out only if one of its ends is full."""
    is_blocked = any(end.in_m_s == end.capacity for end in (edge.one_end, edge.other_end))
    return edge.in_h_s if edge.in_m_s else not edge.in_h_s or is_blocked


@statement("bmatching.lemma-4.9", DEGREES)
def m_s_and_e_star_are_valid(c: Constants, node: Degrees) -> bool:
    """M_S and E* are b-matchings."""
    return node.in_m_s <= node.capacity and node.in_e_star <= node.capacity


@statement("bmatching.theorem-4.8", ANSWER, given=lambda c, answer: answer.returns_h_b)
def answer_is_valid(c: Constants, answer: Answer) -> bool:
    """If H_B is returned, it is a b-matching. The paper claims this with high probability."""
    return answer.overfull_in_h_b == 0


@statement("bmatching.theorem-4.8", ANSWER)
def answer_is_the_largest(c: Constants, answer: Answer) -> bool:
    """The largest of the three is returned; as repaired, H_B takes part only while it is valid."""
    is_out = answer.overfull_in_h_b > 0 and Repair.ONLY_A_VALID_ANSWER in c.repairs
    return answer.returned == max(0 if is_out else answer.h_b, answer.m_s, answer.e_star)


def _is_lucky(c: Constants, outcome: Outcome) -> bool:
    return outcome.lucky


@statement("bmatching.lemma-4.9", OUTCOME, given=_is_lucky)
def lucky_h_b_is_valid(c: Constants, outcome: Outcome) -> bool:
    """In the events of Lemmas 4.5 and 4.6, H_B is a b-matching."""
    return outcome.answer.overfull_in_h_b == 0


# As printed these lean on Lemma 4.10, which is false for λ = 4.
@statement("bmatching.lemma-4.11", OUTCOME, given=_is_lucky, under=Repair.LAMBDA_ALLOWS_FOR_GAMMA)
def lucky_candidate_is_large(c: Constants, outcome: Outcome) -> bool:
    """In those events, w(E) is at most 12λ/(1 − ε) times the largest of E*, H_B and M_S."""
    return outcome.matching * (1 - c.epsilon) <= 12 * c.tightness * outcome.largest * c.one


@statement("bmatching.theorem-4.8", OUTCOME, given=_is_lucky, under=Repair.LAMBDA_ALLOWS_FOR_GAMMA)
def lucky_answer_is_large(c: Constants, outcome: Outcome) -> bool:
    """In those events, w(E) is at most 12λ/(1 − ε) times the answer."""
    return lucky_candidate_is_large(c, outcome._replace(largest=outcome.answer.returned))


ANSWER.sometimes("answer.h-b", lambda c, x: x.returns_h_b)
ANSWER.sometimes("answer.h-b-overfull", lambda c, x: x.overfull_in_h_b > 0)
ROUNDED.sometimes("edge.big-big", lambda c, x: x.one_end.big and x.other_end.big)
ROUNDED.sometimes("edge.big-small", lambda c, x: x.one_end.big != x.other_end.big and x.in_h_b)
ROUNDED.sometimes("edge.blocked", lambda c, x: x.in_h_s and not x.in_m_s)
ROUNDED.sometimes("edge.not-sampled", lambda c, x: not x.in_h_s and not x.one_end.big)
