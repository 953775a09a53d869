from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dyncover import BCH, BHI, BHN, BK, BMatching, ParameterError
from dyncover_spec.common.exact import ceil_log, exact


@pytest.mark.parametrize("tenth", [0.1, "0.1", "1/10", "1e-1", Decimal("0.1"), Fraction(1, 10)])
def test_a_tenth_is_exact_however_it_is_written(tenth):
    assert exact("x", tenth) == Fraction(1, 10)


@pytest.mark.parametrize("text", ["", "1/0", "nan", "inf", "1e999", "1,5", "9" * 100, True])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(ParameterError, match="beta"):
        exact("beta", text)


@given(
    st.fractions("11/10", 9, max_denominator=10),
    st.fractions("1/1000", 10**9, max_denominator=1000),
)
def test_ceil_log_is_the_least_power_that_suffices(base, value):
    k = ceil_log(base, value)
    assert base ** (k - 1) < value <= base**k


def test_the_presets_are_the_papers_constants():
    assert (BCH().c.alpha, BCH().c.beta, BCH(f=3).c.alpha) == (4033, 6, 9073)
    assert (BHN().c.K, BHN(preset="paper").c.K, BHN(epsilon="1/2").c.beta) == (2, 20, 15)
    assert BHI(epsilon="1/10", f=2).c.slack == Fraction(36, 10) * Fraction(11, 10)


def test_the_scale_does_not_follow_l():
    structure = BCH(f=7805, n=47311)
    assert structure.c.L > 46_000
    assert structure.c.one.bit_length() < 64


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (lambda: BCH(gamma=1), "no parameter 'gamma'"),
        (lambda: BCH(beta=1), "beta must be at least"),
        (lambda: BCH(reading="latest"), "printed, repaired"),
        (lambda: BCH(check="always"), "step, update, final, off"),
        (lambda: BCH(costs={"a": 1}), "has no costs"),
        (lambda: BHN(beta="11/2"), "whole number"),
        (lambda: BHN(beta=5, epsilon="1/2"), "only one"),
        (lambda: BK(epsilon=1), "strictly between"),
        (lambda: BK(epsilon="1/10000"), "levels"),
        (lambda: BK(epsilon="1e-50"), "levels"),
        (lambda: BHI(costs={"a": -1}), "negative"),
        (lambda: BMatching(capacities={"a": 0}), "capacity of 'a'"),
    ],
)
def test_bad_constants_are_named(make, complaint):
    with pytest.raises(ParameterError, match=complaint):
        make()
