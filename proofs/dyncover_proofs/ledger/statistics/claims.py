"""Holds the draws of each instance to the clauses of bmatching's `likely`."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import chain
from typing import Any

from dyncover_proofs.ledger.statistics.draws import Ends, Outcome, outcomes
from dyncover_proofs.ledger.statistics.instances import Instance, instances
from dyncover_proofs.ledger.statistics.trial import Trial, worst
from dyncover_spec.bmatching import views
from dyncover_spec.bmatching.certain import is_nearly_tight
from dyncover_spec.bmatching.parameters import is_big
from dyncover_spec.events import Label
from dyncover_spec.statements import Clause, Moment

_LEAST_MEAN = 100  # of a group that is counted apart: a rarer one strays beyond 5σ too often


class Graph:
    """What a stream leaves, whatever the seed. Nothing here is read from the rounding."""

    def __init__(self, instance: Instance) -> None:
        structure = instance.run(instance.start(0))
        c = self.c = structure.c
        self.weight = {
            x.labels: Fraction(structure.units[x.level], c.one)
            for x in structure.edge_table.values()
        }
        self.total = sum(self.weight.values())
        incident = defaultdict[Label, list[Ends]](list)
        for edge in self.weight:
            for end in edge:
                incident[end].append(edge)
        capacity = {x: instance.capacities.get(x, 1) for x in incident}
        big = {x: is_big(c, len(edges), capacity[x]) for x, edges in incident.items()}
        big_ends = {edge: sum(big[end] for end in edge) for edge in self.weight}
        self.chance_of_h_b = {x: w for x, w in self.weight.items() if big_ends[x] > 0}
        self.chance_of_h_s = {
            x: min(Fraction(1), w * c.boost) for x, w in self.weight.items() if big_ends[x] < 2
        }
        self.sure = {x for x, chance in self.chance_of_h_s.items() if chance == 1}
        phase = {x.nodes: k for k, updates in enumerate(instance.phases) for x in updates}
        self.group: dict[Ends, Hashable] = {x: (phase[x], big_ends[x]) for x in self.weight}

        # Nodes that look alike share a number, which is quicker to hash than their fractions.
        kinds: dict[views.Draw, int] = {}
        self.kind_of: dict[Label, int] = {}
        for label, edges in incident.items():
            node, in_e_s = structure.node_table[label], self.chance_of_h_s.keys() & edges
            x, y = ([self.weight[e] for e in s] for s in (in_e_s & self.sure, in_e_s - self.sure))
            tight = is_nearly_tight(c, node.weight, node.capacity)
            kind = views.Draw(capacity[label], big[label], tight, 0, len(x), sum(x), sum(y), 0)
            self.kind_of[label] = kinds.setdefault(kind, len(kinds))
        self.kinds = list(kinds)

    def nodes(self, outcome: Outcome) -> set[tuple[int, int, int, tuple[Ends, ...]]]:
        """Each node's kind, its degrees in H_B and H_S, and the edges of X that H_S lacks."""
        in_h_b, in_h_s = (Counter(chain(*edges)) for edges in (outcome.h_b, outcome.h_s))
        lacks: dict[Label, tuple[Ends, ...]] = {}
        for edge in self.sure.difference(outcome.h_s):
            lacks |= {end: (*lacks.get(end, ()), edge) for end in edge}
        return {
            (kind, in_h_b.get(x, 0), in_h_s.get(x, 0), lacks.get(x, ()))
            for x, kind in self.kind_of.items()
        }

    def view(self, kind: int, in_h_b: int, in_h_s: int, lacks: tuple[Ends, ...]) -> views.Draw:
        node = self.kinds[kind]
        x_edges = node.x_edges - len(lacks)
        x_weight = node.x_weight - sum(self.weight[edge] for edge in lacks)
        return node._replace(
            in_h_b=in_h_b, x_edges=x_edges, x_weight=x_weight, y_sampled=in_h_s - x_edges
        )

    def frequencies(
        self, chance: Mapping[Ends, Fraction], seen: Counter[Ends], draws: int
    ) -> Iterator[views.Frequency]:
        """Group by group as well as in all, so that an excess cannot make up for a lack."""
        certain = {x: draws * p for x in {*chance, *seen} if (p := chance.get(x, 0)) in (0, 1)}
        yield views.Frequency(sum(seen[x] != count for x, count in certain.items()), 0)
        unsure = [edge for edge in chance if edge not in certain]
        groups = defaultdict[Hashable, list[Ends]](list)
        for edge in unsure:
            groups[self.group[edge]].append(edge)
        for edges in (unsure, *groups.values()):
            mean = draws * sum(chance[edge] for edge in edges)
            if edges is unsure or mean >= _LEAST_MEAN:
                yield views.Frequency(sum(seen[edge] for edge in edges), mean)


def trials_on(instance: Instance, seeds: range) -> list[Trial]:
    graph, draws = Graph(instance), len(seeds)
    c = graph.c
    tried, failed = Counter[Clause[Any]](), Counter[Clause[Any]]()

    def judge(moment: Moment[Any], view: Any) -> set[tuple[Clause[Any], bool]]:
        """The clauses whose premises fire, and whether each holds."""
        return {(x, x(c, view)) for x in moment.clauses if x.given is None or x.given(c, view)}

    def count(verdicts: Iterable[set[tuple[Clause[Any], bool]]], times: int = 1) -> None:
        distinct = set(chain(*verdicts))
        tried.update({clause: times for clause, _ in distinct})
        failed.update(clause for clause, holds in distinct if not holds)

    judge_node = cache(lambda node: judge(views.DRAW, graph.view(*node)))
    in_h_b, in_h_s = Counter[Ends](), Counter[Ends]()
    for outcome in outcomes(instance, seeds):
        count(map(judge_node, graph.nodes(outcome)))
        largest = max(map(len, (outcome.h_b, outcome.m_s, outcome.e_star)))
        count([judge(views.SIZES, views.Sizes(graph.total, largest))])
        in_h_b.update(outcome.h_b)
        in_h_s.update(outcome.h_s)
    for moment, chance, seen in (
        (views.H_B_FREQUENCY, graph.chance_of_h_b, in_h_b),
        (views.H_S_FREQUENCY, graph.chance_of_h_s, in_h_s),
    ):
        if chance or seen:
            count((judge(moment, x) for x in graph.frequencies(chance, seen, draws)), draws)
    moments: list[Moment[Any]] = [views.DRAW, views.SIZES, views.H_B_FREQUENCY, views.H_S_FREQUENCY]
    return [Trial(x, tried[x], failed[x], instance.name) for at in moments for x in at.clauses]


def trials(reading: str, draws: int, first_seed: int = 0) -> list[Trial]:
    """Each clause on its worst instance, so that the others cannot dilute a fault."""
    seeds = range(first_seed, first_seed + draws)
    by_instance = [trials_on(instance, seeds) for instance in instances(reading)]
    return [worst(list(of_clause)) for of_clause in zip(*by_instance, strict=True)]
