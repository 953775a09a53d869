"""Sections 4.2 to 5: FIX-DIRTY-NODE and its pivots, which complete the model."""

from collections.abc import Iterator
from typing import Any

from dyncover_spec.bhn import activations, fixes, halting, pivots, views
from dyncover_spec.bhn.chains import down_level
from dyncover_spec.bhn.model.updates import Phase, Updates
from dyncover_spec.events import Routine
from dyncover_spec.logic.terms import BOOL, INT, Expr, ite
from dyncover_spec.logic.tracing import holds, lazy, traced
from dyncover_spec.models import names
from dyncover_spec.models.model import Line, Seen, step
from dyncover_spec.statements import Clause


def _is(state: views.State, node: views.Node) -> Expr:
    return holds(lambda: node.state is state)


def _move(rising: Expr, before: views.Edge, after: views.Edge) -> views.Move:
    return views.Move(rising, before, after, holds(lambda: after.height != before.height))


class BhnModel(Updates):
    def declare(self) -> None:
        super().declare()
        self.fixer, self.probed = (
            self.pointer("fixer", names.NODE),
            self.pointer("probed", names.EDGE),
        )
        self.probes, self.succeeded = self.variable("tries", INT), self.variable("succeeded", BOOL)
        self.picked = self.snapshot("picked", views.Edge)  # before the pivot, from the fixer's end
        # No step depends on the rest.
        self.called = self.snapshot("called", views.Node)  # the fixer, as its call began
        self.dirtied, self.two_back = (self.variable(x, INT) for x in ("dirtied", "two_back"))
        self.tried_before = self.variable("tried_before", INT)  # as the call began

    def neighbour(self, t: Expr) -> Expr:
        return self.far_end(self.probed(t), self.fixer(t))

    def rises(self, t: Expr) -> Expr:
        """Whether the fixer's pivots go up."""
        return holds(lambda: activations.minds_gain(self.node(t, self.fixer(t)).state))

    @step
    def fix(self, t: Expr, u: Expr) -> Iterator[Line]:
        """FIX-DIRTY-NODE is called on u, and its subroutine makes u clean."""
        node = self.node(t, u)
        yield self.is_in(t, Phase.ROUNDS) & node.dirty
        yield self.obeying(fixes.node_has_cause, node)
        yield holds(halting.fix_up_has_an_edge, self.c, node)
        yield from (self.dirty.becomes(False, u), self.fixer.becomes(u))
        yield from (self.probes.becomes(0), self.succeeded.becomes(False))
        yield self.phase.becomes(Phase.PROBING)
        yield from self.called.becomes(node)
        yield from (
            self.dirtied.becomes(0),
            self.two_back.becomes(traced(down_level, self.called(t))),
        )
        yield from (tally.becomes(tally(t) + 1) for tally in (self.chain, self.fixes))
        yield self.tried_before.becomes(self.tried(t))

    @step
    def move(self, t: Expr, e: Expr) -> Iterator[Line]:
        """A pivot on e begins, with the fixer's MOVE-UP or MOVE-DOWN."""
        v, rises = self.fixer(t), self.rises(t)
        node, edge, u = self.node(t, v), self.edge(t, e, v), self.far_end(e, v)
        yield self.is_in(t, Phase.PROBING) & ~self.succeeded(t) & self.is_at(t, e, v)
        yield holds(activations.minds_something, self.c, node)
        for state, figure in fixes.FIGURES.items():
            is_its, budget = _is(state, node), fixes.probe_budget(self.c, state)
            yield self.ruled(is_its >> (self.probes(t) < budget), figure.stops)
            yield self.ruled(is_its >> holds(fixes.may_pick, state, edge), figure.picks)
        moved = traced(lambda: pivots.move_up(edge) if rises else pivots.move_down(edge))
        moved = self._shadows("moved", moved, pivots.move_up_effect, pivots.move_down_effect)
        yield from self._marks_become(e, v, moved)
        yield from (self.probed.becomes(e), self.phase.becomes(Phase.MOVED))
        yield from self.picked.becomes(edge)
        yield self.reached_in.becomes(self.updates(t), u)
        yield from self.before.becomes(self.node(t, u))
        yield Seen(views.MOVE, _move(rises, edge, moved))

    @step
    def answer(self, t: Expr) -> Iterator[Line]:
        """The other end undoes the MOVE if it can and must, or else becomes dirty if it minds."""
        picked, u, rises = self.picked(t), self.neighbour(t), self.rises(t)
        other, rules = self.node(t, u), (pivots.pivot_up_effect, pivots.pivot_down_effect)
        after = traced(
            lambda: pivots.move_up(picked) if rises else pivots.pivot_down(picked, other.state)
        )
        after = self._shadows("answered", after, *rules)
        undone = ~rises & holds(lambda: pivots.is_undone(picked, other.state))
        changed = holds(lambda: after.height != picked.height)
        minds = holds(
            lambda: activations.minds(self.c, other.state, other.level, -1 if rises else 1)
        )
        dirties = self.prescribing("dirties", changed & minds, *rules, *activations.RULES)
        yield self.is_in(t, Phase.MOVED)
        yield from self._marks_become(self.probed(t), self.fixer(t), after)
        yield self.dirty.becomes(True, u, where=dirties)
        yield from (self.succeeded.becomes(changed), self.probes.becomes(self.probes(t) + 1))
        yield from (self.focus.becomes(u), self.phase.becomes(Phase.PROBED))
        yield self.pivots.becomes(self.pivots(t) + 1)
        yield self.dirtied.becomes(self.dirtied(t) + dirties)
        undo = _move(True, self.edge(t, self.probed(t), u), after.flipped)
        yield Seen(views.MOVE, undo, self.prescribing("undone", undone, *rules))

    def _shadows(self, name: str, edge: views.Edge, *rules: Clause[Any]) -> views.Edge:
        own = self.prescribing(f"{name}_own", edge.shadow, *rules)
        other = self.prescribing(f"{name}_other", edge.other_shadow, *rules)
        return edge._replace(shadow=own, other_shadow=other)

    def _marks_become(self, e: Expr, v: Expr, edge: views.Edge) -> Iterator[Line]:
        yield self.mark.becomes(edge.shadow - edge.level, e, v)
        yield self.mark.becomes(edge.other_shadow - edge.other_level, e, self.far_end(e, v))

    def fix_so_far(self, t: Expr, before: views.Node) -> views.Fix:
        now = self.node(t, self.fixer(t))
        routine = traced(lambda: fixes.FIX_FOR.get(before.state, Routine.FIX_UP))
        return lazy(views.Fix(routine, before, now, self.probes(t), self.succeeded(t) + 0, 0))

    @step
    def stop(self, t: Expr) -> Iterator[Line]:
        """The FIX subroutine ends."""
        node = self.node(t, self.fixer(t))
        yield self.is_in(t, Phase.PROBING)
        for state, figure in fixes.FIGURES.items():
            stops = holds(fixes.stops_in_time, self.c, state, self.fix_so_far(t, node))
            yield self.ruled(_is(state, node) >> stops, figure.stops)
        yield from (self.focus.becomes(self.fixer(t)), self.phase.becomes(Phase.FIXED))
        yield Seen(views.FIX, self.fix_so_far(t, self.called(t)))
        for state, routine in fixes.FIX_FOR.items():
            yield self.spent(routine, self.steps_of_fix(t), self.state(t, self.fixer(t)) == state)

    def steps_of_fix(self, t: Expr) -> Expr:
        """Since the latest FIX subroutine began."""
        return self.probes(t) + self.tried(t) - self.tried_before(t)

    def views_of_callers(self, t: Expr, after: views.Node) -> Iterator[Seen]:
        v, picked = self.fixer(t), self.picked(t)
        move = views.Move(self.rises(t), picked, self.edge(t, self.probed(t), v), self.succeeded(t))
        pivot = views.Pivot(move, self.state(t, v), self.before(t), after)
        last = self.node(t + 1, ite(self.dirtied(t) > 0, self.neighbour(t), v))
        response = views.Response(self.called(t), after, 1, self.dirtied(t), last)
        yield Seen(views.PIVOT, pivot, self.is_in(t, Phase.PROBED))
        yield Seen(views.RESPONSE, response, self.is_in(t, Phase.FIXED))
        tried, in_all = self.tried(t + 1) - self.tried(t), self.steps_of_fix(t + 1)
        yield self.spent(Routine.PIVOT_UP, 1 + tried, self.is_in(t, Phase.PROBED) & self.rises(t))
        yield self.spent(
            Routine.PIVOT_DOWN, 1 + tried, self.is_in(t, Phase.PROBED) & ~self.rises(t)
        )
        yield self.spent(Routine.FIX_DIRTY_NODE, 1 + in_all, self.is_in(t, Phase.FIXED))

    def state_views(self) -> Iterator[Seen]:
        t, v = names.t, names.v
        node, change = self.node(t, v), views.Change(self.before(t), self.node(t, self.focus(t)))
        is_called = self.is_in(t, Phase.ROUNDS) & node.dirty
        two_back = ite(self.chain(t) >= 2, self.two_back(t), 0)
        link = views.Link(self.chain(t) + 1, traced(down_level, node), two_back)
        yield from super().state_views()
        yield Seen(views.NEIGHBOUR_PIVOT, change, self.is_in(t, Phase.PROBED))
        yield Seen(views.FIX_CALL, node, is_called)
        yield Seen(views.LINK, link, is_called)
