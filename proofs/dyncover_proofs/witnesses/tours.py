"""Runs that together reach every branch of an algorithm.

Most were found by `dyncover search --goal BRANCH` and shrunk. The long ones are built here.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path

from dyncover.conformance.inputs.tours import long_rise
from dyncover.runs.runner import Request
from dyncover.streams.updates import Update, deletion, insertion
from dyncover.streams.workloads import Shape, generate
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.common.parameters import UNIT_COSTS, Costs

_STORED = Path(__file__).with_name("data") / "tours"


def _long_fall() -> Iterator[Update]:
    """At β = 4 and K = 1, node 0 joins 48 hubs of level 3, rises straight there and falls back."""
    hubs = range(1, 49)
    for hub in hubs:
        yield from (insertion(hub, leaf) for leaf in range(100, 148))
        yield from (deletion(hub, leaf) for leaf in range(100, 148) if (leaf + hub) % 4 == 0)
    yield from (insertion(0, hub) for hub in hubs)
    yield from (deletion(0, hub) for hub in hubs[:20])


def _built(
    name: str,
    updates: Iterable[Update],
    preset: str | None = None,
    costs: Costs = UNIT_COSTS,
    **settings: int,
) -> Witness:
    subject = Subject.of(name, Request(preset, settings=settings), costs=costs)
    return Witness(subject, tuple(map(Step, updates)))


def tours_of(name: str, long: bool = True) -> dict[str, Witness]:
    stored = sorted(_STORED.glob(f"{name}.*.json"))
    tours = {path.stem.partition(".")[2]: Witness.load(path) for path in stored}
    if name == "bhn":
        tours["long-fall"] = _built(name, _long_fall(), beta=4, K=1)
    else:
        churn = generate("power-law", 150, shape=Shape(nodes=9, window=9))
        tours["churn"] = _built(name, churn, "small", {0: 3, 1: 5})
    if name == "bhi":
        tours["saturated"] = _built(
            name, generate("star", 24, shape=Shape(degree=12)), "small", mu=1, cost=10
        )
    if name == "bch":
        hyperedges = generate("hypergraph", 300, shape=Shape(nodes=7, window=6))
        tours["hypergraph"] = _built(name, hyperedges, alpha=1, beta=2, f=3)
        tours["long-rise"] = _built(name, long_rise(4), beta=4)
        if long:
            tours["staircase"] = _built(name, generate("staircase"))
    return dict(sorted(tours.items(), key=lambda tour: len(tour[1].steps)))
