"""A program that uses every public name of the release. It runs in this folder."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import figures
import networkx
import pytest
from hypothesis import given, settings

from dyncover import (
    BCH,
    BHI,
    BHI15,
    BHN,
    BK,
    BMatching,
    Certificate,
    DynamicCover,
    InputError,
    ParameterError,
    SetCover,
    UpdateError,
    Violation,
    ViolationError,
)
from dyncover.graphs import from_networkx, to_networkx
from dyncover.testing import Update, assert_conforms, assert_holds, hub_updates, updates
from dyncover_spec import bhi15, bk

CONSTANTS = {
    BCH: {"alpha": 2, "beta": 3, "f": 3, "n": 999},
    BHN: {"beta": 5, "K": 2, "n": 999, "probes": 200},
    BHI: {"epsilon": "0.5", "f": 3, "m": 999, "mu": 9, "cost": 2, "costs": {"hub": Fraction(1, 2)}},
    BK: {"epsilon": 0.25, "n": 999},
    BHI15: {"alpha": "3/2", "beta": 2, "n": 999},
}
FIGURES = {
    BCH: "fix_dirty fix_up_dirty fix_down_dirty level_to_rise_to level_to_fall_to",
    BHN: """handle_insertion handle_deletion activate_endpoints take_rounds fix_dirty fix_dirty_node
        fix_up fix_down_b fix_down fix_up_b probe pivot_up move_up pivot_down can_undo move_down
        update_status minds""",
    **dict.fromkeys((BHI, BK, BHI15, BMatching), "fix_dirty is_up_dirty belongs_in_cover"),
}


def covers():
    for algorithm, constants in CONSTANTS.items():
        for check in (False, True, "update", "final"):
            star = [("hub", leaf) for leaf in range(30)]
            graph = algorithm(star, check=check, reading="repaired", preset="small", **constants)
            cover, nodes, edges = graph.cover, graph.nodes, graph.edges
            graph.insert("a", "b")
            graph.delete(0, "hub")
            assert isinstance(graph, DynamicCover)
            assert (len(nodes), len(edges), ("b", "a") in edges) == (32, 30, True)
            assert all(set(edge) & set(cover) for edge in edges)
            assert set(graph.minimal_cover()) <= set(cover)
            assert graph.level("hub") > 0
            cost, dual, ratio = certificate = graph.certificate()
            assert certificate == Certificate(cost=cost, dual=dual, ratio=ratio)
            assert certificate.dual == sum(graph.weight(*edge) for edge in edges)
            assert certificate.cost == certificate.ratio * dual
            assert graph.work > 0
            assert graph.recourse >= len(cover)
            if check:
                graph.audit()
    assert BHN(edges=[(0, 1)], epsilon="1/2").weight(0, 1) > 0
    assert len(BHI15([(0, 1)], epsilon="1/2").cover) > 0


def parameters():
    for paper, algorithm in ((bk, BK), (bhi15, BHI15)):
        chosen = paper.parameters("small", "printed", {"n": 64})
        assert chosen.constants == algorithm(preset="small", reading="printed", n=64).c


def named_edges():
    graph = BHI(check=True)
    graph.insert(0, 1, name="first")
    graph.insert(0, 1, name="second")
    graph.delete(name="first")
    assert list(graph.edges) == [(0, 1)]


def set_cover():
    prices = {"north": "2.5", "south": 40, "depot": 0}
    shops = SetCover(costs=prices, f=2, epsilon="0.1", check=True, reading="repaired")
    shops.add("milk", ["north", "south"])
    shops.add(element="salt", sets=["south", "depot"])
    assert sorted(shops.cover) == sorted(shops.minimal_cover()) == ["depot", "north"]
    assert shops.cost == shops.certificate().cost == Fraction(5, 2)
    shops.remove(element="milk")
    shops.audit()
    assert list(shops.elements) == ["salt"]


def b_matching():
    constants = {"epsilon": "1/5", "n": 64, "c": 2, "capacity": 1, "seed": 1}
    pairs = BMatching([("hub", 0)], capacities={"hub": 2}, check=True, preset="paper", **constants)
    for leaf in range(1, 5):
        pairs.insert("hub", leaf)
    pairs.delete("hub", 0)
    assert len(pairs.matching) == 2 <= pairs.upper_bound
    assert all(edge in pairs.edges and edge in pairs.matching for edge in pairs.matching)


def errors():
    with pytest.raises(UpdateError) as refused:
        BK([(0, 1), (1, 0)])
    with pytest.raises(ParameterError) as unknown:
        BK(gamma=1)
    assert isinstance(refused.value, InputError)
    assert isinstance(unknown.value, InputError)
    with pytest.raises(ViolationError) as failed:
        BCH([(0, 1)], check=True, reading="printed").delete(0, 1)
    found = failed.value.violation
    assert isinstance(found, Violation)
    assert (found.statement, found.update, found.step, found.node) == ("bch.claim-3.3", 2, 4, 1)
    assert "bch.claim-3.3" in found.message


def graphs():
    path = networkx.path_graph(3)
    path.nodes[1]["price"] = 50
    result = to_networkx(structure=from_networkx(BHI, graph=path, cost="price", check=True))
    assert dict(result.nodes(data="in_cover")) == {0: True, 1: False, 2: True}
    assert result.nodes[0]["level"] > 0
    assert result.edges[0, 1]["weight"] > 0


@settings(max_examples=5, deadline=None, database=None, derandomize=True)
@given(updates(nodes=6, rank=3, max_updates=9), hub_updates(hubs=2, degree=9, max_bursts=2))
def strategies(small, with_hubs):
    assert all(isinstance(update, Update) for update in small + with_hubs)
    assert_holds(BCH(f=3, check=True), small)
    assert_holds(structure=BHN(check=True), stream=with_hubs)


def helpers():
    stream = [Update(True, (0, 1)), Update(inserts=False, nodes=(0, 1), name=None)]
    with pytest.raises(AssertionError, match=r"claim-3\.3"):
        assert_holds(BCH(check=True, reading="printed"), stream)
    assert_conforms("bhn.jsonl")
    assert_conforms(events=map(json.loads, Path("bk.light.jsonl").read_text().splitlines()))
    with pytest.raises(AssertionError, match=r"claim-3\.3"):
        assert_conforms(Path("violated.jsonl"))


def ebb_and_flow(graph):
    """Two joined hubs that rise and fall, and turn back on the way."""
    degrees = Counter()
    graph.chooser = lambda options: max(range(len(options)), key=lambda i: options[i].label == "u")
    graph.insert("u", "v")
    for hub, target in zip("vvvuvvvvu", (22, 17, 104, 20, 72, 80, 40, 0, 0), strict=True):
        while (degree := degrees[hub]) != target:
            degrees[hub] += 1 if degree < target else -1
            change = graph.insert if degree < target else graph.delete
            change(hub, (hub, max(degree, degrees[hub])))
            yield set(graph.cover), graph.level(hub), graph.work
    graph.audit()


def overridden_figures():
    def counted(algorithm, name):
        def method(self, *arguments):
            calls[name] += 1
            return getattr(algorithm, name)(self, *arguments)

        return method

    for algorithm, names in FIGURES.items():
        calls = Counter()
        variant = type("Variant", (algorithm,), {x: counted(algorithm, x) for x in names.split()})
        list(ebb_and_flow(variant(check=True, preset="small")))
        assert set(calls) == set(names.split()), set(names.split()) - set(calls)
    for variant in (figures.MyBCH, figures.MyBHN, figures.MyBK):
        runs = [list(ebb_and_flow(x(check=True, preset="small"))) for x in variant.__mro__[:2]]
        assert runs[0] == runs[1]


covers()
parameters()
named_edges()
set_cover()
b_matching()
errors()
graphs()
strategies()
helpers()
overridden_figures()
