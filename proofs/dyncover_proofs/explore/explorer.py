"""Breadth-first search over states between updates, so the first violation is a shortest one."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from dyncover_proofs.campaigns.controls import (
    coverage_from_json,
    coverage_to_json,
)
from dyncover_proofs.campaigns.limits import Limits, Stopped
from dyncover_proofs.campaigns.stored import typed
from dyncover_proofs.campaigns.workers import Start
from dyncover_proofs.explore.expansion import Expansion, Problem, Visit, expand
from dyncover_proofs.witnesses.player import Step
from dyncover_spec.errors import InputError
from dyncover_spec.monitor.judge import Coverage

# Each batch plays the way from a start again, so large ones pay, if every worker still gets some.
_SMALL_BATCH, _LARGE_BATCH = 24, 128
# A batch that a limit cuts short is lost, so wide states go few at a time.
_BATCH_TRANSITIONS = 2000
_IN_FLIGHT = 8

Batch = tuple[list[Expansion], Coverage]


class Explorer:
    """States are numbered as they are found, and visited in that order."""

    def __init__(self, problem: Problem, depth: int | None) -> None:
        self.problem, self.depth = problem, depth
        self.tree: list[tuple[int, Sequence[Step]]] = []  # each state's parent, and the way there
        self.depths: list[int] = []
        self.forms: set[str] = set()
        self.frozen: dict[int, bytes] = {}  # the starts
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
                self._keep(len(self.tree), state)
                self.add(-1, steps)

    def path_to(self, index: int) -> list[Step]:
        start, steps = self._from_start(index)
        return [*self.tree[start][1], *steps]

    def _from_start(self, index: int) -> tuple[int, list[Step]]:
        steps: list[Step] = []
        parent, last = self.tree[index]
        while parent >= 0:
            steps[:0] = last
            index, (parent, last) = parent, self.tree[parent]
        return index, steps

    def batches(self, start: Start, first: int, expanding: bool, limits: Limits) -> Iterator[Batch]:
        """Results in order, for states whose starts the caller has by then put in `frozen`."""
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
        size = min(max(_SMALL_BATCH, (len(self.tree) - done) // _IN_FLIGHT), _LARGE_BATCH)
        if expanding:
            size = max(1, min(size, _BATCH_TRANSITIONS * self.visited // (self.transitions or 1)))
        return [
            self._visit(index, expanding and self.depths[index] != self.depth)
            for index, (parent, _) in enumerate(self.tree[first : first + size], first)
            if parent < done
        ]

    def _visit(self, index: int, expand: bool) -> Visit:
        start, steps = self._from_start(index)
        if start in self.frozen:
            return Visit(self.frozen[start], steps, expand)
        return Visit(None, self.path_to(index), expand)

    def rebuild(self, start: Start, limits: Limits) -> None:
        """A checkpoint holds only the way to each state. Play those again for the forms."""
        index = 0
        for states, _ in self.batches(start, 0, False, limits):
            for state in states:
                self.forms.add(state.form)
                self._keep(index, state)
                index += 1

    def _keep(self, index: int, state: Expansion) -> None:
        if state.frozen:
            self.frozen[index] = state.frozen

    def absorb(self, batch: Batch) -> None:
        for state in batch[0]:
            index = self.visited
            self.visited += 1
            self.labelled += state.orbit
            self.transitions += state.transitions
            self.coverage.failed.update(state.failed)
            self._keep(index, state)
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
