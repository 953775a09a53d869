from collections import Counter
from fractions import Fraction

import pytest

from dyncover.bhi15 import OriginalScale
from dyncover.streams.workloads import Shape, generate


@pytest.mark.parametrize("workload", ["hubs", "power-law"])
def test_the_cover_is_the_nodes_that_weigh_from_1_to_alpha_beta(workload):
    structure = OriginalScale(epsilon="1/2")
    for update in generate(workload, 150, 0, Shape(nodes=12, window=25, degree=20)):
        structure.apply(update)
        loads = Counter()
        for edge in structure.edges:
            loads.update(dict.fromkeys(edge, Fraction(2, 3) ** max(map(structure.level, edge))))
        assert set(structure.cover) == {node for node, load in loads.items() if load >= 1}
        assert all(load <= Fraction(15, 4) for load in loads.values())


def test_it_passes_its_own_checks_and_certifies_a_true_bound():
    structure = OriginalScale(epsilon="1/2", check=True)
    for leaf in range(1, 30):
        structure.insert(0, leaf)
        cost, dual, _ = structure.certificate()
        assert dual <= 1 <= cost == len(structure.cover)
    structure.audit()
