"""What the solver is asked means what the terms mean."""

import itertools
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dyncover_proofs.kernel import solver
from dyncover_proofs.kernel.linear import linear
from dyncover_proofs.kernel.solver import Question, ask
from dyncover_spec.logic.terms import BOOL, INT, REAL, Symbol, identity, make, subterms
from proofs.kernel.random_terms import Sample, a, a2, b, n, p, r

SEEDS, VARIABLES = st.integers(0, 2**32), (a, a2, b, n, r, p)


@settings(max_examples=300)
@given(SEEDS, st.sampled_from([BOOL, INT, REAL]))
def test_the_linear_form_keeps_the_value_if_times_multiplies(seed, sort):
    s = Sample(seed)
    term, place = s.term(sort, VARIABLES, 4), s.somewhere(*VARIABLES)
    made = linear(term)
    assert s.value(made, place) == s.value(term, place)
    for x in subterms(made):
        assert x.operator != "*" or not all(hasattr(y, "operator") for y in x.arguments)


def description(s, term, place):
    """Formulas that give every unknown in the term its value in the sample."""
    unknowns = [x for x in subterms(term) if x.operator == "variable" or type(x.operator) is Symbol]
    yield from (x == s.value(x, place) for x in unknowns if not x.sort.finite)
    for x, y in itertools.combinations(unknowns, 2):
        if x.sort.finite and x.sort is y.sort:
            yield make("=", x == y, s.value(x, place) == s.value(y, place))


@settings(max_examples=60)
@given(SEEDS, st.sampled_from([BOOL, INT, REAL]))
def test_the_solver_gives_a_term_its_value_and_no_other(seed, sort):
    s = Sample(seed)
    term, place = s.term(sort, VARIABLES, 4), s.somewhere(*VARIABLES)
    facts, is_right = list(description(s, term, place)), make("=", term, s.value(term, place))
    assert ask(Question([*facts, is_right], linear=False)) == "sat"
    assert ask(Question([*facts, is_right], linear=True)) == "sat"
    assert ask(Question([*facts, make("not", is_right)], linear=False)) == "unsat"


@pytest.mark.parametrize("room", [30, 10**6])
def test_no_answer_depends_on_the_questions_before(monkeypatch, room):
    monkeypatch.setattr(solver, "_TERMS_AT_A_DESK", room)
    monkeypatch.setattr(solver, "_answers", {})
    s, rng, answers = Sample(room), random.Random(room), set()
    pool = [s.term(BOOL, VARIABLES, 3) for _ in range(12)]
    for _ in range(15):
        facts = rng.sample(pool, rng.randrange(4))
        for last in rng.sample(pool, 2):
            for question in (Question([*facts, x], True) for x in (last, make("not", last))):
                answers.add(answer := ask(question))
                assert answer == solver.attempts_at(question.script, True)[0]
    assert answers == {"sat", "unsat"}


def test_constants_that_python_finds_equal_are_different_questions():
    assert identity([True, 1, n]) != identity([1, True, n])
    assert [ask(Question([n > 0, x], linear=True)) for x in (True, False)] == ["sat", "unsat"]
