import gc
from random import Random

import pytest

from dyncover import BHN
from dyncover.bhn.graph import UP_MARK, Arc, Node, join
from dyncover_proofs.campaigns.collector import collector_off


@pytest.fixture
def no_collector():
    gc.collect()
    with collector_off():
        yield


def void_marks(node):
    return sum(map(len, node.void))


def stored():
    return sum(type(x) in (Arc, Node) for x in gc.get_objects())


def tides(structure, rng):
    """A hub rises and falls through several levels, and ends with no edge. Yields it each time."""
    leaves, fresh = [], iter(range(1, 10**6))
    for degree in (200, 20, 60, 5, 200, 0):
        while len(leaves) != degree:
            if not leaves or (rng.random() < 0.9) == (len(leaves) < degree):
                leaves.append(next(fresh))
                structure.insert(0, leaves[-1])
                hub = structure.stored(0)
            else:
                structure.delete(0, leaves.pop(rng.randrange(len(leaves))))
            yield hub, len(leaves)


def test_a_change_of_level_frees_no_mark():
    node = Node(0, 2)
    for leaf in range(1, 6):
        node.set_mark(join(node, Node(leaf, 2)), UP_MARK)
    marks = node.up
    node.set_level(3)
    assert (node.up, node.down, len(marks)) == ([], [], 5)
    assert [id(x) for x in node.void] == [id(marks)]


@pytest.mark.parametrize("seed", range(3))
def test_void_and_live_marks_never_outnumber_the_edges(seed):
    most = 0
    for hub, degree in tides(BHN(beta=4, K=1), Random(seed)):
        assert void_marks(hub) + len(hub.up) + len(hub.down) <= degree
        assert all(hub.void)
        most = max(most, void_marks(hub))
    assert most > 150


def test_void_marks_are_freed_without_the_collector(no_collector):
    before, structure = stored(), BHN(beta=4, K=1)
    for _ in tides(structure, Random(0)):
        pass
    del _
    assert stored() - before == len(structure.changed) == 2  # the ends of the last edge


@pytest.mark.parametrize(("leaves", "state"), [(1, "SLACK"), (9, "IDLE")])
def test_counted_leaves_leave_their_hub_as_built_ones_do(leaves, state):
    built, counted = BHN(beta=4, K=2), BHN(beta=4, K=2)
    for leaf in range(leaves):
        built.insert("hub", leaf)
    counted.count_leaves("hub", leaves)
    hubs = [graph.node_table["hub"] for graph in (built, counted)]
    assert {(hub.state.name, hub.weight) for hub in hubs} == {(state, leaves * built.c.heaviest)}
