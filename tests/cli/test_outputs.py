"""No output takes the place of a standard stream or of an input."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from dyncover_proofs.witnesses.findings import witness_path
from support import COMMAND

TRACE = "+ x y\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.trace").write_text(TRACE)
    Path("kept").write_text("earlier\n")


def shell(line):
    return subprocess.run(["sh", "-c", line, "sh", *COMMAND], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("line", "later"),
    [
        ("run in.trace --events /dev/fd/1 --junit /dev/stdout >>kept", ["event", "xml", "verdict"]),
        ("run in.trace --junit kept >>kept", ["<testsuites>", "verdict"]),
        ("run in.trace --junit alias 2>>kept", ["<testsuites>"]),
        ("generate star --updates 1 --out /dev/fd/5 5>>kept", ["+ "]),
    ],
)
def test_an_open_stream_is_written_to_and_not_replaced(line, later):
    Path("alias").symlink_to("/dev/stderr")
    assert shell(f'"$@" {line}').returncode == 0
    text = Path("kept").read_text()
    places = [text.index(part) for part in ["earlier", *later]]
    assert places == sorted(places)


@pytest.mark.parametrize(
    "line",
    [
        "run - --cover-out in.trace <in.trace",
        "check - --junit in.trace <in.trace",
        "run /dev/stdin --events hard <in.trace",
        "run hard --cover-out /dev/stdout >>in.trace",
    ],
)
def test_an_input_behind_a_stream_is_refused(line):
    os.link("in.trace", "hard")
    finished = shell(f'"$@" {line}')
    assert (finished.returncode, Path("in.trace").read_text()) == (2, TRACE)
    assert "already reads" in finished.stderr


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize(
    "words",
    [
        "run kept --report other",
        "run in.trace --plugin kept --events other",
        "check kept --junit other",
        "check in.trace --trace kept --junit other",
        "replay kept --itf other",
        "search bk --plugin kept --checkpoint other",
        "explore bk --plugin kept --witness other",
        "prove --plugin kept --junit other",
        "test --witness other -- sh kept",
        "test --witness other -- true --config=kept",
        "test --witness other -- on-path",
    ],
)
def test_an_input_is_refused_under_another_name(cli, monkeypatch, link, words):
    Path("kept").write_text("# earlier\n")
    Path("kept").chmod(0o755)
    link("kept", "other")
    Path("bin").mkdir()
    Path("bin/on-path").symlink_to("../kept")
    monkeypatch.setenv("PATH", str(Path("bin").resolve()), prepend=os.pathsep)
    result = cli(words)
    assert (result.code, "already reads" in result.err) == (2, True)


def test_an_input_inside_an_output_folder_is_kept(cli):
    assert cli("prove bhi15.figure-1 --smt2 out").code == 0
    plugin = min(Path("out").iterdir())
    plugin.write_text("# mine\n")
    result = cli("prove bhi15.figure-1 --smt2 out --plugin", plugin)
    assert (result.code, plugin.read_text()) == (2, "# mine\n")


def test_one_command_does_not_guard_the_inputs_of_the_last(cli):
    assert cli("run in.trace").code == cli("generate star --out in.trace").code == 0


def test_itf_is_written_a_state_at_a_time(cli, monkeypatch):
    from dyncover_proofs.witnesses.export import itf

    parts, whole = [], itf.itf_text
    monkeypatch.setattr(itf, "itf_text", lambda *x: (parts.append(p) or p for p in whole(*x)))
    shutil.copy(witness_path("bhn-halts"), "found.json")
    assert cli("replay found.json --itf out.json").code == 1
    states = json.loads(Path("out.json").read_text())["states"]
    assert max(map(len, parts)) < max(len(json.dumps(state)) for state in states)
