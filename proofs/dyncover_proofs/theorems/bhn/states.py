"""What the induction over runs says at each moment: Table 1, the abstraction and Theorem 6.3."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhn import refinement, settling
from dyncover_proofs.theorems.bhn.control import BhnTheory, calls_are_in_order, order
from dyncover_proofs.theorems.bhn.relations import relations
from dyncover_proofs.theorems.bhn.roles import about, each_node_is_in_its_stage, is_cleaned
from dyncover_proofs.theorems.bhn.stages import NOW, stages
from dyncover_spec.bhn import halting, partition, views
from dyncover_spec.bhn.model.updates import STATUS_IS_DUE, Phase
from dyncover_spec.bhn.proof_devices import abstraction
from dyncover_spec.bhn.proof_devices.margins import keeps_its_margin
from dyncover_spec.logic.terms import Expr, conjunction, implies
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import t, v
from dyncover_spec.statements import Clause


def role(p: BhnTheory, node: Expr, margins: bool = False, time: Expr = t) -> Hint:
    """The stage that this node is in."""
    facts = (each_node_is_in_its_stage(p, margins), refinement.nodes_are_real(p))
    return [[at(x, v=node, t=time) for x in facts], order(p, node, time=time)]


@lemma
def status_finds_it_cleaned(p: BhnTheory, margins: bool) -> Theorem:
    """When UPDATE-STATUS is due, its node is dirty from an activation, or else has responded."""
    m, s = p.m, stages(p, margins)
    node = m.node(t, v)
    is_due = m.reached(t) & m.is_in(t, *STATUS_IS_DUE) & (v == m.focus(t))
    hints = [role(p, v, margins), is_cleaned(p, s), relations(p).is_probing.symbol]
    if margins:
        hints.append(p.clause(partition.level_up_to_l))
    goal = implies(node.dirty, s.activated(node)) & (node.dirty | s.cleaned(node))
    return at(p.show(goal, hints, given=is_due), v=m.focus(t))


@lemma
def status_leaves_it_settled(p: BhnTheory, margins: bool) -> Theorem:
    """After UPDATE-STATUS a clean node is settled."""
    m, s, focus = p.m, stages(p, margins), p.m.focus(t)
    after = m.node(t + 1, focus)
    hints = (p.during(m.update_status), role(p, focus, margins, t + 1), order(p, focus))
    settles = (at(refinement.status_settles(p), v=focus), status_finds_it_cleaned(p, margins))
    ends = about(settling.status_ends_settled(p, margins), m.node(t, focus), after)
    real = [at(p.clause(partition.level_up_to_l), t=t + 1, v=focus)] if margins else []
    goal = after.dirty | s.settled(after)
    return p.show(goal, hints, settles, ends, real, given=m.takes(m.update_status))


@proves(partition.fits_its_state, keeps_its_margin)
def after_update_status(p: BhnTheory, clause: Clause[Any]) -> Hint:
    margins = clause is keeps_its_margin
    return [status_leaves_it_settled(p, margins), stages(p, margins).settled.symbol]


@lemma
def settled_at_rest(p: BhnTheory) -> Theorem:
    """Between updates every node is clean, meets its row, and knows its true weight."""
    m, s = p.m, stages(p, False)
    node = m.node(t, v)
    goal = holds(partition.rests_in_its_state, p.c, node) & ~node.dirty & (node.pending == 0)
    return p.show(goal, role(p, v), s.settled.symbol, given=m.reached(t) & m.at_rest(t))


@proves(partition.rests_in_its_state, partition.node_is_nice)
def between_updates(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return settled_at_rest(p)


@proves(partition.rows_exclude_each_other, partition.any_state_is_nice)
def by_the_table(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return ()


@lemma
def fixer_had_cause(p: BhnTheory) -> Theorem:
    """The fixer was dirty with cause, and has only probed since."""
    m, fixer = p.m, p.m.fixer(t)
    called = m.called(t)
    is_probing = relations(p).is_probing(called, m.node(t, fixer), m.succeeded(t), m.probes(t))
    hints = (role(p, fixer), about(settling.activation_has_cause(p, False), called))
    is_fixing = m.reached(t) & m.is_in(t, Phase.PROBING, Phase.PROBED, Phase.FIXED)
    goal = conjunction(called.dirty, settling.has_cause(p, called), is_probing)
    return p.show(goal, hints, given=is_fixing)


@lemma
def dirty_node_has_cause(p: BhnTheory) -> Theorem:
    """A dirty node minds something, and can be fixed."""
    m, node = p.m, p.m.node(t, v)
    hints = (role(p, v), about(settling.activation_has_cause(p, False), node))
    return p.show(settling.has_cause(p, node), hints, given=m.reached(t) & node.dirty)


@proves(halting.fix_up_has_an_edge)
def before_a_fix(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return dirty_node_has_cause(p)


@proves(partition.marks_point_one_way)
def in_every_stage(p: BhnTheory, clause: Clause[Any]) -> Hint:
    """Between its two MOVEs a pivot has changed one mark of the fixer, and wiped one at most."""
    m, s, r, node = p.m, stages(p, False), relations(p), p.m.node(t, v)
    one_way = holds(clause, p.c, node)
    staged = (settling.activation_has_cause, settling.deletion_leaves_it_clean)
    hints = [role(p, v), fixer_had_cause(p), [about(x(p, False), node) for x in staged]]
    hints += [s.settled.symbol, r.is_probing.symbol, r.is_real.symbol]
    usual = p.show(one_way, hints, given=m.reached(t) & ~m.is_in(t, Phase.MOVED))
    moved = [p.during(m.move), refinement.one_move(p, v), refinement.others_are_untouched(p)]
    moved += [usual, fixer_had_cause(p), r.is_probing.symbol, r.is_real.symbol]
    real = [at(refinement.nodes_are_real(p), t=time) for time in (t, t + 1)]
    mid_pivot = p.show(at(one_way, t=t + 1), moved, real, given=m.takes(m.move))
    return [usual, at(mid_pivot, t=t - 1), calls_are_in_order(p)]


@proves(*(x for x in views.STATUS_CALL.clauses if x.statement == halting.THEOREM))
def by_the_margins(p: BhnTheory, clause: Clause[Any]) -> Hint:
    node = p.m.node(t, p.m.focus(t))
    if clause.without:  # case 1, which halts on a dirty node that has left its row
        s = stages(p, False)
        keeps_its_row = s.show(s.activated, holds(clause, p.c, NOW))
        return [status_finds_it_cleaned(p, False), about(keeps_its_row, node)]
    ends = about(settling.status_ends_settled(p, True), node)
    return [status_finds_it_cleaned(p, True), ends]


# The abstraction, as the clauses that the monitor runs


@proves(abstraction.edge_arrives, abstraction.edge_leaves)
def at_an_update(p: BhnTheory, clause: Clause[Any]) -> Hint:
    r, name = relations(p), "insert" if clause is abstraction.edge_arrives else "delete"
    return [refinement.step_is_an_event(p, name), r.arrives.symbol, r.leaves.symbol]


@lemma
def activation_is_an_event(p: BhnTheory) -> Theorem:
    """The node in focus has just had a round, or a neighbour's pivot, from the view remembered."""
    m, r = p.m, relations(p)
    before, node, later = m.before(t), m.node(t, m.focus(t)), m.focus(t + 1)
    is_real = r.is_real(before) & ~before.dirty
    woken = implies(m.is_in(t, Phase.WOKEN), r.passes(before, node) & is_real)
    was_settled = stages(p, False).settled(before) & r.pivots(before, node) & is_real
    formula = woken & implies(m.is_in(t, Phase.PROBED), was_settled)
    rounded = [at(refinement.step_is_an_event(p, "take_round"), v=later), role(p, later)]
    answered = [p.during(m.move, at=t - 1), calls_are_in_order(p), role(p, later, time=t - 1)]
    answered += [at(refinement.pivot_is_an_event(p), t=t - 1, v=later)]
    answered += [stages(p, False).settled.symbol]
    return p.invariant(formula).close(cases={m.take_round: rounded, m.answer: answered})


@proves(abstraction.round_passes, abstraction.neighbour_pivots)
def before_update_status(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return [activation_is_an_event(p), relations(p).passes.symbol, relations(p).pivots.symbol]


def status_of_focus(p: BhnTheory) -> Hint:
    """What the UPDATE-STATUS at t does to the node in focus."""
    return [at(refinement.status_settles(p), v=p.m.focus(t)), relations(p).settles.symbol]


@proves(abstraction.node_settles)
def by_its_cases(p: BhnTheory, clause: Clause[Any]) -> Hint:
    return status_of_focus(p)


@lemma
def fixer_has_responded(p: BhnTheory) -> Theorem:
    """When a FIX subroutine ends, its node has responded as the abstraction says."""
    m, fixer = p.m, p.m.fixer(t)
    goal = relations(p).responds(m.called(t), m.node(t, fixer))
    hints = (role(p, fixer, time=t + 1), at(refinement.others_are_untouched(p), v=fixer))
    return p.show(goal, p.during(m.stop), hints, given=m.takes(m.stop))


@proves(
    abstraction.node_responds,
    halting.up_b_success_regains,
    halting.up_b_failure_unmarks,
    halting.down_b_success_sheds,
    halting.down_b_failure_unmarks,
)
def after_a_fix(p: BhnTheory, clause: Clause[Any]) -> Hint:
    r = relations(p)
    facts = (fixer_has_responded(p), fixer_had_cause(p), p.during(p.m.stop))
    return [facts, r.responds.symbol, r.is_probing.symbol]
