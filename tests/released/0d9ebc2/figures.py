"""A plugin that overrides figures with the release's own lines, and adds statements to each paper.

It changes no rule, so every check must pass.
"""

from dyncover import BCH, BHN, BK
from dyncover.bhn.algorithm import subroutine
from dyncover.choices import pick
from dyncover.levels import Node
from dyncover_spec import bhi15, bk
from dyncover_spec.bch import views as bch
from dyncover_spec.bhi import partition as bhi
from dyncover_spec.bhn import views as bhn
from dyncover_spec.bmatching import certain as bmatching
from dyncover_spec.events import Entered, Left, Routine
from dyncover_spec.levels.stepwise import Move, rises
from dyncover_spec.monitor import Totals
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Needs, statement


class MyBCH(BCH):
    def fix_dirty(self):
        while self.up_dirty or self.down_dirty:
            if self.up_dirty:
                self.fix_up_dirty(pick(self.chooser, list(self.up_dirty)))
            else:
                self.fix_down_dirty(self.take(self.down_dirty))

    def fix_up_dirty(self, v: Node):
        if self.emit:
            self.emit(Entered(Routine.FIX_UP_DIRTY, v.label))
        self.move(v, self.level_to_rise_to(v))
        self.set_in_cover(v.label, True)
        if self.emit:
            self.emit(Left(Routine.FIX_UP_DIRTY))

    def level_to_fall_to(self, v: Node):
        held_at = [
            max([end.level for end in edge.ends if end is not v], default=0)
            for edges in v.edges.values()
            for edge in edges
        ]
        for level in range(v.level - 1, 0, -1):
            if sum(self.units[max(level, x)] for x in held_at) * self.c.beta**2 > self.c.one:
                return level
        return 0


class MyBHN(BHN):
    @subroutine(Routine.FIX_UP_B)
    def fix_up_b(self, v):
        self.set_dirty(v, False)
        self.probe(self.c.probes, lambda: v.up, self.pivot_down)

    @subroutine(Routine.PIVOT_DOWN)
    def pivot_down(self, arc):
        self.work += 1
        u = arc.twin.node
        if (changed := self.move_down(arc)) and self.minds(u, +1):
            changed = not self.can_undo(arc)
            self.set_dirty(u, True) if changed else self.move_up(arc.twin)
        self.update_status(u)
        return changed


class MyBK(BK):
    def fix_dirty(self):
        while self.dirty:
            v = self.take(self.dirty)
            self.move(v, v.level + (1 if self.is_up_dirty(v) else -1))


@statement("mine.bk-1", bk.AT.move, given=rises, needs=Needs("beta > 1", lambda c: c.beta > 1))
def gets_no_heavier(c, move: Move):
    """A node that rises gets no heavier."""
    return move.after.weight <= move.before.weight


@statement("mine.bhn-1", bhn.SETTLED, under=Repair.JUDGE_DIRTY_NODES_LATER, name="slack-is-low")
def slack_is_at_the_bottom(c, node: bhn.Node):
    """A SLACK node is at level K."""
    return node.state is not bhn.State.SLACK or node.level == c.K


def cover_is_small(c, totals: Totals):
    return totals.cover <= 3 * totals.edges


for _at in (bch.TOTALS, bhi.AT.totals, bmatching.AT.totals, bhi15.AT.totals):
    statement(f"mine.{_at.paper}-1", _at, says="No edge has over three nodes.")(cover_is_small)
