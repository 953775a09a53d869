"""Shrinks a failure by running the program again."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dyncover.conformance.graph import Graph
from dyncover.conformance.inputs.composing import Aim, Composed
from dyncover.conformance.programs.process import Program, RunError
from dyncover.conformance.programs.trials import FORMAT, RUN, Trial, run_trial
from dyncover.streams.shrinking import Shrinker, numbering
from dyncover.streams.updates import Cost, Update

_FEW_NODES = 16
_TOO_MANY_NODES = 'If it has room for only so many nodes, say so with "n" in the parameters.'


class Failure(NamedTuple):
    trial: Trial
    found_in: int  # updates, before shrinking
    is_shrunk: bool = True  # False if that was cut short
    repeats: bool = True


def _kind(trial: Trial) -> str | None:
    """A wrong step may break another statement in a smaller graph, but a crash stays a crash."""
    if not trial.violations:
        return None
    first = trial.violations[0]
    return first.key if first.statement in (RUN, FORMAT) else "judged"


def _valid(updates: Sequence[Update]) -> list[Update]:
    graph, kept = Graph(), []
    for update in updates:
        if graph.admits(update):
            graph.apply(update)
            kept.append(update)
    return kept


def _explained(trial: Trial, aim: Aim) -> Trial:
    """Adds what only the shrunk trace shows."""
    (first, *others), updates = trial.violations, trial.trace.updates
    if first.statement != RUN:
        return trial
    # A log that was not flushed has lost its end.
    first = replace(first, update=len(updates), values={"updates in the log": str(first.update)})
    highest = max(int(str(node)) for update in updates for node in update.nodes)
    if len(updates) <= 2 and highest >= _FEW_NODES and "n" not in aim.header.settings:
        first = replace(first, hint=_TOO_MANY_NODES)
    return replace(trial, violations=[first, *others])


class Reducer:
    """A hang is looked for with only `patience`, and confirmed with the whole timeout."""

    def __init__(
        self,
        program: Program,
        aim: Aim,
        found: Trial,
        timeout: float,
        patience: float,
        seconds: float,
    ) -> None:
        self._program, self._aim, self._deadline = program, aim, time.monotonic() + seconds
        self._found = self._best = found
        self._hangs = found.violations[0].clause == RunError.ENDS
        self._timeout, self._patience = timeout, patience if self._hangs else timeout
        self._tried = {hash(tuple(found.trace.records))}
        self._is_shrunk, self._repeats = False, True
        self._is_sure = not self._hangs

    @property
    def failure(self) -> Failure:
        """As far as the shrinking has got."""
        trial = _explained(self._best if self._is_sure else self._found, self._aim)
        size = len(self._found.trace.updates)
        return Failure(trial, size, self._is_shrunk and self._is_sure, self._repeats)

    def shrink(self) -> None:
        self._shorten()
        shrinker = Shrinker(self._best.trace.updates, self._attempt, self._is_spent)
        shrinker.drop_updates()
        if self._drop_costs():
            shrinker.drop_updates()
        self._is_shrunk = not self._is_spent()
        self._renumber()
        if self._hangs and self._best is self._found:
            self._is_sure = True
            return
        again = run_trial(self._program, self._best.trace, self._aim, self._timeout)
        if _kind(again) == _kind(self._found):
            self._best, self._is_sure = again, True
        elif not self._hangs:  # or else the shorter trace was only slow
            self._repeats = False

    def _is_spent(self) -> bool:
        return time.monotonic() > self._deadline

    def _fails(self, costs: Sequence[Cost], updates: Sequence[Update]) -> bool:
        trace = Composed(costs, updates)
        if not updates or self._is_spent() or (key := hash(tuple(trace.records))) in self._tried:
            return False
        self._tried.add(key)
        trial = run_trial(self._program, trace, self._aim, self._patience)
        if _kind(trial) != _kind(self._found):
            return False
        self._best = trial
        return True

    def _shorten(self) -> None:
        """End the trace where the log went wrong. If output was lost, that is further on."""
        costs, updates = self._best.trace[:2]
        passing, failing, step = self._best.violations[0].update - 1, len(updates), 1
        while failing - passing > 1:
            length = min(passing + step, (passing + failing) // 2)
            if self._fails(costs, updates[:length]):
                failing = length
            else:
                passing, step = length, 2 * step

    def _attempt(self, candidate: list[Update]) -> list[Update] | None:
        if not self._fails(self._best.trace.costs, _valid(candidate)):
            return None
        if self._best.violations[0].statement != RUN:  # where the place is known
            self._shorten()
        return list(self._best.trace.updates)

    def _drop_costs(self) -> bool:
        trace = self._best.trace
        if not self._fails((), trace.updates):
            for cost in (x for x in trace.records if isinstance(x, Cost)):
                self._fails([x for x in self._best.trace.costs if x != cost], trace.updates)
        return self._best.trace is not trace

    def _renumber(self) -> None:
        trace = self._best.trace
        names = numbering(trace.updates)
        costs = [x._replace(node=names[x.node]) for x in trace.costs if x.node in names]
        self._fails(costs, [update.renamed(names) for update in trace.updates])
