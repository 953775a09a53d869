"""The contracts of the stepwise loop's primitives, and of `classify`, which tests each node."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from dyncover_proofs.code.groups import Group, size_of
from dyncover_proofs.code.levels import Buckets, LevelPrimitives, Node
from dyncover_proofs.code.walk import Rules
from dyncover_spec.levels import stepwise
from dyncover_spec.levels.stepwise_model import Stepwise
from dyncover_spec.logic.reader import StandIn
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import BOOL, Expr, sort_of
from dyncover_spec.logic.tracing import holds, traced
from dyncover_spec.models.names import EDGE, t, v
from dyncover_spec.readings import Repair


class Viewed(StandIn):
    """A node as `classify` may see it: it runs again when these numbers change the answer."""

    def __init__(self, code: "StepwisePrimitives", view: stepwise.Node) -> None:
        self._code, self._view = code, view

    def __getattr__(self, name: str) -> Expr:
        if name not in ("level", "weight", "capacity", "floor"):
            raise UnreadableError(f"it reads a node's {name}, which the model's view lacks")
        return getattr(self._view, name)

    @property
    def edges(self) -> Buckets:
        return Buckets(lambda level: self._code.own_edges(self._view, level))

    @property
    def own_edges(self) -> Group:
        return self._code.own_edges(self._view, self._view.level)

    def count_at(self, level: Expr) -> Expr:
        return size_of(self._code.own_edges(self._view, level))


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

    def between_updates(self) -> Iterator[tuple[Expr, Rules]]:
        """A node without edges is not kept, so it must not be dirty from the start."""
        m, now = self.m, self.walk.now
        yield m.at_rest(now), () if m.figure in m.lifted else (m.figure,)
        yield self._judged("belongs_in_cover", m.any_node(now, v)) == m.covers(now, v), ()
        yield m.at_rest(0), ()

    def adapt_model(self) -> None:
        if self.m.figure in self.m.lifted:
            with suppress(Exception):  # the proof of the code will say why it cannot be read
                self._judged("is_up_dirty", self.m.node(t, v))
                vars(self.m)["is_up_dirty"] = partial(self._judged, "is_up_dirty")


def _unlisted(edge: Expr) -> Expr:
    raise UnreadableError("it looks at single edges, which the model's view lacks")
