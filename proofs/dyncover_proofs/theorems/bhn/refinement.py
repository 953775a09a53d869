"""Seen from any one node, each step of the model is one that the abstraction allows."""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, scale
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bhn import counts
from dyncover_proofs.theorems.bhn.control import BhnTheory, calls_are_in_order, order, two_ends
from dyncover_proofs.theorems.bhn.edges import (
    counts_include_each_edge,
    edge_is_sound,
    edges_stay_sound,
    lowest_above_has_an_edge,
    sound_edges,
)
from dyncover_proofs.theorems.bhn.relations import AFTER, BEFORE, PROBES, SUCCEEDED, relations
from dyncover_proofs.theorems.common.counting import summand
from dyncover_spec.bhn import fixes, halting, partition
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.views import Fix, Node, State
from dyncover_spec.events import Routine
from dyncover_spec.logic.terms import Expr, conjunction, implies, ite
from dyncover_spec.logic.tracing import holds, same
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import e, i, j, k, t, u, v


@lemma
def nodes_are_real(p: BhnTheory) -> Theorem:
    """At every step a node's view is consistent."""
    m, is_real = p.m, relations(p).is_real
    has_a_state = p.always((m.state(t, v) >= 0) & (m.state(t, v) < len(State)))
    facts = (
        abstraction.counts_are_consistent,
        abstraction.pending_is_small,
        partition.level_from_k,
    )
    hints = (has_a_state, map(p.clause, facts), counts.no_down_marks_at_k(p), is_real.symbol)
    return p.show(is_real(m.node(t, v)), hints, given=m.reached(t))


def is_involved(p: BhnTheory) -> Expr:
    """The step at t may change v's view."""
    m = p.m
    by_update = m.takes(m.insert, m.delete) & m.has(m.chosen(e), v)
    by_choice = m.takes(m.take_round, m.quiet_rounds, m.fix) & (v == m.chosen(u))
    by_status = m.takes(m.update_status) & (v == m.focus(t))
    by_move = m.takes(m.move) & m.has(m.chosen(e), v)
    return by_update | by_choice | by_status | by_move | (m.takes(m.answer) & m.has(m.probed(t), v))


@lemma
def others_are_untouched(p: BhnTheory) -> Theorem:
    """A step leaves the view of every node that it does not involve as it was."""
    m = p.m
    hints = (counts.sums_stay(p), counts.sums_change_by_one_edge(p), calls_are_in_order(p))
    return p.by_steps(same(m.node(t + 1, v), m.node(t, v)), hints, given=~is_involved(p))


@lemma
def step_is_an_event(p: BhnTheory, name: str) -> Theorem:
    """For a node that it involves, an update or a round is the event of that name."""
    m, r = p.m, relations(p)
    step: Step = getattr(m, name)
    events = {m.insert: r.arrives, m.delete: r.leaves, m.take_round: r.passes}
    relation = events.get(step, r.is_quiet)
    sums = counts.sums_change_by_one_edge(p) if step.is_update else counts.sums_stay(p)
    hints = (p.during(step), sums, order(p, v), sound_edges(p), relation.symbol)
    goal = relation(m.node(t, v), m.node(t + 1, v))
    return p.show(goal, hints, given=m.takes(step) & is_involved(p))


@lemma
def status_settles(p: BhnTheory) -> Theorem:
    """UPDATE-STATUS leaves a dirty node alone, and settles a clean one."""
    m, settles = p.m, relations(p).settles
    before, after = m.node(t, v), m.node(t + 1, v)
    sums = (counts.sums_stay(p), counts.sums_at_a_new_level(p), lowest_above_has_an_edge(p))
    kept = (at(edges_stay_sound(p), t=x) for x in (t, t + 1))
    counted = p.sums(m.edges_at(t, v, k) >= 0)
    goal = settles(before, after) & implies(before.dirty, same(after, before))
    hints = (p.during(m.update_status), sums, kept, at(counted, k=m.chosen(k)), settles.symbol)
    real = (nodes_are_real(p), relations(p).is_real.symbol)
    return p.show(goal, hints, real, given=m.takes(m.update_status) & is_involved(p))


@lemma
def fix_begins(p: BhnTheory) -> Theorem:
    """A FIX subroutine begins by making its node clean."""
    m, is_probing = p.m, relations(p).is_probing
    called = m.node(t, v)
    goal = called.dirty & is_probing(called, m.node(t + 1, v), False, 0)
    hints = (p.during(m.fix), counts.sums_stay(p), is_probing.symbol)
    return p.show(goal, hints, given=m.takes(m.fix) & is_involved(p))


def is_pivot(p: BhnTheory) -> Expr:
    """The steps at t and t + 1 are one pivot."""
    return p.m.takes(p.m.move) & p.m.takes(p.m.answer, at=t + 1)


def one_move(p: BhnTheory, node: Expr) -> Hint:
    """What the MOVE at t does to this end of the edge."""
    facts = (counts.sums_change_by_one_edge(p), edge_is_sound(p), counts_include_each_edge(p))
    return [p.during(p.m.move), [at(x, e=p.m.chosen(e), v=node) for x in facts], two_ends(p)]


def pivot(p: BhnTheory, node: Expr) -> Hint:
    """What a pivot's two steps do to it."""
    answered = at(counts.sums_change_by_one_edge(p), t=t + 1, v=node)
    return [one_move(p, node), p.during(p.m.answer, at=t + 1), answered]


@lemma
def one_level_of_an_edge(p: BhnTheory) -> Theorem:
    """What an edge gains or loses between levels i and i + 1, in units of a level j nearby."""
    unit, beta = p.m.unit, p.c.beta
    change, small = beta * (unit(i) - unit(i + 1)), (beta - 1) * unit(j)
    goal = conjunction(
        change > 0,
        implies(j <= i, change <= small) & implies(j == i, change == small),
        implies(j <= i + 1, change <= beta * small) & implies(j == i + 1, change == beta * small),
    )
    return p.show(goal, scale([beta], [beta - 1], [beta, beta - 1]))


@lemma
def view_after_a_pivot(p: BhnTheory) -> tuple[Node, Hint]:
    """An end's view after the pivot, in terms of its view before; and that this is its view.

    Written so, its differences from the view before have no product of unknowns.
    """
    m, edge = p.m, p.m.chosen(e)
    before, after = m.node(t, v), m.node(t + 2, v)
    old, new = m.height(t, edge), m.height(t + 2, edge)
    lower = ite(new < old, new, old)
    gain = ite(new < old, 1, ite(new > old, -1, 0)) * (m.unit(lower) - m.unit(lower + 1))
    changes = {
        x.name: x(t, v) + summand(x(t + 2, v), edge) - summand(x(t, v), edge) for x in m.counts
    }
    view = before._replace(dirty=after.dirty, weight=before.weight + gain, **changes)
    is_view = p.show(same(view, after), pivot(p, v), given=is_pivot(p) & m.has(edge, v))
    return view, [is_view, at(one_level_of_an_edge(p), i=lower, j=before.level)]


@lemma
def pivot_is_an_event(p: BhnTheory) -> Theorem:
    """For a clean neighbour that fits its state, a pivot is the event of that name."""
    m, pivots, before = p.m, relations(p).pivots, p.m.node(t, v)
    is_fit = ~before.dirty & holds(partition.fits_its_state, p.c, before)
    premise = is_pivot(p) & (v == m.far_end(m.chosen(e), m.fixer(t))) & is_fit
    after, facts = view_after_a_pivot(p)
    shown = p.show(pivots(before, after), pivot(p, v), facts, pivots.symbol, given=premise)
    return p.show(pivots(before, m.node(t + 2, v)), shown, facts, given=premise)


@lemma
def pivot_is_one_more_probe(p: BhnTheory) -> Theorem:
    """After any number of failed probes, one more keeps the loop's invariant."""
    m, is_probing = p.m, relations(p).is_probing

    def so_far(time: Expr, node: Node) -> Expr:
        return is_probing(m.called(t), node, m.succeeded(time), m.probes(time))

    premise = is_pivot(p) & (v == m.fixer(t)) & so_far(t, m.node(t, v))
    after, facts = view_after_a_pivot(p)
    shown = p.show(so_far(t + 2, after), pivot(p, v), facts, is_probing.symbol, given=premise)
    return p.show(so_far(t + 2, m.node(t + 2, v)), shown, facts, p.during(m.move), given=premise)


@lemma
def loop_ends_in_a_response(p: BhnTheory) -> Theorem:
    """A FIX subroutine that stops when it should has responded as the abstraction says."""
    c, r = p.c, relations(p)
    fix = Fix(Routine.FIX_UP, BEFORE, AFTER, PROBES, SUCCEEDED + 0, 0)
    stops = holds(lambda: fixes.stops_in_time(c, AFTER.state, fix))
    had_an_edge = holds(halting.fix_up_has_an_edge, c, BEFORE)
    premise = r.is_probing(BEFORE, AFTER, SUCCEEDED, PROBES) & stops & had_an_edge
    hints = (r.is_probing.symbol, r.responds.symbol)
    is_heavy = c.beta * BEFORE.unit > BEFORE.unit
    return p.show(r.responds(BEFORE, AFTER), hints, given=premise & is_heavy & (BEFORE.unit > 0))
