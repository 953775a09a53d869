"""Breadth-first search over states between updates, so the first violation is a shortest one."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dyncover_proofs.campaigns.controls import (
    Controls,
    coverage_from_json,
    coverage_to_json,
    identity_of,
)
from dyncover_proofs.campaigns.limits import Limits, Stopped
from dyncover_proofs.campaigns.stored import typed
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.campaigns.workers import Start
from dyncover_proofs.explore.expansion import Expansion, Problem, Visit, expand
from dyncover_proofs.witnesses.loops import abandoned_runs
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.errors import InputError, Violation
from dyncover_spec.monitor.judge import Coverage

_BATCH = 24
_BATCH_TRANSITIONS = (
    2000  # a batch that a limit cuts short is lost, so wide states go few at a time
)
_IN_FLIGHT = 8

Batch = tuple[list[Expansion], Coverage]


@dataclass
class Exploration:
    verdict: Verdict
    reason: str
    states: int
    labelled_states: int  # the visited states' orbits, added up
    transitions: int
    depth: int
    complete: bool  # every state within the bounds was visited
    closed: bool  # and the depth bound cut nothing off
    coverage: Coverage
    path_dependent: list[str]  # statements checked along one path to each state, not all
    forms: set[str]
    witness: Witness | None = None
    violations: list[Violation] = field(default_factory=list)


class Stage(NamedTuple):
    """One of several explorations that share a checkpoint."""

    number: int
    earlier: Coverage | None  # of those that this process has run before it


class Explorer:
    """States are numbered as they are found, and visited in that order."""

    def __init__(self, problem: Problem, depth: int | None) -> None:
        self.problem, self.depth = problem, depth
        self.tree: list[tuple[int, Sequence[Step]]] = []  # each state's parent, and the way there
        self.depths: list[int] = []
        self.forms: set[str] = set()
        self.frozen: dict[int, bytes] = {}  # the states that still have children to be visited
        self.visited = self.labelled = self.transitions = 0
        self.coverage = problem.goal.judge(problem.subject).coverage({})
        self.failure: list[Step] | None = None

    def add(self, parent: int, steps: Sequence[Step]) -> None:
        self.tree.append((parent, steps))
        self.depths.append(self.depths[parent] + 1 if parent >= 0 else 0)

    def seed(self, starts: Sequence[Sequence[Step]], limits: Limits) -> None:
        visits = [Visit(None, steps, False) for steps in starts]
        states, _ = limits.within(lambda: expand(self.problem, visits))
        for steps, state in zip(starts, states, strict=True):
            self.coverage.failed |= state.failed
            if state.form not in self.forms or state.failure is not None:
                self.forms.add(state.form)
                self.add(-1, steps)

    def path_to(self, index: int) -> list[Step]:
        steps: list[Step] = []
        while index >= 0:
            index, last = self.tree[index]
            steps[:0] = last
        return steps

    def batches(self, start: Start, first: int, expanding: bool, limits: Limits) -> Iterator[Batch]:
        """Results in order, for states whose parents the caller has by then put in `frozen`."""
        running: deque[Callable[[], Batch]] = deque()
        issued = done = first
        while done < len(self.tree):
            if done > first and (reason := limits.reason_to_stop()):
                raise Stopped(reason)
            while len(running) < _IN_FLIGHT and (visits := self._ready(issued, done, expanding)):
                running.append(start(expand, self.problem, visits))
                issued += len(visits)
            batch = limits.within(running.popleft())
            done += len(batch[0])
            yield batch

    def _ready(self, first: int, done: int, expanding: bool) -> list[Visit]:
        affordable = _BATCH_TRANSITIONS * self.visited // (self.transitions or 1)
        size = max(1, min(_BATCH, affordable)) if expanding else _BATCH
        return [
            Visit(self.frozen.get(parent), steps, expanding and self.depths[index] != self.depth)
            for index, (parent, steps) in enumerate(self.tree[first : first + size], first)
            if parent < done
        ]

    def rebuild(self, start: Start, limits: Limits) -> None:
        """A checkpoint holds only the way to each state. Play those again for the forms."""
        index, needed = 0, self.tree[min(self.visited, len(self.tree) - 1)][0]
        for states, _ in self.batches(start, 0, False, limits):
            for state in states:
                self.forms.add(state.form)
                self._keep(index, state, min(needed, self.tree[index][0]))
                index += 1

    def _keep(self, index: int, state: Expansion, oldest_needed: int) -> None:
        self.frozen[index] = state.frozen
        stale = oldest_needed - 1
        while self.frozen.pop(stale, None):
            stale -= 1

    def absorb(self, batch: Batch) -> None:
        for state in batch[0]:
            index = self.visited
            self.visited += 1
            self.labelled += state.orbit
            self.transitions += state.transitions
            self.coverage.failed.update(state.failed)
            self._keep(index, state, self.tree[index][0])
            if state.failure is not None:
                self.failure = self.path_to(index) + state.failure
                break
            for form, step in state.successors.items():
                if form not in self.forms:
                    self.forms.add(form)
                    self.add(index, [step])
        self.coverage.add(batch[1])

    def to_json(self) -> dict[str, Any]:
        return {
            "visited": self.visited,
            "labelled": self.labelled,
            "transitions": self.transitions,
            "coverage": coverage_to_json(self.coverage),
            "tree": [[parent, [x.to_json() for x in steps]] for parent, steps in self.tree],
        }

    def restore(self, state: dict[str, Any]) -> None:
        self.visited, self.labelled = int(state["visited"]), int(state["labelled"])
        self.transitions = int(state["transitions"])
        self.coverage.add(coverage_from_json(state["coverage"]))
        for index, (parent, steps) in enumerate(state["tree"]):
            if (
                not (self.tree[-1][0] if self.tree else -1)
                <= typed(parent, int, "a parent")
                < index
            ):
                raise InputError(f"state {index} has an impossible parent")
            self.add(parent, [Step.from_json(step, f"state {index}") for step in steps])
        if not self.tree or not 0 <= self.visited <= len(self.tree):
            raise InputError("the count of visited states is impossible")


def explore(
    problem: Problem,
    controls: Controls,
    starts: Mapping[str, Sequence[Step]] | None = None,
    depth: int | None = None,
    stage: Stage | None = None,
) -> Exploration:
    explorer, starts = Explorer(problem, depth), starts or {"empty": []}
    options = {"space": str(problem.space), "symmetry": problem.symmetry, "starts": list(starts)}
    identity = identity_of(
        "explore", problem.subject, goal=problem.goal.to_json(), depth=depth, **options
    )
    if stage:
        identity["stage"] = stage.number
    if stage and stage.earlier:
        explorer.coverage.add(stage.earlier)
    else:
        controls.resume(identity, explorer.restore)
    limits, stopped, resumed_at = controls.limits, None, explorer.visited
    try:
        with controls.workers() as start:
            if explorer.tree:
                controls.progress(f"rebuilding {len(explorer.tree):,} states from the checkpoint")
                explorer.rebuild(start, limits)
            else:
                explorer.seed(list(starts.values()), limits)
            for batch in explorer.batches(start, resumed_at, True, limits):
                explorer.absorb(batch)
                if explorer.failure:
                    break
                controls.save(identity, explorer.to_json)
                controls.progress(
                    f"{explorer.visited:,} of {len(explorer.tree):,} states, "
                    f"depth {explorer.depths[-1]}, "
                    f"{(explorer.visited - resumed_at) / limits.elapsed:,.0f}/s"
                )
    except Stopped as stop:
        stopped = stop.reason
    if explorer.visited > resumed_at and not explorer.failure:
        controls.save(identity, explorer.to_json, now=True)
    return _conclude(explorer, stopped)


def _conclude(explorer: Explorer, stopped: str | None) -> Exploration:
    problem, deepest = explorer.problem, max(explorer.depths[-1:], default=0)
    complete = 0 < explorer.visited == len(explorer.tree) and not explorer.failure
    closed = complete and deepest != explorer.depth
    clauses = problem.goal.clauses(problem.subject)
    result = Exploration(
        Verdict.HOLDS,
        "every reachable state was visited"
        if closed
        else f"every state within {explorer.depth} updates of a start was visited",
        len(explorer.tree),
        explorer.labelled,
        explorer.transitions,
        deepest,
        complete,
        closed,
        explorer.coverage,
        list(dict.fromkeys(clause.statement for clause in clauses if clause.moment.historic)),
        explorer.forms,
    )
    if explorer.failure:
        player = Player(problem.subject, problem.goal.judge(problem.subject), expect_cycle=True)
        if not player.take_valid(explorer.failure, lambda player: player.halted):
            player.structure.audit()
        found = problem.goal.violation(player.structure)
        if found is None:
            raise InputError(
                "a violation did not recur on replay: the algorithm is not deterministic"
            )
        result.witness = Witness(
            problem.subject, tuple(player.steps), found.statement, found.clause
        )
        result.verdict, result.violations = Verdict.VIOLATED, [found]
        result.reason = "no shorter run from a start has a violation"
    elif not complete:
        result.verdict, result.reason = (
            Verdict.INCONCLUSIVE,
            stopped or "some states were not visited",
        )
    elif doubt := abandoned_runs(result.coverage):
        result.verdict, result.reason = Verdict.INCONCLUSIVE, doubt
    elif idle := [
        name
        for name, aim in problem.goal.aims.items()
        if aim.statements
        and not any(result.coverage.premises[x.key] for x in aim.clauses(problem.subject))
    ]:
        result.verdict = Verdict.INCONCLUSIVE
        result.reason += f", but no premise of {' or '.join(idle)} ever held"
    return result
