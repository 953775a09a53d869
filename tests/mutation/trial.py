"""A copy of the project, in which one mutant at a time is put through the stages."""

import compileall
import json
import os
import shutil
import signal
import subprocess
import sys
from importlib.util import cache_from_source
from pathlib import Path

from sample import Mutant
from stages import STAGES

from dyncover_spec.catalogue import PAPERS

FOLDERS = ("spec", "impl", "proofs", "cli", "tests")
_USERS = {"bhi": ("bhi", "bmatching"), "levels": ("bhi15", "bch", "bk", "bhi", "bmatching")}
_UNLIMITED = 0


class Copy:
    def __init__(self, original: Path, root: Path) -> None:
        self.root = root
        for folder in (*FOLDERS, "docs"):  # a test reads the docs
            shutil.copytree(original / folder, root / folder)
        shutil.copy(original / "pyproject.toml", root)
        compileall.compile_dir(root, quiet=1)
        self._usual_seconds: dict[tuple[str, str], float] = {}

    def _run(self, stages: list[tuple[str, str, float]], unmutated: bool) -> list[dict]:
        """The lines of the log. The last has "how" in it unless every stage has passed."""
        paths = os.pathsep.join(str(self.root / folder) for folder in FOLDERS)
        settings = {"PYTHONPATH": paths, "PYTHONDONTWRITEBYTECODE": "1", "PYTHONHASHSEED": "0"}
        plan, log = json.dumps({"stages": stages, "unmutated": unmutated}), self.root / "log.jsonl"
        log.unlink(missing_ok=True)
        finished = subprocess.run(
            [sys.executable, "tests/mutation/stages.py", plan],
            cwd=self.root,
            env=os.environ | settings,
            capture_output=True,
        )
        lines = list(map(json.loads, log.read_text().splitlines()))
        if finished.returncode == -signal.SIGPROF:
            lines[-1] |= {"how": "time-out", "detail": ""}
        elif finished.returncode:  # not a verdict on the mutant: it may have been stopped
            raise RuntimeError(f"exit {finished.returncode} at {lines[-1]}: {finished.stderr!r}")
        return lines

    def pass_unmutated(self, paper: str) -> None:
        """A stage that fails anyway would kill every mutant. This also times each stage."""
        if ("imports", paper) not in self._usual_seconds:
            lines = self._run([(stage, paper, _UNLIMITED) for stage in STAGES], unmutated=True)
            if "how" in lines[-1]:
                raise RuntimeError(f"the unmutated copy fails: {lines[-1]}")
            self._usual_seconds |= {(x["stage"], paper): x["seconds"] for x in lines[1::2]}

    def judge(self, mutant: Mutant) -> dict:
        """The stage that objects, how and why; or nothing, if the mutant survives."""
        path = self.root / mutant.file
        original, mutated = path.read_text(), mutant.source(self.root)
        folder = Path(mutant.file).parts[2].removesuffix(".py")
        papers = _USERS.get(folder, [x for x in PAPERS if x == folder])
        for paper in papers:
            self.pass_unmutated(paper)
        # Neither reads the containers, and the pins do not read the figures.
        is_statement = mutant.file.startswith("spec")
        is_figure = "dyncover.structure.figures" in original
        skipped = () if is_statement else ("pins",) if is_figure else ("pins", "proofs")
        stages = [
            (stage, paper, 5 + 4 * self._usual_seconds[stage, paper])
            for stage in STAGES
            for paper in papers
            if stage not in skipped
        ]
        Path(cache_from_source(path)).unlink(missing_ok=True)
        path.write_text(mutated)
        try:
            last = self._run(stages, unmutated=False)[-1]
        finally:
            path.write_text(original)
        return {x: last[x] for x in ("stage", "how", "detail")} if "how" in last else {}
