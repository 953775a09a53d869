"""Loose edges and calm nodes save time, and must change nothing else."""

from functools import partial
from random import Random
from unittest.mock import patch

import pytest

from dyncover import BCH, BHI, BHI15, BK, BMatching
from dyncover.bhi15 import OriginalScale
from dyncover.levels import graph

COSTS = {0: 9, 2: 0, 4: "1/7", 6: 2}
SUBJECTS = {
    "bch": (BCH, {"preset": "small", "beta": 2, "f": 3}),
    "bk": (BK, {"epsilon": "1/3"}),
    "bhi15": (BHI15, {"epsilon": "1/3"}),
    "original": (OriginalScale, {"epsilon": "1/3"}),
    "bhi": (BHI, {"preset": "small", "f": 3, "costs": COSTS}),
    "printed bhi": (BHI, {"preset": "small", "costs": COSTS, "reading": "printed"}),
    "bmatching": (BMatching, {"preset": "small", "capacities": {0: 9, 1: 12}}),
}


def churn(structure, seed):
    """Yields after each update. The graph grows and shrinks twice, with edges of every kind."""
    rng, live = Random(seed), {}
    for turn in range(240):
        if live and rng.random() < (0.7 if turn // 60 % 2 else 0.1):
            live.pop(rng.choice(list(live)))()
        else:
            size = rng.choice([2, 2, 2, *structure.parameters.edge_sizes])
            nodes = rng.sample(range(rng.choice([4, 16])), size)
            named = {"name": turn} if structure.takes_names and turn % 2 else {}
            if (key := turn if named else frozenset(nodes)) not in live:
                structure.insert(*nodes, **named)
                live[key] = partial(structure.delete, *nodes, **named)
        yield


def story(algorithm, options, seed):
    structure, told = algorithm(**options), []
    structure.emit = told.append
    for _ in churn(structure, seed):
        told += [structure.work, list(structure.cover), structure.inspector.cached_totals()]
        for node in structure.node_table.values():
            told.append([(k, [x.labels for x in edges]) for k, edges in node.edges.items()])
    return told


@pytest.mark.parametrize("most_loose", [2, graph.MOST_LOOSE])
@pytest.mark.parametrize("name", SUBJECTS)
def test_a_run_is_the_same_with_all_edges_filed_and_no_node_calm(name, most_loose, monkeypatch):
    algorithm, options = SUBJECTS[name]
    monkeypatch.setattr(graph, "MOST_LOOSE", most_loose)
    quick = story(algorithm, options, most_loose)
    monkeypatch.setattr(graph, "MOST_LOOSE", 0)
    assert story(type("Plain", (algorithm,), {}), options, most_loose) == quick


@pytest.mark.parametrize("name", ["bch", "bhi"])
def test_a_node_finds_each_of_its_edges_at_its_level(name, monkeypatch):
    monkeypatch.setattr(graph, "MOST_LOOSE", 3)
    algorithm, options = SUBJECTS[name]
    structure, kinds = algorithm(**options), set()
    for _ in churn(structure, 0):
        for node in structure.node_table.values():
            edges = {x for x in structure.edge_table.values() if node in x.ends}
            by_level = {x.level: {y for y in edges if y.level == x.level} for x in edges}
            assert {k: set(bucket) for k, bucket in node.edges.items()} == by_level
            assert (set(node.all_edges()), len(node.edges)) == (edges, len(by_level))
            assert all(node.count_at(k) == len(by_level.get(k, ())) for k in range(12))
            kinds.add((bool(node.loose), bool(node.filed)))
    assert kinds == {(False, False), (True, False), (False, True)}


def has_three_edges(self, v):
    return v.degree == 3


def test_a_users_rule_is_asked_at_every_change_whether_it_overrides_or_patches():
    class Mine(BHI15):
        belongs_in_cover = has_three_edges

    with patch.object(BHI15, "belongs_in_cover", has_three_edges):
        for structure in (Mine(), BHI15()):
            for _ in churn(structure, 0):
                nodes = structure.node_table.values()
                assert set(structure.cover) == {v.label for v in nodes if v.degree == 3}


def test_a_node_that_a_user_builds_has_the_edges_that_it_was_given():
    own, above = (graph.Edge((graph.Node("u"),), level) for level in (1, 3))
    node = graph.Node("v", 1, weight=5, edges={1: {own: None}, 3: {above: None}})
    assert {k: list(edges) for k, edges in node.edges.items()} == {1: [own], 3: [above]}
    assert (node.weight, node.degree, own.labels) == (5, 2, ("u",))
