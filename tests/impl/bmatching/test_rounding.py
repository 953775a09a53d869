from random import Random

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dyncover import BMatching
from dyncover.bmatching.prefix_tree import PrefixTree


@pytest.mark.parametrize("seed", range(4))
def test_a_b_matching_is_within_its_ratio_of_the_optimum(seed):
    import highspy

    rng, solver = Random(seed), highspy.Highs()
    graph = networkx.gnm_random_graph(14, 40, seed)
    capacities = {node: rng.randint(1, 4) for node in graph}
    structure = BMatching(graph.edges, capacities=capacities, seed=seed, check=True)
    solver.silent()
    taken = {edge: solver.addBinary() for edge in graph.edges}
    for node in graph:
        solver.addConstr(
            solver.qsum(x for edge, x in taken.items() if node in edge) <= capacities[node]
        )
    solver.maximize(solver.qsum(taken.values()))
    best = round(solver.getObjectiveValue())
    # At these capacities every edge is sampled, so M_S is maximal in the whole graph.
    assert best / 2 <= len(structure.matching) <= best <= structure.upper_bound


def test_a_seed_fixes_the_b_matching():
    def matching(seed):
        star = [("hub", leaf) for leaf in range(60)]
        return list(BMatching(star, capacities={"hub": 20}, preset="small", seed=seed).matching)

    assert matching(1) == matching(1) != matching(2)


@given(st.lists(st.tuples(st.integers(0, 12), st.integers(1, 5))))
def test_the_prefix_tree_gives_each_item_as_many_points_as_its_weight(operations):
    tree, weights = PrefixTree(), {}
    for item, weight in operations:
        if weights.pop(item, None):
            tree.remove(item)
        else:
            tree.add(item, weights.setdefault(item, weight))
    owners = [tree.return_index(point) for point in range(tree.total + 1)]
    assert owners.pop() is None
    assert {item: owners.count(item) for item in owners} == weights
