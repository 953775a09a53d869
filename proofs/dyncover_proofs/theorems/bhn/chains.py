"""Section 8: chains of dirty nodes are short."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn import refinement
from dyncover_proofs.theorems.bhn.control import (
    FIXING,
    BhnTheory,
    calls_are_in_order,
    one_node_is_dirty,
    order,
)
from dyncover_proofs.theorems.bhn.edges import counts_include_each_edge
from dyncover_proofs.theorems.bhn.relations import relations
from dyncover_proofs.theorems.bhn.stages import stages
from dyncover_proofs.theorems.bhn.states import fixer_had_cause, role
from dyncover_spec.bhn import activations, chains, fixes, partition
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.bhn.views import Move, Node, Pivot, Response
from dyncover_spec.logic.terms import Expr, conjunction, implies, ite
from dyncover_spec.logic.tracing import holds, traced
from dyncover_spec.models.names import e, t, u, v
from dyncover_spec.statements import Clause

_CLAIMS = (chains.pivot_up_dirties_no_higher, chains.pivot_down_dirties_lower)
_LEMMAS = (chains.heavy_node_dirties_no_higher, chains.light_node_dirties_lower)


def _follows(p: BhnTheory, called: Node, dirtied: Node) -> Expr:
    """Lemmas 8.2 and 8.3, of a node that the call on another has dirtied."""
    response = Response(called, called, 1, 1, dirtied)
    return conjunction(*(holds(clause, p.c, response) for clause in _LEMMAS))


@lemma
def pivot_dirties_downwards(p: BhnTheory) -> Theorem:
    """Just after a pivot, Claims 8.5 and 8.6 and Lemmas 8.2 and 8.3 hold of its other end."""
    m, r, other = p.m, relations(p), p.m.focus(t + 2)
    node, picked = m.node(t, m.focus(t)), m.picked(t)
    view = Pivot(Move(m.rises(t), picked, picked, True), m.state(t, m.fixer(t)), node, node)
    claims = conjunction(*(holds(clause, p.c, view) for clause in _CLAIMS))
    lemmas = implies(node.dirty, _follows(p, m.called(t), node))
    formula = implies(m.is_in(t, Phase.PROBED), claims & lemmas)
    counted = at(counts_include_each_edge(p), v=m.fixer(t), e=m.chosen(e))
    hints = (refinement.pivot(p, other), role(p, other), stages(p, False).settled.symbol)
    fixer = (fixer_had_cause(p), r.is_probing.symbol, counted)
    real = (at(refinement.nodes_are_real(p), t=t + 2, v=other), r.is_real.symbol)
    later = p.show(at(formula, t=t + 2), hints, fixer, real, given=refinement.is_pivot(p))
    return p.invariant(formula).close(at(later, t=t - 1), calls_are_in_order(p))


def _status_keeps_dirt(p: BhnTheory, node: Expr) -> Hint:
    facts = (refinement.status_settles(p), refinement.others_are_untouched(p))
    return [at(x, v=node) for x in facts]


@proves(*_CLAIMS)
def when_the_pivot_ends(p: BhnTheory, clause: Clause[Any]) -> Hint:
    kept = _status_keeps_dirt(p, p.m.focus(t))
    return [pivot_dirties_downwards(p), kept, p.during(p.m.update_status)]


@lemma
def dirt_waits_its_turn(p: BhnTheory) -> Theorem:
    """A call dirties one neighbour at most, which stays as it is until its own call."""
    m = p.m
    node, is_fixing = m.node(t, v), m.is_in(t, *FIXING)
    is_dirtied = m.succeeded(t) & m.dirty(t, m.neighbour(t))
    counted = implies(is_fixing, (m.dirtied(t) == ite(is_dirtied, 1, 0)) & (m.chain(t) >= 1))
    is_next = node.dirty & (m.chain(t) >= 1)
    formula = conjunction(
        counted, m.chain(t) >= 0, implies(is_next, _follows(p, m.called(t), node))
    )
    invariant = p.invariant(formula)
    known = (invariant.so_far, order(p, v, m.neighbour(t)), at(one_node_is_dirty(p), u=m.chosen(u)))
    answered = (at(pivot_dirties_downwards(p), t=t + 1), order(p, v, time=t + 1))
    cases = {m.answer: answered, m.update_status: ()}
    return invariant.close(known, _status_keeps_dirt(p, v), cases=cases)


@proves(*_LEMMAS, chains.dirt_never_climbs, fixes.passes_dirt_to_one_at_most)
def when_the_call_ends(p: BhnTheory, clause: Clause[Any]) -> Hint:
    m, other = p.m, p.m.neighbour(t)
    facts = (at(dirt_waits_its_turn(p), v=other), _status_keeps_dirt(p, other), fixer_had_cause(p))
    return [facts, order(p, m.fixer(t)), p.during(m.update_status)]


def _rank(p: BhnTheory, node: Node) -> Expr:
    """It drops with every link."""
    return traced(lambda: 2 * chains.down_level(node) + activations.minds_gain(node.state))


@lemma
def chain_descends(p: BhnTheory) -> Theorem:
    """The rank of the node being fixed has dropped with each link since the first."""
    m, links = p.m, p.m.chain(t)
    formula = implies(links >= 1, links + _rank(p, m.called(t)) <= 2 * p.c.L + 2)
    facts = (dirt_waits_its_turn(p), two_links_drop_a_level(p), p.clause(partition.level_up_to_l))
    return p.always(formula, cases={m.fix: [at(x, v=m.chosen(u)) for x in facts]})


@lemma
def two_links_drop_a_level(p: BhnTheory) -> Theorem:
    """The rank of the node being fixed is below that of the one before."""
    m, links = p.m, p.m.chain(t)
    formula = implies(links >= 1, holds(activations.minds_something, p.c, m.called(t)))
    formula &= implies(links >= 2, _rank(p, m.called(t)) <= 2 * m.two_back(t))
    return p.always(formula, cases={m.fix: at(dirt_waits_its_turn(p), v=m.chosen(u))})


@proves(chains.two_links_descend)
def by_the_rank(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return [two_links_drop_a_level(p), dirt_waits_its_turn(p)]


@proves(chains.chain_is_short)
def from_l_down_to_k(p: BhnTheory, clause: Clause[Any]) -> Hint:
    real = (refinement.nodes_are_real(p), relations(p).is_real.symbol, p.c.L.operator)
    return [chain_descends(p), two_links_drop_a_level(p), dirt_waits_its_turn(p), real]
