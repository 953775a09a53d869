import itertools
from collections import Counter, defaultdict, deque
from dataclasses import dataclass
from random import Random

import pytest

from dyncover.algorithms import ALGORITHMS
from dyncover.streams.workloads import Shape, generate
from dyncover_proofs.campaigns.copying import Freezer
from dyncover_proofs.campaigns.snapshots import OpaqueError, Snapshot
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
    assert rewind() is rewind()  # or `explore` would unpickle a copy for every transition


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


class Slotted:
    __slots__ = ("__private", "early", "late")

    def swap(self, value=None):
        old, self.__private = getattr(self, "_Slotted__private", None), value
        return old


@dataclass(frozen=True)
class Frozen:
    items: list


def test_whatever_a_snapshot_takes_it_puts_back():
    slotted, frozen, random = Slotted(), Frozen([1]), Random(0)
    slotted.early = 1
    slotted.swap(2)
    root = {"b": ({3}, Counter("aab")), "a": defaultdict(list), slotted: frozen, "r": random.gauss}
    rewind, drawn = Snapshot(root, ()).rewind, random.gauss()
    for _ in range(2):
        del slotted.early
        slotted.late = frozen.items[0] = root["a"][0] = root["b"][1]["a"] = slotted.swap()
        root["b"][0].clear()
        root["b"] = root.pop("b")
        assert list(rewind()) == ["b", "a", slotted, "r"]
        assert (root["b"], root["a"], frozen.items) == (({3}, Counter("aab")), {}, [1])
        assert (slotted.early, hasattr(slotted, "late"), slotted.swap(2)) == (1, False, 2)
        assert random.gauss() == drawn


class Queue(deque):
    pass


@pytest.mark.parametrize(
    "hiding",
    [
        Queue(),
        iter([]),
        (x for x in ()),
        lambda seen=[]: 0,
        defaultdict(itertools.count().__next__),
    ],
)
def test_a_snapshot_refuses_state_that_it_cannot_see(hiding):
    with pytest.raises(OpaqueError):
        Snapshot([Frozen([hiding])], ())


def test_snapshots_of_one_structure_are_rewound_to_in_any_order():
    freezer, frozen = frozen_midway("bhn")
    structure, saved = freezer.thaw(frozen), []
    for update in UPDATES[60:80]:
        saved.append((freezer.saved(structure), structure.inspector.whole_state(), update))
        structure.apply(update)
    for rewind, state, update in Random(0).sample(saved, len(saved)):
        assert rewind().inspector.whole_state() == state
        structure.apply(update)
        structure.audit()
        assert not structure.inspector.violations
