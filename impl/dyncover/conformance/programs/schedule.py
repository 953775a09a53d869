"""Which trace comes next: short tours, small episodes, long tours, and then episodes."""

import itertools
from collections import deque

from dyncover.conformance.inputs.composing import Aim, Extent
from dyncover.conformance.inputs.tours import long_tours, short_tours
from dyncover.conformance.programs.pace import Pace
from dyncover.conformance.programs.trials import Trial

# A failure in a small episode is quick to shrink.
_EARLY_EPISODES, _EARLY_SIZE = 12, 30_000

Plan = str | int  # a tour's name, or an episode's number


class Schedule:
    """A tour that had to be cut to the program's pace comes again once more is allowed."""

    def __init__(self, aim: Aim, pace: Pace, random_updates: float) -> None:
        self.short, long = short_tours(aim.header), long_tours(aim.header)
        self.unfinished: dict[str, Extent | None] = dict.fromkeys([*self.short, *long])  # how far
        self._pace, self._random_updates = pace, random_updates
        self._planned = deque[Plan]([*self.short, *range(_EARLY_EPISODES), *long])
        self._episodes = itertools.count(_EARLY_EPISODES)

    def next(self) -> tuple[Plan, Extent] | None:
        """With the extent that it may have."""
        most = self._pace.allowance
        for name, done in self.unfinished.items():
            if done and most.size >= 3 * done.size and most.length >= 1.5 * done.length:
                self.unfinished[name] = None
                return name, most
        if self._planned:
            plan = self._planned.popleft()
            small = most._replace(size=min(most.size, _EARLY_SIZE))
            return plan, most if isinstance(plan, str) else small
        return (next(self._episodes), most) if self._random_updates > 0 else None

    def note(self, plan: Plan, trial: Trial) -> None:
        if trial.was_cut:
            return
        if trial.log:
            self._pace.note(trial.trace.extent, trial.longest_wait)
            self._random_updates -= trial.log.updates if isinstance(plan, int) else 0
        if isinstance(plan, str) and trial.trace.is_whole:
            del self.unfinished[plan]
        elif isinstance(plan, str):
            self.unfinished[plan] = trial.trace.extent
