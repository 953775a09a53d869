from dyncover_proofs.ledger.statistics import Trial, trials
from dyncover_spec.bmatching import likely


def test_the_statistics_tell_the_readings_apart():
    assert Trial(likely.h_b_fits, 300, 0).highest_rate == 0.01
    assert [x.clause.key for x in trials("repaired", 40) if x.is_often_false or x.draws < 40] == []
    assert likely.big_node_keeps_its_weight in [
        x.clause for x in trials("printed", 40) if x.is_often_false
    ]
