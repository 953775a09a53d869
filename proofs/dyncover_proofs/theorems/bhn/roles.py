"""The induction over runs: at every step, each node is in the stage that its role calls for."""

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, at_views, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Cases, Invariant
from dyncover_proofs.theorems.bhn import refinement, settling
from dyncover_proofs.theorems.bhn.control import FIXING, BhnTheory, one_node_is_dirty, order
from dyncover_proofs.theorems.bhn.relations import AFTER, BEFORE, PROBES, SUCCEEDED, relations
from dyncover_proofs.theorems.bhn.stages import END, NOW, Stages, stages
from dyncover_spec.bhn import partition
from dyncover_spec.bhn.model.updates import STATUS_IS_DUE, Phase
from dyncover_spec.bhn.views import Node
from dyncover_spec.logic.terms import Expr, conjunction, implies, ite
from dyncover_spec.models.names import t, v


def _role(p: BhnTheory, s: Stages) -> Expr:
    m, r = p.m, relations(p)
    node, called = m.node(t, v), m.called(t)
    is_fixing = conjunction(
        s.activated(called) & called.dirty,
        r.is_probing(called, node, m.succeeded(t), m.probes(t)),
        implies(m.is_in(t, Phase.FIXED), r.responds(called, node)),
    )
    goes_first = (v == m.first(t)) & m.is_in(t, Phase.BLINDED, Phase.ROUNDS) & m.all_clean(t)
    waits = s.settled(node) | (s.bereft(node) & goes_first)
    is_due = m.is_in(t, *STATUS_IS_DUE) & (v == m.focus(t))
    otherwise = ite(node.dirty | is_due, s.activated(node), waits)
    role = ite(m.is_in(t, *FIXING) & (v == m.fixer(t)), is_fixing, otherwise)
    return m.is_in(t, Phase.MOVED) | role


def about(theorem: Theorem, now: Node, later: Node | None = None) -> Theorem:
    """A theorem about the unknown views, for these."""
    pairs = [(settling.LATER, later), (END, later)] if later else []
    return at_views(theorem, *pairs, (NOW, now))  # last, for the fields that LATER shares with it


def is_cleaned(p: BhnTheory, s: Stages) -> Hint:
    """How v comes to be ready for the UPDATE-STATUS at t."""
    node = p.m.node(t, v)
    return [s.cleaned.entered(x, node) for x in (node, p.m.called(t))]


def _cases(p: BhnTheory, margins: bool, invariant: Invariant) -> Cases:
    m, r, s = p.m, relations(p), stages(p, margins)
    before, after, called = m.node(t, v), m.node(t + 1, v), m.called(t)
    stays = about(settling.stays_settled(p, margins), before, after)
    activated = s.activated.entered(before, after)

    def event(name: str, relation: Hint) -> Hint:
        return [refinement.step_is_an_event(p, name), relation.symbol]

    pivoted = (refinement.pivot_is_an_event(p), refinement.pivot_is_one_more_probe(p))
    answered = [
        (p.during(m.move, at=t - 1), invariant.earlier(1), order(p, v, time=t - 1)),
        [at(x, t=t - 1) for x in (*pivoted, refinement.others_are_untouched(p))],
        (s.activated.entered(m.node(t - 1, v), after), r.pivots.symbol),
    ]
    status = [
        (refinement.status_settles(p), is_cleaned(p, s), r.is_probing.symbol),
        about(settling.status_ends_settled(p, margins), before, after),
    ]
    loop = ((BEFORE, called), (AFTER, before), ((SUCCEEDED, PROBES), (m.succeeded(t), m.probes(t))))
    stop: list[Hint] = [at_views(refinement.loop_ends_in_a_response(p), *loop)]
    stop += [about(settling.activation_has_cause(p, margins), called), r.is_probing.symbol]
    none_dirty = each(one_node_is_dirty(p), over=v)
    return {
        m.insert: [event("insert", r.arrives), stays],
        m.delete: [
            event("delete", r.leaves),
            activated,
            s.bereft.entered(before, after),
            none_dirty,
        ],
        m.take_round: [event("take_round", r.passes), activated],
        m.quiet_rounds: [event("quiet_rounds", r.is_quiet), stays],
        m.update_status: status,
        m.fix: refinement.fix_begins(p),
        m.answer: answered,
        m.stop: stop,
    }


@lemma
def each_node_is_in_its_stage(p: BhnTheory, margins: bool) -> Theorem:
    """The fixer is probing, a node that awaits its turn is activated, and the rest are settled."""
    m, s = p.m, stages(p, margins)
    invariant, node = p.invariant(_role(p, s)), m.node(t, v)
    real = [refinement.nodes_are_real(p)]
    if margins:
        real.append(p.clause(partition.level_up_to_l))
    known = [
        (invariant.so_far, order(p, v), refinement.others_are_untouched(p), s.settled.symbol),
        [at(x, t=time) for x in real for time in (t, t + 1)],
        about(settling.deletion_leaves_it_clean(p, margins), node),
    ]
    empty = [termwise(x(0, v) == 0) for x in (*m.counts, m.true_weight)]
    start = (empty, s.settled.symbol, [at(x, t=0) for x in real])
    return invariant.close(known, start=start, cases=_cases(p, margins, invariant))
