"""The machinery that the proofs trust."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dyncover_proofs.kernel.discharge import Outcome, discharge
from dyncover_proofs.kernel.linearise import expand
from dyncover_proofs.kernel.obligation import Obligation
from dyncover_proofs.kernel.world import Scope
from dyncover_spec.bhn.parameters import parameters
from dyncover_spec.bhn.proof_devices.margins import keeps_its_margin
from dyncover_spec.bhn.status import halts
from dyncover_spec.bhn.views import Node, State
from dyncover_spec.logic.terms import Branch, Term, formula_of, term


def value_of(item, values):
    if isinstance(item, Branch):
        return value_of(item.if_true if value_of(item.test, values) else item.if_false, values)
    if not isinstance(item, Term):
        return item
    if item.operator == "real":
        return values[item.arguments[0]]
    a, b = (value_of(x, values) for x in item.arguments)
    return {"+": a + b, "-": a - b, "*": a * b, "<": a < b, "=": a == b}[item.operator]


@pytest.mark.parametrize("predicate", [halts, keeps_its_margin])
@pytest.mark.parametrize("state", State)
def test_a_formula_agrees_with_its_predicate(predicate, state):
    c = parameters(reading="printed", settings={"n": 2}).constants
    names = Node._fields[1:]
    formula = formula_of(lambda: predicate(c, Node(state, *(term("real", x) for x in names))))
    fields = {x: st.integers(0, 3) for x in names} | {
        "weight": st.integers(0, c.one),
        "pending": st.integers(-9, 9),
    }

    @given(st.fixed_dictionaries(fields))
    def agree(values):
        assert value_of(formula, values) == predicate(c, Node(state, **values))

    agree()


@given(st.integers(-9, 9), st.fractions(-9, 9))
def test_expansion_keeps_the_value(a, b):
    x, y = term("real", "x"), term("real", "y")
    expression = (x - 3) ** 2 * (2 - y) - x * y * Fraction(1, 2) + (-y)
    values, total = {"x": a, "y": b}, 0
    for names, product in expand(expression):
        for name in names:
            product *= values[name]
        total += product
    assert total == value_of(expression, values)


def test_floats_and_stray_comparisons_are_refused():
    with pytest.raises(TypeError, match="exact"):
        term("real", "x") * 0.5
    with pytest.raises(TypeError, match="inside a predicate"):
        bool(term("real", "x") < 1)


def attempt(argue):
    return discharge(
        Obligation("t", "", lambda w: argue(w, w.real("x")), (), (), None), Scope(frozenset())
    )


@pytest.mark.parametrize(
    ("argue", "outcome"),
    [
        (lambda w, x: (w.rely(lambda: x > 2), w.show(lambda: x > 1)), Outcome.PROVED),
        (lambda w, x: (w.rely(lambda: 2 < x < 1), w.show(lambda: x > 5)), Outcome.VACUOUS),
        (
            lambda w, x: (w.rely(lambda: x > 2), w.expect(lambda: x < 0), w.show(lambda: x > 1)),
            Outcome.VACUOUS,
        ),
        (lambda w, x: (w.rely(lambda: x > 2), w.show(lambda: x * x >= 0)), Outcome.TOOTHLESS),
        (lambda w, x: w.rely(lambda: x > 2), Outcome.TOOTHLESS),
        (lambda w, x: (w.show(lambda: x > 1), w.rely(lambda: x > 2)), Outcome.FAILS),
        (
            lambda w, x: (w.scale_by([x]), w.rely(lambda: x < -1), w.show(lambda: x * x < 1)),
            Outcome.FAILS,
        ),
        (lambda w, x: (w.rely(lambda: x > 0), w.show(lambda: x * x != 2)), Outcome.UNKNOWN),
    ],
)
def test_only_a_real_proof_passes(argue, outcome):
    assert attempt(argue).outcome is outcome


def test_a_counter_model_is_minimised():
    assert attempt(lambda w, x: w.show(lambda: x * 2 < 7)).counter_model == {"x": 4}
