"""How often a clause failed on one instance, and what that shows."""

import math
from bisect import bisect_left
from typing import Any, NamedTuple

from dyncover_spec.bmatching import views
from dyncover_spec.statements import Clause

CONFIDENCE = 0.95
_TOLERATED = 0.05  # a claim is refuted if, with that confidence, it fails in more draws than this


def _chance_of_at_most(failures: int, draws: int, rate: float) -> float:
    return sum(
        math.comb(draws, k) * rate**k * (1 - rate) ** (draws - k) for k in range(failures + 1)
    )


class Trial(NamedTuple):
    clause: Clause[Any]
    draws: int  # in which the premise fired
    failures: int  # a frequency is judged once, over all the draws
    instance: str

    @property
    def is_a_frequency(self) -> bool:
        return self.clause.moment in (views.H_B_FREQUENCY, views.H_S_FREQUENCY)

    @property
    def highest_rate(self) -> float:
        """The one-sided Clopper–Pearson bound, rounded up to a thousandth."""

        def is_unlikely(step: int) -> bool:
            return _chance_of_at_most(self.failures, self.draws, step / 1000) <= 1 - CONFIDENCE

        return bisect_left(range(1000), True, lo=1, key=is_unlikely) / 1000

    @property
    def is_often_false(self) -> bool:
        if self.is_a_frequency:
            return self.failures > 0
        return _chance_of_at_most(self.failures - 1, self.draws, _TOLERATED) >= CONFIDENCE

    def __str__(self) -> str:
        if not self.draws:
            return f"The premise of {self.clause.name} fired in no draw."
        where = f"On its worst instance, {self.instance},"
        if self.is_a_frequency:
            verdict = "a count of edges is not" if self.failures else "each count of edges is"
            return f"{where} {verdict} within 5σ of its mean over {self.draws} draws."
        return (
            f"{where} {self.clause.name} failed in {self.failures} of {self.draws} draws: a rate "
            f"of at most {self.highest_rate:.1%}, with {CONFIDENCE:.0%} confidence."
        )


def worst(trials: list[Trial]) -> Trial:
    """An instance on which the premise never fired has nothing to say."""
    return max(trials, key=lambda x: (x.is_often_false, x.failures, x.draws > 0, -x.draws))
