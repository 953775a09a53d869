import itertools
import math
from random import Random

import pytest

from dyncover_proofs.explore.states.symmetry import Shape, canonical_form, labelled_form, orbit_size


def random_shape(random, size):
    """Sparse and dense ones have more automorphisms than are listed."""
    density, marks = random.choice([0, 0.1, 0.5, 0.5, 1]), random.choice([[0], [0], [-1, 0, 1]])
    ranks = random.choice([[2], [2], [1, 2, 3]])
    edges = [x for rank in ranks for x in itertools.combinations(range(size), rank)]
    marked = [tuple((end, random.choice(marks)) for end in x) for x in edges]
    nodes = tuple((random.choice([0, 0, 1, 10]),) for _ in range(size))
    return Shape(nodes, frozenset(x for x in marked if random.random() < density))


def renamed(shape, order):
    edges = (sorted((order.index(end), mark) for end, mark in x) for x in shape.edges)
    return Shape(tuple(shape.nodes[x] for x in order), frozenset(map(tuple, edges)))


@pytest.mark.parametrize(("size", "shapes"), [(1, 5), (2, 20), (3, 40), (4, 40), (5, 12)])
def test_forms_and_orbits_agree_with_trying_every_permutation(size, shapes):
    random = Random(size)
    for _ in range(shapes):
        shape = random_shape(random, size)
        orbit = {renamed(shape, x) for x in itertools.permutations(range(size))}
        forms = set(map(labelled_form, orbit))
        assert len(forms) == len(orbit) == orbit_size(*shape.packed()) <= math.factorial(size)
        assert set(map(canonical_form, orbit)) == {canonical_form(shape)} <= forms
