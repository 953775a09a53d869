import json

import pytest

from dyncover.conformance.graph import Graph
from dyncover.conformance.headers import Header
from dyncover.conformance.inputs.composing import Aim, Extent, compose
from dyncover.conformance.inputs.tours import long_tours, short_tours


@pytest.mark.parametrize(
    ("algorithm", "settings"),
    [
        ("bch", {"n": 1, "f": 1}),
        ("bch", {"n": 9, "f": 1}),
        ("bch", {"n": 3, "f": 9}),
        ("bch", {"n": 12, "f": 3, "alpha": 2, "beta": "5/2"}),
        ("bhi", {"m": 1}),
        ("bhi", {"m": 7, "f": 5, "epsilon": "1/2"}),
        ("bhn", {"n": 2}),
        ("bhn", {"n": 30}),
        ("bmatching", {"n": 5}),
        ("bk", {"n": 6}),
        ("cover", {"n": 10, "f": 4}),
    ],
    ids=str,
)
def test_every_trace_keeps_to_the_header_and_ends_empty(algorithm, settings):
    header = Header(algorithm, "answers" if algorithm == "cover" else "full", settings=settings)
    aim, sizes = Aim(header, "cost" if header.takes_costs else None), set()
    for plan in [*short_tours(header), *long_tours(header), *range(12)]:
        graph, trace = Graph(), compose(aim, plan, seed=0, most=Extent(3000, 400))
        for update in trace.updates:
            assert graph.admits(update)
            graph.apply(update)
            assert max(update.nodes) < header.room
            assert len(graph.edges) <= settings.get("m", 10**9)
            sizes.add(len(update.nodes))
        assert not graph.edges
        assert trace.extent.size < 3300
        assert trace.extent.length == len(trace.updates) <= 402
    assert min(sizes) == min(2, header.rank)
    assert max(sizes) == min(header.rank, header.room)


@pytest.mark.parametrize(
    ("arguments", "constants"),
    [
        ("bch --set alpha=20 --set beta=4 --set f=3", {"alpha": "20", "beta": "4", "f": "3"}),
        ("bhi15 --set scale=original --set epsilon=1/3", {"scale": "original", "alpha": "2"}),
        ("bk --preset small", {"epsilon": "1/2"}),
    ],
)
def test_vectors_reach_every_branch_at_the_constants_asked_for(cli, tmp_path, arguments, constants):
    assert cli("vectors", arguments, "--out v").code == 0
    cases = json.loads((tmp_path / "v/manifest.json").read_text())["cases"]
    assert {case["verdict"] for case in cases} == {"holds", "violated"}
    for case in (case for case in cases if "trace" in case):
        result = cli(f"check v/{case['log']} --trace v/{case['trace']} --json")
        assert result.code == 0
        assert result.json["parameters"].items() >= constants.items()


def test_vectors_say_what_the_constants_put_out_of_reach(cli):
    result = cli("vectors bch --set n=8 --out v")
    assert (result.code, "fall.to-above-0" in result.out) == (3, True)


def test_later_episodes_are_longer_and_denser():
    aim = Aim(Header("cover", "answers"))
    assert [len(compose(aim, n, 0).updates) // 1000 for n in (32, 64, 48, 96)] == [9, 19, 4, 8]
