import os
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest

from dyncover import BCH, BHI, BHN, BK, BMatching, UpdateError, ViolationError
from dyncover.algorithms import ALGORITHMS
from dyncover.runs.naive import NaiveMatching
from dyncover.runs.optimum import best_cover, cover_optimum
from dyncover.streams.workloads import Shape, generate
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
    lp = cover_optimum(structure.edges, costs)
    best = best_cover(structure.edges, lambda x: costs.get(x, 1), integral=True).cost
    ratio = 2 if algorithm is NaiveMatching else structure.parameters.bounds.ratio
    assert dual - 1e-6 <= lp <= best + 1e-6
    assert best - 1e-6 <= cost <= ratio * best
    minimal = set(structure.minimal_cover())
    assert all(minimal & set(edge) for edge in structure.edges)
    assert minimal == {
        x for edge in structure.edges if len(both := minimal & set(edge)) == 1 for x in both
    }
