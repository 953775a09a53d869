"""The same workloads at two degrees, with the same constants, compared kind by kind."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from dyncover.bch import BCH
from dyncover.bhi import BHI
from dyncover.bhi15 import BHI15
from dyncover.bk import BK
from dyncover_proofs.campaigns.collector import collector_off
from dyncover_proofs.ledger.metering import bhn, bmatching, levels
from dyncover_proofs.ledger.metering.bench import Bench, Sample, WorkloadError
from dyncover_spec.errors import ViolationError

Workload = Callable[[int], Bench[Any]]

WORKLOADS: dict[str, dict[str, Workload]] = {
    "bch": {"star": partial(levels.star, BCH)},
    "bhn": {"marking hub": bhn.marking_hub, "slack hub": bhn.slack_hub},
    "bhi": {"star": partial(levels.star, BHI), "rich hub": levels.rich_hub},
    "bmatching": {
        "small hub": bmatching.small_hub,
        "small hub of big nodes": bmatching.small_hub_of_big_nodes,
        "big hub": bmatching.big_hub,
    },
    "bk": {"star": partial(levels.star, BK)},
    "bhi15": {"star": partial(levels.star, BHI15)},
}

LOW_DEGREE, QUICK_DEGREE = 10**2, 10**4
# The updates of a kind are not quite the same at both degrees, nor are tables equally full.
_MORE_LINES, _MORE_BYTES = 1.5, 2
_RESIZES = 2  # the dearest updates of a kind are left out, but never more than one in five


class Rate(NamedTuple):
    """For each counted step."""

    degree: int
    lines: float
    bytes: float

    def __str__(self) -> str:
        return f"{self.lines:,.1f} lines and {self.bytes:,.0f} bytes at degree {self.degree:,}"


class Comparison(NamedTuple):
    algorithm: str
    workload: str
    kind: str
    low: Rate
    high: Rate

    @property
    def grows(self) -> bool:
        low, high = self.low, self.high
        return high.lines > _MORE_LINES * low.lines or high.bytes > _MORE_BYTES * low.bytes

    def __str__(self) -> str:
        return (
            f"{self.algorithm} on the {self.workload}, in {self.kind}: "
            f"a counted step costs {self.low}, and {self.high}"
        )


def comparisons(algorithm: str, degree: int = QUICK_DEGREE) -> Iterator[Comparison]:
    """Raises WorkloadError rather than pass on updates that miss the code they are meant for."""
    for name, workload in WORKLOADS[algorithm].items():
        try:
            _rates(workload, LOW_DEGREE)  # Python allocates when it first traces a function
            low, high = _rates(workload, LOW_DEGREE), _rates(workload, degree)
        except (WorkloadError, ViolationError) as error:
            raise WorkloadError(f"{algorithm} on the {name}: {error}") from None
        for kind in low:
            yield Comparison(algorithm, name, kind, low[kind], high[kind])


def faults(algorithm: str, degree: int = QUICK_DEGREE) -> list[str]:
    """Each growth, or else why the algorithm could not be metered."""
    try:
        return [f"the count hides work: {x}" for x in comparisons(algorithm, degree) if x.grows]
    except WorkloadError as error:
        return [f"the meter cannot vouch for {error}"]


def _rates(workload: Workload, degree: int) -> dict[str, Rate]:
    with collector_off():
        kinds = workload(degree).samples
    return {
        kind: Rate(
            samples[0].degree,
            _per_step(samples, lambda x: x.lines),
            _per_step(samples, lambda x: x.bytes),
        )
        for kind, samples in kinds.items()
    }


def _per_step(samples: list[Sample], cost: Callable[[Sample], int]) -> float:
    kept = sorted(samples, key=lambda x: cost(x) / x.steps)
    del kept[len(kept) - min(_RESIZES, len(kept) // 5) :]
    return sum(map(cost, kept)) / sum(x.steps for x in kept)
