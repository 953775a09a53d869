import os
import subprocess
import sys
from fractions import Fraction
from random import Random

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dyncover import BCH, BHI, BHN, BK, BMatching, SetCover, UpdateError, ViolationError, testing
from dyncover.algorithms import ALGORITHMS
from dyncover.bmatching.prefix_tree import PrefixTree
from dyncover.graphs import from_networkx, to_networkx
from dyncover.runs.naive import NaiveMatching
from dyncover.runs.optimum import cover_optimum
from dyncover.streams.workloads import WORKLOADS, Shape, generate
from dyncover_proofs.witnesses.findings import FINDINGS

EVERY = pytest.mark.parametrize("algorithm", ALGORITHMS.values())
COVERS = [x for x in ALGORITHMS.values() if x is not BMatching]


def snapshot(structure):
    weights = {edge: structure.weight(*edge) for edge in structure.edges}
    return weights, list(structure.nodes), list(structure.cover), structure.updates


@EVERY
def test_any_hashable_is_a_node_and_views_are_live(algorithm):
    structure = algorithm(check=True)
    cover, edges = structure.cover, structure.edges
    labels = [None, ("a", 1), frozenset({2}), 3.5, "", object()]
    for label in labels[1:]:
        structure.insert(labels[0], label)
    assert None in cover
    assert len(edges) == 5
    assert (3.5, None) in edges
    for label in labels[1:]:
        structure.delete(label, labels[0])
    assert (
        len(cover) == len(edges) == len(structure.nodes) == len(structure.monitor.mirror.nodes) == 0
    )


@EVERY
@pytest.mark.parametrize(
    ("verb", "nodes", "complaint"),
    [
        ("insert", (1, 0), "already present"),
        ("insert", (5, 5), "repeats a node"),
        ("insert", (5, 6, 7), "takes edges of"),
        ("insert", (), "takes edges of"),
        ("insert", (5, [6]), "hashable"),
        ("delete", (0, 5), "no edge"),
    ],
)
def test_a_rejected_update_changes_nothing(algorithm, verb, nodes, complaint):
    structure = algorithm([(0, 1), (1, 2)], check=True)
    before = snapshot(structure)
    with pytest.raises(UpdateError, match=complaint):
        getattr(structure, verb)(*nodes)
    assert snapshot(structure) == before
    structure.insert(2, 3)
    structure.audit()


def test_the_limits_on_nodes_and_edges_hold():
    structure = BK([(0, 1), (2, 3)], n=4)
    structure.insert(0, 2)
    with pytest.raises(UpdateError, match="n = 4"):
        structure.insert(0, 4)
    with pytest.raises(UpdateError, match="m = 1"):
        BHI([(0, 1), (1, 2)], m=1)


def test_a_halt_raises_with_checks_off_and_the_structure_refuses_more():
    steps = FINDINGS[0].witness().steps
    structure, choices = BHN(reading="printed"), iter([x for step in steps for x in step.choices])
    structure.chooser = lambda options: [x.label for x in options].index(next(choices))
    for step in steps[:-1]:
        structure.apply(step.update)
    with pytest.raises(ViolationError, match=r"theorem-6\.3/case-1-up-b"):
        structure.apply(steps[-1].update)
    with pytest.raises(RuntimeError, match="never finished"):
        structure.insert("x", "y")


def test_the_printed_recurrence_finds_no_level():
    structure = BCH(reading="printed")
    structure.chooser = lambda options: min(range(len(options)), key=lambda i: options[i].label)
    for leaf in range(1, 7):
        structure.insert(0, leaf)
    with pytest.raises(ViolationError, match="finds no level"):
        structure.insert(6, 7)


def test_results_do_not_depend_on_the_hash_seed():
    program = """
from dyncover.algorithms import ALGORITHMS
from dyncover.streams.workloads import generate
for algorithm in ALGORITHMS.values():
    s = algorithm()
    for u in generate("power-law", 1500):
        s.apply(u._replace(nodes=tuple(f"n{x}" for x in u.nodes)))
    print(list(s.cover), s.certificate(), s.minimal_cover(), list(getattr(s, "matching", ())))
"""
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env={**os.environ, "PYTHONHASHSEED": x}
        )
        for x in ("1", "2")
    }
    assert len(outputs) == 1


def test_importing_the_library_loads_no_solver_and_no_command_line():
    program = "import dyncover, sys; print({'z3', 'typer', 'dyncover_cli'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


@pytest.mark.parametrize("algorithm", [BCH, BHN])
def test_a_hubs_neighbourhood_is_not_scanned(algorithm):
    """Once the hub is high, an update at a leaf touches a few edges, however many the hub has."""
    structure = algorithm((0, leaf) for leaf in range(1, 4001))
    before = structure.work
    for _ in range(50):
        structure.delete(0, 1)
        structure.insert(0, 1)
    assert structure.work - before < 100 * 25


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("algorithm", [*COVERS, NaiveMatching])
def test_covers_are_within_their_ratio_of_the_optimum(algorithm, seed):
    rng = Random(seed)
    costs = {x: Fraction(rng.randint(1, 40), 4) for x in range(14)} if algorithm.takes_costs else {}
    structure = algorithm(costs=costs or None)
    for update in generate("power-law", 120, seed, Shape(nodes=14, window=25)):
        structure.apply(update)
    cost, dual, _ = structure.certificate()
    lp, best = (cover_optimum(structure.edges, costs, integral) for integral in (False, True))
    ratio = 2 if algorithm is NaiveMatching else structure.parameters.bounds.ratio
    assert dual - 1e-6 <= lp <= best + 1e-6
    assert best - 1e-6 <= cost <= ratio * best
    minimal = set(structure.minimal_cover())
    assert all(minimal & set(edge) for edge in structure.edges)
    assert minimal == {
        x for edge in structure.edges if len(both := minimal & set(edge)) == 1 for x in both
    }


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


def test_set_cover_speaks_of_sets_and_elements():
    cover = SetCover({"free": 0, "cheap": "0.1", "dear": 3e20, "other": 2}, f=2, check=True)
    cover.add("x", ["cheap", "dear"])
    cover.add("twin", ["dear", "cheap", "dear"])
    cover.add(None, ["free", "other"])
    assert (set(cover.cover), cover.cost) == ({"cheap", "free"}, Fraction(1, 10))
    cover.remove("x")
    assert "cheap" in cover.cover
    for sets, complaint in [
        ([], "lies in no set"),
        (["nope"], "unknown set"),
        ("cheap", "collection"),
    ]:
        with pytest.raises(UpdateError, match=complaint):
            cover.add("y", sets)
    with pytest.raises(UpdateError, match="already present"):
        cover.add("twin", ["other"])
    for element in list(cover.elements):
        cover.remove(element)
    assert (len(cover.cover), cover.cost) == (0, 0)
    cover.audit()


def test_networkx_in_and_out():
    graph = networkx.MultiDiGraph([(0, 1), (1, 0), (1, 2), (2, 2)])
    graph.nodes[1]["price"] = 50
    result = to_networkx(from_networkx(BHI, graph, cost="price", check=True))
    assert dict(result.nodes(data="in_cover")) == {0: True, 1: False, 2: True}
    assert result.number_of_edges() == 2
    assert 0 < result.edges[0, 1]["weight"] <= 1
    with pytest.raises(UpdateError, match="hyperedge"):
        to_networkx(BCH([(0, 1, 2)], f=3))


@pytest.mark.parametrize("name", WORKLOADS)
def test_workloads_are_valid_and_seeded(name):
    shape = Shape(nodes=5, degree=9, window=50)
    stream, structure = list(generate(name, 400, 3, shape)), BCH(f=3)
    for update in stream:
        structure.apply(update)
    assert stream == list(generate(name, 400, 3, shape))
    assert name == "staircase" or stream != list(generate(name, 400, 4, shape))


@settings(max_examples=15)
@given(testing.updates(rank=3), testing.hub_updates(max_bursts=4))
def test_the_strategies_give_valid_streams(small, with_hubs):
    testing.assert_holds(BCH(f=3, check=True), small)
    testing.assert_holds(BHN(check=True), with_hubs)


def test_the_helper_fails_as_a_test_does():
    with pytest.raises(AssertionError, match=r"bch\.claim-3\.3"):
        testing.assert_holds(BCH(check=True, reading="printed"), generate("star", 300))
