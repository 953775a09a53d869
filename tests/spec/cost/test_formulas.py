"""The formula that a reader is shown is the one that the clause computes."""

import math
import re
from fractions import Fraction

import pytest

from dyncover.algorithms import ALGORITHMS
from dyncover_spec.catalogue import update_time
from dyncover_spec.common.exact import ceil_log
from dyncover_spec.cost.bounds import first_bound
from dyncover_spec.readings import Reading
from dyncover_spec.statements import clauses_of

SETTINGS = {
    "bch": {"beta": 3, "f": 3},
    "bhn": {"beta": 6, "K": 3, "n": 10**6},
    "bhi": {"epsilon": "1/3", "f": 3, "cost": "1/2"},
    "bmatching": {"epsilon": "1/5", "n": 500},
    "bk": {"epsilon": "1/50"},
    "bhi15": {"alpha": 3, "beta": 2},
}
FUNCTIONS = {"ceil": math.ceil, "ceil_log": ceil_log, "max": max}


def as_a_reader_would(formula, at):
    whole, _, where = formula.partition(", where ")
    known = {name: Fraction(value) for name, value in at.items()}

    def value(text):
        exact = re.sub(r"\b\d+\b", r"Fraction(\g<0>)", text.replace("^", "**"))
        return Fraction(eval(exact, {**FUNCTIONS, "Fraction": Fraction}, known))

    for name, text in re.findall(r"(\w+) = (.*?)(?=, \w+ = |$)", where):
        known[name] = value(text)
    return value(whole)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_formula_gives_the_value_beside_it(name):
    bounded = [x for x in clauses_of(name, Reading.REPAIRED.repairs) if x.bound]
    assert bounded
    for settings in ({}, SETTINGS[name]):
        parameters = ALGORITHMS[name].make_parameters(None, "repaired", settings)
        for clause in bounded:
            stated = first_bound([clause], parameters)
            assert type(stated.value) in (int, Fraction)
            assert as_a_reader_would(stated.formula, stated.at) == stated.value


@pytest.mark.parametrize(
    ("name", "preset", "reading", "settings"),
    [
        ("bch", "small", "repaired", {}),
        ("bhi15", None, "repaired", {"alpha": 1}),
    ],
)
def test_a_bound_has_no_value_where_it_is_not_claimed(name, preset, reading, settings):
    assert update_time(ALGORITHMS[name].make_parameters(preset, reading, settings)).value is None


def test_the_bound_of_bk_is_free_of_n():
    bounds = (
        update_time(ALGORITHMS["bk"].make_parameters(None, "repaired", {"n": n}))
        for n in (2, 2**64)
    )
    assert len({bound.value for bound in bounds}) == 1
