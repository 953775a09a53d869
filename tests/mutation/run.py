"""Prints the table of docs/mutation.md. Exits with 1 unless each survivor has its explanation."""

import argparse
import hashlib
import json
import sys
import tempfile
import tomllib
from pathlib import Path

import score
from sample import population, sample
from stages import STAGES
from trial import FOLDERS, Copy

ROOT = Path(__file__).resolve().parents[2]


def results_file(root: Path) -> Path:
    """Named for the code and the checks, so that a run resumes only where nothing has changed."""
    digest = hashlib.sha256()
    for path in sorted(x for folder in FOLDERS for x in (root / folder).rglob("*")):
        if path.suffix in (".py", ".json"):
            digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return ROOT / "build" / "mutation" / f"{digest.hexdigest()[:12]}.jsonl"


def main(options: argparse.Namespace, copy: Copy) -> int:
    every = {mutant.id: mutant for mutant in population(copy.root)}
    if unknown := [name for name in options.ids if name not in every]:
        sys.exit(f"there is no mutant {unknown[0]!r}")
    named = [every[name] for name in options.ids]
    chosen = named or sample(copy.root, list(every.values()), options.size, options.seed)
    path = results_file(copy.root)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch()
    known = {x["id"]: x for x in map(json.loads, path.read_text().splitlines())}
    print(f"{len(chosen)} of {len(every):,} mutants; each result goes to {path.relative_to(ROOT)}")
    for number, mutant in enumerate(chosen, 1):
        if mutant.id not in known:
            about = {"place": f"{mutant.file}:{mutant.line}", "change": mutant.change(copy.root)}
            result = known[mutant.id] = {"id": mutant.id, **about, **copy.judge(mutant)}
            with path.open("a") as file:
                print(json.dumps(result), file=file)
            print(number, mutant.id, result.get("stage", "survives"), file=sys.stderr)
    results = {mutant.id: known[mutant.id] for mutant in chosen}
    explained = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text())
    complaints = list(score.complaints(results, explained, set(every)))
    print(*score.table(results, list(STAGES), explained), *complaints, sep="\n")
    return 1 if complaints else 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ids", nargs="*", help="judge these mutants instead of a sample")
    parser.add_argument("--size", type=int, default=150, help="of each half of the sample")
    parser.add_argument("--seed", type=int, default=0)
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(parser.parse_args(), Copy(ROOT, Path(folder))))
