"""The order of calls: who can be dirty, or have weight pending, in which phase."""

from collections.abc import Iterable
from typing import ClassVar

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, each
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Options, Theory
from dyncover_proofs.theorems.common.powers import ladder
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bhn.model.updates import Phase
from dyncover_spec.logic.terms import Expr, conjunction, implies
from dyncover_spec.models.names import e, t, u, v


class BhnTheory(Theory[BhnModel]):
    model = BhnModel
    examples: ClassVar = {"one": 1, "beta": 5, "K": 2, "probes": 5**5}

    def __init__(self, model: BhnModel, options: Options | None = None) -> None:
        super().__init__(model, options)
        self.sealed |= {model.unit, model.lowest_above, model.copies_suffice, model.is_maximal}
        self.sealed.add(model.c.L.operator)

    def background(self) -> Iterable[Hint]:
        is_known = {"beta", "K"} <= self.m.fixed.keys()
        return [ladder(self), [rules.unfold(self.c.heaviest)] * is_known]


FIXING = (Phase.PROBING, Phase.MOVED, Phase.PROBED, Phase.FIXED)


def two_ends(p: BhnTheory) -> Hint:
    """The ends of each edge in sight differ."""
    return each(p.assumption(p.m.tail(e) != p.m.head(e)))


@lemma
def calls_are_in_order(p: BhnTheory) -> Theorem:
    """In each phase the model's pointers are at the nodes and the edge that it is about."""
    m = p.m
    focus, fixer = m.focus(t), m.fixer(t)
    is_probing = m.is_in(t, Phase.MOVED, Phase.PROBED) | (m.is_in(t, *FIXING) & m.succeeded(t))
    formula = conjunction(
        m.is_in(t, *Phase),
        implies(is_probing, m.is_at(t, m.probed(t), fixer) & (m.neighbour(t) != fixer)),
        implies(m.is_in(t, Phase.MOVED), ~m.succeeded(t) & m.takes(m.move, at=t - 1)),
        implies(m.is_in(t, Phase.PROBED), focus == m.neighbour(t)),
        implies(m.is_in(t, Phase.FIXED), focus == fixer),
        implies(m.is_in(t, Phase.BLINDED), focus == m.blind(t)),
        m.at_rest(t) | (m.first(t) != m.blind(t)),
    )
    return p.always(formula, two_ends(p))


def may_be_dirty(p: BhnTheory, v: Expr) -> Expr:
    m = p.m
    is_dirtied = m.is_in(t, *FIXING) & m.succeeded(t) & (v == m.neighbour(t))
    is_woken = m.is_in(t, Phase.WOKEN) & (v == m.focus(t))
    return m.is_in(t, Phase.ROUNDS) | is_woken | is_dirtied


@lemma
def one_node_is_dirty(p: BhnTheory) -> Theorem:
    """At most one node is dirty: the one that has just been activated."""
    m = p.m
    formula = implies(m.dirty(t, v), may_be_dirty(p, v) & implies(m.dirty(t, u), u == v))
    invariant = p.invariant(formula)
    known = [at(invariant.so_far, v=a, u=b) for a in (u, v) for b in (u, v, m.chosen(u))]
    return invariant.close(known, calls_are_in_order(p))


@lemma
def only_endpoints_wait(p: BhnTheory) -> Theorem:
    """Weight is pending only during an update, at its endpoints, in rounds of a positive size."""
    m = p.m
    is_end = (v == m.first(t)) | (v == m.blind(t))
    formula = implies(m.pending(t, v) != 0, ~m.at_rest(t) & is_end & (m.round_size(t, v) > 0))
    invariant = p.invariant(formula)
    return invariant.close(invariant.so_far)


def order(p: BhnTheory, *nodes: Expr, time: Expr = t) -> Hint:
    """All three lemmas, for these nodes."""
    facts = (calls_are_in_order(p), one_node_is_dirty(p), only_endpoints_wait(p))
    return [at(x, t=time, u=p.m.focus(time), v=node) for x in facts for node in nodes]
