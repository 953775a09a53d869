"""The two promises: what was written against a release, or stored with it, goes on working.

Each folder here is one release, as record.py pinned it. A failure means that the code must change.
"""

import json
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from released import interface
from support import COMMAND

RECORDED = {
    path.parent: json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("*/recorded.json"))
}
EVERY_RELEASE = pytest.mark.parametrize("release", RECORDED, ids=lambda release: release.name)


def each(part):
    cases = [(release, name) for release, recorded in RECORDED.items() for name in recorded[part]]
    ids = [f"{release.name} {name}" for release, name in cases]
    return pytest.mark.parametrize(("release", "name"), cases, ids=ids)


@each("commands")
def test_a_command_answers_as_it_did(cli, tmp_path, release, name):
    def run(words):
        if "--plugin" not in words:
            finished = cli(*words)
            return finished.code, finished.out
        # A plugin's statements would stay registered in this process.
        finished = subprocess.run([*COMMAND, *words], stdout=subprocess.PIPE, text=True)
        return finished.returncode, finished.stdout

    then, now = RECORDED[release]["commands"][name], interface.observe(name, release, tmp_path, run)
    keys = {*now["keys"], *(key.partition(":")[0] for key in now["keys"])}
    assert now["code"] == then["code"]
    assert now["answers"].items() >= then["answers"].items()
    assert set(then["keys"]) - keys == set()
    assert set(then["writes"]) <= set(now["writes"])


@EVERY_RELEASE
def test_the_commands_use_every_flag_and_exit_code(release):
    commands = RECORDED[release]["commands"]
    accepted = [line.split() for line, answer in commands.items() if answer["code"] != 2]
    for command, flags in RECORDED[release]["flags"].items():
        used = {word for words in accepted if words[0] == command for word in words}
        assert {command, *flags} <= used
    assert {answer["code"] for answer in commands.values()} == {0, 1, 2, 3}


@each("modules")
def test_a_module_keeps_its_names_and_their_arguments(release, name):
    for member, then in RECORDED[release]["modules"][name].items():
        now = interface.parts_of(getattr(import_module(name), member))
        by_place = [part.rstrip("=") for part in then if not part.startswith("*")]
        assert [part.rstrip("=") for part in now[: len(by_place)]] == by_place, member
        assert all(part in now or f"{part}=" in now for part in then), member
        assert all(part in then or part.endswith("=") for part in now), member


@EVERY_RELEASE
def test_statements_clauses_and_branches_keep_their_names(release):
    assert set(RECORDED[release]["identifiers"]) - set(interface.identifiers()) == set()


@EVERY_RELEASE
def test_the_program_runs(release, tmp_path):
    shutil.copytree(release, tmp_path, dirs_exist_ok=True)
    subprocess.run([sys.executable, "program.py"], cwd=tmp_path, check=True)


@EVERY_RELEASE
def test_traces_logs_and_witnesses_open_whole(cli, release):
    def count(pattern, command, updates_in):
        paths = list(release.glob(pattern))
        assert paths
        for path in paths:
            assert cli(command, path, "--json").json["updates"] == updates_in(path.read_text())

    count("*.trace", "run --algorithm bhi", lambda text: text.count("\n+") + text.count("\n-"))
    count("b*.jsonl", "check", lambda text: text.count('"insert"') + text.count('"delete"'))
    count("[bh]*.json", "replay", lambda text: text.count('"op"'))


@EVERY_RELEASE
def test_checkpoints_resume_where_they_stopped(cli, tmp_path, release):
    def resumed(kind, extra):
        stored = (release / f"{kind}.checkpoint").read_text()
        (tmp_path / f"{kind}.checkpoint").write_text(stored)
        command = next(x for x in RECORDED[release]["commands"] if f"{kind}.checkpoint" in x)
        return cli(command, extra).json, json.loads(stored)["state"]

    result, state = resumed("explore", "--seconds 0")
    assert 1 < state["visited"] < len(state["tree"]) == result["states"]
    assert result["transitions"] == state["transitions"]
    result, state = resumed("search", "--updates 1")
    assert result["episodes"] == state["episodes"] > 1
    assert result["searched"] == state["updates"]
