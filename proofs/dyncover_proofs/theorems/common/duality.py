"""Weak duality, on any graph: no fractional matching is larger than a fractional cover's cost."""

from typing import Any

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.theory import Theory
from dyncover_proofs.theorems.common.counting import one_of, over_nodes, summand
from dyncover_proofs.theorems.common.signs import signs
from dyncover_spec.logic.terms import Expr, Kind, Term, ite, replaced
from dyncover_spec.models.names import e, t, u, v
from dyncover_spec.models.rivals import AnyCover, AnyMatching


def both_ways(p: Theory[Any], load: Term, shares: Term) -> tuple[Term, Term, Theorem]:
    """Σ_e x(e)·shares(e) and Σ_v y(v)·load(v), and that they are equal.

    `load` sums some x(e) over the edges of v, and `shares` sums some y(v) over the ends of e.
    """
    is_end = p.m.has(e, v)
    x, y = (replaced(summand(*at), {id(is_end): True}) for at in ((load, e), (shares, v)))
    met = ite(is_end, x * y, 0)
    at_edge, at_node = over_nodes(p, "at_edge", met), p.name("at_node", Kind.SUM, [e], met)
    by_edges, by_nodes = (
        p.name("edgewise", Kind.SUM, [e], at_edge),
        over_nodes(p, "nodewise", at_node),
    )
    left, right = p.name("paid", Kind.SUM, [e], x * shares), over_nodes(p, "charged", y * load)

    def factored(total: Term, factor: Expr, plain: Term) -> Hint:
        parts = [rules.termwise([(sign, total), (-sign * factor, plain)]) for sign in (1, -1)]
        return each(p.show(total == factor * plain, parts, bare=True), total)

    exchanged = (rules.exchange(by_edges, by_nodes), rules.exchange(by_nodes, by_edges))
    sums = (termwise(left == by_edges), termwise(right == by_nodes))
    parts = (factored(at_edge, x, shares), factored(at_node, y, load))
    return left, right, p.show(left == right, exchanged, sums, parts, bare=True)


def below_any_cover(
    p: Theory[Any],
    rival: AnyCover,
    matching: Term,
    load: Term,
    *hints: Hint,
    given: Expr,
    overload: Expr = 1,
) -> Theorem:
    """The weights add up to at most `overload` times the cost of any cover.

    `matching` sums them over all edges, and `load` over those of v. The hints show that v's load is
    at most `overload` times its capacity, and that e weighs 0 or more, and 0 unless it is live.
    """
    x, given = summand(matching, e), given & rival.is_feasible(t)
    paid, charged, equal = both_ways(p, load, rival.shares(e))
    room = overload * rival.capacity(v) - load
    at_edge = p.show(x <= summand(paid, e), signs(x, rival.shares(e) - 1), hints, given=given)
    at_node = p.show(rival.y(v) * room >= 0, signs(rival.y(v), room), hints, given=given)
    bound = overload * rival.cost()
    sums = (termwise(matching <= paid), termwise(charged <= bound))
    return p.show(matching <= bound, equal, sums, each(at_edge), each(at_node), given=given)


def carried_by(
    p: Theory[Any],
    matching: Term,
    load: Term,
    chosen: Expr,
    *hints: Hint,
    given: Expr,
    left_out: Term | None,
    most: Expr,
) -> tuple[Term, Theorem]:
    """What some nodes carry, and that the matching exceeds it by only `most` an edge left out.

    `chosen` says whether v is one of them, and `left_out` counts edges. The hints show that e
    weighs from 0 to `most`, and that it is counted if it has weight and no chosen end in sight.
    """
    ends = over_nodes(p, "chosen_ends", ite(p.m.has(e, v), ite(chosen, 1, 0), 0))
    paid, charged, equal = both_ways(p, load, ends)
    x = summand(matching, e)
    spare, own = (0, 0) if left_out is None else (left_out, summand(left_out, e))
    counted = (p.sums(ends >= 0, bare=True), each(at(one_of(p, ends, u), u=v), p.m.has(e, v)))
    products = (signs(x, ends), signs(x, ends - 1))
    at_edge = p.show(x <= x * ends + own * most, counted, products, hints, given=given)
    sums = (termwise(matching <= paid + spare * most), each(at_edge), equal)
    return charged, p.show(matching <= charged + spare * most, sums, given=given)


def above_any_matching(
    p: Theory[Any],
    rival: AnyMatching,
    chosen: Expr,
    cost: Expr,
    *hints: Hint,
    given: Expr,
    left_out: Term | None = None,
) -> Theorem:
    """No matching is larger than the cost of some nodes, plus a full weight for each edge left out.

    `cost` is a multiple of a sum over all nodes. The hints show that v adds at least 0 to it, and
    its capacity if it is chosen; and that a live edge e with no chosen end in sight is counted.
    """
    most, given, size = p.m.full_weight, given & rival.is_feasible(t), rival.size(t)
    weights = (size, rival.load(t, v), chosen, hints)
    borne, bound = carried_by(p, *weights, given=given, left_out=left_out, most=most)
    spare = 0 if left_out is None else left_out * most
    return p.show(
        size <= cost + spare, bound, p.sums(borne <= cost, hints, given=given), given=given
    )
