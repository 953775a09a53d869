import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from dyncover import BCH, BHI
from dyncover_proofs.ledger import agenda, evidence
from dyncover_proofs.ledger.caching.sources import PACKAGES, Sources
from dyncover_proofs.ledger.caching.store import Cache, Task, users_cache
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import applied
from dyncover_spec.catalogue import PAPERS
from dyncover_spec.readings import Reading
from fences import Trespass, fenced
from support import COMMAND

TASK = Task("bk", "take_tours", ("bk", Reading.REPAIRED))


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    root = tmp_path_factory.mktemp("sources")
    return [Path(shutil.copytree(x, root / x.name)) for x in PACKAGES]


@pytest.fixture
def edit(copy):
    """Changes a file of the copy, until the test ends."""
    before = {}

    def change(name, new=lambda text: text + "\n"):
        path = copy[0].parent / name
        before.setdefault(path, path.read_text() if path.exists() else None)
        path.write_text(new(before[path] or ""))

    yield change
    for path, text in before.items():
        path.unlink() if text is None else path.write_text(text)


@pytest.fixture
def cache(tmp_path, copy):
    return Cache(tmp_path / "cache", Sources(copy), pytest.fail)


def changed(before, after):
    return {x for x in PAPERS if before.digests[x] != after.digests[x]}


@pytest.mark.parametrize(
    ("name", "papers"),
    [
        ("dyncover_spec/bch/jumps.py", {"bch"}),
        ("dyncover/bk.py", {"bk"}),
        ("dyncover/bhi15.py", {"bhi15"}),
        ("dyncover_proofs/code/bhn_parts.py", {"bhn"}),
        ("dyncover_proofs/witnesses/data/tours/bhn.new.json", {"bhn"}),
        ("dyncover_spec/bhi/bank.py", {"bhi", "bmatching"}),
        ("dyncover_proofs/kernel/rules.py", {*PAPERS}),
        ("dyncover/levels/primitives.py", {*PAPERS}),
        ("dyncover_spec/new.txt", {*PAPERS}),
    ],
)
def test_a_change_concerns_its_paper_or_all(copy, edit, name, papers):
    before = Sources(copy)
    edit(name)
    assert changed(before, Sources(copy)) == papers


@pytest.mark.parametrize(
    "line",
    [
        "from dyncover_spec.bch.views import NODE",
        "from dyncover import (\n    BCH,\n)",
        "def f():\n    import os, \\\n        dyncover.bch",
    ],
)
def test_a_paper_that_imports_another_shares_its_fate(copy, edit, line):
    before = Sources(copy)
    edit("dyncover/bk.py", lambda text: f"{text}{line}\n")
    assert changed(before, linked := Sources(copy)) == {"bk", "bch"}
    edit("dyncover_spec/bch/jumps.py")
    assert changed(linked, Sources(copy)) == {"bk", "bch"}


def test_another_solver_concerns_all(tmp_path, monkeypatch):
    before = Sources()
    (tmp_path / "z3_solver-9.9.dist-info").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    assert changed(before, installed := Sources()) == {*PAPERS}
    monkeypatch.setenv("Z3_LIBRARY_PATH", "elsewhere")
    assert changed(installed, Sources()) == {*PAPERS}


def test_the_fence_stops_another_papers_code():
    with fenced("bmatching"):
        assert not BHI().cover
        with pytest.raises(Trespass):
            BCH()
    assert not BCH().cover


def test_an_entry_answers_only_its_own_task_and_sources(cache, tmp_path, copy, edit):
    other = TASK._replace(arguments=("bk", Reading.PRINTED))
    cache.keep(TASK, False)
    assert (cache.recall(TASK), cache.recall(other)) == (False, None)
    shutil.copy(cache._path(TASK), cache._path(other))
    assert cache.recall(other) is None
    edit("dyncover/bk.py")
    assert Cache(tmp_path / "cache", Sources(copy), pytest.fail).recall(TASK) is None


def test_a_damaged_entry_is_ignored(cache):
    cache.keep(TASK, {"proved": False})
    entry = (path := cache._path(TASK)).read_bytes()
    for place, byte in enumerate(entry):
        for damaged in (entry[:place], entry[:place] + bytes([byte ^ 1]) + entry[place + 1 :]):
            path.write_bytes(damaged)
            assert cache.recall(TASK) is None
    cache.keep(TASK, {"proved": False})
    assert cache.recall(TASK) == {"proved": False}
    path.chmod(0o666)
    assert cache.recall(TASK) is None


def test_nothing_is_kept_if_a_source_changed_meanwhile(cache, edit):
    edit("dyncover/bk.py")
    edit("dyncover/bk.py", lambda text: text)
    cache.keep(TASK, True)
    assert cache.recall(TASK) is None


def test_a_folder_that_cannot_be_written_costs_one_warning(tmp_path):
    (tmp_path / "file").touch()
    cache = Cache(tmp_path / "file" / "cache", Sources(), (warnings := []).append)
    for _ in range(2):
        cache.keep(TASK, True)
    assert (cache.recall(TASK), len(warnings)) == (None, 1)


@pytest.mark.parametrize(("value", "is_used"), [("true", False), ("1", False), ("", True)])
def test_ci_has_no_cache(monkeypatch, value, is_used):
    monkeypatch.setenv("CI", value)
    assert (users_cache(pytest.fail) is not None) is is_used


def test_a_mutant_of_this_process_never_reaches_the_cache(cache, monkeypatch):
    monkeypatch.undo()  # the fence cannot go to another process
    with applied(MUTANTS["bk.cover-by-level"]):
        assert evidence.take_tours(*TASK.arguments).violations
        with agenda.agenda_for(1, cache, lambda text: None) as tasks:
            tasks.begin(TASK.paper, TASK.name, *TASK.arguments)()
    assert cache.recall(TASK).violations == {}


def test_a_cached_pass_does_not_outlive_a_fault(tmp_path, copy, edit):
    folder = tmp_path / "cache"
    settings = {"CI": "", "DYNCOVER_CACHE": str(folder), "PYTHONPATH": str(copy[0].parent)}

    def run(words):
        command = [*COMMAND, *words.split(), "--jobs", "1"]
        return subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)

    first, second = (json.loads(run("verify bhi15 --quick --json").stdout) for _ in range(2))
    assert (first["verdict"], first["cached"], first["computed"]) == ("holds", [], ["bhi15"])
    assert second == first | {"cached": ["bhi15"], "computed": []}
    assert run("verify bhi15 --quick").stdout.endswith("; only bhi15; from the cache\n")
    assert "some results for bhi15 are from the cache" in run("explain bhi15.theorem-2.2").stdout
    assert "all results for bhi15 are from the cache" in run("explain bhi15.theorem-2.2").stdout
    mutant = MUTANTS["bhi15.strict-up-dirty"]
    edit("dyncover/bhi15.py", lambda text: text.replace(mutant.old, mutant.new))
    broken = run("verify bhi15 --quick")
    assert (broken.returncode, "cache" in broken.stdout) == (1, False)


def test_no_cache_neither_reads_nor_writes(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("CI", "")
    monkeypatch.setenv("DYNCOVER_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(Cache, "recall", lambda *_: pytest.fail("it was read"))
    assert cli("explain bk.invariant-3.1 --no-cache --json").json["cached"] == []
    assert not (tmp_path / "cache").exists()


def test_tasks_in_turn_are_each_performed_once_and_kept_apart(cache, monkeypatch):
    first, second, third = (Task("bk", "hunt_mutant", (x,)) for x in "abc")
    cache.keep(second, "kept")
    performed = []
    monkeypatch.setattr(agenda, "perform", lambda x: performed.append(x) or x.arguments[0])
    tasks = agenda.Agenda(cache=cache)
    tasks.begin_in_turn([first, second, third])
    waits = [tasks.begin(x.paper, x.name, *x.arguments) for x in (third, second, first)]
    assert [wait() for wait in waits] == ["c", "kept", "a"]
    assert performed == [first, third]
    assert [cache.recall(x) for x in (first, second, third)] == ["a", "kept", "c"]
