import gc
import sys
import tracemalloc

import pytest

from dyncover import BCH, BHI, BHI15, BHN, BK
from dyncover.algorithms import ALGORITHMS
from dyncover.bhn.graph import Node
from dyncover.bhn.residual import ResidualMatching
from dyncover.bmatching.prefix_tree import PrefixTree
from dyncover.structure.figures import is_figure
from dyncover_proofs.ledger.metering import comparisons, faults, growth
from dyncover_proofs.ledger.metering.meter import tracking_memory, usage_of
from dyncover_proofs.ledger.mutants.catalogue import MUTANTS
from dyncover_proofs.ledger.mutants.mutation import Mutant, applied

SMALL = 2000  # enough for planted work, which makes the workloads quadratic


@pytest.mark.parametrize("name", ALGORITHMS)
def test_a_counted_step_costs_no_more_at_degree_100_000_than_at_100(name):
    assert faults(name, SMALL) == []  # first, or hidden work could take hours to show
    found = list(comparisons(name, 10**5))
    assert [str(x) for x in found if x.grows] == []
    assert all(x.low.degree < 300 and x.high.degree > 65_000 for x in found)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_workloads_meter_every_figure_at_fixed_constants(name):
    called = set()
    for workload in growth.WORKLOADS[name].values():
        low, high = workload(100), workload(400)
        assert low.structure.units == high.structure.units
        assert low.structure.emit is None
        called.update(*(x.called for samples in low.samples.values() for x in samples))
    algorithm = ALGORITHMS[name]
    assert {x for x in dir(algorithm) if is_figure(getattr(algorithm, x))} <= called


def planted(name, target, old, extra):
    return Mutant(name, target, old, f"{extra}; {old}")


PLANTED = [
    (MUTANTS["bk.insertion-linear-in-degree"], "an insertion at the hub"),
    (MUTANTS["bch.deletion-scans-a-bucket"], "a deletion at the hub"),
    (MUTANTS["bmatching.refill-scans-the-offers"], "a flip of the hub in M_S"),
    # One copy for each edge of a move: the peak of the whole update is no higher for it.
    (
        planted("bhi15.copies-as-it-rises", BHI15.move_edges, "edge.level = new", "[*edges]"),
        "a rise of the hub",
    ),
    (
        planted(
            "bhi.copies-the-far-bucket",
            BHI.move_edges,
            "end.refile(edge, old, mover)",
            "end.own_edges.copy()",
        ),
        "a rise of a neighbour",
    ),
    (
        planted(
            "bch.fall-looks-at-neighbours",
            BCH.level_to_fall_to,
            "weight, following = v.weight, len(own_edges)",
            "[x.copy() for e in [*own_edges][:1] for y in e.ends for x in y.edges.values()]",
        ),
        "a fall of a neighbour past the hub",
    ),
    (
        planted(
            "bmatching.sums-anew", PrefixTree.remove, "self._free.append(place)", "[*self._sums]"
        ),
        "a deletion at the hub",
    ),
    (
        planted("bhn.scans-marks", Node.set_level, "self.epoch += 1", "[x for x in self.down]"),
        "a fall of the hub that empties its marks",
    ),
    (
        Mutant("bhn.copies-markable", BHN.fix_down, "v.markable", "[*v.markable]"),
        "the hub's first down-marks",
    ),
    (
        planted(
            "bhn.release-looks-around",
            ResidualMatching.restore,
            "arc = next(reversed(node.matched))",
            "[x for x in node.at_level]",
        ),
        "a release of a copy",
    ),
]


@pytest.mark.parametrize(("mutant", "kind"), PLANTED, ids=[x.name for x, _ in PLANTED])
def test_planted_work_is_found_where_it_was_put(mutant, kind):
    with applied(mutant):
        assert any(
            x.kind == kind and x.grows for x in comparisons(mutant.name.split(".")[0], SMALL)
        )


def test_freeing_the_marks_at_once_is_found_in_both_directions():
    with applied(MUTANTS["bhn.marks-freed-at-once"]):
        rise, fall = faults("bhn")
    assert "a rise of the hub that empties" in rise
    assert "a fall of the hub that empties" in fall


def test_a_resize_is_no_alarm():
    """The tables fill up during the metered insertions."""
    degree = 2 * 2**13 // 3 - 4
    insertions = growth.WORKLOADS["bk"]["star"](degree).samples["an insertion at the hub"]
    assert max(x.bytes for x in insertions) > 50 * min(x.bytes for x in insertions)
    assert faults("bk", degree) == []


def test_a_workload_that_misses_its_code_is_a_fault():
    with applied(Mutant("bk.never-falls", BK.classify, "v.weight < v.floor", "False")):
        (fault,) = faults("bk", SMALL)
    assert fault.endswith("bk on the star: a fall of a neighbour never happened")


def test_lines_are_counted_exactly():
    def loop(turns):
        for _ in range(turns):
            pass

    assert [usage_of(lambda n=n: loop(n)).lines for n in (0, 31, 1000)] == [2, 64, 2002]


def test_a_copy_that_replaces_its_original_is_seen():
    with tracking_memory():
        box = [[None] * 10_000]
        assert usage_of(lambda: box.append(box.pop().copy())).bytes >= 2 * 80_000
        assert usage_of(box.clear).bytes >= 80_000


def test_a_scan_in_c_is_not_seen():
    items = [None] * 100_000
    usage = usage_of(lambda: 0 in items)
    assert (usage.lines, usage.bytes < 2000) == (1, True)


def test_the_meter_leaves_the_interpreter_as_it_was():
    before = sys.gettrace(), gc.isenabled(), tracemalloc.is_tracing()
    with pytest.raises(ZeroDivisionError):
        usage_of(lambda: 1 / 0)
    assert (sys.gettrace(), gc.isenabled(), tracemalloc.is_tracing()) == before
