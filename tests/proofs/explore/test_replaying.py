from random import Random

import pytest

from dyncover.streams.updates import Update
from dyncover_proofs.campaigns.copying import Freezer
from dyncover_proofs.explore.replaying import ends_of
from dyncover_proofs.witnesses.player import Player, Step
from support import subject


def branching_paths(random):
    """In any order, with some repeated and some the beginning of others."""
    paths = [[]]
    for _ in range(14):
        path = list(random.choice(paths))
        for _ in range(random.randrange(4)):
            edge = tuple(sorted(random.sample(range(4), 2)))
            path.append(Step(Update(sum(x.nodes == edge for x in path) % 2 == 0, edge)))
        paths.append(path)
    return paths if random.random() < 0.5 else sorted(paths)


def described(structure, halted):
    inspector = structure.inspector
    return inspector.whole_state(), structure.updates, structure.work, inspector.violations, halted


@pytest.mark.parametrize(
    ("name", "preset", "reading"),
    [("bch", "small", "repaired"), ("bch", None, "printed"), ("bmatching", "small", "repaired")],
)
def test_each_end_is_what_playing_its_path_alone_gives(name, preset, reading):
    chosen = subject(name, preset, reading)
    structure = Player(chosen).structure
    freezer = Freezer(structure)
    empty = freezer.freeze(structure)
    for seed in range(4):
        paths = branching_paths(Random(seed))
        ends = ends_of(paths, chosen, freezer, freezer.thaw(empty))
        for path, (end, halted) in zip(paths, ends, strict=True):
            alone = Player(chosen, structure=freezer.thaw(empty))
            alone.take_valid(path, lambda player: False)
            assert described(end, halted) == described(alone.structure, alone.halted)
            if not halted:
                end.insert(7, 8)
