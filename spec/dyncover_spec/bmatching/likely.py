"""What section 4 says holds with high probability.

One unlucky draw refutes none of these, so the monitor does not judge them. `verify` draws the
rounding many times over and reports how often each failed.
"""

from dyncover_spec.bmatching.parameters import Constants
from dyncover_spec.bmatching.views import (
    DRAW,
    H_B_FREQUENCY,
    H_S_FREQUENCY,
    SIZES,
    Draw,
    Frequency,
    Sizes,
)
from dyncover_spec.common.exact import Number
from dyncover_spec.statements import statement


def _is_near(frequency: Frequency) -> bool:
    """Within five standard deviations, for a variance of at most the mean."""
    return (frequency.sampled - frequency.expected) ** 2 <= 25 * frequency.expected


def weight_in_h_s(c: Constants, node: Draw) -> Number:
    """W^S."""
    return node.x_weight + node.y_sampled / c.boost


def _is_big_and_tight(c: Constants, node: Draw) -> bool:
    return node.big and node.nearly_tight


def _is_small_and_tight(c: Constants, node: Draw) -> bool:
    return not node.big and node.nearly_tight


def _has_little_in_y(c: Constants, node: Draw) -> bool:
    return node.y_weight * c.tightness <= c.epsilon


@statement("bmatching.definition-4.3", H_B_FREQUENCY)
def chance_of_h_b(c: Constants, frequency: Frequency) -> bool:
    """Equation 41: an edge of E_B is in H_B with probability w(e)."""
    return _is_near(frequency)


@statement("bmatching.definition-4.4", H_S_FREQUENCY)
def chance_of_h_s(c: Constants, frequency: Frequency) -> bool:
    """Equation 44: an edge of E_S is in H_S with probability p_e."""
    return _is_near(frequency)


@statement("bmatching.lemma-4.12", DRAW, given=_is_big_and_tight)
def big_node_keeps_its_weight(c: Constants, node: Draw) -> bool:
    """A big, nearly-tight node has at least (1 − ε) c_v/λ edges in H_B."""
    return node.in_h_b * c.tightness >= (1 - c.epsilon) * node.capacity


@statement("bmatching.lemma-4.13", DRAW)
def h_b_fits(c: Constants, node: Draw) -> bool:
    """A node has at most c_v edges in H_B."""
    return node.in_h_b <= node.capacity


@statement("bmatching.lemma-4.14", DRAW, given=_has_little_in_y)
def light_y_stays_light(c: Constants, node: Draw) -> bool:
    """If δ_Y ≤ ε/λ, at most (1 + ε) c log n edges of Y are sampled, and they weigh at most 2ε/λ."""
    return node.y_sampled <= (1 + c.epsilon) * c.c_log_n


@statement("bmatching.lemma-4.15", DRAW, given=lambda c, node: not _has_little_in_y(c, node))
def heavy_y_keeps_its_weight(c: Constants, node: Draw) -> bool:
    """If δ_Y ≥ ε/λ, the sampled edges of Y weigh δ_Y to within the factor 1 + ε."""
    mean = c.boost * node.y_weight
    return mean <= c.beta * node.y_sampled and node.y_sampled <= c.beta * mean


@statement("bmatching.lemma-4.16", DRAW)
def h_s_is_sparse(c: Constants, node: Draw) -> bool:
    """A node has at most c_v cλ log n/ε edges in H_S."""
    return node.x_edges + node.y_sampled <= c.boost * node.capacity


@statement("bmatching.lemma-4.17", DRAW)
def h_s_fits(c: Constants, node: Draw) -> bool:
    """A node weighs at most c_v in H_S."""
    return weight_in_h_s(c, node) <= node.capacity


@statement("bmatching.lemma-4.18", DRAW, given=_is_small_and_tight)
def small_node_keeps_its_weight(c: Constants, node: Draw) -> bool:
    """A small, nearly-tight node weighs at least (1 − ε) c_v/λ in H_S."""
    return weight_in_h_s(c, node) * c.tightness >= (1 - c.epsilon) * node.capacity


@statement("bmatching.lemma-4.5", DRAW)
def h_b_is_good(c: Constants, node: Draw) -> bool:
    """Lemmas 4.12 and 4.13 together."""
    return big_node_keeps_its_weight(c, node) and h_b_fits(c, node)


@statement("bmatching.lemma-4.6", DRAW)
def h_s_is_good(c: Constants, node: Draw) -> bool:
    """Lemmas 4.16, 4.17 and 4.18 together."""
    return h_s_is_sparse(c, node) and h_s_fits(c, node) and small_node_keeps_its_weight(c, node)


@statement("bmatching.lemma-4.9", DRAW)
def h_b_is_valid(c: Constants, node: Draw) -> bool:
    """H_B is a b-matching."""
    return h_b_fits(c, node)


@statement("bmatching.lemma-4.11", SIZES)
def one_candidate_is_large(c: Constants, sizes: Sizes) -> bool:
    """w(E) is at most 12λ/(1 − ε) times the largest of E*, H_B and M_S."""
    return sizes.fractional * (1 - c.epsilon) <= 12 * c.tightness * sizes.largest
