import gzip
import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from support import COMMAND

MESSY = "+ a b\n+ b a\n+ c c\n- x y\n+ a b b c\n+ é d\n- é d\n"


@pytest.fixture
def trace(tmp_path):
    def write(text, name="in.trace"):
        (tmp_path / name).write_text(text)
        return name

    return write


def test_the_fixed_keys(cli, trace):
    result = cli("run", trace(MESSY), "--json").json
    wanted = {
        "schema": 1,
        "verdict": "holds",
        "updates": 4,
        "edges": 2,
        "skipped": 3,
        "violations": [],
    }
    assert result.items() >= wanted.items()
    assert (result["cover"], result["lower_bound"]) == ({"size": 3, "cost": "3"}, "1/3")
    assert (result["parameters"]["f"], result["check"]) == ("3", "step")
    assert result["coverage"]["premises"]["bch.corollary-2.3/edge-is-covered"] > 0


def test_an_empty_file_is_pointed_out(cli, trace):
    assert "no update to apply" in cli("run", trace(""), "--json").json["notes"][0]


def test_strict_and_keep_loops(cli, trace):
    assert "line 2: repeated edge" in cli("run", trace(MESSY), "--strict").err
    assert cli("run", trace(MESSY), "--keep-loops --json").json["edges"] == 3
    assert (
        "line 1: bk takes edges of 2"
        in cli("run", trace("+ c c"), "--keep-loops --algorithm bk").err
    )


def test_a_window_turns_times_into_deletions(cli, trace):
    name = trace(
        "u,v,date\na,b,2024-01-01\nc,d,2024-01-02\nb,a,2024-01-03\ne,f,2024-01-04\n".replace(
            "u,v", "from,to"
        ),
        "in.csv",
    )
    result = cli("run", name, "--window 172800 --json").json
    assert (result["updates"], result["edges"]) == (6, 2)
    assert (
        "line 2: time runs backwards"
        in cli("run", trace("5 6 9\n6 7 8\n", "in.txt"), "--window 5").err
    )


def test_the_output_says_which_columns_were_used(cli, trace):
    name = trace(",op,u,v,when,w\n0,add,a,b,10,1\n1,add,b,c,99,2\n", "in.csv")
    said = "columns      nodes 3 (u) and 4 (v), time 5 (when), operation 2 (op)\n"
    assert said in cli("run", name, "--window 5").out
    assert cli("compare", name, "--columns v,u,op= --json").json["columns"] == {
        "nodes": [{"number": 4, "name": "v"}, {"number": 3, "name": "u"}],
        "time": None,
        "operation": None,
    }
    assert "columns      nodes 1 and 2\n" in cli("run", trace("5 6\n6 7\n", "in.txt")).out


def test_costs_and_named_elements(cli, trace, tmp_path):
    name = trace("cost big 9.5\n+ x: big small\n+ y: big small\n- x:\n")
    weighted = cli("run", name, "--algorithm bhi --cover-out cover --json")
    assert (weighted.json["updates"], (tmp_path / "cover").read_text()) == (3, "small\n")
    plain = cli("run", name, "--json")
    assert (plain.json["updates"], plain.json["edges"]) == (1, 1)
    assert "bch ignores the costs" in plain.err


def test_a_violation_exits_1_and_reaches_junit(cli, trace, tmp_path):
    result = cli(
        "run",
        trace("+ <a>\x1b[2J b\n+ <a>\x1b[2J c\n- b <a>\x1b[2J\n"),
        "--reading printed --junit j.xml",
    )
    assert result.code == 1
    assert "\x1b" not in result.out
    failed = ElementTree.parse(tmp_path / "j.xml").findall(".//testcase[failure]")
    assert "bch.claim-3.3" in [case.get("name") for case in failed]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("run missing.txt", "missing.txt: cannot read"),
        ("run .", "cannot read"),
        ("run in.trace --algorithm bhn", "works on graphs"),
        ("run in.trace --algorithm nope", "choose from bch"),
        ("run in.trace --set f=2", "line 5"),
        ("run in.trace --set beta", "NAME=VALUE"),
        ("run in.trace --format xml", "no format 'xml'"),
        ("run in.trace --encoding klingon", "no text encoding"),
        ("run in.trace --cover-out in.trace", "already reads or writes"),
        ("run in.trace --cover-out no/where", "folder is missing"),
        ("run in.trace --set f=2 --events log", "line 5"),
        ("generate spiral", "no workload"),
        ("explore bch", "--nodes N"),
        ("replay in.trace", "not JSON"),
        ("check in.trace", "line 1: this is not JSON"),
        ("explain bhn.theorem-6.33", "try bhn.theorem-6.3"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(cli, trace, tmp_path, arguments, complaint):
    trace(MESSY)
    result = cli(arguments)
    assert (result.code, result.out) == (2, "")
    assert complaint in result.err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"in.trace": MESSY}


def test_compressed_standard_input():
    output = subprocess.check_output(
        [*COMMAND, "run", "-", "--json"], input=gzip.compress(MESSY.encode())
    )
    assert json.loads(output)["edges"] == 2


def test_compare(cli, trace):
    name = trace("".join(f"+ {i} {(i + 1) % 9}\n" for i in range(9)))
    result = cli("compare", name, "--minimal --set epsilon=0.2 --json").json
    rows = {row["algorithm"]: row for row in result["algorithms"]}
    assert list(rows) == ["bch", "bhn", "bhi", "bmatching", "bk", "bhi15", "naive"]
    assert (float(result["lp"]), rows.pop("bmatching")["size"]) == (4.5, 4)
    assert {row["size"] for row in rows.values()} <= {5, 6}
    assert "it works on graphs only" in cli("compare", trace("+ a b c\n")).out


def test_a_missing_extra_gives_the_install_command(cli, trace, monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    result = cli("compare", trace("+ a b\n"))
    assert result.code == 0
    assert 'pip install ".[lp]"' in result.err
