"""bhn's nodes and edges, as the figures read them."""

from collections.abc import Callable
from typing import Any

from dyncover_proofs.code.groups import Group, counted_by
from dyncover_proofs.code.primitives import Label, Point
from dyncover_spec.bhn.views import State
from dyncover_spec.logic.reader import StandIn
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import Expr, negation
from dyncover_spec.logic.tracing import member


def _edges(count: Callable[[Any], Any]) -> property:
    """Those that the model's sum of this name counts."""

    def group(node: "Node") -> Group:
        code = node._code
        size = count(code.m)(code.walk.settled(code.m.dirty), node._term)
        return counted_by(code.walk, size, lambda x: Arc(code, x, node._term))

    return property(group)


class Node(Point):
    up, down = _edges(lambda m: m.up_marks), _edges(lambda m: m.down_marks)
    at_level, markable = _edges(lambda m: m.at_level), _edges(lambda m: m.markable)

    def __getattr__(self, name: str) -> Any:
        m, walk = self._code.m, self._code.walk
        if name in ("level", "dirty", "pending"):
            return walk.read(getattr(m, name), self._term)
        if name == "state":
            return member(State, walk.read(m.state, self._term))
        if name == "weight":
            return m.weight(walk.settled(m.dirty), self._term)
        if name not in ("label", "edges"):
            raise UnreadableError(f"it reads a node's {name}, which the model does not have")
        return Label(self._term) if name == "label" else Buckets(self._code, self._term)

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "pending":
            self._code.walk.write(self._code.m.pending.becomes(value, self._term))
        elif name == "round_exponent":
            size = self._code.units[value]
            self._code.walk.write(self._code.m.round_size.becomes(size, self._term))
        else:
            super().__setattr__(name, value)


class Buckets(StandIn):
    """A node's edges by level."""

    def __init__(self, code: Any, node: Expr) -> None:
        self._code, self._node = code, node

    def __contains__(self, level: Expr) -> bool:
        m = self._code.m
        return bool(m.edges_at(self._code.walk.settled(m.dirty), self._node, level) > 0)

    def __bool__(self) -> bool:
        return bool(negation(self._code.m.is_alone(self._code.walk.settled(), self._node)))


class Arc(StandIn):
    def __init__(self, code: Any, edge: Expr, end: Expr, far_end: Expr = None) -> None:
        self._code, self._edge, self._end = code, edge, end
        self._far_end = code.m.far_end(edge, end) if far_end is None else far_end

    def __eq__(self, other: object) -> Expr:
        if not isinstance(other, Arc):
            return super().__eq__(other)
        return (self._edge == other._edge) & (self._end == other._end)

    def __bool__(self) -> bool:
        return True

    @property
    def node(self) -> Node:
        return Node(self._code, self._end)

    @property
    def twin(self) -> "Arc":
        return Arc(self._code, self._edge, self._far_end, self._end)

    @property
    def level(self) -> Expr:
        return self._code.walk.read(self._code.edge_level, self._edge)

    @property
    def mark(self) -> Expr:
        return self._code.walk.read(self._code.m.mark, self._edge, self._end)

    @property
    def shadow(self) -> Expr:
        return self.node.level + self.mark
