"""That the figures' code follows the model."""

from dyncover_proofs.code.bhn_routines import awaits_a_round, is_fixing, is_same_update
from dyncover_proofs.code.loops import Loop, Turn
from dyncover_proofs.code.obligations import Obligation
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.code import CodeArgument, if_proved
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.bhn.control import (
    FIXING,
    BhnTheory,
    calls_are_in_order,
    one_node_is_dirty,
    only_endpoints_wait,
    two_ends,
)
from dyncover_proofs.theorems.bhn.edges import (
    counts_include_each_edge,
    edges_stay_sound,
    level_change,
    level_changes_move_no_edge,
    lowest_above_has_an_edge,
    pivot_is_legal,
    sound_edges,
)
from dyncover_proofs.theorems.bhn.progress import long_budget
from dyncover_spec.bhn import activations
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bhn.model.updates import STATUS_IS_DUE, Phase
from dyncover_spec.bhn.views import State
from dyncover_spec.logic.terms import Expr, implies, ite
from dyncover_spec.logic.tracing import holds
from dyncover_spec.models.names import e, t, v


def _probing(m: BhnModel, turn: Turn) -> Expr:
    """Each turn so far was a probe that failed."""
    node, now = turn.arguments[0]._term, turn.now
    goes_on = is_fixing(m, now, node, m.state(turn.start, node)) & ~m.succeeded(now)
    return goes_on & (m.probes(now) == turn.index) & is_same_update(m, turn.start, now)


def _chaining(m: BhnModel, turn: Turn) -> Expr:
    return m.is_in(turn.now, Phase.ROUNDS) & is_same_update(m, turn.start, turn.now)


def _rounding(m: BhnModel, turn: Turn) -> Expr:
    return awaits_a_round(m, turn.now, turn.arguments[0]._term) & _chaining(m, turn)


def _is_fixer(p: BhnTheory) -> Expr:
    return p.m.is_in(t, *FIXING) & (v == p.m.fixer(t))


@lemma
def dirt_has_a_cause(p: BhnTheory) -> Theorem:
    """A node has one of the six states. If it is dirty, or being fixed, it minds something."""
    m = p.m
    minds = holds(activations.minds_something, p.c, m.node(t, v))
    is_due = m.is_in(t, Phase.FIXED) & (v == m.focus(t))
    has_a_state = (m.state(t, v) >= 0) & (m.state(t, v) < len(State))
    formula = has_a_state & implies(m.dirty(t, v) | (_is_fixer(p) & ~is_due), minds)
    invariant = p.invariant(formula)
    return invariant.close(invariant.so_far, calls_are_in_order(p), only_endpoints_wait(p))


@lemma
def marks_suit_the_state(p: BhnTheory) -> Theorem:
    """An UP node has down-marked no edge. A SLACK one is at level K, and has marked none."""
    m = p.m
    is_slack, mark = m.state(t, v) == State.SLACK, ite(m.is_at(t, e, v), m.mark(t, e, v), 0)
    formula = implies(is_slack, (m.level(t, v) == p.c.K) & (mark == 0))
    invariant = p.invariant(formula & implies(m.state(t, v) == State.UP, mark >= 0))
    known = (invariant.so_far, calls_are_in_order(p), two_ends(p), dirt_has_a_cause(p))
    pivoting = (sound_edges(p), pivot_is_legal(p))
    cases = {m.update_status: (counts_include_each_edge(p), sound_edges(p))}
    return invariant.close(known, cases={**cases, m.move: pivoting, m.answer: pivoting})


@lemma
def slack_nodes_lie_low(p: BhnTheory) -> Theorem:
    """So only its weight can take a SLACK node out of its row."""
    m, kept = p.m, marks_suit_the_state(p)
    marks = (m.up_marks(t, v) == 0) & (m.down_marks(t, v) == 0)
    hints = (termwise(marks), termwise(m.true_weight(t, v) >= 0), each(kept, over=e), kept)
    goal = marks & (m.level(t, v) == p.c.K) & (m.true_weight(t, v) >= 0)
    return p.show(goal, hints, given=m.reached(t) & (m.state(t, v) == State.SLACK))


@lemma
def bands_are_apart(p: BhnTheory) -> Theorem:
    """f(β) is positive."""
    return p.show(p.c.one >= 4 * p.c.gap)


@lemma
def lone_nodes_are_new(p: BhnTheory) -> Theorem:
    """A node without edges that has nothing left to learn or to do is SLACK, at level K."""
    m = p.m
    is_due = m.is_in(t, *STATUS_IS_DUE) & (v == m.focus(t))
    is_busy = (m.pending(t, v) != 0) | m.dirty(t, v) | is_due | _is_fixer(p)
    is_new = (m.state(t, v) == State.SLACK) & (m.level(t, v) == p.c.K)
    invariant = p.invariant(implies(m.is_alone(t, v) & ~is_busy, is_new))
    weightless = p.sums(m.true_weight(t, v) == 0, given=m.is_alone(t, v))
    known = (invariant.so_far, calls_are_in_order(p), two_ends(p), weightless)
    settling = (dirt_has_a_cause(p), bands_are_apart(p))
    return invariant.close(known, cases={(m.update_status, m.quiet_rounds): settling})


def _special(p: BhnTheory, x: Obligation) -> Hint:
    m, focus = p.m, p.m.focus(x.now)
    if x.name == "drops-only-a-new-node":
        facts = (lone_nodes_are_new(p), only_endpoints_wait(p), at(one_node_is_dirty(p), u=v))
        return [each(fact, m.level(t, v)) for fact in facts]
    if x.name == "no-level-below-zero":
        return [each(edges_stay_sound(p), over=v), sound_edges(p)]
    if x.name == "stores-height" and x.steps[-1][0] is m.update_status:
        return each(at(level_changes_move_no_edge(p), t=x.now - 1), over=e)
    if x.figure.startswith("pivot"):
        return sound_edges(p)
    if x.figure.startswith("fix_") and "picks-a-candidate" in x.name:
        return [each(at(marks_suit_the_state(p), t=x.now, v=m.fixer(x.now))), sound_edges(p)]
    if x.figure.startswith("fix_") and (x.rules or x.name == "picks-from-something"):
        return [termwise(count(x.now, m.fixer(x.now)) >= 0) for count in m.counts]
    if x.figure == "update_status":
        heavy = (termwise(m.true_weight(t, focus) <= 0), at(edges_stay_sound(p), v=focus))
        above = (level_change(p), at(lowest_above_has_an_edge(p), v=focus), sound_edges(p))
        return [heavy, above, bands_are_apart(p), if_proved(slack_at, p, t)]
    return slack_at(p, x.now) if x.name.startswith(("keeps-bhn", "takes-update")) else ()


def slack_at(p: BhnTheory, time: Expr) -> Hint:
    return at(slack_nodes_lie_low(p), t=time, v=p.m.focus(time))


def _hints(p: BhnTheory, x: Obligation) -> Hint:
    m, times = p.m, [t, *(time + after for _, time in x.steps for after in (0, 1))]
    facts: list[Hint] = [[at(calls_are_in_order(p), t=time) for time in times], two_ends(p)]
    if x.figure.startswith("fix_") or x.figure == "update_status":
        facts.append([each(dirt_has_a_cause(p), over=v), long_budget(p)])
    if x.figure == "take_rounds":
        facts.append(each(only_endpoints_wait(p), over=v))
    if x.figure.startswith("handle_") and x.steps and not x.name.startswith("stores"):
        began = x.steps[0][1]
        facts.append(each(at(one_node_is_dirty(p), t=began, u=v), over=v))
        facts.append(at(dirt_has_a_cause(p), t=began + 1, v=m.focus(began + 1)))
    return [facts, if_proved(_special, p, x)]


_PROBING = Loop(_probing)
BHN = CodeArgument(
    {
        **dict.fromkeys(("probe", "fix_up", "fix_down_b", "fix_down", "fix_up_b"), _PROBING),
        "fix_dirty": Loop(_chaining),
        "take_rounds": Loop(_rounding),
    },
    _hints,
)
