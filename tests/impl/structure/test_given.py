"""What callers hand to the Python API is read right, refused, or warned of."""

import copy
import json
import pickle
import subprocess
import sys
from collections.abc import KeysView
from fractions import Fraction
from numbers import Rational

import networkx
import numpy
import pytest

from dyncover import BCH, BHI, BHI15, BMatching, ParameterError, SetCover, UpdateError
from dyncover.algorithms import ALGORITHMS
from dyncover.graphs import from_networkx, to_networkx

pytestmark = pytest.mark.filterwarnings("error")

EVERY = pytest.mark.parametrize("algorithm", ALGORITHMS.values())
ROADS = [("NY", "LA"), ("LA", "SF")]


class Table:
    """As a DataFrame does, it yields the names of its columns."""

    columns = ("u1", "v1")

    def __iter__(self):
        return iter(self.columns)


def weighted(kind=networkx.Graph):
    graph = kind()
    graph.add_edges_from(ROADS, weight=7, km=3)
    return graph


@EVERY
@pytest.mark.parametrize(
    "edges",
    [
        weighted(),
        weighted(networkx.DiGraph),
        weighted(networkx.MultiGraph),
        weighted().edges,
        weighted(networkx.MultiGraph).edges(),
        dict.fromkeys(ROADS, "a road"),
        numpy.array(ROADS),
    ],
)
def test_a_graph_gives_its_edges(algorithm, edges):
    assert list(algorithm(edges).edges) == ROADS


@pytest.mark.parametrize(
    ("edges", "complaint"),
    [
        ("roads.txt", "must list edges"),
        (7, "must list edges"),
        ((0, 1), "item 0 of edges is 0"),
        (Table(), "two columns"),
        ({"NY": ["LA"], "LA": []}, "node to neighbours"),
        (networkx.grid_2d_graph(2, 3).adj, "node to neighbours"),
        (weighted().edges(data="weight"), "key or data"),
        (weighted(networkx.MultiGraph).edges, "key or data"),
        ([(0, 1, {"weight": 7})], r"hashable, unlike those of \(0, 1, \{'weight"),
        (numpy.array([[0, numpy.nan]]), "does not equal itself"),
    ],
)
def test_what_does_not_list_edges_is_refused(edges, complaint):
    with pytest.raises(UpdateError, match=complaint):
        BCH(edges, f=3)


@pytest.mark.parametrize("edge", ["NY", b"NY", {"source": 0, "target": 1}])
def test_text_or_a_record_as_an_edge_is_warned_of_at_the_callers_line(edge):
    with pytest.warns(UserWarning, match="is taken for the nodes") as caught:
        assert list(BMatching([edge]).edges) == [tuple(edge)]
    assert [x.filename for x in caught] == [__file__]


@EVERY
def test_an_edge_passed_as_one_node_does_not_pass_in_silence(algorithm):
    structure = algorithm([("a", "b")])
    with pytest.raises((UpdateError, UserWarning), match="one by one"):
        structure.insert(("a", "c"))
    with pytest.raises(UpdateError, match="one by one"):
        structure.delete(("a", "b"))
    assert list(structure.edges) == [("a", "b")]


def test_a_tuple_is_still_a_node_with_an_edge_to_itself():
    structure = BHI([((0, 0), (0, 1))], costs={(5, 5): 2})
    structure.insert((0, 0))
    structure.insert((5, 5))
    with pytest.warns(UserWarning, match="the one node"):
        structure.insert((7, 7))
    assert {(0, 0), (5, 5), (7, 7)} <= structure.cover
    assert BCH([[(0, 0)]], f=1).cover == {(0, 0)}


def test_nan_is_no_name_and_no_element():
    with pytest.raises(UpdateError, match="equal itself"):
        BHI().insert(0, 1, name=float("nan"))
    with pytest.raises(UpdateError, match="equal itself"):
        BHI().insert(0, numpy.float32("nan"), name="road")
    with pytest.raises(UpdateError, match="equal itself"):
        SetCover({"a": 1}).add(float("nan"), ["a"])


def test_a_set_cover_names_what_is_wrong():
    shops = SetCover({5: 1})
    with pytest.raises(UpdateError, match=r"such as \[5\]"):
        shops.add("milk", 5)
    with pytest.raises(UpdateError, match="no element"):
        shops.remove(("milk", []))


@pytest.mark.parametrize("amounts", [[3, 1], numpy.array([3, 1]), weighted().nodes(data="cost")])
def test_costs_that_are_no_mapping_are_refused(amounts):
    with pytest.raises(ParameterError, match=r"dict\(enumerate\(costs"):
        BHI(costs=amounts)
    with pytest.raises(ParameterError, match=r"dict\(enumerate\(costs"):
        SetCover(amounts)
    with pytest.raises(ParameterError, match=r"dict\(enumerate\(capacities"):
        BMatching(capacities=amounts)
    with pytest.raises(ParameterError, match="it takes capacities"):
        BMatching(costs=amounts)


@EVERY
def test_numpy_numbers_serve_as_nodes_beside_tuples(algorithm):
    graph = networkx.Graph([(numpy.int64(k), (k % 2, 1)) for k in range(12)])
    structure = from_networkx(algorithm, graph, check=True, preset="small")
    structure.delete((1, 1), 1)
    structure.audit()
    assert to_networkx(structure).number_of_edges() == 11


def test_numpy_numbers_serve_as_costs_and_constants():
    costs = dict(enumerate(numpy.array([0.1, 2], dtype=numpy.float32)))
    structure = BHI([(0, 1)], costs=costs, epsilon=numpy.float64(0.5), f=numpy.int8(2))
    assert structure.certificate().cost == Fraction(1, 10)


def test_a_cost_that_is_short_only_as_written_is_taken():
    shops = SetCover({"a": "1e-70"}, epsilon="1/2")
    shops.add("milk", ["a"])
    assert shops.cost == Fraction(1, 10**70)


def test_a_cost_attribute_must_be_there():
    class Pairs(BMatching):
        name = "pairs"

    graph = networkx.star_graph(2)
    graph.nodes[0]["size"] = 2
    with pytest.raises(ParameterError, match="'sise'; they have 'size'"):
        from_networkx(BHI, graph, cost="sise")
    with pytest.raises(ParameterError, match="not both"):
        from_networkx(BHI, graph, cost="size", costs={0: 5})
    with pytest.warns(UserWarning, match="default: 2 of 3, such as 1"):
        assert len(from_networkx(Pairs, graph, cost="size").matching) == 2


def test_dropped_edges_are_warned_of_where_they_matter():
    for make in (BHI15, lambda graph: from_networkx(BHI15, graph)):
        with pytest.warns(UserWarning, match="self loops are left out: 1, the first at the node 2"):
            assert len(make(networkx.Graph([(0, 1), (2, 2)])).edges) == 1
    twice = networkx.MultiGraph([(0, 1), (0, 1)])
    assert len(BHI15(twice).edges) == 1
    with pytest.warns(UserWarning, match="parallel and opposite edges are left out: 1"):
        BMatching(twice, capacity=2)


@pytest.mark.parametrize("format", ["graphml", "gexf", "gml", "json"])
def test_the_graph_can_be_saved_and_keeps_its_exact_weights(tmp_path, format):
    structure, path = BHI15(ROADS), tmp_path / "saved"
    if format == "json":
        text = json.dumps(networkx.adjacency_data(to_networkx(structure)))
        graph = networkx.adjacency_graph(json.loads(text))
    else:
        getattr(networkx, f"write_{format}")(to_networkx(structure), path)
        graph = getattr(networkx, f"read_{format}")(path)
    assert {x for x, taken in graph.nodes(data="in_cover") if taken} == structure.cover
    for edge in ROADS:
        assert graph.edges[edge]["weight"] == float(structure.weight(*edge))
        assert Fraction(graph.edges[edge]["exact_weight"]) == structure.weight(*edge)


def test_weights_stay_exact_in_python():
    structure = BHI15(ROADS)
    made, exact = to_networkx(structure), structure.weight(*ROADS[0])
    for graph in (made, copy.deepcopy(made), pickle.loads(pickle.dumps(made))):
        weights = [weight for _, _, weight in graph.edges(data="weight")]
        assert sum(weights) == sum(weights, Fraction(0)) == structure.certificate().dual
        weight = weights[0]
        assert exact == weight == Fraction(weight) != float(exact) != weight
        assert (weight * weight, 1 - weight, exact / weight) == (exact**2, 1 - exact, 1)
        assert (hash(weight), weight.denominator) == (hash(exact), exact.denominator)
        assert exact <= weight < exact + Fraction(1, 10**40)
        assert isinstance(weight, Rational)
    assert not isinstance(0.5, Rational)


def test_a_weight_of_thousands_of_digits_is_written_out():
    graph = to_networkx(BHI15(networkx.star_graph(4), epsilon="0.0" + "1" * 55, n=5))
    assert len(graph.edges[0, 1]["exact_weight"]) > 2 * 4300


def test_views_behave_as_the_keys_of_a_dict():
    nodes = BHI15(ROADS).nodes
    assert isinstance(nodes, KeysView)
    assert nodes == dict.fromkeys(["SF", "LA", "NY"]).keys() == nodes
    assert (nodes - ["NY"], {"NY", 1} & nodes, {1} | nodes) == ({"LA", "SF"}, {"NY"}, {1, *nodes})
    assert list(reversed(nodes)) == ["SF", "LA", "NY"]


def test_a_bare_annotation_passes_strict_mypy(tmp_path):
    program = "from dyncover import BK, DynamicCover\ngraph: DynamicCover = BK()\nlen(graph.cover)"
    command = [sys.executable, "-m", "mypy", "--strict", "-c", program]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout
