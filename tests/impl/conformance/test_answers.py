import itertools
import json
import operator
from collections import Counter
from fractions import Fraction
from functools import partial
from random import Random

import networkx
import pytest

from dyncover import BHI, BMatching, InputError, testing
from dyncover.conformance.answers import exact, optimum
from dyncover.conformance.graph import Graph
from dyncover.conformance.headers import Header
from dyncover.conformance.logs import check_log
from dyncover.extras import MissingExtraError
from dyncover.streams.updates import insertion
from dyncover.streams.workloads import Shape, generate
from dyncover_spec.monitor import log


def header(kind, amounts=None, **parameters):
    line = {"format": "dyncover-events", "version": 1, "algorithm": kind, "form": "answers"}
    return line | {
        "parameters": parameters,
        "costs": [[x, str(y)] for x, y in (amounts or {}).items()],
    }


def insert(*nodes):
    return {"event": "insert", "nodes": list(nodes)}


def delete(*nodes):
    return {"event": "delete", "nodes": list(nodes)}


def answer(kind, items):
    return {"event": kind, log.ANSWERS[kind]: [list(x) if kind == "matching" else x for x in items]}


def check(lines):
    return check_log("log", enumerate(lines, 1))


def subsets(items):
    return (x for size in range(len(items) + 1) for x in itertools.combinations(items, size))


def valid_answers(kind, edges, amounts):
    """By brute force, each with its value."""
    if kind == "cover":
        covers = (x for x in subsets(list(amounts)) if all(set(x) & set(edge) for edge in edges))
        return {x: sum(amounts[node] for node in x) for x in covers}
    loads = {x: Counter(itertools.chain(*x)) for x in subsets(edges)}
    return {x: len(x) for x, load in loads.items() if all(load[v] <= amounts[v] for v in load)}


@pytest.fixture(params=["with HiGHS", "without", "with nonsense"])
def _either_way(request, monkeypatch):
    rng = Random(0)

    def suggest(edges, cost):
        if request.param == "without":
            raise MissingExtraError("install HiGHS")
        edges, values = list(edges), (-3, -0.2, 0, 0.3, 1, 7)
        shares = {node: rng.choice(values) for edge in edges for node in edge}
        return optimum.Solution(0, shares, rng.choices(values, k=len(edges)))

    if request.param != "with HiGHS":
        monkeypatch.setattr(optimum, "best_cover", suggest)


@pytest.mark.usefixtures("_either_way")
@pytest.mark.parametrize("kind", ["cover", "matching"])
def test_the_verdict_on_a_small_graph_is_that_of_brute_force(kind):
    verdicts = Counter()
    for seed in range(60):
        rng, ratio = Random(seed), Fraction(Random(seed).choice(["1", "5/4", "3/2", "2"]))
        choices = [1] if seed % 3 == 0 else [0, 1, 2, 3, *[Fraction(5, 2)] * (kind == "cover")]
        amounts = {node: rng.choice(choices) for node in range(7)}
        lines, edges, first_miss = [header(kind, amounts, ratio=str(ratio))], [], None
        shape = Shape(nodes=7, window=8, rank=2 + seed % 2)
        for number, update in enumerate(generate("hypergraph", 24, seed, shape), 1):
            (edges.append if update.inserts else edges.remove)(update.nodes)
            values = valid_answers(kind, edges, amounts)
            if kind == "cover":
                within = [x for x, y in values.items() if y <= ratio * min(values.values())]
                worst = max(within, key=values.get)
            else:
                within = [x for x, y in values.items() if y * ratio >= max(values.values())]
                worst = min(within, key=values.get)
            beyond = sorted(set(values) - set(within), key=lambda x: abs(values[x] - values[worst]))
            if beyond and rng.random() < 0.04:
                worst, first_miss = beyond[0], first_miss or number
            lines += [(insert if update.inserts else delete)(*update.nodes), answer(kind, worst)]
        result = check(lines)
        assert [x.update for x in result.violations] == [first_miss] * bool(first_miss), seed
        assert result.undecided == 0
        verdicts[bool(first_miss)] += 1
    assert min(verdicts[True], verdicts[False]) > 10


@pytest.mark.parametrize("seed", range(20))
def test_the_two_exact_matchings_agree(seed):
    rng, graph = Random(seed), Graph()
    for edge in networkx.gnm_random_graph(9, 16, seed).edges:
        graph.apply(insertion(*edge))
    capacities = {node: rng.choice((0, 1, 1, 2, 3)) for node in range(10)}
    by_blossoms = exact.best_matching(graph, capacities.get)
    assert all(n <= capacities[x] for x, n in Counter(itertools.chain(*by_blossoms)).items())
    graph.apply(insertion(9))  # which is no pair, so z3 is asked
    assert len(exact.best_matching(graph, capacities.get)) == len(by_blossoms) + bool(capacities[9])


@pytest.mark.usefixtures("_either_way")
@pytest.mark.parametrize("kind", ["cover", "matching"])
def test_no_bound_ever_passes_the_optimum(kind):
    for seed in range(150):
        graph, rng = Graph(), Random(seed)
        for edge in networkx.gnm_random_graph(5, rng.randint(2, 6), seed).edges:
            graph.apply(insertion(*edge))
        amounts = {node: rng.choice((1, 1, 2, 5)) for node in range(5)}
        values = valid_answers(kind, list(graph.edges.values()), amounts).values()
        best = min(values) if kind == "cover" else max(values)
        known = optimum.LeastCover if kind == "cover" else optimum.LargestMatching
        is_past = partial(operator.lt if kind == "cover" else operator.gt, best)
        rival = known(graph, Header(kind, "answers", costs=amounts)).challenge(is_past)
        assert rival is not True
        assert (rival.value, rival.is_best) == (best, True)


def greedy_log(kind, graph, ratio):
    lines, used = [header(kind, ratio=ratio)], set()
    for edge in graph.edges:
        lines.append(insert(*edge))
        if not used & set(edge):
            used |= set(edge)
            lines.append({"event": kind, "add": list(edge) if kind == "cover" else [list(edge)]})
    return lines


@pytest.mark.parametrize("kind", ["cover", "matching"])
def test_a_large_graph_is_judged_by_bounds(kind):
    graph = networkx.barabasi_albert_graph(1500, 2, seed=1)
    result = check(greedy_log(kind, graph, 2))
    assert (result.violations, result.doubt, result.answers) == ([], None, len(graph.edges))


@pytest.mark.usefixtures("_either_way")
def test_a_large_answer_is_refuted_by_a_rival():
    lines = greedy_log("cover", networkx.gnm_random_graph(300, 600, seed=2), 2)
    (found,) = check([*lines, {"event": "cover", "add": list(range(300, 600))}]).violations
    assert (found.clause, found.update) == ("is-within-ratio", 600)


def test_what_bounds_leave_open_is_no_pass(cli, tmp_path):
    lines = [header("cover", ratio=1)]
    for a in range(0, 3 * exact.MOST_EDGES, 3):
        lines += [insert(a, a + 1), {"event": "cover", "add": [a]}, insert(a, a + 2)]
        lines += [insert(a + 1, a + 2), {"event": "cover", "add": [a + 1]}]
    (tmp_path / "log").write_text("\n".join(map(json.dumps, lines)))
    result = cli("check log --json")
    assert (result.code, result.json["violations"]) == (3, [])
    assert 0 < result.json["undecided"] <= 2 * exact.MOST_EDGES
    with pytest.raises(AssertionError, match="inconclusive: bounds left the ratio"):
        testing.assert_conforms(lines)


def test_an_answer_that_there_was_no_time_to_solve_for_is_undecided(monkeypatch):
    lines = greedy_log("cover", networkx.path_graph(2), 1)
    assert check(lines).violations
    monkeypatch.setattr(optimum, "_EDGES_PER_UPDATE", 0)
    assert (check(lines).violations, check(lines).undecided) == ([], 1)


@pytest.mark.parametrize(
    ("lines", "clause"),
    [
        ([header("cover"), insert(0, 1)], "covers-every-edge"),
        ([header("cover"), insert(0, 1), answer("cover", [0]), insert(1, 2)], "covers-every-edge"),
        (
            [
                header("cover"),
                insert(0, 1),
                answer("cover", [0]),
                insert(2, 3),
                answer("cover", [2]),
            ],
            "covers-every-edge",
        ),
        ([header("cover"), delete(0, 1)], "are-valid"),
        ([header("cover"), insert(0, 0)], "are-valid"),
        ([header("matching"), insert(0, 1), answer("matching", [(0, 2)])], "has-only-live-edges"),
        (
            [header("matching"), insert(0, 1), answer("matching", [(0, 1, 1)])],
            "has-only-live-edges",
        ),
        (
            [header("matching"), insert(0, 1), answer("matching", [(1, 0)]), delete(0, 1)],
            "has-only-live-edges",
        ),
        (
            [header("matching", capacity=0), insert(0, 1), answer("matching", [(0, 1)])],
            "keeps-the-capacities",
        ),
        ([header("matching", ratio=2), insert(0, 1), insert(2, 3)], "is-within-ratio"),
    ],
)
def test_an_invalid_answer_is_a_violation(lines, clause):
    assert [violation.clause for violation in check(lines).violations] == [clause]


def test_an_edge_listed_from_both_ends_counts_once():
    lines = [header("matching", {0: 2, 1: 2}, ratio=1), insert(0, 1), answer("matching", [(0, 1)])]
    assert check([*lines, insert(0, 2), answer("matching", [(0, 1), (1, 0)])]).violations


def test_a_ratio_in_floating_point_is_named_as_the_cause():
    edges = [(0, 1), (2, 3), (4, 5)]
    lines = [header("cover", ratio=repr(4 / 3))]
    for edge in edges:
        lines += [insert(*edge), {"event": "cover", "add": [edge[0]]}]
    assert "floating point" in check([*lines, {"event": "cover", "add": [1]}]).violations[0].hint


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        ([header("cover", raito=2)], "no parameter 'raito'"),
        ([header("matching", ratio="0.5")], "write 2 for half of the optimum"),
        ([header("matching", {0: "1/2"})], "the capacity of 0 must be a whole number"),
        ([header("cover", {0: -1})], "must not be negative"),
        ([header("bch")], '"algorithm" is cover or matching'),
        ([header("cover") | {"form": "light"}], "no algorithm 'cover'"),
        ([header("cover"), {"event": "cover", "node": [1]}], 'either "nodes", or "add"'),
        ([header("cover"), {"event": "cover", "nodes": [], "add": []}], 'either "nodes"'),
        ([header("cover"), {"event": "cover", "remove": [], "added": [1]}], "no other list"),
        ([header("matching"), {"event": "matching", "edges": [0, 1]}], "a list of edges"),
        ([header("cover"), answer("matching", [])], "line 2: cover keeps no matching"),
    ],
)
def test_a_malformed_answer_is_bad_input(lines, complaint):
    with pytest.raises(InputError, match=complaint):
        check(lines)


def test_beside_steps_a_whole_answer_is_judged_where_it_is_shown():
    start = {**header("bhi15", alpha=2, beta=2), "form": "light"}
    lines = [start]
    for a in (0, 2):
        lines += [insert(a, a + 1), {"event": "level", "node": a, "level": 1}]
    assert check([*lines, answer("cover", [0, 2])]).answers == 1
    assert check([*lines[:3], answer("cover", [0]), *lines[3:]]).violations == []
    for wrong, clause in (([0], "covers-every-edge"), ([0, 2, 9], "follows-the-weights")):
        assert [x.clause for x in check([*lines, answer("cover", wrong)]).violations] == [clause]
    stale = [*lines[:3], {"event": "cover", "add": [0]}, *lines[3:]]
    assert [x.clause for x in check(stale).violations] == ["covers-every-edge"]


def test_an_edge_that_bhi_pays_for_needs_no_cover():
    structure = BHI([(0, 1)], mu=1, cost=10)
    start = log.header(structure.parameters, "light")
    assert not structure.cover
    testing.assert_conforms([start, insert(0, 1), answer("cover", [])])


def test_the_answers_form_ignores_steps_and_the_helper_takes_tuples_and_sets():
    update, step = {"event": "insert", "nodes": (0, 1)}, {"event": "level", "level": 1.5}
    testing.assert_conforms(
        [header("matching"), update, step, {"event": "matching", "edges": {(1, 0)}}]
    )


def test_bmatching_must_report_as_many_edges_as_its_candidate_has():
    structure, events = BMatching(), []
    structure.emit = events.append
    structure.insert(0, 1)
    lines = json.loads(json.dumps([log.header(structure.parameters), *map(log.encode, events)]))
    testing.assert_conforms([*lines, answer("matching", structure.matching)])
    assert check([*lines, answer("matching", [])]).violations[0].clause == "is-the-candidate"
