"""`dyncover test` on programs that share no code with ours."""

import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from dyncover.conformance.programs import examining
from support import ROOT


@pytest.mark.parametrize(
    "command",
    [
        "bch.py 2 3 2",
        "bch.py 5 2 4",
        "original.py 1.3 1.1 original",
        "original.py 2 2 original",
        "answers.py cover 2",
        "answers.py matching 2",
    ],
)
def test_a_correct_program_passes(cli, subject, command):
    result = cli("test --json --", *subject(command)).json
    assert (result["verdict"], result["violations"], result["updates"]) == ("holds", [], 0)
    assert result["tested"] > 1500
    assert result["unfinished_tours"] == []
    assert "were tried" not in result["reason"]


def test_at_the_papers_constants_every_branch_is_reached(cli, subject):
    result = cli("test --json --jobs 2 --", *subject("bch.c")).json
    assert (result["verdict"], result["unreached"]) == ("holds", [])
    assert (result["parameters"]["alpha"], result["parameters"]["beta"]) == ("4033", "6")


def test_the_examples_pass_and_say_what_was_left_out(cli, compiled):
    assert cli("test --", compiled(ROOT / "examples/bhi15.c")).code == 0
    result = cli("test --", Path(sys.executable), ROOT / "examples/greedy.py")
    assert result.code == 0
    assert "runs of up to 4,240 updates, with degrees up to 1,100; no costs were" in result.out


# The program, the statement that it breaks, the most updates that this takes, and the message.
FAULTS = [
    ("bch.py 2 3 2 crashes-at-update-3", "program.run", 3, "Came: exit status 1"),
    ("bch.py 2 3 2 ignores-deletions", "log.trace", 2, "Expected: the update - "),
    ("bch.py 2 3 2 cover-misses-edges", "answer.cover", 6, "Expected: a node of the edge"),
    ("bch.py 2 3 2 cover-keeps-nodes", "answer.cover", 2, "Expected: a cover without node"),
    ("bch.py 2 3 2 skipped-neighbour", "bch.invariant-2.2", 20, "Came: the end of the update"),
    ("bch.py 2 3 2 wrong-priority", "bch.figure-1", 20, "from level 0 to level"),
    ("bch.py 2 3 2 wrong-strictness", "bch.invariant-2.2", 3, "from level 1 to level 2. Came"),
    ("bch.py 2 3 2 drifting-floats", "bch.", 20, "floating point is a likely cause"),
    ("bch.py 2 3 2 rises-one-level", "bch.section-3", 4, "level 0 to level 2. Came: node"),
    ("bch.py 2 3 2 falls-to-the-bottom", "bch.section-3", 20, "level 3 to level 1. Came: node"),
    ("bch.py 2 3 3 forgets-a-third-end", "bch.invariant-2.2", 2, "Expected: node"),
    ("bch.c wrong-strictness", "bch.figure-1", 7, "stays at level 0. Came: node"),
    ("bch.c skipped-neighbour", "bch.invariant-2.2", 7, "from level 1 to level 0. Came"),
    ("bch.c misses-the-last-node", "log.trace", 1, "19999"),
    ("bch.c dies-at-degree-4", "program.run", 4, "signal 11"),
    ("original.py 1.3 1.1", "bhi15.property-2.1", 1, '"scale": "original"'),
    ("original.py 1.3 1.1 original drifting", "answer.cover", 12, "floating point is a likely"),
    ("answers.py cover 1.9", "answer.cover", 1, "at most 19/10, as the best cover"),
    ("answers.py cover 2 ignores-costs", "answer.cover", 1, "Expected: a cost of at most"),
    ("answers.py cover 2 keeps-deleted-edges", "answer.cover", 2, "at most 0, as the best"),
    ("answers.py matching 1.9", "answer.matching", 3, "the best matching"),
    ("answers.py matching 2 ignores-costs", "answer.matching", 4, "Expected: a size of at least"),
    ("answers.py matching 2 one-too-many", "answer.matching", 2, "at most 1 of the edges"),
    ("answers.py matching 2 keeps-deleted-edges", "answer.matching", 2, "which is not an edge"),
]


@pytest.mark.parametrize(("command", "statement", "most", "message"), FAULTS)
def test_a_fault_is_caught_shrunk_and_saved(cli, subject, command, statement, most, message):
    finished = cli("test --json --witness w.trace --junit out.xml --", *subject(command))
    result, first = finished.json, finished.json["violations"][0]
    assert (finished.code, result["verdict"], result["repeats"]) == (1, "violated", True)
    assert first["statement"].startswith(statement)
    assert message in first["message"]
    assert ("floating point" in first["message"]) <= any(
        x in command for x in ("strict", "float", "orig")
    )
    trace = Path("w.trace").read_text()
    assert 0 < result["updates"] == sum(line[0] in "+-" for line in trace.splitlines()) <= most
    assert ElementTree.parse("out.xml").find(".//failure") is not None
    again = subprocess.run(subject(command), input=trace, capture_output=True, text=True)
    if statement == "program.run":
        assert again.returncode != 0
        assert again.stderr == result["stderr"]
    else:
        Path("log").write_text(again.stdout)
        assert cli("check log --trace w.trace --json").json["violations"][0] == first


@pytest.mark.parametrize(
    ("fault", "expected"),
    [("falls-to-a-tie", "from level 7 to level 1"), ("wrong-priority", "from level 0 to level 1")],
)
def test_faults_that_need_thousands_of_edges_are_caught(cli, subject, monkeypatch, fault, expected):
    monkeypatch.setattr(examining, "_LEAST_SHRINKING_SECONDS", 0)
    result = cli("test --json --witness w.trace --", *subject(f"bch.c {fault}")).json
    assert result["violations"][0]["expected"].endswith(expected)
    assert result["updates"] > 15_000
    assert not result["shrunk"]


def test_a_seed_fixes_the_witness_whatever_the_number_of_jobs(cli, subject):
    words = subject("bch.py 2 3 2 wrong-priority")
    one, two = (cli(f"test --json --witness w --seed 5 --jobs {n} --", *words).json for n in (1, 2))
    assert one["trace"] == two["trace"] != []


def echo(header, more=""):
    """A program that repeats its input and takes no step."""
    header = json.dumps({"format": "dyncover-events", "version": 1, **header})
    Path("echo.py").write_text(f"""
import json, sys
trace = [line.split() for line in sys.stdin]
lines = [words for words in trace if words[0] in "+-"]
given = {{words[1]: int(words[2]) for words in trace if words[0] not in "+-"}}
header = {header}
{more}
print(json.dumps(header))
for sign, *nodes in lines:
    print(json.dumps({{"event": "insert" if sign == "+" else "delete", "nodes": nodes}}))
""")
    return Path(sys.executable), "-S", "echo.py"


def test_a_program_in_which_nothing_had_to_happen_has_not_passed(cli):
    idle = cli("test --", *echo({"algorithm": "matching"}))
    assert (idle.code, "the matching is always empty" in idle.out) == (3, True)
    huge = {"algorithm": "bhn", "form": "light", "parameters": {"K": 20, "n": 20}}
    slack = cli("test --", *echo(huge))
    assert (slack.code, "no node was seen to rise" in slack.out) == (3, True)


def test_without_time_nothing_has_passed(cli, subject):
    result = cli("test --seconds 0 --", *subject("bch.c"))
    assert (result.code, "too little time" in result.out) == (3, True)


def test_a_pass_names_the_branches_that_it_missed(cli, subject):
    result = cli("test --json --", *subject("bch.py 10000000 6 2"))
    assert result.code == 0
    assert "bch.fall.to-above-0" in result.json["unreached"]
    assert "2 of 11 branches not reached" in result.json["reason"]


def test_a_limit_that_follows_the_input_is_no_limit(cli):
    counted = 'header["parameters"]["n"] = len({x for line in lines for x in line[1:]})'
    program = echo({"algorithm": "bhn", "form": "light", "parameters": {}}, counted)
    assert cli("test --json --witness w --seconds 60 --", *program).json["verdict"] == "violated"


def test_a_header_may_not_drop_its_ratio(cli):
    program = echo(
        {"algorithm": "matching"}, 'header["parameters"] = {"ratio": 2} if len(lines) == 1 else {}'
    )
    first = cli("test --json --witness w --", *program).json["violations"][0]
    assert "in an earlier run the header was for matching" in first["message"]


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("-- no-such-program", "cannot run 'no-such-program': No such file"),
        ("-- true", "must be an event log, but the program printed nothing"),
        ("-- cat", "this is not JSON: Expecting value. Came: + 0 1"),
        ("--timeout 0 -- cat", "the timeout must be positive"),
        ("--witness mine -- sh mine", "already reads or writes that file"),
    ],
)
def test_what_cannot_be_tested_is_bad_usage(cli, words, complaint):
    Path("mine").write_text("true")
    result = cli("test", words)
    assert (result.code, complaint in result.err) == (2, True)


# Has each update of `echo` followed by both ends of a maximal matching.
GREEDY = """
def print(text):
    sys.stdout.write(text + "\\n")
    if "nodes" in (line := json.loads(text)):
        live.symmetric_difference_update([frozenset(line["nodes"])])
        taken = set()
        for edge in sorted(live, key=sorted):
            taken |= set() if taken & edge else edge
        print(json.dumps({"event": "cover", "add": list(taken), "remove": list(seen - taken)}))
        seen.update(taken)
live, seen = set(), set()
"""


@pytest.mark.parametrize(
    ("costs", "code", "words"),
    [
        ("[[v, given.get(v, 1)] for v in '01']", 1, "cost "),
        ("[[v, 1 + 9 * v] for v in (0, 1)]", 1, "is-within-ratio"),
        ("[[v, 1] for v in (0, 1)]", 0, "as the header does not list those of the trace"),
        ("[] if not given else 1 / 0", 0, "as the program fails on the line 'cost 0 2'"),
    ],
)
def test_a_program_that_ignores_costs_fails_or_is_told_of(cli, costs, code, words):
    header = {"algorithm": "cover", "parameters": {"ratio": 2, "n": 8}}
    result = cli("test --witness w --", *echo(header, f'{GREEDY}header["costs"] = {costs}'))
    assert (result.code, words in result.out) == (code, True)


def test_a_program_with_too_little_room_is_told_of_n(cli):
    room = "assert all(int(x) < 20 for line in lines for x in line[1:])"
    result = cli("test --json --witness w --", *echo({"algorithm": "cover"}, GREEDY + room)).json
    assert (result["updates"], result["violations"][0]["update"]) == (1, 1)
    assert 'say so with "n"' in result["violations"][0]["hint"]
