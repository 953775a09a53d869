"""The unit of work: every update, under every run of free choices, from a batch of states."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dyncover.choices import Option
from dyncover.streams.updates import Update
from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.copying import Freezer
from dyncover_proofs.campaigns.goals import Goal, failed_clauses, shared_judge
from dyncover_proofs.campaigns.plugin import blaming
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.explore.states.spaces import Space
from dyncover_proofs.explore.states.symmetry import Shape, canonical_form, labelled_form, orbit_size
from dyncover_proofs.witnesses.loops import LoopWatch
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.errors import ViolationError
from dyncover_spec.events import Label
from dyncover_spec.monitor.judge import Coverage


class Problem(NamedTuple):
    subject: Subject
    goal: Goal
    space: Space
    symmetry: bool


class Visit(NamedTuple):
    """A state, as its parent and the steps from there."""

    parent: bytes | None
    steps: Sequence[Step]
    expand: bool


@dataclass
class Expansion:
    frozen: bytes
    form: str
    orbit: int
    successors: dict[str, Step] = field(default_factory=dict)
    transitions: int = 0
    halted: bool = False
    failure: list[Step] | None = None  # from this state to a violation; empty if it is one
    failed: dict[str, None] = field(default_factory=dict)  # clauses, whether or not they are goals


class _KnownError(Exception):
    """Another order of choices has already led to this state."""


class _Branch(LoopWatch):
    """One run of an update, following a script of choices and taking the first option after it."""

    def __init__(
        self, space: Space, structure: AnyCover, script: list[int], known: set[Any]
    ) -> None:
        super().__init__(structure)
        self._space = space
        self._script, self._known = script, known
        self.taken: list[int] = []
        self.labels: list[Label] = []
        self.alternatives: list[list[int]] = []

    def arrive(self, place: Hashable) -> None:
        super().arrive(place)
        if len(self.taken) >= len(self._script):
            if place in self._known:
                raise _KnownError
            self._known.add(place)

    def choose(self, options: Sequence[Option]) -> int:
        if len(self.taken) < len(self._script):
            index = self._script[len(self.taken)]
        else:
            kinds = {
                self._space.kind_of(self._structure, x.label): i for i, x in enumerate(options)
            }
            index, *others = kinds.values()
            self.alternatives += [[*self.taken, other] for other in others]
        self.taken.append(index)
        self.labels.append(options[index].label)
        return index


def expand(problem: Problem, visits: Sequence[Visit]) -> tuple[list[Expansion], Coverage]:
    """The states, up to the first that fails."""
    with blaming(problem.subject.plugin):
        judge = shared_judge(problem.subject, problem.goal)
        fresh = Player(problem.subject, judge).structure
        tally, freezer = fresh.inspector.monitor.tally, Freezer(fresh)
        empty = freezer.freeze(fresh)
        states = [_arrive(problem, freezer, visit.parent or empty, visit.steps) for visit in visits]
        tally.clear()  # those steps were counted when the states were found
        for finished, (visit, state) in enumerate(zip(visits, states, strict=True), 1):
            if visit.expand and state.failure is None and not state.halted:
                _expand(problem, freezer.rewinder(state.frozen), state)
            if visit.expand and state.failure is not None:
                return states[:finished], judge.coverage(tally)
        return states, judge.coverage(tally)


def _form(problem: Problem, shape: Shape) -> str:
    return canonical_form(shape) if problem.symmetry else labelled_form(shape)


def _arrive(problem: Problem, freezer: Freezer, parent: bytes, steps: Sequence[Step]) -> Expansion:
    player = Player(problem.subject, structure=freezer.thaw(parent))
    for step in steps:
        if not player.halted:
            player.take(step)
    structure, shape = player.structure, problem.space.shape(player.structure)
    if not player.halted:
        structure.audit()
    orbit = orbit_size(shape) if problem.symmetry else 1
    failure: list[Step] | None = [] if problem.goal.violation(structure) else None
    return Expansion(
        freezer.freeze(structure),
        _form(problem, shape),
        orbit,
        halted=player.halted,
        failure=failure,
        failed=failed_clauses(structure),
    )


def _expand(problem: Problem, rewind: Callable[[], AnyCover], state: Expansion) -> None:
    for update in list(problem.space.moves(rewind())):
        for structure, step, ending in _runs(problem, rewind, update):
            state.transitions += 1
            state.failed |= failed_clauses(structure)
            if problem.goal.violation(structure):
                state.failure = [step]
                return
            if ending is None:
                state.successors.setdefault(_form(problem, problem.space.shape(structure)), step)


def _runs(
    problem: Problem, rewind: Callable[[], AnyCover], update: Update
) -> Iterator[tuple[AnyCover, Step, type[Exception] | None]]:
    """Depth first, so that a cycle is met on the path before it can pass for a known state."""
    scripts: list[list[int]] = [[]]
    known: set[Any] = set()
    while scripts:
        structure = rewind()
        branch = _Branch(problem.space, structure, scripts.pop(), known)
        structure.chooser, structure.emit = branch.choose, branch
        ending: type[Exception] | None = None
        try:
            structure.apply(update)
        except (_KnownError, ViolationError) as error:
            ending = type(error)
        scripts += branch.alternatives
        yield structure, Step(update, tuple(branch.labels)), ending
