"""The whole test of a program: tours, then episodes, until one fails or the time is up."""

import math
import time
from collections import deque
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from dyncover.conformance.inputs.composing import Aim, Extent, compose
from dyncover.conformance.logs import Conformance
from dyncover.conformance.programs.pace import Pace
from dyncover.conformance.programs.probing import take_aim
from dyncover.conformance.programs.process import Program
from dyncover.conformance.programs.reducing import Failure, Reducer
from dyncover.conformance.programs.schedule import Plan, Schedule
from dyncover.conformance.programs.trials import RUN, RUN_CLAUSES, Trial, run_trial, text_of
from dyncover_spec.errors import InputError

TIMEOUT = 5.0
# Unless the time is given, a test is the tours and so many random updates, within so long.
_RANDOM_UPDATES, _MOST_SECONDS = 50_000, 30.0
_LEAST_SHRINKING_SECONDS = 10.0
# A program that only echoes its input passes every trace in which nothing has to happen.
_ESSENTIAL = {
    "no node was seen to rise": (".rise.", ".status.case-2a"),
    "no node was seen to fall": (".fall.", ".status.case-2b"),
}


@dataclass
class Options:
    seconds: float | None = None
    seed: int = 0
    timeout: float = TIMEOUT
    jobs: int = 1
    start: Callable[..., Callable[[], Any]] = partial  # a task; returns what gives its result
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
    unfinished: Collection[str] = ()  # tours
    was_interrupted: bool = False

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
    program: Program, aim: Aim, plan: Plan, seed: int, most: Extent, timeout: float, deadline: float
) -> Trial:
    trace = compose(aim, plan, seed, most, deadline)
    if not trace.updates:  # there was no room for it, or no time
        return Trial(trace)
    trial = run_trial(program, trace, aim, timeout, deadline)
    if not trial.violations:  # spare a worker the sending
        trial.trace = trace._replace(updates=())
    return trial


def examine(program: Program, options: Options) -> Examination:
    """On Ctrl-C it returns what it has."""
    result = Examination()
    try:
        _examine(program, options, result)
    except KeyboardInterrupt:
        result.was_interrupted, result.doubt = True, "interrupted"
    return result


def _examine(program: Program, options: Options, result: Examination) -> None:
    aim = take_aim(program, options.timeout)
    if isinstance(aim, Trial):
        result.runs, result.failure = 1, Failure(aim, len(aim.trace.updates))
        return
    total, pace = Conformance(aim.header), Pace(options.timeout)
    schedule = Schedule(aim, pace, _RANDOM_UPDATES if options.seconds is None else math.inf)
    result.aim, result.total, result.unfinished = aim, total, schedule.unfinished
    for plan, trial in _trials(program, aim, schedule, options):
        if trial.log:
            total.add(trial.log)
            total.coverage.premises.update(f"{RUN}/{clause}" for clause in RUN_CLAUSES)
            result.runs += 1
        if trial.violations:
            options.progress(f"shrinking {len(trial.trace.updates):,} updates")
            seconds = max(options.seconds or 0, _LEAST_SHRINKING_SECONDS)
            reducer = Reducer(program, aim, trial, options.timeout, pace.patience, seconds)
            try:
                reducer.shrink()
            finally:
                result.failure = reducer.failure
            return
        schedule.note(plan, trial)
        options.progress(f"{total.updates:,} updates in {result.runs:,} runs")
    result.doubt = _doubt(total, schedule)


def _trials(
    program: Program, aim: Aim, schedule: Schedule, options: Options
) -> Iterator[tuple[Plan, Trial]]:
    """In the order of the schedule. A run that has begun is waited for, since it may hang."""
    deadline = time.time() + (_MOST_SECONDS if options.seconds is None else options.seconds)
    running: deque[tuple[Plan, Callable[[], Trial]]] = deque()
    while True:
        has_room = time.time() < deadline and len(running) < 2 * options.jobs - 1
        if has_room and (planned := schedule.next()):
            plan, most = planned
            limits = (options.seed, most, options.timeout, deadline)
            running.append((plan, options.start(_try, program, aim, plan, *limits)))
        elif running:
            plan, outcome = running.popleft()
            yield plan, outcome()
        else:
            return


def _doubt(total: Conformance, schedule: Schedule) -> str | None:
    if any(name in schedule.unfinished for name in schedule.short):
        return "there was too little time or timeout for even the short tours"
    if not total.header.has_steps:
        return replace(total, undecided=0).doubt
    for lack, signs in _ESSENTIAL.items():
        if not any(sign in name for name in +total.coverage.reached for sign in signs):
            return f"{lack}; allow more time or a larger n, or test with smaller constants"
    return None
