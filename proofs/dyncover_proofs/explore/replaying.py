"""Getting to many states from one. The steps with which their paths begin are played once."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.copying import Freezer, Rewind
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Player, Step


def ends_of(
    paths: Sequence[Sequence[Step]], subject: Subject, freezer: Freezer, structure: AnyCover
) -> Iterator[tuple[AnyCover, bool]]:
    """Where each path leads from the structure, and whether the run has halted on the way.

    The caller may do anything to one end before it asks for the next.
    """
    shared = [0, *(_shared_length(*pair) for pair in pairwise(paths))]
    saved: dict[int, tuple[Rewind, bool]] = {}  # by the number of steps, along the latest path

    def play(steps: Sequence[Step]) -> bool:
        player = Player(subject, structure=structure)
        for step in steps:
            if not player.halted:
                player.take(step)
        return player.halted

    for number, (path, played, forks) in enumerate(zip(paths, shared, _forks(shared), strict=True)):
        halted = False
        if number:
            rewind, halted = saved[played]
            structure = rewind()
        for fork in forks:
            halted, played = halted or play(path[played:fork]), fork
            saved[fork] = freezer.saved(structure), halted
        yield structure, halted or play(path[played:])


def _shared_length(first: Sequence[Step], second: Sequence[Step]) -> int:
    differences = (i for i, (x, y) in enumerate(zip(first, second, strict=False)) if x != y)
    return next(differences, min(len(first), len(second)))


def _forks(shared: Sequence[int]) -> list[list[int]]:
    """For each path, the lengths at which later ones leave the part that it is first to play."""
    forks, ahead = [], list[int]()
    for length in reversed(shared[1:]):
        forks.append([x for x in ahead if x > length])
        ahead = [*(x for x in ahead if x < length), length]
    return [ahead, *reversed(forks)]
