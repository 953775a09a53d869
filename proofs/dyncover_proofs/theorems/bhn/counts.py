"""A node's counts and weight: how they bear on each other, and how a step changes them."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn.control import BhnTheory, calls_are_in_order, two_ends
from dyncover_proofs.theorems.bhn.edges import level_changes_move_no_edge, sound_edges
from dyncover_proofs.theorems.common.counting import summand
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.logic.terms import Expr, Symbol, conjunction, ite
from dyncover_spec.models.names import e, k, t, v
from dyncover_spec.statements import Clause


def _sums(p: BhnTheory) -> tuple[Symbol, ...]:
    return (*p.m.counts, p.m.true_weight)


@proves(abstraction.counts_are_consistent)
def edge_by_edge(p: BhnTheory, clause: Clause[Any]) -> Hint:
    m, beta = p.m, p.c.beta
    node = m.node(t, v)
    heavy = node.markable + node.down_marks
    goals = (
        *(node.up_marks >= 0, node.markable >= 0),
        *(node.markable <= node.at_level, node.at_level <= heavy),
        (node.up_marks + beta * heavy) * node.unit <= beta * m.true_weight(t, v),
    )
    facts = [p.sums(x, sound_edges(p), given=m.reached(t)) for x in goals]
    return [facts, p.show(beta * (node.weight + node.pending) == beta * m.true_weight(t, v))]


@lemma
def no_down_marks_at_k(p: BhnTheory) -> Theorem:
    """A node at level K has no down-mark."""
    m = p.m
    is_lowest = m.reached(t) & (m.level(t, v) == p.c.K)
    return p.sums(m.down_marks(t, v) <= 0, sound_edges(p), given=is_lowest)


def changes_level(p: BhnTheory) -> Expr:
    """The step at t is an UPDATE-STATUS that takes v to another level."""
    m = p.m
    return m.takes(m.update_status) & (v == m.focus(t)) & (m.chosen(k) != m.level(t, v))


def _is_on_an_edge(p: BhnTheory) -> Expr:
    m = p.m
    return m.takes(m.insert, m.delete, m.move, m.answer)


def _touched(p: BhnTheory) -> Expr:
    m = p.m
    return ite(m.takes(m.answer), m.probed(t), m.chosen(e))


def _change_at(total: Symbol, edge: Expr) -> Expr:
    return summand(total(t + 1, v), edge) - summand(total(t, v), edge)


@lemma
def other_edges_count_as_before(p: BhnTheory) -> Theorem:
    """A step changes what at most one edge adds to a node's sums, or else the node's level."""
    m = p.m
    goal = conjunction(*(_change_at(total, e) == 0 for total in _sums(p)))
    is_other = ~(_is_on_an_edge(p) & (e == _touched(p))) & ~changes_level(p)
    cases = {m.update_status: level_changes_move_no_edge(p), m.move: (), m.answer: ()}
    return p.by_steps(goal, two_ends(p), calls_are_in_order(p), given=is_other, cases=cases)


@lemma
def sums_change_by_one_edge(p: BhnTheory) -> Theorem:
    """An update or a MOVE changes each sum by what its own edge adds."""
    others, edge, found = other_edges_count_as_before(p), _touched(p), []
    for total in _sums(p):
        change = total(t + 1, v) - total(t, v)
        hints = (termwise(change == 0, apart_from=edge), each(others, over=e))
        found.append(p.show(change == _change_at(total, edge), hints, given=_is_on_an_edge(p)))
    return p.together(found)


@lemma
def sums_stay(p: BhnTheory) -> Theorem:
    """Any other step changes no sum of a node that keeps its level."""
    m = p.m
    is_still = m.takes(*m.steps) & ~_is_on_an_edge(p) & ~changes_level(p)
    others = each(other_edges_count_as_before(p), over=e)
    return p.together([p.sums(x(t + 1, v) == x(t, v), others, given=is_still) for x in _sums(p)])


@lemma
def sums_at_a_new_level(p: BhnTheory) -> Theorem:
    """A node that changes its level keeps its weight, has no marks, and finds its edges there."""
    m = p.m
    node, there = m.node(t + 1, v), m.edges_at(t, v, m.chosen(k))
    goals = [m.true_weight(t + 1, v) == m.true_weight(t, v), node.up_marks == 0]
    goals += [node.down_marks == 0, node.at_level == there, node.markable == there]
    hints = (p.during(m.update_status), each(level_changes_move_no_edge(p)), two_ends(p))
    found = [p.sums(x, hints, given=changes_level(p)) for x in goals]
    return p.together(found)
