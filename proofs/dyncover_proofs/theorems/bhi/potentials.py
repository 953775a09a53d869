"""bhi, section 2.5: what Ψ is, and how it answers to a node's weight."""

from typing import Any

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bhi.levels import (
    Bhi,
    free_node_weighs_nothing,
    passive_node_is_light,
)
from dyncover_proofs.theorems.common.powers import many
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels.room import spare
from dyncover_spec.bhi import bank
from dyncover_spec.logic.terms import Expr, implies, ite
from dyncover_spec.models.names import t, v
from dyncover_spec.statements import Clause


def scaled(p: Bhi, time: Expr, node: Expr = v) -> Expr:
    """fεΨ."""
    return p.m.psi(time, node) * p.c.f * p.c.epsilon


@lemma
def psi_without_division(p: Bhi) -> Theorem:
    """fεΨ is βκ for a passive node, and else its spare weight in units of its level."""
    m, c, unit = p.m, p.c, p.m.unit(p.m.level(t, v))
    counted, left, rate = (
        c.beta * m.insertions(t, v) * c.coin,
        spare(p, t) * c.coin,
        c.f * c.epsilon,
    )
    facts = (m.psi, signs(c.f, c.epsilon))
    is_whole = rate / rate - 1
    passive = p.show(
        scaled(p, t) == counted, facts, signs(is_whole, counted), given=~m.is_active(t, v)
    )
    share = left * (1 / rate) * (1 / unit)
    products = (
        signs(m.psi(t, v) - share, rate * unit),
        signs(is_whole, left),
        signs(unit / unit - 1, left * rate / rate),
    )
    active = p.show(scaled(p, t) * unit == left, facts, products, given=m.is_active(t, v))
    return p.together([passive, active])


@lemma
def psi_is_not_negative(p: Bhi) -> Theorem:
    """Ψ is not negative, and is 0 for an active node with nothing to spare."""
    m, c, psi = p.m, p.c, p.m.psi(t, v)
    is_empty = ite(m.is_active(t, v), spare(p, t) == 0, m.insertions(t, v) == 0)
    products = [signs(psi, c.f, c.epsilon, m.unit(m.level(t, v))), signs(spare(p, t), c.coin)]
    products += [signs(m.insertions(t, v), c.beta, c.coin)]
    facts = (psi_without_division(p), passive_node_is_light(p), products)
    return p.show((psi >= 0) & implies(is_empty, psi == 0), facts, given=m.reached(t))


@lemma
def psi_drifts(p: Bhi) -> Theorem:
    """If βW loses at most x units and nothing else changes, then fεΨ gains at most x."""
    m, c, unit = p.m, p.c, p.m.unit(p.m.level(t, v))
    stays = (m.level(t + 1, v) == m.level(t, v)) & (m.insertions(t + 1, v) == m.insertions(t, v))
    loses = c.beta * (m.weight(t, v) - m.weight(t + 1, v)) <= many * unit
    room = many * c.coin - scaled(p, t + 1) + scaled(p, t)
    products = [signs(many * unit - spare(p, t + 1) + spare(p, t), c.coin), signs(room, unit)]
    products += [signs(many, unit), signs(many, c.coin)]
    values = [at(psi_without_division(p), t=x) for x in (t, t + 1)]
    return p.show(room >= 0, values, products, given=stays & loses & (many >= 0))


def no_gain(p: Bhi) -> Hint:
    """Ψ does not grow while W does not shrink."""
    gain, change = p.m.psi(t + 1, v) - p.m.psi(t, v), p.m.weight(t + 1, v) - p.m.weight(t, v)
    return [at(psi_drifts(p), many=0), signs(gain, p.c.f, p.c.epsilon), signs(change, p.c.beta)]


@proves(bank.passive_node_stays_down)
def never_up_dirty(p: Bhi, clause: Clause[Any]) -> Hint:
    return passive_node_is_light(p)


@proves(bank.node_potential)
def by_its_definition(p: Bhi, clause: Clause[Any]) -> Hint:
    weight = p.m.weight(t, v)
    free = (free_node_weighs_nothing(p), signs(weight, p.c.beta), signs(spare(p, t), p.c.coin))
    return [psi_without_division(p), free]
