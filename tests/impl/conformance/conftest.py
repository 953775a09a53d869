import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dyncover.conformance.programs import examining

SUBJECTS = Path(__file__).with_name("subjects")


@pytest.fixture(autouse=True)
def _less_work(monkeypatch):
    """A fixed amount of work, and time enough for it on any machine."""
    monkeypatch.setattr(examining, "_RANDOM_UPDATES", 1500)
    monkeypatch.setattr(examining, "_MOST_SECONDS", 300)
    monkeypatch.setattr(examining, "TIMEOUT", 1000)
    monkeypatch.setattr(examining, "_LEAST_SHRINKING_SECONDS", 300)


@pytest.fixture(scope="session")
def compiled(tmp_path_factory):
    def compile_once(source):
        if not shutil.which("cc"):
            pytest.skip("there is no C compiler")
        program = tmp_path_factory.getbasetemp() / source.stem
        if not program.exists():
            subprocess.run(["cc", "-O1", "-Wall", "-Werror", "-o", program, source], check=True)
        return program

    return compile_once


@pytest.fixture
def subject(compiled):
    """The words that run a program of subjects/, given as in "bch.py 2 3 2"."""

    def words(command):
        name, *arguments = command.split()
        source = SUBJECTS / name
        start = [compiled(source)] if name.endswith(".c") else [Path(sys.executable), "-S", source]
        return [*start, *arguments]

    return words
