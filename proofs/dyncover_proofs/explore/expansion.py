"""The unit of work: every update, under every run of free choices, from a batch of states."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.copying import Freezer
from dyncover_proofs.campaigns.goals import Goal, failed_clauses, shared_judge
from dyncover_proofs.campaigns.plugin import blaming
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.explore.branching import Branching
from dyncover_proofs.explore.replaying import ends_of
from dyncover_proofs.explore.states.spaces import Space
from dyncover_proofs.explore.states.symmetry import canonical, labelled, orbit_size
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.monitor.judge import Coverage, Ruling


class Problem(NamedTuple):
    subject: Subject
    goal: Goal
    space: Space
    symmetry: bool


class Visit(NamedTuple):
    """A state, as the steps to it from a frozen start, or else from the empty graph."""

    start: bytes | None
    steps: Sequence[Step]
    expand: bool


@dataclass
class Expansion:
    form: str
    orbit: int
    successors: dict[str, Step] = field(default_factory=dict)
    transitions: int = 0
    frozen: bytes | None = None  # if it was played from the empty graph
    failure: list[Step] | None = None  # from this state to a violation; empty if it is one
    failed: dict[str, None] = field(default_factory=dict)  # clauses, whether or not they are goals


def expand(problem: Problem, visits: Sequence[Visit]) -> tuple[list[Expansion], Coverage]:
    """The states, up to the first that fails."""
    with blaming(problem.subject.plugin):
        judge = shared_judge(problem.subject, problem.goal)
        fresh = Player(problem.subject, judge).structure
        tally, freezer = fresh.inspector.monitor.tally, Freezer(fresh)
        states, counted = [], Counter[Ruling]()
        for visit, (structure, halted) in zip(
            visits, _arrivals(problem.subject, freezer, fresh, visits), strict=True
        ):
            states.append(state := _inspect(problem, structure, halted))
            if visit.start is None and not halted:
                state.frozen = freezer.freeze(structure)
            if visit.expand and state.failure is None and not halted:
                tally.clear()  # the steps to here were counted when the states were found
                _expand(problem, Branching(problem.space, structure, freezer), state)
                counted.update(tally)
            if visit.expand and state.failure is not None:
                break
        return states, judge.coverage(counted)


def _arrivals(
    subject: Subject, freezer: Freezer, fresh: AnyCover, visits: Sequence[Visit]
) -> Iterator[tuple[AnyCover, bool]]:
    empty = freezer.freeze(fresh)
    for start, group in groupby(visits, lambda visit: visit.start):
        paths = [visit.steps for visit in group]
        yield from ends_of(paths, subject, freezer, freezer.thaw(start or empty))


def _inspect(problem: Problem, structure: AnyCover, halted: bool) -> Expansion:
    packed = problem.space.packed(structure)
    if not halted:
        structure.audit()
    return Expansion(
        canonical(*packed) if problem.symmetry else labelled(*packed),
        orbit_size(*packed) if problem.symmetry else 1,
        failure=[] if problem.goal.violation(structure) else None,
        failed=failed_clauses(structure),
    )


def _expand(problem: Problem, branching: Branching, state: Expansion) -> None:
    form, packed = canonical if problem.symmetry else labelled, problem.space.packed
    for structure, step, is_finished in branching.runs():
        state.transitions += 1
        if structure.inspector.violations:
            state.failed |= failed_clauses(structure)
            if problem.goal.violation(structure):
                state.failure = [step]
                return
        if is_finished:
            state.successors.setdefault(form(*packed(structure)), step)
