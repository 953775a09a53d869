"""Tests of what bmatching claims with high probability, by drawing its rounding again and again.

The fractional weights do not depend on the draws, so they are computed once.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from dyncover.bmatching import BMatching
from dyncover.bmatching.rounding import Rounding
from dyncover.levels import Edge, Node
from dyncover_spec.bmatching import views
from dyncover_spec.bmatching.certain import is_nearly_tight
from dyncover_spec.statements import Clause, Moment

CONFIDENCE = 0.95
_TOLERATED = 0.05  # a claim is refuted if, with that confidence, it fails in more draws than this


def _chance_of_at_most(failures: int, draws: int, rate: float) -> float:
    return sum(
        math.comb(draws, k) * rate**k * (1 - rate) ** (draws - k) for k in range(failures + 1)
    )


class Trial(NamedTuple):
    clause: Clause[Any]
    draws: int
    failures: int

    @property
    def highest_rate(self) -> float:
        """The one-sided Clopper–Pearson bound, rounded up to a thousandth."""
        rates = (step / 1000 for step in range(1, 1000))
        unlikely = (
            x for x in rates if _chance_of_at_most(self.failures, self.draws, x) <= 1 - CONFIDENCE
        )
        return next(unlikely, 1.0)

    @property
    def is_often_false(self) -> bool:
        if self.clause.moment in (views.H_B_FREQUENCY, views.H_S_FREQUENCY):
            return self.failures > 0
        return _chance_of_at_most(self.failures - 1, self.draws, _TOLERATED) >= CONFIDENCE

    def __str__(self) -> str:
        if self.clause.moment in (views.H_B_FREQUENCY, views.H_S_FREQUENCY):
            verdict = "is not" if self.failures else "is"
            return f"Over {self.draws} draws, the count of edges {verdict} within 5σ of its mean."
        return (
            f"{self.clause.name} failed in {self.failures} of {self.draws} draws: a rate of "
            f"at most {self.highest_rate:.1%}, with {CONFIDENCE:.0%} confidence."
        )


def instance(reading: str) -> BMatching:
    """Two joined hubs that are big by capacity, and a star of capacity 1 that H_S samples."""
    hubs = {"big": 620, "also big": 620}
    structure = BMatching(capacities=hubs, reading=reading, epsilon="1/5", n=4096, c="9/8")
    leaves = itertools.count()
    structure.insert(*hubs)
    for hub, degree in (("big", 900), ("also big", 20), ("small", 1200)):
        for leaf in itertools.islice(leaves, degree):
            structure.insert(hub, leaf)
    return structure


def draw(structure: BMatching, seed: int) -> Rounding:
    rounding = Rounding(structure.c, structure.units, seed)
    members = structure.rounding.members
    rounding.members = {node: type(x)(x.capacity, x.big) for node, x in members.items()}
    for edge in structure.edge_table.values():
        rounding.enter(edge)
    rounding.settle()
    return rounding


class _Weights:
    """What does not change from one draw to the next."""

    def __init__(self, structure: BMatching) -> None:
        c, members = structure.c, structure.rounding.members
        weight = {
            x: Fraction(structure.units[x.level], c.one) for x in structure.edge_table.values()
        }
        in_e_s = [x for x in weight if not all(members[end].big for end in x.ends)]
        self.unsure = {x: None for x in in_e_s if weight[x] * c.boost < 1}
        self.mean_h_b = sum(w for x, w in weight.items() if any(members[end].big for end in x.ends))
        self.mean_unsure = sum(weight[edge] for edge in self.unsure) * c.boost
        self.total = Fraction(structure.total_weight, c.one)
        sure = set(in_e_s).difference(self.unsure)
        self.kinds: list[views.Draw] = []
        self.kind_of: dict[Node, int] = {}
        for node, member in members.items():
            own: list[Edge] = [edge for edges in node.edges.values() for edge in edges]
            x, y = (
                [weight[e] for e in own if e in sure],
                [weight[e] for e in own if e in self.unsure],
            )
            tight = is_nearly_tight(c, node.weight, node.capacity)
            kind = views.Draw(member.capacity, member.big, tight, 0, len(x), sum(x), sum(y), 0)
            self.kinds += [kind] * (kind not in self.kinds)
            self.kind_of[node] = self.kinds.index(kind)

    def views(self, rounding: Rounding) -> Iterator[views.Draw]:
        sampled = Counter(end for edge in rounding.h_s if edge in self.unsure for end in edge.ends)
        distinct = {
            (self.kind_of[node], x.in_h_b, sampled[node]) for node, x in rounding.members.items()
        }
        return (self.kinds[kind]._replace(in_h_b=b, y_sampled=s) for kind, b, s in distinct)


def trials(reading: str, draws: int) -> list[Trial]:
    structure = instance(reading)
    c, weights = structure.c, _Weights(structure)
    tried, failed = Counter[Clause[Any]](), Counter[Clause[Any]]()

    def judge(moment: Moment[Any], views: list[Any], count: int = 1) -> None:
        for clause in moment.clauses:
            tried[clause] += count * any(clause.given is None or clause.given(c, x) for x in views)
            failed[clause] += not all(clause(c, view) for view in views)

    in_h_b = in_h_s = 0
    for seed in range(draws):
        rounding = draw(structure, seed)
        judge(views.DRAW, list(weights.views(rounding)))
        largest = max(map(len, (rounding.h_b, rounding.m_s, rounding.e_star)))
        judge(views.SIZES, [views.Sizes(weights.total, largest)])
        in_h_b += len(rounding.h_b)
        in_h_s += sum(edge in weights.unsure for edge in rounding.h_s)
    judge(views.H_B_FREQUENCY, [views.Frequency(in_h_b, draws * weights.mean_h_b)], draws)
    judge(views.H_S_FREQUENCY, [views.Frequency(in_h_s, draws * weights.mean_unsure)], draws)
    return [Trial(clause, count, failed[clause]) for clause, count in tried.items()]
