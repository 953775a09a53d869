"""How long `explain`, `verify` and the tests keep a user waiting, beside the release."""

import json
import statistics
import subprocess
import sys
import time

from timing import row
from trees import checkout, copy_of_checkout, new_folder, release

STATEMENTS = ("bhn.invariant-3.7", "bch.theorem-2.4")
SOME_SECONDS = 15


def _timed(action, *arguments, **settings):
    started = time.perf_counter()
    result = action(*arguments, **settings)
    return time.perf_counter() - started, result


def _usual(action, *arguments, **settings):
    return statistics.median(_timed(action, *arguments, **settings)[0] for _ in range(5))


def _empty_cache():
    return {"CI": "", "DYNCOVER_CACHE": str(new_folder())}


def explain():
    for name in STATEMENTS:
        tree, cache = checkout(), _empty_cache()
        then, _ = _timed(release().dyncover, "explain", name)
        command = [sys.executable, "-m", "dyncover_cli", "explain", name]
        started = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, **tree.options(**cache)) as process:
            next(line for line in process.stdout if line.lstrip().startswith(b"def "))
            first = time.perf_counter() - started
            assert b"repaired     proved" in process.stdout.read()
        whole = time.perf_counter() - started
        again = _usual(tree.dyncover, "explain", name, **cache)
        yield row(f"`explain {name}`, the predicate", first, 1, f"the release: {then:.0f} s", "s")
        yield row("its status", whole, SOME_SECONDS, "from an empty cache", "s")
        yield row("all of it, the second time", again, 1, "", "s")


def verify():
    tree, cache = copy_of_checkout(), _empty_cache()
    then, _ = _timed(release().dyncover, "verify")
    now, _ = _timed(tree.dyncover, "verify", **cache)
    detail = f"{now:.0f} s over {then:.0f} s"
    yield row("`verify` from nothing, over the release's", now / then, 1, detail)
    yield row("`verify` again", _usual(tree.dyncover, "verify", **cache), 2, "", "s")
    with (tree.root / "impl/dyncover/bk.py").open("a") as file:
        file.write("# changed\n")
    seconds, output = _timed(tree.dyncover, "verify", "--json", **cache)
    papers = json.loads(output)["computed"]
    detail = f"{', '.join(papers)}, in {seconds:.0f} s"
    yield row("`verify` after a change to `bk`, works out", len(papers), 1, detail, "paper")


def tests():
    (then, before), (now, after) = (
        _timed(tree.run, "-m", "pytest", "-n", "auto", "-q") for tree in (release(), checkout())
    )
    counts = [text.splitlines()[-1].split()[0] for text in (after, before)]
    detail = f"{now:.0f} s for {counts[0]} tests, over {then:.0f} s for {counts[1]}"
    yield row("`make test`, over the release's", now / then, 0.5, detail)
