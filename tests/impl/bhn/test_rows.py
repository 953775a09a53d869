from itertools import product

import pytest

from dyncover import BHN
from dyncover.bhn.graph import Node
from dyncover_spec.bhn.activations import minds
from dyncover_spec.bhn.table import fits, fitting_state, threshold
from dyncover_spec.bhn.views import State


def nodes_of_every_shape(c):
    """On either side of each threshold, with and without each kind of edge."""
    weights = [-1, 0, *(threshold(c, bands) - less for bands in range(4) for less in (0, 1))]
    edges = [(0, 0, 0), (1, 0, 0), (1, 0, 1), (2, 0, 1), (0, 1, 0), (1, 1, 1)]
    for level, weight, pending, up, down, (built, counted, blocked) in product(
        (c.K - 1, c.K, c.K + 1), weights, (-1, 0, 1), (0, 1), (0, 1), edges
    ):
        node = Node(0, level)
        node.weight, node.pending, node.counted, node.blocked = weight, pending, counted, blocked
        node.up, node.down = [None] * up, [None] * down
        node.edges = {level: [None] * built, level + 1: [None]}
        yield node


@pytest.mark.parametrize("constants", [{"beta": 4, "K": 1}, {"beta": 7, "K": 20}])
def test_the_generated_rows_answer_as_table_1_does(constants):
    structure, found = BHN(**constants), set()
    for node in nodes_of_every_shape(c := structure.c):
        structure.node_table[node.label] = node
        view = structure.view(node)
        found.add(fitting_state(c, view))
        assert structure.fitting_state(node) is fitting_state(c, view)
        for node.state in State:
            assert structure.is_fit(node) is fits(c, node.state, view)
    assert found == {*State, None}


def test_a_node_minds_what_the_rules_say():
    structure = BHN(K=2)
    for state, level, change in product(State, (2, 3), (-1, 1)):
        node = Node(0, level)
        node.state = state
        assert structure.minds(node, change) is minds(structure.c, state, level, change)
