import networkx
import pytest

from dyncover import BCH, BHI, UpdateError
from dyncover.graphs import from_networkx, to_networkx


def test_networkx_in_and_out():
    graph = networkx.MultiDiGraph([(0, 1), (1, 0), (1, 2), (2, 2)])
    graph.nodes[1]["price"] = 50
    with pytest.warns(UserWarning, match="self loops|get the default"):
        result = to_networkx(from_networkx(BHI, graph, cost="price", check=True))
    assert dict(result.nodes(data="in_cover")) == {0: True, 1: False, 2: True}
    assert result.number_of_edges() == 2
    assert 0 < result.edges[0, 1]["weight"] <= 1
    with pytest.raises(UpdateError, match="hyperedge"):
        to_networkx(BCH([(0, 1, 2)], f=3))
