"""bhi15: the update time."""

from typing import Any

from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi15.statements import Bhi15
from dyncover_proofs.theorems.common.powers import per_level
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.graphs import has_levels
from dyncover_proofs.theorems.levels.running_time import Rates, steps_within, suit
from dyncover_spec.bhi15 import running_time
from dyncover_spec.logic.terms import inverse
from dyncover_spec.statements import Clause


@lemma
def steps_are_few(p: Bhi15) -> Hint:
    """Room is worth 3/(α − 1)."""
    c = p.c
    worth, needs = 3 * inverse(c.alpha - 1), p.needing(running_time.WIDE_ENOUGH)
    rates = Rates(worth, inverse(c.slack), running_time.visits(c))
    products = [
        signs(worth * (c.alpha - 1) - 3, c.beta),
        signs(worth, c.alpha - 1),
        signs(c.alpha, c.beta),
        signs(rates.fall, c.slack),
    ]
    facts = (needs, has_levels(p), p.m.floor, at(per_level(p), k=0), products)
    return steps_within(p, rates, p.show(suit(p, rates), facts), 1 + c.slack, needs, products)


@proves(running_time.takes_few_steps, running_time.loops_end)
def as_in_bhi(p: Bhi15, clause: Clause[Any]) -> Hint:
    return [steps_are_few(p), has_levels(p)]
