import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

from dyncover_cli.main import main
from dyncover_proofs.ledger import agenda
from fences import perform_fenced
from support import SHARED

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
os.environ["CI"] = "true"  # so that no command reads or writes the user's cache


@pytest.fixture(autouse=True)
def _tasks_stay_here(monkeypatch):
    """One job, unless a test asks for more: this process remembers the solver's answers."""
    monkeypatch.setattr(os, "cpu_count", lambda: 1)
    monkeypatch.setattr(agenda, "perform", perform_fenced)


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command in an empty folder. Strings are split at spaces; paths are not."""
    monkeypatch.chdir(tmp_path)

    def run(*parts):
        words = [
            x for part in parts for x in (part.split() if isinstance(part, str) else [str(part)])
        ]
        with pytest.raises(SystemExit) as stop:
            main(words)
        return Finished(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def data():
    if not (SHARED / "data").is_dir():
        pytest.skip("the public data sets are not beside this checkout, in ../shared/data")
    return SHARED / "data"
