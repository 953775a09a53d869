"""The view that only a model has: no run can go through every other solution."""

from typing import NamedTuple

from dyncover_spec.common.exact import Weight
from dyncover_spec.statements import Moment


class Comparison(NamedTuple):
    """The value of the algorithm's solution, beside that of any other."""

    ours: Weight
    rival: Weight


def against_any(paper: str, rival: str) -> Moment[Comparison]:
    return Moment[Comparison](paper, f"between updates, beside any {rival}", model_only=True)
