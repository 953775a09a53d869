"""Section 3.1: levels, marks and weights, and the views of nodes and edges that they give."""

from collections.abc import Iterator

from dyncover_spec.bhn import partition
from dyncover_spec.bhn.parameters import LEAST_BETA, Constants, top_level, usual_probes
from dyncover_spec.bhn.proof_devices.abstraction import counts_as
from dyncover_spec.bhn.views import Edge, Load, Node, State
from dyncover_spec.logic.terms import BOOL, INT, REAL, Expr, Kind, Symbol, define, ite
from dyncover_spec.logic.tracing import lazy, traced
from dyncover_spec.models.names import EDGE, NODE, e, v
from dyncover_spec.models.state import defined, every, maximum, total
from dyncover_spec.models.weighted import WeightedGraph


class ShadowGraph(WeightedGraph):
    paper = "bhn"

    def declare(self) -> None:
        super().declare()
        self.tail, self.head = (self.unknown(name, (EDGE,), NODE) for name in ("tail", "head"))
        self.has = define("has", Kind.SAME, [e, v], [], (v == self.tail(e)) | (v == self.head(e)))
        self._declare_constants()
        self.level = self.variable("level", INT, v, initially=self.c.K)
        self.state = self.variable("state", INT, v, initially=State.SLACK)
        self.dirty = self.variable("dirty", BOOL, v)
        self.pending, self.round_size = (
            self.variable(x, REAL, v) for x in ("pending", "round_size")
        )
        self.mark = self.variable("mark", INT, e, v)  # the shadow-level, less the level
        self.copies = self.variable("copies", INT, e)  # its residual weight, in units of 1/β

    def _declare_constants(self) -> None:
        beta, lowest, n = (self.constant(name, INT) for name in ("beta", "K", "n"))
        if "beta" in self.fixed:
            self.fixed = {"probes": usual_probes(beta), **self.fixed}
        top = define("L", Kind.SAME, [], [], traced(top_level, beta, lowest, n, self.repairs))()
        probes = self.constant("probes", INT)
        self.c = Constants(beta, lowest, n, top, probes, self.constant("one"), 0, 0, self.repairs)
        self.c = self.c._replace(gap=self.unit(1), heaviest=self.unit(lowest))

    def assumptions(self) -> Iterator[Expr]:
        yield from super().assumptions()
        yield from self.simple_graph()
        yield self.tail(e) != self.head(e)
        yield from (self.c.beta >= LEAST_BETA, self.c.K >= 1, self.c.probes >= 1)

    @property
    def rank(self) -> Expr:
        return 2

    # Edges

    def far_end(self, e: Expr, v: Expr) -> Expr:
        return ite(v == self.tail(e), self.head(e), self.tail(e))

    def edge(self, t: Expr, e: Expr, v: Expr) -> Edge:
        """As seen from its end v."""
        u = self.far_end(e, v)
        own, other = self.level(t, v), self.level(t, u)
        return Edge(own, own + self.mark(t, e, v), other, other + self.mark(t, e, u))

    @defined
    def height(self, t: Expr, e: Expr) -> Expr:
        return self.edge(t, e, self.tail(e)).height

    def is_at(self, t: Expr, e: Expr, v: Expr) -> Expr:
        return self.has(e, v) & self.live(t, e)

    # Nodes

    def node(self, t: Expr, v: Expr) -> Node:
        level = self.level(t, v)
        own = (self.state(t, v), self.dirty(t, v), level, self.unit(level))
        weights = (self.weight(t, v), self.pending(t, v), self.round(t, v))
        return lazy(Node(*own, *weights, *(count(t, v) for count in self.counts)))

    @property
    def counts(self) -> tuple[Symbol, ...]:
        return self.up_marks, self.down_marks, self.at_level, self.markable

    def _counted(self, t: Expr, v: Expr, e: Expr, place: int) -> Expr:
        is_own = self.has(e, v) and self.live(t, e)
        return 1 if is_own and counts_as(self.edge(t, e, v))[place] else 0

    @total
    def up_marks(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self._counted(t, v, e, 0)

    @total
    def down_marks(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self._counted(t, v, e, 1)

    @total
    def at_level(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self._counted(t, v, e, 2)

    @total
    def markable(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self._counted(t, v, e, 3)

    @total
    def true_weight(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.unit(self.height(t, e)) if self.has(e, v) and self.live(t, e) else 0

    @defined
    def weight(self, t: Expr, v: Expr) -> Expr:
        """The weight that the node believes in."""
        return self.true_weight(t, v) - self.pending(t, v)

    @defined
    def round(self, t: Expr, v: Expr) -> Expr:
        return 0 if self.pending(t, v) == 0 else self.round_size(t, v)

    @every
    def all_clean(self, t: Expr, v: Expr) -> Expr:
        return not self.dirty(t, v)

    @every
    def is_alone(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return not self.is_at(t, e, v)

    @total
    def edges_at(self, t: Expr, v: Expr, k: Expr, e: Expr) -> Expr:
        return 1 if self.has(e, v) and self.live(t, e) and self.height(t, e) == k else 0

    @maximum
    def highest(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.height(t, e) if self.has(e, v) and self.live(t, e) else 0

    @maximum
    def spread(self, t: Expr, v: Expr, e: Expr) -> Expr:
        """From the node's highest edge down to its lowest above its own level."""
        is_above = self.has(e, v) and self.live(t, e) and self.height(t, e) > self.level(t, v)
        return self.highest(t, v) - self.height(t, e) if is_above else 0

    @defined
    def lowest_above(self, t: Expr, v: Expr) -> Expr:
        highest = self.highest(t, v)
        return highest - self.spread(t, v) if highest > self.level(t, v) else 0

    # Lemma 3.2: a node at level K has a copy for each 1/β that it has room for

    @total
    def used_copies(self, t: Expr, v: Expr, e: Expr) -> Expr:
        return self.copies(t, e) if self.has(e, v) and self.live(t, e) else 0

    @total
    def low_edges(self, t: Expr, v: Expr, e: Expr) -> Expr:
        """These include all whose ends are both at level K."""
        return 1 if self.has(e, v) and self.live(t, e) and self.height(t, e) <= self.c.K + 1 else 0

    def load(self, t: Expr, v: Expr) -> Load:
        return Load(self.level(t, v), self.true_weight(t, v), self.used_copies(t, v) * self.c.gap)

    def has_spare(self, t: Expr, v: Expr, copies: Expr) -> Expr:
        level, weight, residual = self.load(t, v)
        return (level == self.c.K) & (weight + residual + copies * self.c.gap <= self.c.one)

    def can_match(self, t: Expr, e: Expr, copies: Expr) -> Expr:
        tail, head = (self.has_spare(t, end(e), copies) for end in (self.tail, self.head))
        return self.live(t, e) & tail & head

    def is_overdrawn(self, t: Expr, v: Expr) -> Expr:
        return (self.used_copies(t, v) > 0) & ~self.has_spare(t, v, 0)

    @every
    def copies_suffice(self, t: Expr, v: Expr) -> Expr:
        return not self.is_overdrawn(t, v)

    @every
    def is_maximal(self, t: Expr, e: Expr) -> Expr:
        return not self.can_match(t, e, 1)

    @total
    def cover(self, t: Expr, v: Expr) -> Expr:
        return 1 if partition.is_in_cover(self.c, self.load(t, v)) else 0

    @total
    def matching(self, t: Expr, e: Expr) -> Expr:
        weight = self.unit(self.height(t, e)) + self.copies(t, e) * self.c.gap
        return weight if self.live(t, e) else 0
