"""That Figure 1, its two subroutines and their searches for a level follow the model."""

from collections.abc import Iterator
from typing import Any

from dyncover_proofs.code.groups import TALLY
from dyncover_proofs.code.loops import Loop, Turn
from dyncover_proofs.code.obligations import Obligation
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.code import CodeArgument
from dyncover_proofs.reasoning.hints import Hint, each, scale, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import proves
from dyncover_proofs.theorems.bch.hierarchy import Bch, jump
from dyncover_proofs.theorems.levels.hierarchy import any_node, edge_levels, profile
from dyncover_spec.bch import jumps
from dyncover_spec.bch.model import BchModel
from dyncover_spec.logic.terms import Expr, conjunction, free_variables, ite, subterms
from dyncover_spec.models.names import k, t, v
from dyncover_spec.statements import Clause


def _rising(m: BchModel, turn: Turn) -> Expr:
    """`weight` is the node's at level k."""
    node, level, weight = turn.local["v"]._term, turn.index, turn.local["weight"]
    is_first = level == m.level(turn.now, node)
    lightened = ite(is_first, 0, m.own_edges(turn.now, node, level - 1))
    return conjunction(
        weight == m.weight_at(turn.now, node, level),
        turn.local["lightened"] == lightened,
    )


def _falling(m: BchModel, turn: Turn) -> Expr:
    """`weight` is the node's at level j + 1."""
    node, level, weight = turn.local["v"]._term, turn.index + 1, turn.local["weight"]
    return conjunction(
        weight == m.weight_at(turn.now, node, level),
        turn.local["following"] == m.own_edges(turn.now, node, level),
    )


@lemma
def edges_level_by_level(p: Bch) -> Theorem:
    """From a node's own level up, the edges that would lie at a level grow by those that do."""
    m, level = p.m, p.m.level(t, v)
    own, there = m.own_edges(t, v, k), m.edges_at(t, v, k)
    first = p.sums(own == there, edge_levels(p), given=m.reached(t) & (k == level))
    later = own == m.own_edges(t, v, k - 1) + there
    return p.together([first, p.sums(later, edge_levels(p), given=m.reached(t) & (k > level))])


def _tallies(p: Bch, obligation: Obligation) -> Iterator[Hint]:
    """A Counter of where the other ends are has the edges that stay behind at each level."""
    m = p.m
    for x in subterms(obligation.goal):
        if getattr(x.operator, "name", None) == TALLY:
            level, nodes = x.arguments[-1], [y for y in x.arguments if y.sort.finite]
            own = [m.own_edges(t, nodes[0], level - step) for step in (0, 1)]
            is_below = m.reached(t) & (level >= 1) & (level <= m.level(t, nodes[0]))
            hints = (edge_levels(p), m.held_at, any_node(p))
            yield p.sums(x == own[0] - own[1], hints, given=is_below, label="tally")


def _scaled(p: Bch, x: Obligation) -> Hint:
    """The searches multiply counts by units, and weights by β or β²."""
    beta, falls = p.c.beta, "fall" in x.name
    if x.name == "never-raises":
        return scale([beta])
    if "section-3" not in x.name and not x.name.endswith("keeps-its-loop"):
        return ()
    indices = [y for y in free_variables(x.goal) if str(y).startswith("index")]
    factors = [[], [beta, beta] if falls else [beta]][: 1 + bool(x.rules)]
    scaled = [scale(*factors, for_counts=[p.m.unit(y + step)]) for y in indices for step in (0, 1)]
    return [scaled, list(_tallies(p, x))]


def _hints(p: Bch, obligation: Obligation) -> Hint:
    m = p.m
    counted = each(edges_level_by_level(p), m.edges_at(t, v, k))
    none_heavy = termwise(m.heavy(t) == 0) if obligation.rules else ()
    return [any_node(p), profile(p), counted, none_heavy, _scaled(p, obligation)]


BCH = CodeArgument(
    {
        "level_to_rise_to": Loop(_rising, takes_steps=False),
        "level_to_fall_to": Loop(_falling, takes_steps=False),
    },
    _hints,
)


@proves(
    jumps.up_dirty_nodes_go_first,
    jumps.rises_to_lowest_light_level,
    jumps.falls_to_highest_heavy_level,
)
def as_the_steps_go(p: Bch, clause: Clause[Any]) -> Hint:
    return [jump(p, rising=True), jump(p, rising=False), termwise(p.m.heavy(t) == 0)]
