"""The contracts of bch's primitives, and the call in which a node makes its one jump."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

from dyncover.bch import BCH
from dyncover_proofs.code.groups import Group, counted_by
from dyncover_proofs.code.levels import Edge, LevelPrimitives, Node
from dyncover_proofs.code.primitives import Label
from dyncover_spec.bch import invariants, jumps
from dyncover_spec.bch.model import BchModel
from dyncover_spec.bch.views import Ceiling
from dyncover_spec.common.ownership import is_users
from dyncover_spec.events import Routine
from dyncover_spec.logic.terms import INT, Expr, Symbol
from dyncover_spec.logic.tracing import holds
from dyncover_spec.readings import Repair

TOP = Symbol("last_level", (), INT)()  # of bch's table of weights


class BchPrimitives(LevelPrimitives):
    m: BchModel
    offered: tuple[str, ...] = ("up_dirty", "down_dirty", "take", "move", "set_in_cover")
    figures = (
        "fix_dirty",
        "fix_up_dirty",
        "fix_down_dirty",
        "level_to_rise_to",
        "level_to_fall_to",
    )

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._call: tuple[Routine, Node] | None = None
        self._has_moved, self._is_in_cover = False, None
        rises = cast(type[BCH], self.algorithm).level_to_rise_to
        if Repair.RECURRENCE_COUNTS_LOWER_EDGES not in self.c.repairs and not is_users(rises):
            self.offered = (*self.offered, "level_to_rise_to")

    def level_to_rise_to(self, node: Node) -> Expr:
        """As printed the recurrence can fail, so what it is meant to find becomes a hypothesis."""
        level, rule = self.walk.fresh("level", INT), jumps.rises_to_lowest_light_level
        jump = self.m.planned_jump(self.walk.settled(), node._term, level, rising=True)
        self.walk.assume(holds(rule, self.c, jump))
        self.hypotheses.append(rule)
        return level

    def capacity(self, node: Expr) -> Expr:
        return self.c.one

    def edges_at(self, node: Expr, level: Expr) -> Group:
        size = self.m.edges_at(self.walk.settled(), node, level)
        return counted_by(self.walk, size, partial(Edge, self))

    def size_of(self, items: Any) -> Expr | None:
        """The table reaches every node's level, and one at which that node is light."""
        if items is not self.units or self._call is None:
            return None
        now, node = self.walk.settled(), self._call[1]._term
        is_light = holds(
            jumps.target_level_exists, self.c, Ceiling(self.m.weight_at(now, node, TOP))
        )
        self.walk.assume(is_light, self.m.level(now, node) <= TOP, TOP >= 1)
        return TOP + 1

    def _dirty(self, name: str, is_dirty: Callable[..., bool]) -> Group:
        m = self.m
        return self.nodes_that(
            name, lambda t, v: holds(is_dirty, m.c, m.level(t, v), m.weight(t, v))
        )

    @property
    def up_dirty(self) -> Group:
        return self._dirty("up_dirty", invariants.is_up_dirty)

    @property
    def down_dirty(self) -> Group:
        return self._dirty("down_dirty", invariants.is_down_dirty)

    def entered(self, routine: Routine, subject: Node) -> None:
        is_known = routine in (Routine.FIX_UP_DIRTY, Routine.FIX_DOWN_DIRTY)
        self.walk.require("fixes-one-node-at-a-time", is_known and self._call is None)
        self._call, self._has_moved = (routine, subject), False
        self._is_in_cover = subject.level > 0

    def _its_node(self, name: str, node: Expr) -> None:
        self.walk.require(name, self._call is not None and self._call[1]._term == node)

    def move(self, node: Node, level: Expr) -> None:
        self._its_node("moves-the-node-being-fixed", node._term)
        self.walk.require("moves-once", not self._has_moved)
        self._has_moved, m = True, self.m
        rising = self._call is not None and self._call[0] is Routine.FIX_UP_DIRTY
        self._move(m.rise if rising else m.fall, node, level)

    def set_in_cover(self, label: Label, wanted: Expr) -> None:
        self._its_node("covers-with-the-node-being-fixed", label._of)
        self.walk.change()
        self._is_in_cover = wanted

    def left(self, routine: Routine, result: Any) -> None:
        call, self._call = self._call, None
        is_covered = call is not None and self._is_in_cover == (call[1].level > 0)
        self.walk.require("moves-once", self._has_moved)
        self.walk.require("keeps-the-cover", is_covered)

    def pause(self) -> None:
        self.walk.require("fixes-one-node-at-a-time", self._call is None)
        super().pause()
