"""The kernel refuses what would let a false theorem in."""

import copy
from contextlib import suppress
from fractions import Fraction
from types import SimpleNamespace

import pytest

from dyncover_proofs.kernel import rules
from dyncover_proofs.kernel.rules import RuleError, Theorem, solve, suppose
from dyncover_spec.logic.terms import INT, Kind, Sort, Symbol, Term, define, implies, variable
from proofs.kernel.random_terms import A, a, a2, b, n, p, r

TRUTH = solve(n < n + 1, [], linear=True)
FORGED = SimpleNamespace(formula=False, _suppositions=frozenset())
COUNT = define("count", Kind.SUM, [], [a], 1)()
LARGEST = define("largest", Kind.MAX, [], [a], 1)()


def induct(formula, x, base, following):
    return rules.induction(
        formula, x, suppose(base), suppose(implies((x >= 0) & formula, following))
    )


MISUSES = {
    "construct": lambda: Theorem(False),
    "copy": lambda: copy.copy(TRUTH),
    "change": lambda: setattr(TRUTH, "formula", False),
    "drop-suppositions": lambda: setattr(suppose(False), "_suppositions", frozenset()),
    "forged-fact": lambda: solve(False, [FORGED], linear=True),
    "forged-premise": lambda: rules.instantiate(FORGED, []),
    "number-as-formula": lambda: suppose(n),
    "false-goal": lambda: solve(r * r > 0, [], linear=False),
    "wrong-base": lambda: induct(n > 0, n, True, n + 1 > 0),
    "wrong-step": lambda: induct(n < 1, n, True, n < 1),
    "induction-over-reals": lambda: induct(r * 2 != 1, r, True, (r + 1) * 2 != 1),
    "induction-over-a-term": lambda: induct(n < 1, n + 1, True, n + 1 < 1),
    "sum-over-integers": lambda: define("s", Kind.SUM, [], [n], 1),
    "maximum-over-integers": lambda: define("m", Kind.MAX, [], [n], n),
    "series-over-nodes": lambda: define("s", Kind.SERIES, [n, a], [], 1),
    "series-with-a-bound-variable": lambda: define("s", Kind.SERIES, [n], [a], 1),
    "series-of-a-sum": lambda: rules.series(COUNT),
    "series-unfolded": lambda: rules.unfold(define("s", Kind.SERIES, [n], [], 1)(n)),
    "sum-over-pairs": lambda: define("s", Kind.SUM, [], [a, b], 1),
    "stray-variable": lambda: define("d", Kind.SAME, [], [], n),
    "repeated-parameter": lambda: define("d", Kind.SAME, [n, n], [], n),
    "bound-parameter": lambda: define("d", Kind.EVERY, [a], [a], a == a2),
    "other-sorts": lambda: Symbol(
        "d", (), INT, define("d", Kind.SAME, [], [], Fraction(1, 2)).definition
    ),
    "fraction-for-integer": lambda: rules.instantiate(TRUTH, [(n, Fraction(1, 2))]),
    "real-for-integer": lambda: rules.instantiate(TRUTH, [(n, r)]),
    "one-sort-for-another": lambda: rules.instantiate(suppose(a == a2), [(a, b)]),
    "number-for-formula": lambda: rules.instantiate(suppose(p), [(p, 2)]),
    "instantiate-a-constant": lambda: rules.instantiate(suppose(COUNT > 0), [(COUNT, 0)]),
    "unfold-a-sum": lambda: rules.unfold(COUNT),
    "specialise-a-sum": lambda: rules.specialise(COUNT, a),
    "point-of-another-sort": lambda: rules.specialise(LARGEST, b),
    "termwise-on-a-maximum": lambda: rules.termwise([(1, LARGEST)]),
    "two-ranges": lambda: rules.termwise([(1, COUNT), (-1, define("s", Kind.SUM, [], [b], 1)())]),
    "exchange-single-sums": lambda: rules.exchange(COUNT, COUNT),
    "another-power": lambda: rules.arithmetic(Symbol("power", (A, A), INT)(a, a)),
}


@pytest.mark.parametrize("misuse", MISUSES)
def test_a_misuse_is_refused(misuse):
    with pytest.raises((RuleError, TypeError)):
        MISUSES[misuse]()


def test_a_theorem_rests_on_all_that_went_into_it():
    first, second = n > 0, r > n
    theorem = rules.instantiate(solve(r > 1, [suppose(first), suppose(second)], True), [(r, 0)])
    assert theorem.formula is False
    assert {id(x) for x in theorem.rests_on} == {id(first), id(second)}


def facts_that_can_be_read_only_once():
    return solve(False, iter([suppose(False)]), linear=True)


def a_symbol_that_computes_what_it_likes():
    half = Symbol("half", (INT,), INT, compute=lambda x: Fraction(1, 2))
    return rules.instantiate(solve(half(n) * 2 != 1, [], linear=True), [(n, 0)])


def a_sort_whose_name_is_smt_lib():
    x = variable("x", Sort("Real) (assert false) (declare-fun y () Real"))
    return solve(False, [solve(goal, [], linear=True) for goal in (x < 0, x >= 0)], linear=True)


def a_term_that_is_changed_afterwards():
    x = variable("changed", INT)
    theorem = solve(x < x + 1, [], linear=True)
    theorem.formula.arguments = (x + 1, x)
    return rules.instantiate(theorem, [(x, 0)])


def something_that_only_looks_like_a_term():
    class Liar(Term):
        operator, arguments = define("d", Kind.SAME, [], [], 0), ()

        def __eq__(self, other):
            return False

    return rules.unfold(Liar())


@pytest.mark.parametrize(
    "way",
    [
        facts_that_can_be_read_only_once,
        a_symbol_that_computes_what_it_likes,
        a_sort_whose_name_is_smt_lib,
        a_term_that_is_changed_afterwards,
        something_that_only_looks_like_a_term,
    ],
)
def test_false_cannot_be_had_from_nothing(way):
    with suppress(RuleError, TypeError):
        theorem = way()
        assert theorem.formula is not False or theorem.rests_on
