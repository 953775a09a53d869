"""Runs that together reach every branch of an algorithm.

Most were found by `dyncover search --goal BRANCH` and shrunk. The long ones are built here.
"""

import itertools
from collections.abc import Iterable, Iterator

from dyncover.runner import Request
from dyncover.updates import Update, deletion, insertion
from dyncover.workloads import generate
from dyncover_proofs.findings import WITNESSES
from dyncover_proofs.player import Step
from dyncover_proofs.subject import Subject
from dyncover_proofs.witness import Witness


def _long_rise(beta: int) -> Iterator[Update]:
    """Node 0 sits at level 1 with β³ + 1 high neighbours, and one more edge lifts it to level 5."""
    fresh = itertools.count(1)
    for degree in [beta**2] * (beta**3 - 1) + [beta**3] * 2:
        hub = next(fresh)
        yield from (insertion(hub, next(fresh)) for _ in range(degree))
        yield insertion(0, hub)
    yield insertion(0, next(fresh))


def _long_fall() -> Iterator[Update]:
    """At β = 4 and K = 1, a clique rises to level 3, and then one node falls straight to K."""
    yield from (insertion(a, b) for a, b in itertools.combinations(range(64), 2))
    yield from (deletion(0, other) for other in range(1, 40))


def _built(name: str, updates: Iterable[Update], **settings: int) -> Witness:
    subject = Subject.of(name, Request(settings=settings))
    return Witness(subject, tuple(map(Step, updates)))


def tours_of(name: str, long: bool = True) -> dict[str, Witness]:
    stored = sorted((WITNESSES / "tours").glob(f"{name}.*.json"))
    tours = {path.stem.partition(".")[2]: Witness.load(path) for path in stored}
    if name == "bch":
        tours["long-rise"] = _built(name, _long_rise(4), beta=4)
        if long:
            tours["staircase"] = _built(name, generate("staircase"))
    if name == "bhn":
        tours["long-fall"] = _built(name, _long_fall(), beta=4, K=1)
    return dict(sorted(tours.items(), key=lambda tour: len(tour[1].steps)))
