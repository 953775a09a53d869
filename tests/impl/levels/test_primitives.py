import pytest

from dyncover import BCH, BHI, BHI15, BK
from dyncover.streams.workloads import Shape, generate


@pytest.mark.parametrize("algorithm", [BCH, BHI, BHI15, BK])
def test_the_distance_to_dirty_is_the_edges_that_fit_before_the_nearer_limit(algorithm):
    structure, distances = algorithm(), set()
    for update in generate("hubs", 200, 0, Shape(degree=40)):
        structure.apply(update)
        for node in map(structure.stored, update.nodes):
            edges, unit = structure.distance_to_dirty(node.label), structure.units[node.level]
            rooms = (node.weight - node.floor, node.capacity - node.weight)
            assert edges * unit <= min(rooms) < (edges + 1) * unit
            distances.add(edges)
    assert len(distances) > 3
