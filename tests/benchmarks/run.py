"""Prints the table of docs/benchmarks.md. Name some sections to run only those."""

import sys

import algorithms
import commands
import faults
import peers
import searches
import speed
import waiting

SECTIONS = {
    section.__name__: section
    for section in (
        waiting.explain,
        waiting.verify,
        waiting.tests,
        speed.unchecked,
        speed.checked,
        speed.logs,
        algorithms.growth,
        algorithms.hub_growth,
        algorithms.checked_growth,
        algorithms.star,
        algorithms.bk_work,
        commands.start_up,
        commands.jobs,
        faults.faults,
        searches.findings,
        searches.mutants,
        peers.tlc,
        peers.recomputing,
        peers.suitor,
    )
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(SECTIONS)
    if unknown := [name for name in names if name not in SECTIONS]:
        sys.exit(f"there is no section {unknown[0]!r}; choose from {', '.join(SECTIONS)}")
    print("| Work | Figure | Target | | Detail |\n| --- | --- | --- | --- | --- |")
    for name in names:
        for cells in SECTIONS[name]():
            print("|", " | ".join(cells), "|", flush=True)
