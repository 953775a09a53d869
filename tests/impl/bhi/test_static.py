from fractions import Fraction
from random import Random

import pytest

from dyncover import BHI
from dyncover.bhi.static import discrete_primal_dual


def figure_1(c, edges, reading):
    """Line by line, with every load summed afresh."""
    x, frozen = dict.fromkeys(edges, c.mu / Fraction(c.beta) ** c.L), set()
    nodes = {v for edge in edges for v in edge.ends}
    for i in range(c.L, 0, -1):
        if i < c.L:
            x |= {e: x[e] * c.beta for e in edges if frozen.isdisjoint(e.ends)}
        frozen |= {v for v in nodes if sum(x[e] for e in edges if v in e.ends) >= v.floor}
    is_slack = any if reading == "printed" else all
    x |= {e: x[e] * c.beta for e in edges if is_slack(v not in frozen for v in e.ends)}
    return x, {v.label for v in frozen}


@pytest.mark.parametrize("reading", ["printed", "repaired"])
def test_the_static_algorithm_is_figure_1(reading):
    levels = set()
    for seed in range(30):
        rng = Random(seed)
        costs = {v: rng.choice([2, 5, 9, 14, 20, 60]) for v in range(8)}
        structure = BHI(costs=costs, reading=reading, epsilon="1/2", f=3, m=8, mu=1, cost=2)
        for name in range(rng.randint(1, 8)):
            structure.insert(*rng.sample(range(8), rng.randint(1, 3)), name=name)
        edges = {edge: edge for edge in structure.edge_table.values()}
        weights, frozen = discrete_primal_dual(structure.c, structure.units, edges)
        assert (weights, frozen) == figure_1(structure.c, edges, reading)
        levels |= {structure.units.index(weight) for weight in weights.values()}
    assert levels >= {0, 1, 2, 3}


@pytest.mark.parametrize(("edges", "is_run"), [(1, True), (1000, True), (1001, False)])
def test_an_audit_runs_figure_1_on_up_to_2000_ends(edges, is_run):
    structure = BHI([(2 * i, 2 * i + 1) for i in range(edges)], check="final", preset="small")
    structure.audit()
    assert bool(structure.monitor.coverage().premises["bhi.claim-2.6/ends-maximal"]) == is_run
