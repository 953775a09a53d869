"""bch, section 4."""

from typing import Any

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World
from dyncover_proofs.theorems.bch.unknowns import AnyJump, any_jump, any_node, constants, node_at
from dyncover_proofs.theorems.levels.ladder import POWERS, SUMS, Ladder, Profile
from dyncover_spec.bch import accounting, invariants, jumps
from dyncover_spec.bch.parameters import Constants
from dyncover_spec.bch.views import Counters, Epoch, Jump, Node, Phase, Rung
from dyncover_spec.statements import Clause

DRIFT = "bch.drift"
SHARED_CAUSES = "an update counts for at most f nodes, and a moved edge for at most f − 1"


@obligation(DRIFT, trusts=(POWERS, SUMS))
def one_cause_one_unit(w: World) -> None:
    """At any level m from the node's own up, an edge changes W_{v→m} only as a cause, by ≤ β^-m."""
    ladder = Ladder(w, constants(w).beta)
    own, level = w.integer("own_level"), w.integer("m")
    held = [w.integer("held_before"), w.integer("held_after")]
    unit = ladder.unit(level, "unit")
    units = [ladder.unit(x, f"held_unit_{i}") for i, x in enumerate(held)]

    def share(i: int) -> Any:
        return units[i] if held[i] > level else unit

    w.rely(lambda: own <= level)
    w.show(
        lambda: 0 < share(0) <= unit,
        lambda: share(1) <= share(0) or max(own, held[1]) < max(own, held[0]),
        lambda: share(1) >= share(0) or max(own, held[1]) > max(own, held[0]),
    )


@obligation(accounting.fall_touches_few_edges, trusts=(POWERS,))
def one_fall(w: World) -> None:
    c = constants(w)
    jump = any_jump(w, c, rising=False).jump
    w.conclude(accounting.fall_touches_few_edges, c, lambda: jump)


def _counters(w: World) -> Counters:
    n = Counters(w.count("updates"), w.count("c_up"), w.count("c_down"), w.real("i_down"))
    w.assume(lambda: n.i_down >= 0)
    return n


def _bare_fall(w: World, c: Constants) -> tuple[Jump, Any]:
    """A fall of which only the charge and the level's unit matter, and what it adds to I^down."""
    unit, added = w.real("unit"), w.real("added_to_i_down")
    w.assume(lambda: unit > 0 and added * unit * c.alpha * c.beta**2 == 1)
    nowhere = Node(0, 0, 0)
    return Jump(nowhere, nowhere, 0, unit, 0, w.count("charged")), added


@obligation(accounting.c_down_is_bounded)
def all_falls(w: World) -> None:
    """Each fall keeps C^down ≤ I^down."""
    c, n = constants(w), _counters(w)
    jump, added = _bare_fall(w, c)
    w.assume(lambda: accounting.c_down_is_bounded(c, n))
    w.take(accounting.fall_touches_few_edges, c, lambda: jump, key=True)
    after = n._replace(c_down=n.c_down + jump.edges_charged, i_down=n.i_down + added)
    w.conclude(accounting.c_down_is_bounded, c, lambda: after)


@obligation(
    accounting.epoch_pays_for_its_fall,
    trusts=("an epoch above level 0 starts with a jump",),
)
def one_epoch(w: World) -> None:
    c, start, end, causes = (
        constants(w),
        any_node(w, "start"),
        any_node(w, "end"),
        w.count("causes"),
    )
    jump = _bare_fall(w, c)[0]._replace(before=end)
    w.cite(DRIFT, jumps.lands_super_clean, jumps.rises_with_slack)
    w.rely(lambda: invariants.has_slack(c, start.weight))
    w.assume(
        lambda: invariants.is_down_dirty(c, end.level, end.weight),
        lambda: end.weight >= start.weight - causes * jump.unit_before,
    )
    w.conclude(accounting.epoch_pays_for_its_fall, c, lambda: Epoch(jump, causes))


@obligation(accounting.i_down_is_bounded, trusts=(SHARED_CAUSES,))
def all_epochs(w: World) -> None:
    """Epoch by epoch, (α − 1) I^down stays below the causes, which T and C^up bound."""
    c, n, causes, more = constants(w), _counters(w), w.count("causes"), w.count("more_causes")
    jump, added = _bare_fall(w, c)
    w.assume(lambda: (c.alpha - 1) * n.i_down <= causes)
    w.take(accounting.epoch_pays_for_its_fall, c, lambda: Epoch(jump, more), key=True)
    w.show(lambda: (c.alpha - 1) * (n.i_down + added) <= causes + more)
    w.assume(lambda: causes <= c.f * n.updates + (c.f - 1) * n.c_up)
    w.conclude(accounting.i_down_is_bounded, c, lambda: n)


@obligation(accounting.rise_touches_few_edges, trusts=(POWERS,))
def one_rise(w: World) -> None:
    c = constants(w)
    jump = any_jump(w, c, rising=True).jump
    w.conclude(accounting.rise_touches_few_edges, c, lambda: jump)


def _earlier_charges_are_small(c: Constants, charges: Any, unit: Any) -> bool:
    """Σ β^(i_r − 1) over the rises up to level i is at most β^i/(β − 1)."""
    return bool(charges * unit * (c.beta - 1) <= 1)


def _any_phase(w: World, c: Constants, at: str) -> tuple[Phase, AnyJump]:
    """A phase that began Super-Clean, followed at the level that its last rise left or skipped."""
    last = any_jump(w, c, rising=True, key=False)
    now = last.start if at == "start" else last.short
    first_level, causes = w.integer("first_level"), w.count("causes")
    then = Profile(w, "then")
    first = then.at(first_level, last.ladder.unit(first_level, "first_unit"), "first")
    earlier = then.at(now.level, now.unit, "followed")
    epochs, charges = w.integer("epochs"), w.count("earlier_charges")
    w.cite(DRIFT, jumps.lands_super_clean)
    w.assume(
        lambda: first_level >= 0 and epochs >= 2,
        lambda: first_level < last.start.level if epochs > 2 else first_level == last.start.level,
        lambda: epochs > 2 or charges == 0,
        lambda: now.weight <= earlier.weight + causes * now.unit,
    )
    w.rely(lambda: invariants.is_super_clean(c, node_at(first)))
    return Phase(last.jump, epochs, charges, causes, 0), last


_FIRST_PHASE = "a node's first phase starts without edges, and so Super-Clean"


@obligation(accounting.long_phase_has_many_causes, trusts=(POWERS, _FIRST_PHASE))
def causes_of_a_long_phase(w: World) -> None:
    c = constants(w)
    phase = _any_phase(w, c, "start")[0]
    w.conclude(accounting.long_phase_has_many_causes, c, lambda: phase)


@obligation(accounting.earlier_rises_are_paid_for, trusts=(POWERS, _FIRST_PHASE))
def earlier_rises(w: World) -> None:
    c = constants(w)
    phase = _any_phase(w, c, "start")[0]
    w.assume(lambda: _earlier_charges_are_small(c, phase.earlier_charges, phase.jump.unit_before))
    w.conclude(accounting.earlier_rises_are_paid_for, c, lambda: phase)


@obligation(accounting.earlier_rises_are_paid_for, trusts=(POWERS,))
def charges_grow_geometrically(w: World) -> None:
    """The charges of a phase's rises up to level i add up to at most β^i/(β − 1)."""
    c, charges, higher = constants(w), w.count("earlier_charges"), w.real("to_unit")
    jump = _bare_fall(w, c)[0]._replace(unit_after=higher)
    w.assume(
        lambda: 0 < higher * c.beta <= jump.unit_before,
        lambda: _earlier_charges_are_small(c, charges, jump.unit_before),
    )
    w.take(accounting.rise_touches_few_edges, c, lambda: jump, key=True)
    w.show(lambda: _earlier_charges_are_small(c, charges + jump.edges_charged, higher))


@obligation(accounting.last_rise_is_paid_for, trusts=(POWERS, _FIRST_PHASE))
def last_rise(w: World) -> None:
    """Follows W_{v→i_k−1} over the phase. This needs neither Claim 4.10 nor β ≥ 6."""
    c = constants(w)
    phase = _any_phase(w, c, "short")[0]
    w.conclude(accounting.last_rise_is_paid_for, c, lambda: phase)


def _bare_phase(w: World, c: Constants) -> Phase:
    return Phase(_bare_fall(w, c)[0], 2, w.count("earlier_charges"), w.count("phase_causes"), 0)


@obligation(accounting.phase_pays_for_its_rises)
def one_phase(w: World) -> None:
    c = constants(w)
    phase = _bare_phase(w, c)
    w.take(accounting.earlier_rises_are_paid_for, c, lambda: phase)
    w.take(accounting.last_rise_is_paid_for, c, lambda: phase, key=True)
    w.conclude(accounting.phase_pays_for_its_rises, c, lambda: phase)


@obligation(accounting.c_up_is_bounded, trusts=(SHARED_CAUSES,))
def all_phases(w: World) -> None:
    """Phase by phase, C^up stays below 7β² times the causes, which T and C^down bound."""
    c, n, causes = constants(w), _counters(w), w.count("causes")
    phase, rate = _bare_phase(w, c), 7 * c.beta**2
    added = phase.earlier_charges + phase.jump.edges_charged
    w.assume(lambda: n.c_up <= rate * causes)
    w.take(accounting.phase_pays_for_its_rises, c, lambda: phase, key=True)
    w.show(lambda: n.c_up + added <= rate * (causes + phase.causes))
    w.assume(lambda: causes <= c.f * n.updates + (c.f - 1) * n.c_down)
    w.conclude(accounting.c_up_is_bounded, c, lambda: n)


def _register_linear_bound(clause: Clause[Counters]) -> None:
    @obligation(clause, name=clause.name)
    def argue(w: World) -> None:
        c, n = constants(w), _counters(w)
        w.take(accounting.c_down_is_bounded, c, lambda: n)
        w.take(accounting.i_down_is_bounded, c, lambda: n)
        w.take(accounting.c_up_is_bounded, c, lambda: n, key=True)
        w.conclude(clause, c, lambda: n)


_register_linear_bound(accounting.counters_are_linear)
_register_linear_bound(accounting.c_up_per_update)


@obligation(accounting.weight_stays_below_two, trusts=(POWERS,))
def after_an_insertion(w: World) -> None:
    """An insertion finds the node clean, and adds at most 1."""
    c, node, level = constants(w), any_node(w), w.integer("edge_level")
    weight = Ladder(w, c.beta, (0, 1)).unit(level, "edge_weight")
    w.assume(lambda: level >= 0)
    w.take(invariants.is_clean, c, lambda: node, key=True)
    after = node._replace(weight=node.weight + weight)
    w.conclude(accounting.weight_stays_below_two, c, lambda: after)


@obligation(
    accounting.weight_stays_below_two,
    trusts=(
        "deletions and rises add no weight to any node",
        "a neighbour gains no more than the falling node comes to weigh",
    ),
)
def after_a_fall(w: World) -> None:
    """A node falls only while none is Up-Dirty, and lands light."""
    c, other, gain = constants(w), any_node(w, "other"), w.real("gain")
    jump = _bare_fall(w, c)[0]._replace(after=any_node(w, "faller"))
    w.cite(jumps.up_dirty_nodes_go_first)
    w.take(jumps.lands_super_clean, c, lambda: jump)
    w.assume(lambda: gain <= jump.after.weight)
    w.rely(lambda: not invariants.is_up_dirty(c, other.level, other.weight))
    w.conclude(accounting.weight_stays_below_two, c, lambda: jump.after)
    after = other._replace(weight=other.weight + gain)
    w.conclude(accounting.weight_stays_below_two, c, lambda: after)


@obligation(accounting.long_rise_has_up_weight, trusts=(POWERS,))
def long_rise(w: World) -> None:
    c = constants(w)
    last = any_jump(w, c, rising=True, key=False)
    level = last.jump.after.level - 3
    lower = last.profile.at(level, last.ladder.unit(level, "lower_unit"), "lower")
    w.take(accounting.weight_stays_below_two, c, lambda: last.jump.before, key=True)
    phase = Phase(last.jump, 2, 0, 0, lower.up_weight)
    w.conclude(accounting.long_rise_has_up_weight, c, lambda: phase)


def _register_recurrence(clause: Clause[Rung]) -> None:
    @obligation(clause, name=clause.name, trusts=(POWERS,))
    def argue(w: World) -> None:
        c, level, profile = constants(w), w.integer("k"), Profile(w, "node")
        unit, next_unit, at = w.real("unit"), w.real("next_unit"), w.count("edges_at")
        here, above = profile.at(level, unit, "here"), profile.at(level + 1, next_unit, "above")
        w.assume(lambda: unit > 0 and at <= here.own_edges)
        w.rely(lambda: next_unit * c.beta == unit)
        w.conclude(clause, c, lambda: Rung(unit, here.weight, above.weight, at, here.own_edges))


_register_recurrence(accounting.recurrence_on_one_level)
_register_recurrence(accounting.recurrence_up_to_level)
