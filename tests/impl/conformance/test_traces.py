import json
from pathlib import Path

import pytest

from dyncover import testing
from dyncover.algorithms import ALGORITHMS
from dyncover.streams.updates import insertion

HEADER = {
    "format": "dyncover-events",
    "version": 1,
    "algorithm": "cover",
    "parameters": {"ratio": 1},
}


def compared(cli, trace, *lines):
    Path("in.trace").write_text(trace)
    Path("log").write_text("".join(json.dumps(line) + "\n" for line in lines))
    return cli("check log --trace in.trace --json")


def updates(*texts):
    events = {"+": "insert", "-": "delete"}
    lines = [{"event": events[x[0]], "nodes": [int(y) for y in x[1:].split()]} for x in texts]
    return [{**HEADER, "parameters": {}}, {"event": "cover", "nodes": [0]}, *lines]


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_run_agrees_with_its_own_input_whatever_it_skipped(cli, name):
    Path("in.trace").write_text(
        "cost a 2\n+ a b\n+ b a\n+ c c\n- x y\n+ e: 1 2\n+ f: 2 1\n- e:\n- b a\n- f:\n"
    )
    assert cli("run in.trace --events log --algorithm", name).code == 0
    assert cli("check log --trace in.trace").code == 0


@pytest.mark.parametrize(
    ("logged", "expected", "came"),
    [
        ([], "the update + 0 1", "the end of the log"),
        (["+ 0 1", "+ 0 2"], "the update - 0 1", "the end of the log"),
        (["+ 0 1", "- 0 1"], "the update + 0 2", "the update - 0 1"),
        (["+ 0 1", "+ 0 3"], "the update + 0 2", "the update + 0 3"),
        (["+ 0 1", "+ 0 2", "+ 0 1"], "the update - 0 1", "the update + 0 1"),
        (["+ 1 0", "+ 0 2", "- 1 0", "- 0 2"], "the end of the log", "the update - 0 2"),
    ],
)
def test_a_dropped_or_invented_update_is_a_violation(cli, logged, expected, came):
    result = compared(cli, "+ 0 1\n+ 0 2\n- 0 1\n", *updates(*logged))
    (found,) = result.json["violations"]
    assert (result.code, found["expected"], found["came"]) == (1, expected, came)


@pytest.mark.parametrize("node", [0, "0"])
def test_the_costs_of_the_trace_count(cli, node):
    lines = [{"event": "insert", "nodes": [node, 1]}, {"event": "cover", "nodes": [node]}]
    assert compared(cli, "+ 0 1\n", HEADER, *lines).code == 0
    assert compared(cli, "cost 0 5\n+ 0 1\n", HEADER, *lines).code == 1
    assert compared(cli, "+ 0 1\n", {**HEADER, "costs": [["0", 5]]}, *lines).code == 1
    misread = compared(cli, "cost 1 5\n+ 0 1\n", {**HEADER, "costs": [[1, 6]]}, *lines).json
    assert [(x["expected"], x["came"]) for x in misread["violations"]] == [("cost 1 5", "cost 1 6")]


def test_the_trace_is_not_overwritten_or_read_twice(cli):
    assert cli("check - --trace -").code == 2
    assert "already reads" in cli("check log --trace in.trace --junit in.trace").err


def test_the_helper_compares_too_and_does_not_pass_an_empty_log(tmp_path):
    (tmp_path / "in.trace").write_text("+ 0 1\n+ 0 2\n")
    testing.assert_conforms(updates("+ 0 1"), [insertion(0, 1)])
    for trace in (tmp_path / "in.trace", []):
        with pytest.raises(AssertionError, match="has-the-same-updates"):
            testing.assert_conforms(updates("+ 0 1"), trace)
    with pytest.raises(AssertionError, match="inconclusive: the log has no updates"):
        testing.assert_conforms([{**HEADER, "algorithm": "bch", "parameters": {}}])


def test_one_node_of_the_trace_cannot_be_two_in_the_log(cli):
    lines = [{**HEADER, "algorithm": "matching"}]
    for edge in ([0, "1"], [1, "2"]):
        lines += [{"event": "insert", "nodes": edge}, {"event": "matching", "add": [edge]}]
    (found,) = compared(cli, "+ 0 1\n+ 1 2\n", *lines).json["violations"]
    assert (found["update"], found["expected"], found["came"]) == (2, '"1"', "1")
