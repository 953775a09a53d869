"""bmatching: the update time of the fractional matching, and how many edges are drawn again."""

from typing import Any

from dyncover_proofs.reasoning.hints import Hint
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi.levels import rates_are_in_order
from dyncover_proofs.theorems.bhi.running_time import rates_for
from dyncover_proofs.theorems.bmatching.fractional import BMatching
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.running_time import steps_within
from dyncover_spec.bmatching import running_time
from dyncover_spec.logic.terms import inverse
from dyncover_spec.models.names import v
from dyncover_spec.statements import Clause


@lemma
def steps_are_few(p: BMatching) -> Hint:
    """No capacity is below 1/γ, so a fall pays for itself 1/(γfαβ) times."""
    m, c, floor = p.m, p.c, p.m.floor(v)
    fall = inverse(c.gamma * c.slack)
    products = [
        signs(fall, c.gamma * c.slack),
        signs(c.gamma, c.alpha, c.beta),
        signs(m.whole_capacity(v) - 1, c.one),
        signs(floor * c.slack - m.capacity(v), c.gamma),
        signs(floor * c.slack * c.gamma - c.one, fall),
        signs(fall * c.gamma * c.slack - 1, floor),
    ]
    rates, suited = rates_for(p, fall, rates_are_in_order(p), products)
    factor = 1 + 2 * c.gamma * c.alpha * c.beta
    steps = steps_within(p, rates, suited, factor, rates_are_in_order(p), products)
    return [steps, p.show(fall > 0, rates_are_in_order(p), products)]


@proves(
    running_time.takes_few_steps,
    running_time.loops_end,
    running_time.weights_are_kept_quickly,
    running_time.few_weights_change,
)
def as_in_bhi(p: BMatching, clause: Clause[Any]) -> Hint:
    return steps_are_few(p)
