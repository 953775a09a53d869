"""The update time of bhi, bmatching and bhi15, where a node rises once it reaches its capacity.

The potential is section 2.5's of bhi, made to serve any slack. An edge holds so much for each level
that it can still rise. A node holds its room.
"""

from typing import NamedTuple

from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint, at, change, each, termwise
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.theorems.common.counting import not_negative
from dyncover_proofs.theorems.common.powers import per
from dyncover_proofs.theorems.common.signs import signs
from dyncover_proofs.theorems.levels import room
from dyncover_proofs.theorems.levels.bystanders import (
    Theory,
    goes,
    is_update,
    moved,
)
from dyncover_proofs.theorems.levels.counts import (
    amortized,
    each_turn_is_a_step,
    levels_tried,
    visits,
    weight_by_degree,
)
from dyncover_proofs.theorems.levels.hierarchy import (
    any_node,
    edge_changes,
    edge_lies_at_its_highest_node,
    weight_by_level,
)
from dyncover_proofs.theorems.levels.stepwise import a_move, one_level_only
from dyncover_spec.logic.terms import Expr, Kind, Term, ite
from dyncover_spec.models.names import e, t, v


@lemma
def headroom(p: Theory) -> tuple[Term, Theorem]:
    """The levels that the edges can still rise, and how a step changes their number."""
    m, edge = p.m, p.m.chosen(e)
    levels = p.name("headroom", Kind.SUM, [e], ite(m.weighs(t, e), m.top - m.edge_level(t, e), 0))
    hints = (p.during(m.move), one_level_only(p), edge_changes(p))
    rise = p.sums(change(levels) == -moved(p), hints, given=goes(p, True))
    fall = p.sums(change(levels) == moved(p), hints, given=goes(p, False))
    placed = (at(edge_lies_at_its_highest_node(p), e=edge), at(p.edges_stay_low(), e=edge))
    rest = p.by_steps(
        change(levels) <= ite(is_update(p), m.top, 0),
        (termwise(change(levels) <= 0, apart_from=edge), edge_changes(p), placed),
        given=~m.takes(m.move),
    )
    signed = not_negative(p, levels, hints=each(p.edges_stay_low()), given=m.reached(t))
    return levels, p.together([rise, fall, rest, signed, p.sums(at(levels, t=0) <= 0)])


class Rates(NamedTuple):
    room: Expr  # what ε of room is worth, in visits
    fall: Expr  # what a fall is charged beside its visits
    deposit: Expr  # by an update


def suit(p: Theory, rates: Rates) -> Expr:
    """What the rates must be like, for each node v that can move."""
    m, beta, worth = p.m, p.c.beta, rates.room
    margin, deposited = worth * (p.c.slack - beta), ((m.rank - 1) * worth + 1) * m.top
    enough = (margin >= 2 * beta) & (margin >= beta * ((m.rank - 2) * worth + 3))
    is_paid = (rates.deposit - deposited) * (beta - 1) >= worth * beta * m.rank
    is_small = (m.capacity(v) == 0) | (rates.fall <= m.floor(v) * per(p, 0))
    return (worth >= 0) & (p.c.slack >= beta**2) & enough & is_paid & is_small


def visits_and_falls(p: Theory, rates: Rates, suited: Theorem) -> Theorem:
    """They come to the deposits at most. `suited` is the theorem `suit(p, rates)`."""
    m, beta, worth = p.m, p.c.beta, rates.room
    epsilon, (levels, level_facts) = beta - 1, headroom(p)
    for_a_level, excess = (m.rank - 1) * worth + 1, (m.rank - 2) * worth + 1
    spent = m.work(t) + rates.fall * m.fallen(t)
    total = epsilon * (spent + for_a_level * levels) + worth * room.rooms(p)
    own, reserve = m.node(t, p.mover).own_edges, room.reserve(p)
    known = (at(suited, v=p.mover), level_facts, signs(m.rank - 1, worth))

    def counted(visited: Expr, fallen: int, raised: Expr, made: Expr) -> Hint:
        products = [
            signs(visited - change(m.work(t)), epsilon),
            signs(made - change(room.rooms(p)), worth),
            signs(change(m.fallen(t)) - fallen, rates.fall, epsilon),
        ]
        return [products, signs(raised - change(levels), for_a_level, epsilon)]

    made = epsilon * (m.rank - 1) * moved(p)
    facts: Hint = (
        a_move(p),
        visits(p),
        room.rise_makes_little_room(p),
        counted(moved(p), 0, -moved(p), made),
    )
    rise = p.show(change(total) <= 0, known, facts, given=goes(p, True))

    margin = worth * (p.c.slack - beta)
    products = [signs(margin - x * beta, reserve) for x in (2, excess + 2)]
    products += [signs(excess, beta * reserve - moved(p)), signs(excess, moved(p))]
    surplus = margin * reserve - excess * moved(p) - own - rates.fall
    facts = (a_move(p), room.faller_has_few_edges(p), products, any_node(p))
    pays = p.show(surplus >= 0, known, facts, given=goes(p, False))
    used = -epsilon * (moved(p) + (p.c.slack - beta) * reserve)
    facts = (p.during(m.move), one_level_only(p), visits(p), room.fall_uses_room(p), pays)
    products = [counted(own, 1, moved(p), used), signs(surplus, epsilon)]
    fall = p.show(change(total) <= 0, known, facts, products, given=goes(p, False))

    facts = (
        room.update_makes_little_room(p),
        counted(0, 0, 0, 0),
        counted(0, 0, m.top, beta * m.rank),
    )
    goal = change(total) <= ite(is_update(p), epsilon * rates.deposit, 0)
    rest = p.by_steps(goal, known, facts, given=~m.takes(m.move))

    empty = [
        room.room_is_in_order(p),
        known,
        signs(at(room.rooms(p), t=0), worth),
        signs(m.work(0), epsilon),
        signs(m.fallen(0), rates.fall, epsilon),
        signs(at(levels, t=0), for_a_level, epsilon),
    ]
    solvent = amortized(p, total, epsilon * rates.deposit, rise, fall, rest, start=empty)

    left = rates.deposit * m.updates(t) - spent
    products = [
        signs(room.rooms(p), worth),
        signs(levels, for_a_level, epsilon),
        signs(left, epsilon),
    ]
    facts = (solvent, known, room.room_is_in_order(p), products)
    return p.show(left >= 0, facts, given=m.reached(t))


@lemma
def steps_by_visits_and_falls(p: Theory) -> Theorem:
    """Beside these, an update costs f steps, and lets each of its ends rise to level L."""
    m, level = p.m, p.m.level(t, p.mover)
    arrivals, weight = m.arrivals(t, p.mover), m.weight(t, p.mover)
    facts = [
        p.during(m.move),
        weight_by_degree(p, level),
        at(weight_by_level(p), v=p.mover),
        signs(arrivals, m.unit(level)),
        p.assumed(),
    ]
    has_edge = p.show((arrivals >= 1) & (weight > 0), facts, given=goes(p, True))
    tried = levels_tried(p, m.top, has_edge, p.rises_stay_low(), signs(arrivals - 1, m.top))
    most = m.rank * ((1 + m.top) * m.updates(t) + m.work(t)) + 2 * m.fallen(t)
    return p.together(
        [p.show(m.clock(t).steps <= most, tried, given=m.reached(t)), each_turn_is_a_step(p)]
    )


def steps_within(p: Theory, rates: Rates, suited: Theorem, factor: Expr, *hints: Hint) -> Hint:
    """An update takes f (1 + L + `factor` deposits) steps, if that covers a visit and a fall."""
    m = p.m
    left = rates.deposit * m.updates(t) - m.work(t) - rates.fall * m.fallen(t)
    covers = p.show((factor >= 1) & (factor * m.rank * rates.fall >= 2), hints)
    products = [
        signs(left, factor, m.rank),
        signs(factor - 1, m.work(t), m.rank),
        signs(factor * m.rank * rates.fall - 2, m.fallen(t)),
    ]
    return [visits_and_falls(p, rates, suited), steps_by_visits_and_falls(p), covers, products]
