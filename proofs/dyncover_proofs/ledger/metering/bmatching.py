"""Workloads for bmatching: the rounding treats small and big nodes differently."""

from fractions import Fraction

from dyncover.bmatching import BMatching
from dyncover_proofs.ledger.metering import levels
from dyncover_proofs.ledger.metering.bench import HUB, REPEATS, Bench, WorkloadError
from dyncover_proofs.ledger.metering.levels import LevelBench

# The constant c sets the capacity from which a node is big. The higher that is, the more edges a
# small hub has in H_S, and the less its figures owe to chance.
_LOW, _HIGH = 24, 96
_C_PER_CAPACITY = Fraction(1, 960)
_BIG_LEAF = -1


def small_hub(degree: int) -> LevelBench:
    structure, bench = _star(degree, big=_HIGH, hub=1, leaves=1)
    _flip(structure, bench, REPEATS // 2)
    levels.come_and_go(bench)
    levels.move_neighbours(bench, past_the_hub=False)
    levels.rise_and_fall(bench)
    return bench


def small_hub_of_big_nodes(degree: int) -> LevelBench:
    """All its edges are in its prefix tree."""
    structure, bench = _star(degree, big=_LOW, hub=4, leaves=_LOW)
    for index in (0, -1) * (REPEATS // 2):
        bench.file("an insertion at the hub", bench.grow(), "add", "return_index")
        bench.file("a deletion at the hub", bench.shrink(index), "remove", "return_index")
    _flip(structure, bench, REPEATS // 2)
    return bench


def big_hub(degree: int) -> LevelBench:
    """A sixth of its edges are in M_S, and the rest are offered to it."""
    structure, bench = _star(degree, big=_LOW, hub=max(_LOW, degree // 6), leaves=1)
    if 2 * len(structure.rounding.members[structure.node_table[HUB]].offers) < degree:
        raise WorkloadError("the hub has few offers")
    _flip(structure, bench, REPEATS)
    levels.come_and_go(bench)
    levels.move_neighbours(bench, past_the_hub=True)
    for _ in range(REPEATS):
        bench.file("an insertion between big nodes", bench.insert(HUB, _BIG_LEAF), "_set_in_h_b")
        bench.file("a deletion between big nodes", bench.delete(HUB, _BIG_LEAF), "withdraw")
    return bench


def _star(degree: int, big: int, hub: int, leaves: int) -> tuple[BMatching, LevelBench]:
    c, capacities = big * _C_PER_CAPACITY, {HUB: hub, _BIG_LEAF: big}
    structure = BMatching(preset="small", n=2**20, c=c, capacity=leaves, capacities=capacities)
    bench: LevelBench = Bench(structure, degree)
    levels.build(bench)
    for label, capacity in ((HUB, hub), (bench.neighbours[0], leaves)):
        if structure.rounding.members[structure.node_table[label]].big != (capacity >= big):
            raise WorkloadError(f"a node of capacity {capacity} is on the wrong side of big")
    return structure, bench


def _flip(structure: BMatching, bench: LevelBench, times: int) -> None:
    """The hub loses an edge of M_S, becomes free, and finds another partner."""
    rounding = structure.rounding
    member = rounding.members[structure.node_table[HUB]]
    for _ in range(times):
        was_full = not member.is_free
        partner = next(iter(rounding.m_s)).labels[1]
        sample = bench.shrink(bench.neighbours.index(partner))
        did = was_full and not member.is_free
        bench.file("a flip of the hub in M_S", sample, "_refill", "_match", did=did)
        bench.resize(bench.degree)
