from collections import deque

import pytest

from dyncover.algorithms import ALGORITHMS
from dyncover.streams.workloads import Shape, generate
from dyncover_proofs.campaigns.copying import Freezer
from dyncover_proofs.witnesses.player import Player
from support import subject

UPDATES = list(generate("power-law", 120, 0, Shape(nodes=12, window=30)))


def frozen_midway(name, **extra):
    structure = Player(subject(name, "small")).structure
    vars(structure).update(extra)
    for update in UPDATES[:60]:
        structure.apply(update)
    freezer = Freezer(structure)
    return freezer, freezer.freeze(structure)


def rest_of_the_run(structure):
    events = []
    structure.emit = lambda event: events.append(event) or structure.monitor(event)
    for update in UPDATES[60:]:
        structure.apply(update)
    structure.audit()
    return events, structure.work, structure.monitor.updates, structure.inspector.violations


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_rewound_structure_runs_as_a_fresh_copy_does(name):
    freezer, frozen = frozen_midway(name)
    rewind, expected = freezer.rewinder(frozen), rest_of_the_run(freezer.thaw(frozen))
    assert [rest_of_the_run(rewind()) for _ in range(2)] == [expected] * 2


@pytest.mark.parametrize(("kind", "in_place"), [(list, True), (deque, False), (bytearray, False)])
def test_a_subclasses_own_state_is_rewound_whatever_its_type(kind, in_place):
    freezer, frozen = frozen_midway("bch", notes=kind([1]))
    rewind = freezer.rewinder(frozen)
    first = rewind()
    first.notes.append(2)
    first.afterthought = True
    second = rewind()
    assert (second.notes, hasattr(second, "afterthought")) == (kind([1]), False)
    assert (second is first) == in_place
