"""The table of results, and whether survivors.toml accounts for exactly the survivors."""

from collections import Counter
from collections.abc import Iterator

KINDS = ("equivalent", "free choice", "speed")
_MANNERS = ("caught", "undecided", "crash", "time-out")


def table(results: dict[str, dict], stages: list[str], explained: dict[str, dict]) -> Iterator[str]:
    killed = Counter((x["stage"], x["how"]) for x in results.values() if "how" in x)
    yield f"| Stage | {' | '.join(_MANNERS)} |"
    yield "| --- " * (1 + len(_MANNERS)) + "|"
    for stage in stages:
        yield f"| {stage} | {' | '.join(str(killed[stage, how]) for how in _MANNERS)} |"
    survivors = [name for name, result in results.items() if "how" not in result]
    kinds = Counter(explained.get(name, {}).get("kind", "unexplained") for name in survivors)
    counts = ", ".join(f"{kinds[kind]} {kind}" for kind in (*KINDS, "unexplained"))
    yield f"\n{killed.total()} of {len(results)} are killed. The survivors: {counts}."


def complaints(
    results: dict[str, dict], explained: dict[str, dict], every: set[str]
) -> Iterator[str]:
    """`every` has the id of each mutant that the code has now, sampled or not."""
    for name, result in results.items():
        entry, shown = explained.get(name), f"{name} {result['place']}: {result['change']}"
        if entry is None:
            if "how" not in result:
                yield f"unexplained: {shown}"
        elif "how" in result:
            yield f"stale, since the {result['stage']} kill it: {shown}"
        elif entry["change"] != result["change"] or entry["kind"] not in KINDS or not entry["why"]:
            yield f"the explanation does not fit: {shown}"
    yield from (f"stale, since its line has changed: {x}" for x in explained if x not in every)
