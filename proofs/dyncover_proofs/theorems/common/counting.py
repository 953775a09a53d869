"""Sums over the nodes and edges of any graph."""

from typing import Any, NamedTuple

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Theory
from dyncover_spec.logic.terms import Expr, Kind, Term, conjunction, ite
from dyncover_spec.models.names import e, t, u, v


def summand(total: Term, point: Expr) -> Expr:
    return total.operator.definition.at(total.arguments, [point])


def not_negative(p: Theory[Any], *totals: Expr, hints: Hint = (), given: Expr = True) -> Theorem:
    return p.sums(conjunction(*(x >= 0 for x in totals)), hints, given=given)


def one_of(p: Theory[Any], total: Term, point: Expr, *hints: Hint, given: Expr = True) -> Theorem:
    """Where no term is negative, the sum is at least its term at the point."""
    return p.show(total >= summand(total, point), termwise(total >= 0, point), hints, given=given)


def assumptions(p: Theory[Any]) -> list[Hint]:
    """Those on every edge and node, for the ones in sight."""
    return [each(x) for x in p.assumed()]


def over_nodes(p: Theory[Any], name: str, body: Expr) -> Term:
    return p.name(name, Kind.SUM, [v], body)


def handshake(
    p: Theory[Any], by_nodes: Term, whole: Term, *hints: Hint, given: Expr = True
) -> Theorem:
    """What the edges give each of their ends adds up to at most `rank` times what they have.

    `by_nodes` sums, over the nodes, a sum over each one's edges. `whole` sums over all edges.
    """
    on_edge = over_nodes(p, "given_to_ends", summand(summand(by_nodes, v), e))
    by_edges = p.name("given_in_all", Kind.SUM, [e], on_edge)
    value, size = summand(whole, e), p.m.size(e)
    shared = p.show(
        on_edge <= value * size, rules.termwise([(1, on_edge), (-value, size)]), hints, given=given
    )
    capped = p.show(on_edge <= value * p.m.rank, shared, p.assumed(), hints, given=given)
    exchanged = rules.exchange(by_nodes, by_edges)
    total = termwise(by_edges <= p.m.rank * whole)
    return p.show(by_nodes <= p.m.rank * whole, exchanged, total, each(capped), given=given)


class Neighbours(NamedTuple):
    at_far_end: Term  # the value at the other end of e, if e is an edge of v
    by_edges: Term  # its sum over e
    everywhere: Term  # the sum of the value over all nodes
    bound: Theorem  # the first sum is at most the second, less the value at v


def over_neighbours(p: Theory[Any], value: Expr, *hints: Hint) -> Neighbours:
    """In a simple graph, v's edges meet each other node u at most once.

    `value` is a number for the node u, and is not negative.
    """
    m = p.m
    met = ite(m.has(e, v) & m.live(t, e) & m.has(e, u) & (u != v), value, 0)
    at_far_end, at_node = (
        p.name("at_far_end", Kind.SUM, [u], met),
        p.name("met", Kind.SUM, [e], met),
    )
    by_edges = p.name("at_far_ends", Kind.SUM, [e], at_far_end)
    by_nodes = p.name("met_in_all", Kind.SUM, [u], at_node)
    everywhere, links = p.name("at_all_nodes", Kind.SUM, [u], value), m.links(v, u)
    once = p.show(links <= 1, termwise(links <= 0), assumptions(p), given=u != v)
    counted = rules.termwise([(1, at_node), (-value, links)])
    capped = p.show(at_node <= ite(u == v, 0, value), counted, termwise(at_node <= 0), once, hints)
    facts = (rules.exchange(by_edges, by_nodes), termwise(by_nodes <= everywhere, apart_from=v))
    bound = p.show(by_edges <= everywhere - at(value, u=v), facts, each(capped))
    return Neighbours(at_far_end, by_edges, everywhere, bound)


@lemma
def fewer_than_n_edges(p: Theory[Any]) -> Theorem:
    """In a simple graph on at most n nodes, a node has fewer than n edges."""
    m, degree = p.m, p.m.degree(t, v)
    counted = one_of(p, degree, e)
    at_far_end, by_edges, everywhere, met_once = over_neighbours(p, ite(m.degree(t, u) > 0, 1, 0))
    is_there = m.has(e, v) & m.live(t, e)
    has_two = termwise(m.size(e) <= at_far_end, apart_from=v)
    far = p.show(at_far_end >= 1, has_two, p.assumed(), each(counted), given=is_there)
    facts = (each(far), each(not_negative(p, at_far_end)), met_once)
    sums = (termwise(degree <= by_edges), termwise(everywhere <= m.nodes(t)))
    below = p.show(degree < m.nodes(t), sums, facts, given=degree > 0)

    new = m.chosen(e)
    grows = termwise(m.degree(t + 1, v) <= degree, apart_from=new)
    kept = p.by_steps(
        m.degree(t + 1, v) <= degree + ite(m.takes(m.insert) & m.has(new, v), 1, 0), grows
    )
    later = m.nodes(t + 1)
    cases = {m.insert: termwise(later <= m.nodes(t) + m.newcomers(t, new))}
    alone = p.sums(m.degree(0, v) <= 0)
    start = (termwise(m.nodes(0) <= 0), each(alone))
    hints = (termwise(later <= m.nodes(t)), each(kept))
    few = p.always(m.nodes(t) <= p.c.n, hints, start=start, cases=cases)
    return p.show(degree < p.c.n, below, few, given=m.reached(t))
