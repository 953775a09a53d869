"""bk, sections 2 and 4."""

from fractions import Fraction
from typing import Any, ClassVar

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels import graphs
from dyncover_proofs.theorems.levels.bystanders import goes
from dyncover_proofs.theorems.levels.stepwise import (
    StepwiseTheory,
    a_move,
    own_edges_are_part_of_the_weight,
)
from dyncover_spec.bk import statements
from dyncover_spec.bk.model import BkModel
from dyncover_spec.models.names import t, v
from dyncover_spec.statements import Clause


class Bk(StepwiseTheory[BkModel]):
    model = BkModel
    examples: ClassVar = {"one": 1, "epsilon": Fraction(1, 10)}

    def why_rises_stop(self) -> Hint:
        return self.clause(statements.loop_cannot_cycle)


@proves(statements.weight_suits_level)
def when_the_loop_ends(p: Bk, clause: Clause[Any]) -> Hint:
    node = p.m.node(t, v)
    others = node.weight - node.own_edges * node.unit
    return [own_edges_are_part_of_the_weight(p), signs(others, p.c.beta - 1)]


@proves(statements.edge_is_covered)
def by_its_highest_end(p: Bk, clause: Clause[Any]) -> Hint:
    return graphs.cover_has_an_end(p)


@proves(statements.cover_is_near_matching)
def node_by_node(p: Bk, clause: Clause[Any]) -> Hint:
    return graphs.ratio(p)


@proves(statements.cover_is_near_optimum)
def through_the_matching(p: Bk, clause: Clause[Any]) -> Hint:
    return graphs.beside_a_cover(p, p.c.beta, p.clause(statements.weight_suits_level))


@proves(statements.matching_is_near_optimum)
def through_the_cover(p: Bk, clause: Clause[Any]) -> Hint:
    return graphs.beside_a_matching(p)


@lemma
def riser_stays_heavy(p: Bk) -> Theorem:
    """It weighs at least 1 on arrival."""
    m, beta, node = p.m, p.c.beta, p.m.node(t, p.mover)
    after, moved = m.weight(t + 1, p.mover), m.moved(t, p.mover, p.target)
    gain = after - node.weight - moved * (m.unit(p.target) - node.unit)
    products = [signs(x, beta) for x in (gain, after - p.c.one)]
    products += [signs(moved - node.own_edges, node.unit, beta - 1)]
    return p.show(after >= p.c.one, a_move(p), products, given=goes(p, True))


@proves(statements.loop_cannot_cycle)
def still_heavy_after_rising(p: Bk, clause: Clause[Any]) -> Hint:
    return [a_move(p), riser_stays_heavy(p), at(graphs.light_at_level_l(p), t=t + 1, v=p.mover)]


@proves(
    statements.rise_moves_own_edges,
    statements.fall_moves_own_edges,
    statements.rise_costs_its_loss,
    statements.fall_is_cheap,
)
def by_the_edges_that_follow(p: Bk, clause: Clause[Any]) -> Hint:
    return a_move(p)
