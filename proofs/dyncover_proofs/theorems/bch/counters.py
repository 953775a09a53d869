"""bch, section 4: the counters, as sums over all epochs and phases."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bch.hierarchy import Bch
from dyncover_proofs.theorems.bch.phases import causes_add_up, tallies_are_in_order
from dyncover_proofs.theorems.common.counting import handshake, over_nodes
from dyncover_proofs.theorems.levels.hierarchy import one_stop
from dyncover_spec.bch import accounting
from dyncover_spec.logic.terms import Expr, Kind, conjunction
from dyncover_spec.models.names import e, k, t, v
from dyncover_spec.statements import Clause


@lemma
def counters_are_not_negative(p: Bch) -> Theorem:
    """No counter is negative."""
    m = p.m
    counters = (m.updates, m.c_up, m.c_down)
    counted = each(one_stop(p), m.own_edges(t, v, k))
    return p.always(conjunction(*(x(t) >= 0 for x in counters)), counted)


def _all_causes(p: Bch, gaining: bool) -> tuple[Expr, Theorem]:
    """The causes of all nodes, and that an update or a moved edge counts for at most f of them."""
    m = p.m
    tally, step, charged = (m.gains, m.fall, m.c_down) if gaining else (m.losses, m.rise, m.c_up)
    on_edges = p.name("on_edges", Kind.SUM, [e], tally(t, e))
    at_nodes = over_nodes(p, "at_nodes", (m.all_gains if gaining else m.all_losses)(t, v))
    added = at(on_edges, t=t + 1) - on_edges
    own = m.own_edges(t, p.mover, m.level(t, p.mover) if gaining else m.chosen(k) - 1)
    few = p.always(
        on_edges <= m.updates(t) + charged(t),
        termwise(added <= 0, apart_from=m.chosen(e)),
        start=termwise(at(on_edges, t=0) <= 0),
        cases={step: termwise(added <= own)},
    )
    counted = each(p.always(tally(t, e) >= 0))
    shared = handshake(p, at_nodes, on_edges, counted, given=m.reached(t))
    goal = at_nodes <= p.c.f * (m.updates(t) + charged(t))
    return at_nodes, p.show(goal, few, shared, given=m.reached(t))


@proves(accounting.c_down_is_bounded)
def fall_by_fall(p: Bch, clause: Clause[Any]) -> Hint:
    m = p.m
    cheap = p.clause(accounting.fall_touches_few_edges)
    return p.always(m.c_down(t) <= m.i_down(t), cases={m.fall: cheap})


@proves(accounting.i_down_is_bounded)
def epoch_by_epoch(p: Bch, clause: Clause[Any]) -> Hint:
    """(α − 1) I^down stays below the causes of the epochs that have ended."""
    m = p.m
    spent = over_nodes(p, "spent", m.old_losses(t, v))
    grows = termwise(spent <= at(spent, t=t + 1), apart_from=p.mover)
    order = at(tallies_are_in_order(p), v=p.mover)
    rise = (order, at(causes_add_up(p), v=p.mover))
    paid = p.always(
        (p.c.alpha - 1) * m.i_down(t) <= spent,
        grows,
        start=termwise(at(spent, t=0) >= 0),
        cases={m.rise: rise, m.fall: p.clause(accounting.epoch_pays_for_its_fall)},
    )
    causes, few = _all_causes(p, gaining=False)
    return [paid, few, termwise(spent <= causes), each(tallies_are_in_order(p))]


@proves(accounting.c_up_is_bounded)
def phase_by_phase(p: Bch, clause: Clause[Any]) -> Hint:
    """C^up stays below the present phases' charges, plus 7β² times the earlier ones' causes."""
    m, rate = p.m, 7 * p.c.beta**2
    phase = p.always(
        m.charges(t, v) <= rate * m.reasons_to_rise(t, v),
        (causes_add_up(p), p.clause(accounting.phase_pays_for_its_rises)),
        start=termwise(m.all_gains(0, v) == 0),
    )
    owed = over_nodes(p, "owed", m.charges(t, v) + rate * m.old_gains(t, v))
    grows = termwise(owed <= at(owed, t=t + 1), apart_from=p.mover)
    fall = [at(x, v=p.mover) for x in (phase, causes_add_up(p))]
    start = termwise(at(owed, t=0) >= 0)
    paid = p.always(m.c_up(t) <= owed, grows, start=start, cases={m.fall: fall})
    causes, few = _all_causes(p, gaining=True)
    return [paid, few, p.sums(owed <= rate * causes, each(phase), given=m.reached(t))]


@proves(accounting.counters_are_linear, accounting.c_up_per_update)
def by_the_three_bounds(p: Bch, clause: Clause[Any]) -> Hint:
    bounds = (
        accounting.c_down_is_bounded,
        accounting.i_down_is_bounded,
        accounting.c_up_is_bounded,
    )
    return [map(p.clause, bounds), counters_are_not_negative(p)]
