"""How soon `dyncover search` finds each finding and each mutant of the code, over many seeds.

Run as a program, it is `dyncover` with the mutant of its first argument applied.
"""

import json
import statistics
import subprocess
import sys
import time

from timing import DYNCOVER

from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import applied
from dyncover_proofs.witnesses.findings import FINDINGS

SEEDS, SECONDS = range(20), 60
# With the small preset alone, these mutants change nothing, or need too large a graph.
CONSTANTS = {
    "bhi.up-dirty-at-capacity": "--set mu=1",
    "bhi.static-skips-last-step": "--set mu=1 --set cost=10",
    "bhn.falls-one-level-only": "--set beta=4 --set K=1 --goal bhn.section-4.1",
}


def _attempt(words, seed):
    """The seconds, and the witness's length if there is one."""
    began = time.perf_counter()
    options = ["--json", "--seed", str(seed), "--seconds", str(SECONDS)]
    finished = subprocess.run([*words, *options], capture_output=True)
    is_found = finished.returncode == 1 and finished.stdout
    return time.perf_counter() - began, is_found and json.loads(finished.stdout)["updates"]


def _row(name, words, least, stored=()):
    runs = [_attempt(words, seed) for seed in SEEDS]
    seconds, sizes = [x for x, _ in runs], [size for _, size in runs if size]
    detail = f"{statistics.median(seconds):.1f} s, at worst {max(seconds):.1f} s"
    if sizes:
        shortest = min([*sizes, *stored])
        usual, worst = statistics.median(sizes) / shortest, max(sizes) / shortest
        detail += f"; {usual:.2f} ×, at worst {worst:.2f} × {shortest:,}"
    verdict = "met" if len(sizes) >= least else "missed"
    return f"`{name}`", f"{len(sizes)} of {len(runs)}", f"≥ {least}", verdict, detail


def findings():
    for finding in FINDINGS:
        least = len(SEEDS) - (finding.name != "bhn-halts")
        words = [*DYNCOVER, *finding.command.split()]
        yield _row(finding.name, words, least, [len(finding.witness().steps)])


def mutants():
    for name, mutant in MUTANTS.items():
        if not mutant.proof and not mutant.harmless:
            command = f"search {name.partition('.')[0]} --preset small {CONSTANTS.get(name, '')}"
            yield _row(name, [sys.executable, __file__, name, *command.split()], len(SEEDS) - 1)


if __name__ == "__main__":
    from dyncover_cli.main import main

    with applied(MUTANTS[sys.argv[1]]):
        main(sys.argv[2:])
