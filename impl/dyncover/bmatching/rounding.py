"""Section 4.4: keeping H_B, H_S, M_S and E* as the fractional weights change."""

from bisect import bisect
from dataclasses import dataclass, field
from random import Random

from dyncover.bmatching.prefix_tree import PrefixTree
from dyncover.levels import Edge, Node
from dyncover_spec.bmatching.parameters import Constants


@dataclass(slots=True, eq=False)
class Member:
    """A node's part in the rounding."""

    capacity: int
    big: bool
    in_h_b: int = 0
    in_m_s: int = 0
    is_free: bool = True  # it has room in M_S
    # If small: its edges in H_S, each with its other end.
    sampled: dict[Edge, "Member"] = field(default_factory=dict)
    offers: dict[Edge, None] = field(default_factory=dict)  # if big: F_v, from free small nodes
    offset: int = 0  # η
    tree: PrefixTree[Edge] | None = None  # if small: its edges to big nodes
    picked: dict[Edge, None] = field(default_factory=dict)  # those of them that are in H_B


class Rounding:
    """Call `withdraw` and `enter` for the edges that changed, and then `settle`."""

    def __init__(self, c: Constants, units: tuple[int, ...], seed: int) -> None:
        self._one, self._units, self._rng = c.one, units, Random(seed)
        # An edge's chance for H_S is its weight times `_boost`, out of `_whole`.
        self._boost, self._whole = c.boost.numerator, c.one * c.boost.denominator
        self._first_unsure = bisect(units, False, key=lambda x: x * self._boost < self._whole)
        self.members: dict[Node, Member] = {}
        self.h_b: dict[Edge, None] = {}
        self.h_s: dict[Edge, None] = {}
        self.m_s: dict[Edge, None] = {}
        self.e_star: dict[Edge, None] = {}
        self.overfull = 0  # nodes with more edges in H_B than their capacity
        self.steps = 0  # so far, by the cost model
        self.changed: dict[Edge, None] = {}
        self._stale_trees: dict[Member, None] = {}
        self._freed: dict[Member, None] = {}

    def _ends(self, edge: Edge) -> tuple[Member, Member]:
        """A small end first, if there is one."""
        u, v = self.members[edge.first], self.members[edge.second]  # type: ignore[attr-defined]
        return (v, u) if u.big else (u, v)

    def enter(self, edge: Edge) -> None:
        u, v = self._ends(edge)
        self.steps += 1
        self.changed[edge] = None
        if edge.level == 0:
            self.e_star[edge] = None
        if v.big:
            weight = self._units[edge.level]
            if u.big:
                self._set_in_h_b(edge, self._rng.randrange(self._one) < weight)
                return
            if u.tree is None:
                u.tree, u.offset = PrefixTree(), self._rng.randrange(self._one)
            u.tree.add(edge, weight)
            self.steps += u.tree.depth
            self._stale_trees[u] = None
        if edge.level < self._first_unsure or self._is_drawn(edge):
            self._sample(edge, u, v)

    def _is_drawn(self, edge: Edge) -> bool:
        return self._rng.randrange(self._whole) < self._units[edge.level] * self._boost

    def withdraw(self, edge: Edge) -> None:
        u, v = self._ends(edge)
        self.steps += 1
        if edge in self.e_star:
            del self.e_star[edge]
        if v.big:
            if edge in self.h_b:
                self._set_in_h_b(edge, False)
            v.offers.pop(edge, None)
            if not u.big and u.tree:
                u.tree.remove(edge)
                self.steps += u.tree.depth
                u.picked.pop(edge, None)
                self._stale_trees[u] = None
        if edge in self.h_s:
            del self.h_s[edge]
            u.sampled.pop(edge, None)
            v.sampled.pop(edge, None)
            if edge in self.m_s:
                del self.m_s[edge]
                self._count_in_m_s(u, -1)
                self._count_in_m_s(v, -1)

    def settle(self) -> None:
        while self._stale_trees:
            self._pick_again(self._stale_trees.popitem()[0])
        while self._freed:
            self._refill(self._freed.popitem()[0])

    # H_B

    def _set_in_h_b(self, edge: Edge, wanted: bool) -> None:
        if wanted == (edge in self.h_b):
            return
        if wanted:
            self.h_b[edge] = None
        else:
            del self.h_b[edge]
        self.changed[edge] = None
        for end in self._ends(edge):
            self.overfull -= end.in_h_b > end.capacity
            end.in_h_b += 1 if wanted else -1
            self.overfull += end.in_h_b > end.capacity

    def _pick_again(self, small: Member) -> None:
        """The edges that cover η, η + 1, η + 2 and so on. There are at most c_v such points."""
        picked: dict[Edge, None] = {}
        old, point = small.picked, small.offset
        self.steps += len(old)
        while (tree := small.tree) and point < tree.total:
            self.steps += tree.depth
            if found := tree.return_index(point):
                picked[found] = None
            point += self._one
        small.picked = picked
        for edge in old:
            if edge not in picked:
                self._set_in_h_b(edge, False)
        for edge in picked:
            self._set_in_h_b(edge, True)

    # H_S and M_S

    def _sample(self, edge: Edge, small: Member, other: Member) -> None:
        self.h_s[edge] = None
        small.sampled[edge] = other
        if not other.big:
            other.sampled[edge] = small
        if small.is_free and other.is_free:
            self._match(edge)
        elif other.big and small.is_free:
            other.offers[edge] = None

    def _match(self, edge: Edge) -> None:
        self.steps += 1
        self.m_s[edge] = self.changed[edge] = None
        u, v = self._ends(edge)
        if v.big:
            v.offers.pop(edge, None)
        self._count_in_m_s(u, +1)
        self._count_in_m_s(v, +1)

    def _count_in_m_s(self, node: Member, change: int) -> None:
        node.in_m_s += change
        if node.is_free == (node.in_m_s < node.capacity):
            return
        node.is_free = not node.is_free
        if node.is_free:
            self._freed[node] = None
        # A small node tells its big neighbours, so that they never have to look.
        self.steps += len(node.sampled)
        # A copy, since each walk through a dict also passes every item that has left it.
        node.sampled = {**node.sampled}
        for edge, other in node.sampled.items():
            if not other.big:
                continue
            if node.is_free and edge not in self.m_s:
                other.offers[edge] = None
            else:
                other.offers.pop(edge, None)

    def _refill(self, node: Member) -> None:
        while node.is_free and node.offers:
            self._match(node.offers.popitem()[0])
        self.steps += len(node.sampled)
        for edge, other in node.sampled.items():
            if not node.is_free:
                return
            if other.is_free and edge not in self.m_s:
                self._match(edge)
