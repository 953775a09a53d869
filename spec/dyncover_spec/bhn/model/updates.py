"""Sections 3, 4.1 and 6: an update, its rounds, UPDATE-STATUS and the residual matching."""

from abc import abstractmethod
from collections.abc import Iterator
from enum import Enum, auto

from dyncover_spec.bhn import activations, status, views
from dyncover_spec.bhn.model.graph import ShadowGraph
from dyncover_spec.common.views import Totals
from dyncover_spec.cost.clock import Clock
from dyncover_spec.events import Routine
from dyncover_spec.logic.terms import INT, REAL, Expr, Sort, conjunction, disjunction, ite
from dyncover_spec.logic.tracing import holds, traced
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Seen, step, update
from dyncover_spec.models.rivals import AnyCover, AnyMatching
from dyncover_spec.models.state import Variable


class Phase(Enum):
    """What is due next. In the last four it is UPDATE-STATUS, of the node in `focus`."""

    REST = auto()
    ROUNDS = auto()  # FIX-DIRTY-NODE if a node is dirty, else a round, else the residual matching
    PROBING = auto()  # a pivot, or the end of the FIX subroutine
    MOVED = auto()  # the rest of a pivot, after its first MOVE
    BLINDED = auto()  # the endpoint of a deletion that has to wait
    WOKEN = auto()  # the endpoint that has taken a round
    PROBED = auto()  # the other end of a pivot
    FIXED = auto()  # the node whose FIX subroutine has ended


STATUS_IS_DUE = (Phase.BLINDED, Phase.WOKEN, Phase.PROBED, Phase.FIXED)


class Updates(ShadowGraph):
    def declare(self) -> None:
        super().declare()
        self.phase = self.variable("phase", INT, initially=Phase.REST)
        self.first, self.blind, self.focus = (
            self.pointer(name, names.NODE) for name in ("first", "blind", "focus")
        )
        self.rival_matching = AnyMatching(self, lambda v: self.c.one)
        self.rival_cover = AnyCover(self, lambda v: self.c.one)
        # The latest update that reached a node, and the latest in which it looked for partners.
        self.reached_in, self.looked_in = (
            self.variable(name, INT, names.v) for name in ("reached_in", "looked_in")
        )
        # No step depends on the rest.
        self.before = self.snapshot("before", views.Node)  # the latest activation
        self.entry_weight = self.variable("entry_weight", REAL, names.v)
        self.rounds = self.variable("rounds", INT, names.v)
        self.chain, self.fixes, self.pivots = (
            self.variable(name, INT) for name in ("chain", "fixes", "pivots")
        )
        # Levels that this update has tried, and its steps and turns in the residual matching.
        self.tried, self.residual_steps, self.residual_turns = (
            self.variable(name, INT) for name in ("tried", "residual_steps", "residual_turns")
        )

    def pointer(self, name: str, sort: Sort) -> Variable:
        """A node or an edge, of which it does not matter where it starts."""
        return self.variable(name, sort, initially=self.unknown(f"any_{name}", (), sort)())

    def is_in(self, t: Expr, *phases: Phase) -> Expr:
        return disjunction(*(self.phase(t) == phase for phase in phases))

    def at_rest(self, t: Expr) -> Expr:
        return self.is_in(t, Phase.REST)

    def halts(self, t: Expr) -> Expr:
        node = self.node(t, self.focus(t))
        return self.is_in(t, *STATUS_IS_DUE) & holds(status.halts, self.c, node)

    def may_stop(self, time: Expr) -> Expr:
        return self.at_rest(time) | self.halts(time)

    @update
    def insert(self, t: Expr, e: Expr, u: Expr) -> Iterator[Line]:
        """Either end u may go first."""
        level = traced(max, self.level(t, self.tail(e)), self.level(t, self.head(e)))
        yield ~self.live(t, e) & self.stays_within_n(t, e)
        yield self.live.becomes(True, e)
        yield self.mark.becomes(0, e, where=self.has(e, names.v))
        yield from self._begin(t, e, u, self.unit(level), views.INSERTION)
        yield self.phase.becomes(Phase.ROUNDS)

    @update
    def delete(self, t: Expr, e: Expr, u: Expr) -> Iterator[Line]:
        yield self.live(t, e)
        yield self.live.becomes(False, e)
        yield from self._begin(t, e, u, -self.unit(self.height(t, e)), views.DELETION)
        yield self.focus.becomes(self.far_end(e, u))
        yield self.phase.becomes(Phase.BLINDED)

    def _begin(self, t: Expr, e: Expr, u: Expr, change: Expr, moment: Expr) -> Iterator[Line]:
        """Assumption 6.2: neither end knows of the change yet."""
        v = names.v
        yield self.at_rest(t) & self.has(e, u)
        yield self.copies.becomes(0, e)
        yield self.pending.becomes(change, where=self.has(e, v))
        yield self.round_size.becomes(self.unit(self.level(t, v) + 1), where=self.has(e, v))
        yield from (self.first.becomes(u), self.blind.becomes(self.far_end(e, u)))
        yield self.rounds.becomes(0, where=self.has(e, v))
        yield from (tally.becomes(0) for tally in (self.chain, self.fixes, self.pivots))
        yield from (x.becomes(0) for x in (self.tried, self.residual_steps, self.residual_turns))
        yield self.updates.becomes(self.updates(t) + 1)
        yield self.reached_in.becomes(self.updates(t) + 1, where=self.has(e, v))
        yield Seen(moment, views.Change(self.node(t, v), self.node(t + 1, v)), self.has(e, v))

    def turn(self, t: Expr) -> Expr:
        """Assumption 6.1: the blind endpoint waits until the first has taken all its rounds."""
        return ite(self.pending(t, self.first(t)) != 0, self.first(t), self.blind(t))

    def passed(self, t: Expr, u: Expr) -> Expr:
        """What u's next round passes on."""
        size = self.round_size(t, u)
        return traced(lambda: max(-size, min(size, self.pending(t, u))))

    def _rounds(self, t: Expr, u: Expr, rounds: Expr) -> Iterator[Line]:
        yield self.is_in(t, Phase.ROUNDS) & self.all_clean(t)
        yield (u == self.turn(t)) & (self.pending(t, u) != 0)
        yield self.pending.becomes(self.pending(t, u) - rounds * self.passed(t, u), u)
        yield from (self.rounds.becomes(self.rounds(t, u) + rounds, u), self.chain.becomes(0))
        other = ite(u == self.first(t), self.blind(t), self.first(t))
        is_half_done = (self.rounds(t, other) > 0) & (self.pending(t, other) != 0)
        yield Seen(views.ROUND, views.Round(ite(self.all_clean(t), 0, 1), is_half_done))

    @step
    def take_round(self, t: Expr, u: Expr) -> Iterator[Line]:
        node, change = self.node(t, u), self.passed(t, u)
        minds = holds(lambda: activations.minds(self.c, node.state, node.level, change))
        yield from self._rounds(t, u, 1)
        yield self.dirty.becomes(self.prescribing("minds", minds, *activations.RULES), u)
        yield from (self.focus.becomes(u), self.phase.becomes(Phase.WOKEN))
        yield from self.before.becomes(node)

    @step
    def quiet_rounds(self, t: Expr, u: Expr, k: Expr) -> Iterator[Line]:
        """k rounds at once, none of which would change anything but u's weight."""
        node, change = self.node(t, u), k * self.passed(t, u)
        left = node.pending - change
        after = node._replace(
            weight=node.weight + change, pending=left, round=ite(left == 0, 0, node.round)
        )
        yield k >= 1
        yield from self._rounds(t, u, k)
        yield self.obeying(activations.quiet_rounds_do_nothing, views.Change(node, after))

    def status_call(self, t: Expr, after: views.Node) -> views.Status:
        y = self.focus(t)
        below = self.edges_at(t, y, self.level(t, y) - 1)
        return views.Status(self.node(t, y), after, self.lowest_above(t, y), below)

    @step
    def update_status(self, t: Expr, i: Expr, k: Expr) -> Iterator[Line]:
        """The node in focus takes the i-th state and the level k. A new level wipes its marks."""
        y = self.focus(t)
        node, moves = self.node(t, y), k != self.level(t, y)
        marks = {x: ite(moves, 0, getattr(node, x)) for x in ("up_marks", "down_marks")}
        planned = self.status_call(t, node._replace(state=i, level=k, **marks))
        yield self.is_in(t, *STATUS_IS_DUE) & ~self.halts(t)
        for case in (status.case_1, status.case_2, status.case_2a, status.case_2b):
            yield self.obeying(case, planned)
        yield from (self.state.becomes(i, y), self.level.becomes(k, y))
        yield self.mark.becomes(0, where=conjunction(moves, names.v == y, self.has(names.e, y)))
        yield self.phase.becomes(ite(self.is_in(t, Phase.PROBED), Phase.PROBING, Phase.ROUNDS))
        yield self.entry_weight.becomes(node.weight, y, where=i != self.state(t, y))
        yield self.tried.becomes(self.tried(t) + ite(k > node.level, k - node.level, 0))

        before, after = self.before(t), self.node(t + 1, y)
        is_induced = self.is_in(t, Phase.PROBED) & (after.weight != before.weight)
        yield Seen(views.STATUS, self.status_call(t, after))
        yield self.spent(Routine.UPDATE_STATUS, self.tried(t + 1) - self.tried(t))
        yield Seen(views.SETTLED, after, ~after.dirty)
        yield Seen(views.ACTIVATION, views.Activation(before, after, False), is_induced)
        yield Seen(
            views.ACTIVATION, views.Activation(before, after, True), self.is_in(t, Phase.WOKEN)
        )
        yield from self.views_of_callers(t, after)

    def spent(self, routine: Routine, steps: Expr, when: Expr = True) -> Seen:
        return Seen(views.SPENT, views.Spent(routine, steps), when)

    @abstractmethod
    def views_of_callers(self, t: Expr, after: views.Node) -> Iterator[Seen]:
        """Of the subroutines that end with the UPDATE-STATUS at t."""

    def is_calm(self, t: Expr) -> Expr:
        nothing_pending = self.pending(t, self.turn(t)) == 0
        return self.is_in(t, Phase.ROUNDS) & nothing_pending & self.all_clean(t)

    @step
    def match_copies(self, t: Expr, e: Expr, k: Expr) -> Iterator[Line]:
        """The edge comes to join k pairs of copies: more if they are spare, fewer if it must."""
        more = k - self.copies(t, e)
        must = self.is_overdrawn(t, self.tail(e)) | self.is_overdrawn(t, self.head(e))
        yield self.is_calm(t) & self.live(t, e) & (k >= 0)
        yield ((more > 0) & self.can_match(t, e, more)) | ((more < 0) & must)
        yield self.copies.becomes(k, e)
        yield self.reached_in.becomes(self.updates(t), where=self.has(e, names.v) & (more < 0))
        yield from self._residual_turn(t, 1)

    @step
    def look(self, t: Expr, u: Expr) -> Iterator[Line]:
        """A node that the update has reached may look through its lowest edges, once."""
        yield self.is_calm(t) & self.is_reached(t, u) & (self.looked_in(t, u) != self.updates(t))
        yield self.looked_in.becomes(self.updates(t), u)
        yield from self._residual_turn(t, 1 + self.low_edges(t, u))
        yield Seen(views.LOOK, views.Look(self.low_edges(t, u)))

    def is_reached(self, t: Expr, v: Expr) -> Expr:
        return self.reached_in(t, v) == self.updates(t)

    def _residual_turn(self, t: Expr, steps: Expr) -> Iterator[Line]:
        yield self.residual_steps.becomes(self.residual_steps(t) + steps)
        yield self.residual_turns.becomes(self.residual_turns(t) + 1)

    @step
    def finish(self, t: Expr) -> Iterator[Line]:
        yield conjunction(self.is_calm(t), self.copies_suffice(t), self.is_maximal(t))
        yield self.phase.becomes(Phase.REST)
        yield Seen(views.WORK, self.work(t))

    def work(self, t: Expr) -> views.Work:
        rounds = self.rounds(t, self.first(t)) + self.rounds(t, self.blind(t))
        return views.Work(rounds, self.fixes(t), self.pivots(t))

    def clock(self, t: Expr) -> Clock:
        work = sum(self.work(t))
        steps = 1 + work + self.tried(t) + self.residual_steps(t)
        return Clock(1, work + self.residual_turns(t), work, steps)

    def state_views(self) -> Iterator[Seen]:
        t, v, e = names.t, names.v, names.e
        node, focus, is_own = self.node(t, v), self.node(t, self.focus(t)), self.is_at(t, e, v)
        edge, rests, cover = self.edge(t, e, v), self.at_rest(t), self.cover(t)
        ideal = self.unit(traced(max, edge.level, edge.other_level))
        ends = (self.load(t, v), self.load(t, self.far_end(e, v)))
        halted = views.Halting(focus, self.entry_weight(t, self.focus(t)))
        totals = Totals(self.edges(t), cover, self.matching(t), cover * self.c.one)
        yield Seen(views.NODE_STEP, node)
        yield Seen(views.EDGE_STEP, edge, is_own)
        yield Seen(views.EDGE_WEIGHT, views.EdgeWeight(self.unit(self.height(t, e)), ideal), is_own)
        yield Seen(views.OWN_ROUND, views.Change(self.before(t), focus), self.is_in(t, Phase.WOKEN))
        yield Seen(views.STATUS_CALL, focus, self.is_in(t, *STATUS_IS_DUE))
        yield Seen(views.HALTING, halted, self.halts(t))
        yield Seen(views.CLOCKS.clock, self.clock(t))
        yield Seen(views.NODE_AT_REST, node, rests)
        yield Seen(views.LOAD, ends[0], rests)
        residual = self.copies(t, e) * self.c.gap
        yield Seen(views.LOADED_EDGE, views.LoadedEdge(*ends, residual), rests & is_own)
        yield Seen(views.TOTALS, totals, rests)
        yield self.rival_matching.beside(totals.matching, views.ANY_MATCHING, rests)
        yield self.rival_cover.beside(totals.cost, views.ANY_COVER, rests)
