import pytest
from hypothesis import given, settings

from dyncover import BCH, BHN, testing
from dyncover.streams.workloads import generate


@settings(max_examples=15)
@given(testing.updates(rank=3), testing.hub_updates(max_bursts=4))
def test_the_strategies_give_valid_streams(small, with_hubs):
    testing.assert_holds(BCH(f=3, check=True), small)
    testing.assert_holds(BHN(check=True), with_hubs)


def test_the_helper_fails_as_a_test_does():
    with pytest.raises(AssertionError, match=r"bch\.claim-3\.3"):
        testing.assert_holds(BCH(check=True, reading="printed"), generate("star", 300))
