"""That the stepwise loop follows its model, and the model its figure."""

from typing import Any

from dyncover_proofs.code.obligations import Obligation
from dyncover_proofs.reasoning.code import CodeArgument
from dyncover_proofs.reasoning.hints import Hint, each
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.common.counting import not_negative
from dyncover_proofs.theorems.levels.hierarchy import any_node
from dyncover_proofs.theorems.levels.stepwise import StepwiseTheory
from dyncover_spec.bhi import partition as bhi
from dyncover_spec.bhi15 import statements as bhi15
from dyncover_spec.bk import statements as bk
from dyncover_spec.bmatching import certain as bmatching
from dyncover_spec.models.names import k, t, v
from dyncover_spec.statements import Clause


def _hints(p: StepwiseTheory[Any], obligation: Obligation) -> Hint:
    m = p.m
    empty = p.sums((m.weight(0, v) == 0) & (m.own_edges(0, v, k) == 0), label="empty")
    counted = each(not_negative(p, m.own_edges(t, v, k)), m.own_edges(t, v, k))
    return [any_node(p), each(empty, m.own_edges(0, v, k)), each(empty, m.weight(0, v)), counted]


STEPWISE = CodeArgument({}, _hints)


@proves(bhi.moves_one_level, bhi15.moves_one_level, bk.moves_one_level, bmatching.moves_as_in_bhi)
def as_the_step_goes(p: StepwiseTheory[Any], clause: Clause[Any]) -> Hint:
    return p.during(p.m.move)


@proves(bk.none_is_left_dirty)
def when_the_loop_ends(p: StepwiseTheory[Any], clause: Clause[Any]) -> Hint:
    return ()
