"""Workloads for the algorithms in which an edge takes the highest level of its ends."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from dyncover.bch import BCH
from dyncover.bhi import BHI
from dyncover.bk import BK
from dyncover.bmatching import BMatching
from dyncover.levels import LevelCover
from dyncover_proofs.ledger.metering.bench import HUB, REPEATS, Bench, Sample
from dyncover_spec.events import Label

LevelBench = Bench[LevelCover[Any]]

_MARGIN = 3  # edges short of a threshold, from where every update is metered
_OWN_LEAVES = 24  # enough to lift a neighbour


def star(algorithm: type[LevelCover[Any]], degree: int) -> LevelBench:
    """The hub is above all its neighbours, so each of its moves takes all its edges along."""
    structure = BCH(preset="small", beta=2) if algorithm is BCH else algorithm(preset="small")
    bench: LevelBench = Bench(structure, degree)
    build(bench)
    come_and_go(bench)
    move_neighbours(bench, past_the_hub=False)
    drop_neighbours(bench)
    rise_and_fall(bench)
    return bench


def rich_hub(degree: int) -> LevelBench:
    """A hub of great capacity stays low, so its neighbours move edges in and out of its buckets."""
    bench: LevelBench = Bench(BHI(preset="small", mu=1, costs={HUB: degree // 10}), degree)
    build(bench)
    move_neighbours(bench, past_the_hub=True)
    return bench


def build(bench: LevelBench) -> None:
    """The hub starts at the level that it would reach, which saves the rises on the way."""
    structure = bench.structure
    hub = structure.node_table[HUB] = structure.new_node(HUB)
    room = hub.capacity // (bench.degree + 2 * REPEATS)
    hub.level = next(level for level, unit in enumerate(structure.units) if unit < room)
    structure.set_in_cover(HUB, True)
    with _unrepaired(structure):
        bench.resize(bench.degree)


@contextmanager
def _unrepaired(structure: LevelCover[Any]) -> Iterator[None]:
    vars(structure)["fix_dirty"] = lambda: None
    yield
    del vars(structure)["fix_dirty"]


def come_and_go(bench: LevelBench) -> None:
    """The oldest edge goes and the newest, since a search may begin at either end."""
    for index in (0, -1) * (REPEATS // 2):
        for kind, sample in (("an insertion", bench.grow()), ("a deletion", bench.shrink(index))):
            if "_count_in_m_s" not in sample.called:  # a change to bmatching's M_S is another kind
                bench.file(f"{kind} at the hub", sample, did="move" not in sample.called)
    bench.require("an insertion at the hub", "a deletion at the hub")


def move_neighbours(bench: LevelBench, past_the_hub: bool) -> None:
    structure = bench.structure
    kinds = {True: "a rise of a neighbour", False: "a fall of a neighbour"}

    def watch(label: Label, update: Callable[[Label, Label], Sample], leaf: Label) -> None:
        node, edge = structure.node_table[label], structure.edge_table[HUB, label]
        level, height = node.level, edge.level
        sample = update(leaf, label)
        # Only the bucket at the hub's own level is large.
        crossed = (height == structure.level(HUB)) != (edge.level == structure.level(HUB))
        if crossed if past_the_hub else node.level != level:
            bench.file(kinds[node.level > level], sample, "move_edges" if past_the_hub else "move")

    for label in bench.neighbours[:4] + bench.neighbours[-4:]:
        leaves = [bench.fresh() for _ in range(_OWN_LEAVES)]
        for update in (bench.insert, bench.delete):
            for leaf in leaves:
                watch(label, update, leaf)
    bench.require(*kinds.values())


def drop_neighbours(bench: LevelBench) -> None:
    """Each is put above the hub, where only as many edges as the hub has could take it."""
    structure, level = bench.structure, bench.structure.level(HUB)
    for label in bench.neighbours[: REPEATS // 2] + bench.neighbours[-REPEATS // 2 :]:
        leaf, edge = bench.fresh(), structure.edge_table[HUB, label]
        with _unrepaired(structure):
            structure.move(structure.node_table[label], level + 1)
            structure.insert(label, leaf)
        sample = bench.delete(label, leaf)
        did = edge.level == level
        bench.file("a fall of a neighbour past the hub", sample, "move_edges", did=did)


def rise_and_fall(bench: LevelBench) -> None:
    structure, hub = bench.structure, bench.structure.node_table[HUB]
    # A node of bk waits until it would be full one level higher.
    brink = hub.capacity // structure.units[hub.level + isinstance(structure, BK)]
    bench.resize(brink - _MARGIN)
    _until_it_moves(bench, bench.grow, "a rise of the hub", +1)
    # It is put where a larger hub would be that had shrunk to this degree.
    floor = structure.most_when_down_dirty if isinstance(structure, BCH) else hub.floor
    brinks = [floor // unit for unit in structure.units if unit]
    level = max(k for k, x in enumerate(brinks) if x + _MARGIN <= len(bench.neighbours))
    structure.move(hub, level)
    if isinstance(structure, BMatching):
        structure.round_again((), None)
    bench.resize(brinks[level] + _MARGIN)
    _until_it_moves(bench, bench.shrink, "a fall of the hub", -1)


def _until_it_moves(bench: LevelBench, update: Callable[[], Sample], kind: str, way: int) -> None:
    structure = bench.structure
    level, work = structure.level(HUB), structure.work
    for _ in range(2 * _MARGIN):
        sample = update()
        if moved := structure.level(HUB) - level:
            did = moved * way > 0 and structure.work - work >= sample.degree
            bench.file(kind, sample, "move_edges", did=did)
            break
    bench.require(kind)
