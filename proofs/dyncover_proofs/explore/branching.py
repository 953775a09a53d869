"""Every update from one state, and every way in which its free choices can go."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

from dyncover.choices import Option
from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.copying import Freezer
from dyncover_proofs.explore.states.spaces import Space
from dyncover_proofs.witnesses.loops import arrive
from dyncover_proofs.witnesses.player import Step
from dyncover_spec.errors import ViolationError
from dyncover_spec.events import Event, Label


class _KnownError(Exception):
    """Another order of choices has already led to this state."""


class Branching:
    """Each run follows a script of choices, and takes the first option after it."""

    def __init__(self, space: Space, structure: AnyCover, freezer: Freezer) -> None:
        self._space, self._structure = space, structure
        self._rewind = freezer.saved(structure)
        self._scripts: list[list[int]] = []  # of the runs that this update has yet to make
        self._known: set[Hashable] = set()  # where its runs have been

    def runs(self) -> Iterator[tuple[AnyCover, Step, bool]]:
        """For each update, each run's last state, its step, and whether it got to the end.

        Depth first, so that a cycle is met on the path before it can pass for a known state.
        """
        choose, listen = self.choose, self._listen
        starts = chain([self._structure], iter(self._rewind, None))
        for update in list(self._space.moves(self._structure)):
            self._scripts.append([])
            self._known.clear()
            while self._scripts:
                self._script = self._scripts.pop()
                self._taken: list[int] = []
                self._labels: list[Label] = []
                self._path: set[Hashable] = set()
                self._structure = structure = next(starts)
                self._pass_on = structure.inspector.monitor.__call__
                structure.chooser, structure.emit = choose, listen
                is_finished = True
                try:
                    structure.apply(update)
                except (_KnownError, ViolationError):
                    is_finished = False
                yield structure, Step(update, tuple(self._labels)), is_finished

    def _listen(self, event: Event) -> None:
        self._pass_on(event)
        if self._structure.is_turn(event):
            place = self._space.place(self._structure)
            arrive(self._structure, place, self._path)
            if len(self._taken) >= len(self._script):
                if place in self._known:
                    raise _KnownError
                self._known.add(place)

    def choose(self, options: Sequence[Option]) -> int:
        if len(self._taken) < len(self._script):
            index = self._script[len(self._taken)]
        else:
            kinds = {
                self._space.kind_of(self._structure, x.label): i for i, x in enumerate(options)
            }
            index, *others = kinds.values()
            self._scripts += [[*self._taken, other] for other in others]
        self._taken.append(index)
        self._labels.append(options[index].label)
        return index
