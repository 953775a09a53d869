"""Shrinks a failure by running the program again."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dyncover.conformance.graph import Graph
from dyncover.conformance.inputs.composing import Aim, Composed
from dyncover.conformance.programs.process import Program, RunError
from dyncover.conformance.programs.trials import FORMAT, RUN, Trial, run_trial
from dyncover.streams.shrinking import Shrinker
from dyncover.streams.updates import Cost, Update
from dyncover_spec.events import Label


class Failure(NamedTuple):
    trial: Trial
    found_in: int  # updates, before shrinking
    is_shrunk: bool = True  # False if the time for that ran out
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


class Reducer:
    """A hang is looked for with only `patience`, and confirmed with the whole timeout."""

    def __init__(
        self,
        program: Program,
        aim: Aim,
        found: Trial,
        timeout: float,
        patience: float,
        is_spent: Callable[[], bool],
    ) -> None:
        self._program, self._aim, self._is_spent = program, aim, is_spent
        self._found = self._best = found
        self._hangs = found.violations[0].clause == RunError.ENDS
        self._timeout, self._patience = timeout, min(patience, timeout) if self._hangs else timeout
        self._tried = {hash(tuple(found.trace.records))}

    def shrink(self) -> Failure:
        self._shorten()
        shrinker = Shrinker(self._best.trace.updates, self._attempt, self._is_spent)
        shrinker.drop_updates()
        if self._drop_costs():
            shrinker.drop_updates()
        is_shrunk = not self._is_spent()
        self._renumber()
        found, size = self._found, len(self._found.trace.updates)
        if self._hangs and self._best is found:
            return Failure(found, size, is_shrunk)
        again = run_trial(self._program, self._best.trace, self._aim, self._timeout)
        if _kind(again) == _kind(found):
            return Failure(again, size, is_shrunk)
        if self._hangs:  # the shorter trace was only slow
            return Failure(found, size, is_shrunk=False)
        return Failure(self._best, size, is_shrunk, repeats=False)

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
        nodes = dict.fromkeys(node for update in trace.updates for node in update.nodes)
        names: dict[Label, Label] = {node: i for i, node in enumerate(nodes)}
        costs = [x._replace(node=names[x.node]) for x in trace.costs if x.node in names]
        self._fails(costs, [update.renamed(names) for update in trace.updates])
