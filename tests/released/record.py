"""Pins a release: `python tests/released/record.py FOLDER`, with that release installed.

FOLDER starts with commands.txt, program.py and the plugins. This adds the files that users store,
and what each command answers. A folder is recorded once, and never edited afterwards.
"""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import interface

_TRACES = {
    "graph.trace": "power-law --updates 24 --nodes 6 --window 6",
    "hubs.trace": "hubs --updates 70 --hubs 2 --degree 18 --seed 2",
    "hypergraph.trace": "hypergraph --updates 24 --nodes 6 --window 5",
}
_LOGGED = {
    "bch": "hypergraph.trace --preset small",
    "bhn": "hubs.trace --set beta=4 --set K=1",
    "bhi": "named.trace --preset small",
    "bmatching": "graph.trace --preset small --set capacity=6",
    "bk": "graph.trace --preset small",
    "bhi15": "graph.trace --preset small",
}
_SEARCHES = [
    "bhn --reading printed --goal bhn.theorem-6.3 --updates 50000 --witness halt.json",
    "bk --preset small --goal bk.fall.with-edges --updates 2000 --witness branch.json",
    "bch --preset small --plugin lazy_fall.py --goal bch.claim-3.2 --witness lazy.json",
    "bk --preset small --seed 3 --updates 300 --checkpoint search.checkpoint",
]
_EXPLORE = "explore bch --nodes 4 --set alpha=2 --set beta=2 --checkpoint explore.checkpoint"


def dyncover(words, folder):
    finished = subprocess.run(
        [sys.executable, "-B", "-m", "dyncover_cli", *words],
        cwd=folder,
        capture_output=True,
        text=True,
    )
    return finished.returncode, finished.stdout


def write_stored_files(folder):
    def run(command):
        if dyncover(command.split(), folder)[0] == 2:
            sys.exit(f"refused: {command}")

    for name, workload in _TRACES.items():
        run(f"generate {workload} --out {name}")
    for name, arguments in _LOGGED.items():
        run(f"run {arguments} --algorithm {name} --events {name}.jsonl")
    for name in ("bch", "bhi", "bk", "bhi15"):  # the others have no light form
        header, *events = map(json.loads, (folder / f"{name}.jsonl").read_text().splitlines())
        kept = [x for x in events if x["event"] in ("insert", "delete", "level")]
        lines = [json.dumps(x) + "\n" for x in ({**header, "form": "light"}, *kept)]
        (folder / f"{name}.light.jsonl").write_text("".join(lines))
    run("run graph.trace --reading printed --preset small --events violated.jsonl")
    for arguments in _SEARCHES:
        run(f"search {arguments}")
    run(f"{_EXPLORE} --seconds 0.15")


def main(folder):
    write_stored_files(folder)
    commands = {}
    for command in interface.commands_in(folder):
        with tempfile.TemporaryDirectory() as scratch:
            run = partial(dyncover, folder=scratch)
            commands[command] = interface.observe(command, folder, Path(scratch), run)
    recorded = {
        "modules": {name: interface.names_in(name) for name in interface.MODULES},
        "flags": interface.flags(),
        "identifiers": interface.identifiers(),
        "commands": commands,
    }
    (folder / "recorded.json").write_text(json.dumps(recorded, indent=1) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
