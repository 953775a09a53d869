"""What the predicates of bmatching look at, and when."""

from typing import NamedTuple

from dyncover_spec.common.exact import Number, Weight
from dyncover_spec.levels.stepwise import Moments
from dyncover_spec.statements import Moment


class Degrees(NamedTuple):
    """A node's capacity, and its edges in each of the sets."""

    capacity: int
    big: bool
    in_h_b: int
    in_m_s: int
    in_e_star: int


class RoundedEdge(NamedTuple):
    weight: Weight
    one_end: Degrees
    other_end: Degrees
    in_h_b: bool
    in_h_s: bool
    in_m_s: bool


class Answer(NamedTuple):
    """The three candidates' sizes, and the one that is returned."""

    h_b: int
    m_s: int
    e_star: int
    overfull_in_h_b: int  # nodes
    returns_h_b: bool
    returned: int


class Outcome(NamedTuple):
    """Any rounding that keeps to the rules."""

    lucky: bool  # the events of Lemmas 4.5 and 4.6 came about, at every node
    matching: Weight
    largest: int  # of the three candidates
    answer: Answer


class Shares(NamedTuple):
    saturated: Weight  # w(E*)
    nearly_tight: Weight  # W summed over T
    matching: Weight


class Upkeep(NamedTuple):
    """One update's steps in the rounding. The sizes are the largest so far, at a small node."""

    steps: int
    redrawn: int  # at most: its edge, those visited, and those of a node that turned big or small
    capacity: int
    in_h_s: int


class Draw(NamedTuple):
    """One node, in one draw of H_B and H_S. X are its edges in E_S with p_e = 1, and Y the rest."""

    capacity: int
    big: bool
    nearly_tight: bool
    in_h_b: int  # W^B
    x_edges: int
    x_weight: Number
    y_weight: Number  # δ_Y
    y_sampled: int


class Sizes(NamedTuple):
    fractional: Number
    largest: int


class Frequency(NamedTuple):
    """How often a set of edges was sampled over all draws, beside what their chances add up to."""

    sampled: int
    expected: Number


AT = Moments("bmatching", "bmatching.section-4")
DEGREES = Moment[Degrees]("bmatching", "between updates", historic=True)
ROUNDED = Moment[RoundedEdge]("bmatching", "between updates", historic=True)
ANSWER = Moment[Answer]("bmatching", "between updates", historic=True)
SHARES = Moment[Shares]("bmatching", "between updates")
UPKEEP = Moment[Upkeep]("bmatching", "after each update", historic=True)
OUTCOME = Moment[Outcome]("bmatching", "between updates, whatever was drawn", model_only=True)
_WHEN = "in nearly every draw of the rounding"
DRAW = Moment[Draw]("bmatching", _WHEN, statistical=True)
SIZES = Moment[Sizes]("bmatching", _WHEN, statistical=True)
H_B_FREQUENCY = Moment[Frequency]("bmatching", "over many draws", statistical=True)
H_S_FREQUENCY = Moment[Frequency]("bmatching", "over many draws", statistical=True)
