"""bhi15: Property 2.1, Theorem 2.2, and that a rise is safe."""

from typing import Any, ClassVar

from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels import graphs
from dyncover_proofs.theorems.levels.hierarchy import any_node
from dyncover_proofs.theorems.levels.stepwise import (
    StepwiseTheory,
    heavy_above_level_zero,
    one_level_one_factor,
)
from dyncover_spec.bhi15 import statements
from dyncover_spec.bhi15.model import Bhi15Model
from dyncover_spec.models.names import t
from dyncover_spec.statements import Clause


class Bhi15(StepwiseTheory[Bhi15Model]):
    model = Bhi15Model
    examples: ClassVar = {"one": 1, "alpha": 2, "beta": 2}

    def why_rises_stop(self) -> Hint:
        return self.clause(statements.rise_is_safe)


@proves(statements.weight_suits_level)
def when_the_loop_ends(p: Bhi15, clause: Clause[Any]) -> Hint:
    return [any_node(p), heavy_above_level_zero(p)]


@proves(statements.edge_is_covered)
def by_its_highest_end(p: Bhi15, clause: Clause[Any]) -> Hint:
    return graphs.cover_has_an_end(p)


@proves(statements.cover_is_near_matching)
def node_by_node(p: Bhi15, clause: Clause[Any]) -> Hint:
    return graphs.ratio(p)


@proves(statements.cover_is_near_optimum)
def through_the_matching(p: Bhi15, clause: Clause[Any]) -> Hint:
    return graphs.beside_a_cover(p, 1, p.clause(statements.weight_suits_level))


@proves(statements.matching_is_near_optimum)
def through_the_cover(p: Bhi15, clause: Clause[Any]) -> Hint:
    return graphs.beside_a_matching(p)


@proves(statements.rise_is_safe)
def by_a_factor_beta(p: Bhi15, clause: Clause[Any]) -> Hint:
    """A rise keeps 1/β of the weight, and a floor is no more than 1/β."""
    m, beta, floor = p.m, p.c.beta, p.m.floor(p.mover)
    products = [signs(m.weight(t + 1, p.mover) - floor, beta)]
    products += [signs(floor, beta, p.c.alpha - 1)]
    light = at(graphs.light_at_level_l(p), v=p.mover)
    return [p.during(m.move), one_level_one_factor(p), light, products]
