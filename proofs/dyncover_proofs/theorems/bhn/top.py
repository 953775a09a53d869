"""No level is above L: a node at level L is too light to be UP, and so never up-marks."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn.control import BhnTheory, calls_are_in_order
from dyncover_proofs.theorems.bhn.edges import (
    counts_include_each_edge,
    level_change,
    lowest_above_has_an_edge,
    pivot_is_legal,
    sound_edges,
)
from dyncover_proofs.theorems.bhn.relations import relations
from dyncover_proofs.theorems.bhn.stages import stages
from dyncover_proofs.theorems.bhn.states import status_leaves_it_settled
from dyncover_proofs.theorems.common.counting import fewer_than_n_edges, not_negative
from dyncover_proofs.theorems.common.powers import light_enough
from dyncover_spec.bhn import partition
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.bhn.views import State
from dyncover_spec.logic.terms import ceil_log, conjunction, implies
from dyncover_spec.models.names import e, t, v
from dyncover_spec.statements import Clause


@lemma
def nobody_is_up_at_the_top(p: BhnTheory) -> Theorem:
    """A settled node in state UP is below level L."""
    m, c, s = p.m, p.c, stages(p, False)
    node, degree = m.node(t, v), m.degree(t, v)
    is_up = m.reached(t) & s.settled(node) & (m.state(t, v) == State.UP)
    unfolded = (s.settled.symbol, relations(p).is_real.symbol)
    unmarked = (each(counts_include_each_edge(p), over=e), sound_edges(p))
    heavy = p.sums(m.true_weight(t, v) <= degree * node.unit, unfolded, unmarked, given=is_up)
    least = m.unit(ceil_log(c.beta, c.n) + 1)
    light = p.show(c.n * least <= c.gap, at(light_enough(p), many=c.n))
    few = (fewer_than_n_edges(p), not_negative(p, degree), light)
    is_high = m.reached(t) & (node.unit <= least)
    little = p.show(degree * node.unit <= c.gap, few, given=is_high)
    bands = p.show(c.one >= 4 * c.gap)
    return p.show(node.level < c.L, heavy, little, bands, unfolded, c.L.operator, given=is_up)


@lemma
def nothing_is_above_the_top(p: BhnTheory) -> Theorem:
    """No level or shadow-level is above L, and a node in state UP is below it."""
    m, top, focus = p.m, p.c.L, p.m.focus(t)
    level = m.level(t, v)
    at_node = (level <= top) & implies(m.state(t, v) == State.UP, level < top)
    picked = implies(m.is_in(t, Phase.MOVED), conjunction(*(x <= top for x in m.picked(t))))
    on_edge = implies(m.live(t, e), m.height(t, e) <= top)
    invariant = p.invariant(conjunction(at_node, on_edge, picked))
    lowest = m.lowest_above(t, focus)
    status = [
        (at(nobody_is_up_at_the_top(p), t=t + 1, v=focus), status_leaves_it_settled(p, False)),
        (at(lowest_above_has_an_edge(p), v=focus), termwise(m.edges_at(t, focus, lowest) <= 0)),
        (level_change(p), at(invariant.so_far, v=focus)),
    ]
    known = (each(invariant.so_far), sound_edges(p), calls_are_in_order(p), top.operator)
    cases = {m.update_status: status, m.answer: pivot_is_legal(p), m.move: (), m.insert: ()}
    return invariant.close(known, start=top.operator, cases=cases)


@proves(partition.level_up_to_l, partition.shadow_up_to_l)
def at_every_step(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return nothing_is_above_the_top(p)
