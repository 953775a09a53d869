"""Lemma 3.2: a maximal matching between the nodes' copies completes the cover and the matching."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, scale
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn.control import BhnTheory
from dyncover_proofs.theorems.bhn.counts import sums_stay
from dyncover_proofs.theorems.common.counting import handshake, not_negative, over_nodes, summand
from dyncover_proofs.theorems.common.duality import above_any_matching, below_any_cover
from dyncover_spec.bhn import partition
from dyncover_spec.bhn.table import threshold
from dyncover_spec.logic.terms import Kind, Term, implies, ite
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import e, t, v
from dyncover_spec.statements import Clause


@lemma
def copies_are_not_negative(p: BhnTheory) -> Theorem:
    """No edge has a negative residual weight."""
    m = p.m
    counted = p.always(m.copies(t, e) >= 0)
    weighed = p.show(m.copies(t, e) * p.c.gap >= 0, counted, given=m.reached(t))
    return p.together([counted, weighed])


@lemma
def load_is_not_negative(p: BhnTheory) -> Theorem:
    """Neither part of a node's load is negative."""
    m, load = p.m, p.m.load(t, v)
    counted = each(copies_are_not_negative(p))
    return not_negative(p, load.weight, load.residual, hints=counted, given=m.reached(t))


@lemma
def matching_is_maximal(p: BhnTheory) -> Theorem:
    """Between updates no node uses more copies than it has, and no edge could take another."""
    m, sealed = p.m, (p.m.copies_suffice, p.m.is_maximal)
    formula = implies(m.at_rest(t), m.copies_suffice(t) & m.is_maximal(t))
    same = m.used_copies(t + 1, v) == m.used_copies(t, v)
    used = p.sums(same, p.during(m.finish), given=m.takes(m.finish))
    start = (sealed, each(p.sums(m.used_copies(0, v) == 0)))
    finished = (sealed, each(used), each(sums_stay(p)))
    return p.invariant(formula).close(start=start, cases={m.finish: finished})


def _at_rest(p: BhnTheory) -> Hint:
    facts = (p.clause(partition.node_is_nice), load_is_not_negative(p))
    return [matching_is_maximal(p), p.m.copies_suffice, p.m.is_maximal, map(each, facts)]


@proves(partition.load_is_feasible, partition.residual_edge_is_blocked, partition.edge_is_covered)
def by_the_copies(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return _at_rest(p)


@lemma
def whole_load(p: BhnTheory) -> tuple[Term, Theorem]:
    """A node's load as one sum over its edges, and that it is."""
    m, load = p.m, p.m.load(t, v)
    total = p.name("load", Kind.SUM, [e], ite(m.has(e, v), summand(m.matching(t), e), 0))
    return total, p.sums(total == load.weight + load.residual)


@lemma
def ratio(p: BhnTheory) -> Theorem:
    """The cover is at most 2/f(β) times the matching."""
    m, (load, is_load) = p.m, whole_load(p)
    loads, facts = over_nodes(p, "loads", load), (each(is_load), each(load_is_not_negative(p)))
    covered = m.cover(t) * threshold(p.c, 3)
    by_nodes = p.sums(covered <= loads, facts, given=m.reached(t))
    twice = handshake(p, loads, m.matching(t), each(copies_are_not_negative(p)), given=m.reached(t))
    return p.show(covered <= 2 * m.matching(t), by_nodes, twice, given=m.reached(t))


@proves(partition.cover_is_near_matching)
def node_by_node(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return ratio(p)


@proves(partition.cover_is_near_optimum)
def through_the_matching(p: BhnTheory, clause: Clause[Any]) -> Hint:
    m, (load, is_load), rests = p.m, whole_load(p), p.m.reached(t) & p.m.at_rest(t)
    fits = (p.clause(partition.load_is_feasible), is_load, copies_are_not_negative(p))
    dual = below_any_cover(p, m.rival_cover, m.matching(t), load, fits, given=rests)
    return [ratio(p), dual, scale([p.c.one])]


@proves(partition.matching_is_near_optimum)
def through_the_cover(p: BhnTheory, clause: Clause[Any]) -> Hint:
    m, c, rests = p.m, p.c, p.m.reached(t) & p.m.at_rest(t)
    covered = at(p.clause(partition.edge_is_covered), v=m.tail(e))
    in_sight = [p.show(m.has(e, end(e))) for end in (m.tail, m.head)]
    chosen, cost = holds(partition.is_in_cover, c, m.load(t, v)), m.cover(t) * c.one
    dual = above_any_matching(p, m.rival_matching, chosen, cost, covered, in_sight, given=rests)
    return [ratio(p), dual, p.show(threshold(c, 3) > 0), scale([c.one], [threshold(c, 3)])]
