import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from random import Random
from typing import NamedTuple

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dyncover import BK, ViolationError
from dyncover.algorithms import ALGORITHMS
from dyncover.streams.workloads import Shape, generate
from dyncover_spec.common.views import Agreement
from dyncover_spec.logic.compiling import compiled
from dyncover_spec.monitor import judge


class Pair(NamedTuple):
    x: int
    y: int


PREDICATES = [
    lambda c, p: p.x * Fraction(2, 3) - c < -p.y * Fraction(5, 7),
    lambda c, p: (p.x - p.y) * (3 - p.y) * -2 >= p.x**2 or not p.y,
    lambda c, p: max(p) - abs(p.x) == 4 * c * p.y,
    lambda c, p: c > 1,
    lambda c, p: p.x % 2 == 0,  # cannot be traced
]


@given(st.integers(-9, 9), st.integers(-9, 9), st.fractions(-3, 3, max_denominator=4))
def test_each_bit_is_a_predicates_answer(x, y, c):
    expected = sum(bool(holds(c, Pair(x, y))) << i for i, holds in enumerate(PREDICATES))
    assert compiled(PREDICATES, c, Pair)(Pair(x, y)) == expected


def test_threads_can_compile_at_once():
    def is_ordered(c, p):
        first = p.x < c
        time.sleep(0.001)  # lets another thread in
        return first and c < p.y

    with ThreadPoolExecutor(4) as pool:
        made = pool.map(lambda c: compiled([is_ordered], c, Pair), range(8))
    assert [answers(Pair(2, 5)) for answers in made] == [0, 0, 0, 1, 1, 0, 0, 0]


def test_a_view_of_anything_but_numbers_and_enums_is_not_compiled():
    assert compiled([lambda c, x: x.cached == x.derived], 0, Agreement) is None


def disturbed(view, others, rng):
    """Near a real view, so that it lands on either side of the thresholds."""
    if isinstance(view, tuple):
        return type(view)(*(disturbed(*x, rng) for x in zip(view, others, strict=True)))
    if isinstance(view, bool) or not isinstance(view, int | Fraction) or rng.random() < 0.6:
        return view
    return rng.choice([others, 0, view - 1, view + 1, 2 * view])


@pytest.mark.parametrize("name", ALGORITHMS)
def test_compiled_clauses_rule_as_the_predicates_do(name, monkeypatch):
    monkeypatch.setattr(judge, "_VIEWS_BEFORE_COMPILING", 1)
    structure, seen, rng = ALGORITHMS[name](check=True), defaultdict(list), Random(0)
    monitor = structure.monitor
    plain_judge = monitor.judge
    monitor.judge = lambda at, view, *node: seen[at].append(view) or plain_judge(at, view, *node)
    for workload in ("hubs", "power-law"):
        for update in generate(workload, 500, 0, Shape(nodes=40, window=120, degree=60)):
            structure.apply(update)
        for edge in list(structure.edges):
            structure.delete(*edge)
    failures = 0
    for moment, views in seen.items():
        bench = monitor.rules.benches[moment]
        if bench.is_compiled:
            for view in rng.choices(views, k=400):
                odd = disturbed(view, rng.choice(views), rng)
                assert bench.rule(odd) is bench.evaluate(odd)
                failures += bool(bench.rule(odd).failed)
    assert failures > 20


def test_a_fault_is_noticed_after_the_clauses_are_compiled():
    class Tiring(BK):
        def is_up_dirty(self, v):
            return self.updates < 2000 and super().is_up_dirty(v)

    structure = Tiring(check=True)
    with pytest.raises(ViolationError):
        list(map(structure.apply, generate("power-law", 3000, 0, Shape(nodes=300, window=900))))
    assert structure.updates >= 2000
    assert structure.monitor.rules.benches[structure.monitor.node_at_rest].is_compiled


def test_a_users_predicate_is_never_compiled():
    bench = judge.Bench(0, [], [("whole", lambda c, p: isinstance(p.x, int) and p.x > 0)])
    assert not any(bench.rule(Pair(-x, 0)).seen for x in range(judge._VIEWS_BEFORE_COMPILING))
    assert bench.rule(Pair(1, 0)).seen == ("whole",)
