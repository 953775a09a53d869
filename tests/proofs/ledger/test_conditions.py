import itertools
import re
from fractions import Fraction
from types import SimpleNamespace

import pytest

from dyncover_proofs.ledger import conditions
from dyncover_proofs.ledger.conditions import can_be_met, simplified
from dyncover_proofs.theorems import THEORIES
from dyncover_spec.bch import accounting
from dyncover_spec.readings import Reading
from dyncover_spec.statements import Needs, clauses_of

REPAIRS = Reading.REPAIRED.repairs
HALF = Fraction(1, 2)
GRIDS = {  # inside each model's assumptions, and on both sides of each threshold
    "bch": {
        "alpha": [1, 1 + HALF, 29, 30, 449, 450, 845, Fraction(2537, 3), 1498, 1499, 9000],
        "beta": [1 + HALF, 2, 2 + HALF, 3, 4, 6],
        "f": [1, 2, 3],
    },
    "bhn": {"beta": [4, 5], "K": [1, 2, 3], "probes": [1, 63, 64, 124, 125]},
    "bhi": {"mu": [HALF, 1, 2, 8, 9], "cheapest": [HALF, 1], "dearest": [1, 2]},
    "bhi15": {"alpha": [1, 2, 3], "beta": [1 + HALF, 2, 3]},
}
UNUSUAL = [
    lambda c: c.beta < 3 or c.alpha > 449,
    lambda c: not (c.beta > 2 and c.f == 2),
    lambda c: c.alpha >= 30 if c.f != 1 else c.beta <= 3,
    lambda c: max(c.beta, c.f) * (c.alpha - 1) > 87,
    lambda c: (c.beta > 2) & ((c.f > 1) | (c.alpha * HALF < 15)),
    lambda c: c.f - c.beta**2 * HALF >= 0,
]


def model(paper, **fixed):
    return THEORIES[paper].model(REPAIRS, fixed)


def needs_of(paper):
    return list(dict.fromkeys(x.needs for x in clauses_of(paper, REPAIRS)))


def is_true(text, values):
    """Reads the text as a person would: what stands side by side is multiplied."""
    code = re.sub(r"(?<=\w) (?=\w)", "*", text)
    code = re.sub(r"\*?\b(and|or|not)\b\*?", r" \1 ", code).replace("^", "**")
    code = re.sub(r"\b\d+\b", r"Fraction(\g<0>)", code).replace(" = ", " == ")
    names = {"c_min": values.get("cheapest"), "c_max": values.get("dearest"), **values}
    return eval(code.strip(), {"Fraction": Fraction}, names)


def assert_equivalent(paper, needs, fixed):
    texts, grid = simplified(model(paper, **fixed), needs), GRIDS[paper]
    for point in itertools.product(*grid.values()):
        free = {x: y for x, y in zip(grid, point, strict=True) if x not in fixed}
        c = SimpleNamespace(**free, **fixed)
        wanted = all(x.met(c) for x in needs)
        assert all(is_true(x, free) for x in texts) == wanted, (texts, free)


@pytest.mark.parametrize(
    ("paper", "fixed"),
    [
        *((paper, {}) for paper in GRIDS),
        *(("bch", x) for x in ({"f": 2}, {"f": 2, "beta": 4}, {"alpha": 1499})),
        ("bhn", {"K": 2, "probes": 124}),
        ("bhi15", {"alpha": 2}),
    ],
)
def test_the_text_says_what_was_supposed(paper, fixed):
    every = needs_of(paper)
    for needs in (every, *([x] for x in every)):
        assert_equivalent(paper, needs, fixed)


@pytest.mark.parametrize("met", UNUSUAL)
def test_so_does_the_text_of_a_users_condition(met):
    assert_equivalent("bch", [Needs("mine", met), accounting.ALPHA_ABOVE_1], {})


def test_what_the_others_imply_is_dropped():
    assert sorted(simplified(model("bch"), needs_of("bch"))) == [
        "3 alpha >= 3 + 7 f + 70 f^2 beta^2",
        "beta >= 4",
    ]
    assert simplified(model("bhn"), needs_of("bhn")) == ["K >= 2", "probes >= beta^3"]


def test_nothing_is_dropped_on_an_unknown(monkeypatch):
    monkeypatch.setattr(conditions, "ask", lambda question: "unknown")
    needs = [accounting.BETA_ABOVE_2, accounting.BETA_FROM_4]
    assert simplified(model("bch"), needs) == ["beta > 2", "beta >= 4"]
    assert not can_be_met(model("bch"), needs)


def test_a_condition_that_the_set_values_break_is_still_shown():
    assert simplified(model("bch", beta=3), [accounting.BETA_FROM_4]) == ["beta >= 4"]


def test_prove_works_the_set_values_in(cli):
    (row,) = cli("prove bch.lemma-4.5 --set f=2 --set beta=4 --json").json["statements"]
    assert row["needs"] == ["alpha >= 1499"]
