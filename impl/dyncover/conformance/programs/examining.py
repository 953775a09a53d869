"""The whole test of a program: tours, then episodes, until one fails or the time is up."""

import itertools
import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from dyncover.conformance.inputs.composing import Aim, compose
from dyncover.conformance.inputs.tours import long_tours, short_tours
from dyncover.conformance.logs import Conformance
from dyncover.conformance.programs.pace import Pace
from dyncover.conformance.programs.probing import take_aim
from dyncover.conformance.programs.process import Program, RunError
from dyncover.conformance.programs.reducing import Failure, Reducer
from dyncover.conformance.programs.trials import RUN, RUN_CLAUSES, Trial, run_trial, text_of
from dyncover_spec.errors import InputError

TIMEOUT = 5.0
# Unless the time is given, a test is the tours and so many random updates, within so long.
_RANDOM_UPDATES, _MOST_SECONDS = 50_000, 30.0
# Before the long tours come a few small episodes, whose failures are quick to shrink.
_EARLY_EPISODES, _EARLY_SIZE = 12, 30_000
_LEAST_SHRINKING_SECONDS = 10.0
# A program that only echoes its input passes every trace in which nothing has to happen.
_ESSENTIAL = {
    "no node was seen to rise": (".rise.", ".status.case-2a"),
    "no node was seen to fall": (".fall.", ".status.case-2b"),
}
_FEW_NODES = 16
_TOO_MANY_NODES = 'If it has room for only so many nodes, say so with "n" in the parameters.'

Plan = str | int


@dataclass
class Options:
    seconds: float | None = None
    seed: int = 0
    timeout: float = TIMEOUT
    jobs: int = 1
    start: Callable[..., Callable[[], Any]] = partial  # a task; returns what gives its result
    is_interrupted: Callable[[], bool] = lambda: False
    progress: Callable[[str], None] = lambda text: None

    def __post_init__(self) -> None:
        if self.seconds is not None and not self.seconds >= 0:
            raise InputError(f"the seconds must not be negative, but are {self.seconds}")
        if not self.timeout > 0:
            raise InputError(f"the timeout must be positive, not {self.timeout}")


@dataclass
class Examination:
    aim: Aim | None = None
    total: Conformance | None = None
    runs: int = 0
    failure: Failure | None = None
    doubt: str | None = None  # why a program that did not fail has still not passed
    unfinished: list[str] = field(default_factory=list)  # tours

    @property
    def witness(self) -> str:
        return text_of(self.failure.trial.trace, self.aim) if self.failure else ""

    @property
    def caveats(self) -> Iterator[str]:
        """What a pass does not show."""
        if not (self.aim and self.total):
            return
        header, reached = self.aim.header, self.total.coverage.reached
        if missed := len(reached) - len(+reached):
            yield f"{missed} of {len(reached)} branches not reached"
        if self.unfinished:
            yield f"too little time or timeout for the tours {', '.join(self.unfinished)}"
        if self.aim.no_costs:
            amounts = "capacities" if header.answer == "matching" else "costs"
            yield f"no {amounts} were tried, as {self.aim.no_costs}"
        if self.total.undecided:
            yield self.total.undecided_answers
        yield from self.total.caveats


def _try(
    program: Program, aim: Aim, plan: Plan, seed: int, most: float, timeout: float, deadline: float
) -> Trial:
    trace = compose(aim, plan, seed, most, deadline)
    if not trace.updates:  # there was no room for it, or no time
        return Trial(trace)
    trial = run_trial(program, trace, aim, timeout, deadline)
    if not trial.violations:  # spare a worker the sending
        trial.trace = trace._replace(updates=())
    return trial


class _Schedule:
    """A tour that had to be cut to the program's pace comes again once more is allowed."""

    def __init__(self, aim: Aim, pace: Pace, random_updates: float) -> None:
        self.short, long = short_tours(aim.header), long_tours(aim.header)
        self.unfinished: dict[str, int | None] = dict.fromkeys([*self.short, *long])  # size so far
        self._pace, self._random_updates = pace, random_updates
        self._planned = deque[Plan]([*self.short, *range(_EARLY_EPISODES), *long])
        self._episodes = itertools.count(_EARLY_EPISODES)

    def next(self) -> tuple[Plan, float] | None:
        """With the size that it may have."""
        most = self._pace.allowance
        for name, size in self.unfinished.items():
            if size is not None and most >= 3 * size:
                self.unfinished[name] = None
                return name, most
        if self._planned:
            plan = self._planned.popleft()
            return plan, most if isinstance(plan, str) else min(most, _EARLY_SIZE)
        return (next(self._episodes), most) if self._random_updates > 0 else None

    def note(self, plan: Plan, trial: Trial) -> None:
        if trial.was_cut:
            return
        if trial.log:
            self._pace.note(trial.trace.size, trial.longest_wait)
            self._random_updates -= trial.log.updates if isinstance(plan, int) else 0
        if isinstance(plan, str) and trial.trace.is_whole:
            del self.unfinished[plan]
        elif isinstance(plan, str):
            self.unfinished[plan] = trial.trace.size


def examine(program: Program, options: Options) -> Examination:
    aim = take_aim(program, options.timeout)
    if isinstance(aim, Trial):
        return Examination(runs=1, failure=Failure(aim, len(aim.trace.updates)))
    is_timed = options.seconds is not None
    deadline = time.time() + (_MOST_SECONDS if options.seconds is None else options.seconds)
    total, pace = Conformance(aim.header), Pace(options.timeout)
    result, schedule = (
        Examination(aim, total),
        _Schedule(aim, pace, math.inf if is_timed else _RANDOM_UPDATES),
    )
    running: deque[tuple[Plan, Callable[[], Trial]]] = deque()
    while not (result.failure or options.is_interrupted()):
        while time.time() < deadline and len(running) < 2 * options.jobs - 1:
            if not (planned := schedule.next()):
                break
            plan, most = planned
            limits = (options.seed, most, options.timeout, deadline)
            running.append((plan, options.start(_try, program, aim, plan, *limits)))
        if not running:
            break
        plan, outcome = running.popleft()
        trial = outcome()
        if trial.log:
            total.add(trial.log)
            result.runs += 1
        if trial.violations:
            result.failure = _shrunk(program, aim, trial, options, pace)
        else:
            schedule.note(plan, trial)
            options.progress(f"{total.updates:,} updates in {result.runs:,} runs")
    total.coverage.premises.update({f"{RUN}/{clause}": result.runs for clause in RUN_CLAUSES})
    result.unfinished = list(schedule.unfinished)
    result.doubt = "interrupted" if options.is_interrupted() else _doubt(total, schedule)
    return result


def _doubt(total: Conformance, schedule: _Schedule) -> str | None:
    if any(name in schedule.unfinished for name in schedule.short):
        return "there was too little time or timeout for even the short tours"
    if not total.header.has_steps:
        return replace(total, undecided=0).doubt
    for lack, signs in _ESSENTIAL.items():
        if not any(sign in name for name in +total.coverage.reached for sign in signs):
            return f"{lack}; allow more time or a larger n, or test with smaller constants"
    return None


def _shrunk(program: Program, aim: Aim, trial: Trial, options: Options, pace: Pace) -> Failure:
    options.progress(f"shrinking {len(trial.trace.updates):,} updates")
    deadline = time.time() + max(options.seconds or 0, _LEAST_SHRINKING_SECONDS)

    def is_spent() -> bool:
        return time.time() > deadline or options.is_interrupted()

    patience = 0.2 + 4 * (pace.longest_wait or options.timeout)
    failure = Reducer(program, aim, trial, options.timeout, patience, is_spent).shrink()
    first, *others = failure.trial.violations
    updates = failure.trial.trace.updates
    if first.statement == RUN and failure.is_shrunk:  # the log may have lost its end
        first = replace(first, update=len(updates))
    highest = max(int(str(node)) for update in updates for node in update.nodes)
    if first.clause == RunError.EXITS and "n" not in aim.header.settings and highest >= _FEW_NODES:
        first = replace(first, hint=_TOO_MANY_NODES)
    failure.trial.violations = [first, *others]
    return failure
