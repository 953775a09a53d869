import pytest

from dyncover.algorithms import ALGORITHMS
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_spec.monitor.judge import Coverage


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_tours_reach_every_state_transition_and_branch(name):
    coverage = Coverage()
    for tour in tours_of(name, long=False).values():
        structure = tour.play().structure
        assert structure.inspector.violations == []
        coverage.add(structure.monitor.coverage())
    assert [branch for branch, count in coverage.reached.items() if not count] == []


def test_bch_falls_to_above_level_0_with_the_papers_alpha():
    structure = tours_of("bch")["staircase"].play().structure
    assert (structure.c.alpha, structure.updates, structure.inspector.violations) == (
        4033,
        16_849,
        [],
    )
    assert structure.monitor.coverage().reached["bch.fall.to-above-0"] == 1
