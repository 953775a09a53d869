"""The contracts of the primitives of bch and of the stepwise loop.

An update changes the edges and calls `fix_dirty`. The sets of dirty nodes are always current.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, cast

from dyncover.bch import BCH
from dyncover_proofs.code.groups import Group, any_of, counted_by
from dyncover_proofs.code.primitives import Contract, Label, Point, Primitives
from dyncover_proofs.code.walk import Rules
from dyncover_spec.bch import invariants, jumps
from dyncover_spec.bch.model import BchModel
from dyncover_spec.bch.views import Ceiling
from dyncover_spec.common.ownership import is_users
from dyncover_spec.events import Routine
from dyncover_spec.levels import stepwise
from dyncover_spec.levels.stepwise_model import Stepwise
from dyncover_spec.logic.reader import StandIn
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import BOOL, INT, Expr, Kind, Symbol, define, negation, sort_of
from dyncover_spec.logic.tracing import holds, traced
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import EDGE, NODE, t, v
from dyncover_spec.models.state import Variable
from dyncover_spec.readings import Repair

TOP = Symbol("last_level", (), INT)()  # of bch's table of weights


class Node(Point):
    @property
    def label(self) -> Label:
        return Label(self._term)

    @property
    def level(self) -> Expr:
        return self._code.walk.read(self._code.m.level, self._term)

    @property
    def weight(self) -> Expr:
        return self._code.m.weight(self._code.walk.settled(), self._term)

    @property
    def degree(self) -> Expr:
        return self._code.m.degree(self._code.walk.settled(), self._term)

    @property
    def capacity(self) -> Expr:
        return self._code.capacity(self._term)

    @property
    def floor(self) -> Expr:
        return self._code.m.floor(self._term)

    @property
    def edges(self) -> "Buckets":
        return Buckets(lambda level: self._code.edges_at(self._term, level))


class Buckets(StandIn):
    """A node's edges by level."""

    def __init__(self, at: Callable[[Expr], Group]) -> None:
        self._at = at

    def get(self, level: Expr, default: Any) -> Group:
        if len(default):
            raise UnreadableError("it takes edges that are not there")
        return self._at(level)

    def __contains__(self, level: Expr) -> bool:
        return bool(self._at(level))


class Edge(Point):
    @property
    def level(self) -> Expr:
        return self._code.m.edge_level(self._code.walk.settled(), self._term)

    @property
    def ends(self) -> Group:
        return counted_by(self._code.walk, self._code.m.size(self._term), self._code.node)


class Repairs(Contract):
    """After an update: the loop ends with no node dirty, as none is in the empty graph."""

    def after(self, code: Any, start: Expr, *arguments: Any) -> Iterator[tuple[Expr, Rules]]:
        yield code.m.at_rest(code.walk.now), code.rules_for_rest()
        yield from code.between_updates()


class LevelPrimitives(Primitives[Any]):
    contracts = (Repairs("fix_dirty"),)
    _taken: Node | None = None

    def tracked(self) -> Sequence[Variable]:
        return (self.m.live, self.m.level)

    def node(self, term: Expr) -> Node:
        return Node(self, term)

    def take(self, dirty: Group) -> Any:
        self._taken = any_of(self.walk, dirty)
        self.walk.change()
        return self._taken

    def _require_none_taken(self) -> None:
        if self._taken is not None:
            raise UnreadableError("it has taken a node out of a dirty set, and not yet moved it")

    def _move(self, step: Step, node: Node, level: Expr) -> None:
        self.walk.require("moves-the-node-it-took", self._taken is None or self._taken == node)
        self._taken = None
        self.walk.write(self.m.level.becomes(level, node._term))
        self.walk.take(step, u=node._term, k=level)

    def pause(self) -> None:
        self._require_none_taken()
        super().pause()

    def mode(self) -> object:
        return id(self._taken)

    def nodes_that(self, name: str, are: Callable[[Expr, Expr], Expr]) -> Group:
        self._require_none_taken()
        now = self.walk.settled()
        none = _none_of(name, are(t, v))(now)
        return Group(self.walk, NODE, lambda x: are(now, x), self.node, is_empty=none)


_nones: dict[int, Symbol] = {}


def _none_of(name: str, body: Expr) -> Symbol:
    return _nones.setdefault(id(body), define(f"none_{name}", Kind.EVERY, [t], [v], negation(body)))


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

    def rules_for_rest(self) -> Rules:
        return ()

    def between_updates(self) -> Iterator[tuple[Expr, Rules]]:
        yield from ()


class Viewed(StandIn):
    """A node as `classify` may see it: it runs again whenever one of these numbers changes."""

    def __init__(self, code: "StepwisePrimitives", view: stepwise.Node) -> None:
        self._code, self._view = code, view

    def __getattr__(self, name: str) -> Expr:
        if name not in ("level", "weight", "capacity", "floor"):
            raise UnreadableError(f"it reads a node's {name}, which the model's view lacks")
        return getattr(self._view, name)

    @property
    def edges(self) -> Buckets:
        return Buckets(lambda level: self._code.own_edges(self._view, level))


class StepwisePrimitives(LevelPrimitives):
    m: Stepwise
    offered = ("dirty", "take", "move", "_covers_by_level")
    figures = ("fix_dirty", "is_up_dirty", "belongs_in_cover")
    pure = ("is_up_dirty", "belongs_in_cover")

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._covers_by_level = Repair.LAMBDA_IS_F_ALPHA_BETA in self.c.repairs
        self._is_classifying = False

    def get(self, name: str) -> Any:
        if self._is_classifying and name not in ("c", "units", "_covers_by_level"):
            raise UnreadableError(f"it judges a node by self.{name}, and not by the node alone")
        return super().get(name)

    def capacity(self, node: Expr) -> Expr:
        return self.m.capacity(node)

    def edges_at(self, node: Expr, level: Expr) -> Group:
        return self.own_edges(self.m.any_node(self.walk.settled(), node), level)

    def own_edges(self, view: stepwise.Node, level: Expr) -> Group:
        if level is not view.level:
            raise UnreadableError("it reads the edges at a level other than the node's own")
        return Group(self.walk, EDGE, _unlisted, _unlisted, view.own_edges)

    def _judged(self, figure: str, view: stepwise.Node) -> Expr:
        """What `classify` makes of the figure's answer."""
        self._is_classifying = True
        answer = traced(lambda: getattr(self.own, figure)(Viewed(self, view)))
        if sort_of(answer) is not BOOL:
            raise UnreadableError(f"{figure} gives a number where True or False is due")
        self._is_classifying = False
        return answer

    @property
    def dirty(self) -> Group:
        def is_dirty(time: Expr, node: Expr) -> Expr:
            view = self.m.any_node(time, node)
            return self._judged("is_up_dirty", view) | holds(stepwise.is_down_dirty, view)

        return self.nodes_that("dirty", is_dirty)

    def move(self, node: Node, level: Expr) -> None:
        self._move(self.m.move, node, level)

    def rules_for_rest(self) -> Rules:
        return () if self.m.figure in self.m.lifted else (self.m.figure,)

    def between_updates(self) -> Iterator[tuple[Expr, Rules]]:
        m, now = self.m, self.walk.now
        yield self._judged("belongs_in_cover", m.any_node(now, v)) == m.covers(now, v), ()
        yield m.at_rest(0), ()

    def adapt_model(self) -> None:
        if self.m.figure in self.m.lifted:
            vars(self.m)["is_up_dirty"] = lambda view: self._judged("is_up_dirty", view)


def _unlisted(edge: Expr) -> Expr:
    raise UnreadableError("it looks at single edges, which the model's view lacks")
