"""What the primitives of bch and of the stepwise loop share.

An update changes the edges and calls `fix_dirty`. The sets of dirty nodes are current,
but from a `take` to that node's move.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from dyncover_proofs.code.groups import Group, any_of, counted_by, size_of
from dyncover_proofs.code.primitives import Contract, Label, Point, Primitives
from dyncover_proofs.code.walk import Rules
from dyncover_spec.logic.reader import StandIn
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import Expr, Kind, Symbol, define, negation
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import NODE, t, v
from dyncover_spec.models.state import Variable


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

    @property
    def own_edges(self) -> Group:
        return self.edges.get(self.level, ())

    def count_at(self, level: Expr) -> Expr:
        return size_of(self._code.edges_at(self._term, level))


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
    """After an update: the loop ends with no node dirty."""

    def after(self, code: Any, start: Expr, *arguments: Any) -> Iterator[tuple[Expr, Rules]]:
        return iter(code.between_updates())


class LevelPrimitives(Primitives[Any]):
    contracts = (Repairs("fix_dirty"),)
    _taken: Node | None = None

    def tracked(self) -> Sequence[Variable]:
        return (self.m.live, self.m.level)

    def between_updates(self) -> Iterator[tuple[Expr, Rules]]:
        yield self.m.at_rest(self.walk.now), ()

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
