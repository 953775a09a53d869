from fractions import Fraction

import pytest

from dyncover import testing
from dyncover_spec.common.exact import exact, in_full
from dyncover_spec.errors import ParameterError


def test_a_number_of_any_length_is_written_in_full():
    assert in_full(Fraction(-(10**5000), 7)) == "-1" + "0" * 5000 + "/7"
    assert [in_full(x) for x in (0, -3, Fraction(4, 2), True, "a")] == ["0", "-3", "2", "True", "a"]


@pytest.mark.parametrize("text", ["1e99", "-1e-99", "9" * 57 + "e99", f".{'3' * 55}e-99"], ids=len)
def test_what_was_read_can_be_written_and_read_again(text):
    assert exact("x", str(exact("x", text))) == Fraction(text)


@pytest.mark.parametrize(
    "value", [10**5000, Fraction(1, 10**5000), "9" * 61, "1" + "0" * 200], ids=range(4)
)
def test_a_long_number_is_refused_by_name(value):
    with pytest.raises(ParameterError, match="beta has more than 60 digits"):
        exact("beta", value)


def test_a_cover_whose_cost_has_over_4300_digits_is_reported():
    leaves = range(1, 101)
    costs = [[0, "1e-70"], *([leaf, f"1/{10**55 + leaf}"] for leaf in leaves)]
    header = {"format": "dyncover-events", "version": 1, "algorithm": "cover", "costs": costs}
    log = [{**header, "parameters": {"ratio": 2}}]
    log += [{"event": "insert", "nodes": [0, 1]}, {"event": "cover", "nodes": list(leaves)}]
    with pytest.raises(AssertionError, match=r"is-within-ratio.* which costs \d{4301}"):
        testing.assert_conforms(log)


def test_a_weight_of_over_4300_digits_is_reported():
    header = {"format": "dyncover-events", "version": 1, "algorithm": "bhi15", "form": "light"}
    log = [{**header, "parameters": {"epsilon": "1/120"}}, {"event": "insert", "nodes": [0, 1]}]
    with pytest.raises(AssertionError, match=r"weight = \d{4301}"):
        testing.assert_conforms([*log, {"event": "level", "node": 0, "level": 2500}])
