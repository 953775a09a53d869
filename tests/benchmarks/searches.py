"""How soon `dyncover search` finds each finding and each mutant of the code, over many seeds."""

import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from timing import DYNCOVER

from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.witnesses.findings import FINDINGS

SEEDS, SECONDS = range(20), 60
# With the small preset alone, these mutants change nothing, or need too large a graph.
CONSTANTS = {
    "bhi.up-dirty-at-capacity": "--set mu=1",
    "bhi.static-skips-last-step": "--set mu=1 --set cost=10",
    "bhn.falls-one-level-only": "--set beta=4 --set K=1 --goal bhn.section-4.1",
}


PLUGIN = """
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import applied

mutation = applied(MUTANTS[{name!r}])
mutation.__enter__()
"""


def _attempt(command, seed):
    """The seconds, the witness's length if there is one, and whether a crash was reported."""
    began = time.perf_counter()
    options = ["--json", "--seed", str(seed), "--seconds", str(SECONDS)]
    ended = subprocess.run([*DYNCOVER, *command.split(), *options], capture_output=True, text=True)
    size = json.loads(ended.stdout)["updates"] if ended.returncode == 1 else 0
    return time.perf_counter() - began, size, ended.returncode == 2 and "Error: " in ended.stderr


def _row(name, command, least, stored=()):
    seconds, sizes, crashes = zip(*(_attempt(command, seed) for seed in SEEDS), strict=True)
    sizes = [size for size in sizes if size]
    details = [f"{statistics.median(seconds):.1f} s, at worst {max(seconds):.1f} s"]
    if sizes:
        shortest = min([*sizes, *stored])
        usual, worst = statistics.median(sizes) / shortest, max(sizes) / shortest
        details.append(f"{usual:.2f} and {worst:.2f} × {shortest:,}")
    if any(crashes):
        details.append(f"{sum(crashes)} as a crash")
    found = len(sizes) + sum(crashes)
    verdict = "met" if found >= least else "missed"
    return f"`{name}`", f"{found} of {len(SEEDS)}", f"≥ {least}", verdict, "; ".join(details)


def findings():
    for finding in (x for x in FINDINGS if not x.build):
        least = len(SEEDS) - (finding.name != "bhn-halts")
        yield _row(finding.name, finding.command, least, [len(finding.witness().steps)])


def mutants():
    with tempfile.TemporaryDirectory() as folder:
        plugin = Path(folder) / "mutant.py"
        for name, mutant in MUTANTS.items():
            if not (mutant.proof or mutant.harmless or mutant.hides_work):
                plugin.write_text(PLUGIN.format(name=name))
                options = f"--preset small --plugin {plugin} {CONSTANTS.get(name, '')}"
                yield _row(name, f"search {name.partition('.')[0]} {options}", len(SEEDS) - 1)
