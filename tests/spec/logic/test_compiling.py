import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import product
from random import Random
from typing import NamedTuple

import pytest

from dyncover import BK, ViolationError
from dyncover.algorithms import ALGORITHMS
from dyncover.streams.workloads import Shape, generate
from dyncover_spec.bhn.views import State
from dyncover_spec.common.exact import Number
from dyncover_spec.common.views import Agreement
from dyncover_spec.logic.compiling import Compiled, DecisionTree, is_plain
from dyncover_spec.monitor import bench


class Pair(NamedTuple):
    x: int
    y: Number


PREDICATES = [
    lambda c, p: p.x * Fraction(2, 3) - c < -p.y * Fraction(5, 7),
    lambda c, p: (p.x - p.y) * (3 - p.y) * -2 >= p.x**2 or not p.y,
    lambda c, p: max(p) - abs(p.x) == 4 * c * p.y,
    lambda c, p: c > 1,
    lambda c, p: (p.x < 2) == (p.y >= c),
    lambda c, p: (p.x > 0) + (p.y > 0) == 1,
    lambda c, p: -3 * p.x <= 6 or 2 * p.x == -7 or p.x < -4,
    lambda c, p: (p.x - 3 * p.y) * 7**30 < p.x * p.y * 7**29 + 1,
    lambda c, p: p.x - p.x == 0 * p.y,
    lambda c, p: p.x % 2 == 0,  # cannot be traced
]


PAIRS = [Pair(*x) for x in product(range(-5, 6), [*range(-3, 4), Fraction(1, 2), Fraction(-7, 3)])]


def compiled(predicates, c, views):
    """The answers of the view that was first on the same path, or None."""
    tree = DecisionTree(predicates, c, Pair)
    for view in views:
        tree.add(view, [bool(holds(c, view)) for holds in predicates])
    return tree.function(("view", f"{tree.fields} = view"), lambda leaf: "return {}", "return None")


@pytest.mark.parametrize("c", [-3, 0, Fraction(1, 4), Fraction(5, 2)])
def test_views_that_share_a_leaf_have_the_same_answers(c):
    rng = Random(0)
    for predicates in (PREDICATES, *(rng.sample(PREDICATES, 2) for _ in range(8))):
        shown = rng.sample(PAIRS, 30)
        answers = compiled(predicates, c, shown)
        assert all(map(answers, shown))
        for pair in PAIRS:
            assert answers(pair) in (None, [bool(holds(c, pair)) for holds in predicates])


def test_a_view_off_the_paths_finds_no_leaf():
    answers = compiled([lambda c, p: p.x > 0, lambda c, p: p.x > -1], 0, [Pair(1, 0)])
    assert (answers(Pair(7, 3)), answers(Pair(0, 0))) == ([True, True], None)


class Scaled(NamedTuple):
    x: int
    unit: int
    y: int


def test_cancelling_a_unit_keeps_the_answers():
    long = 6**200
    predicates = [lambda c, p: 5 * p.x * p.unit == p.y * c, lambda c, p: p.x * p.unit < -p.y * c]
    near = [0, 1, -5, 6**100, -(6**100), 6**100 + 1]
    views = [Scaled(*x) for x in product(near, repeat=3)]
    tree = DecisionTree(predicates, long, Scaled)
    for view in views:
        tree.add(view, [holds(long, view) for holds in predicates])
    answers = tree.function(("view", f"{tree.fields} = view"), lambda leaf: "return {}", "pass")
    assert all(answers(x) == [holds(long, x) for holds in predicates] for x in views)


class Change(NamedTuple):
    before: State
    x: int
    after: State


def test_one_trace_serves_every_member_of_an_enum_and_nothing_else():
    predicates = [
        lambda c, p: p.x > 0 if p.before is State.UP else p.x > 1,
        lambda c, p: p.after in (State.DOWN, p.before) and p.x < -1,
        lambda c, p: p == p._replace(after=State.IDLE, x=-p.x),
        lambda c, p: p[2].lower().endswith("b") or p.x == 3,
    ]
    views = [Change(*x) for x in product(State, range(-3, 4), State)]
    odd = [Change(x, 1, State.UP) for x in (0, None, State.UP.value)]
    tree = DecisionTree(predicates, 0, Change)
    for view in [*odd, *views]:
        tree.add(view, [holds(0, view) for holds in predicates])
    answers = tree.function(("view", f"{tree.fields} = view"), lambda leaf: "return {}", "pass")
    assert all(answers(x) == [holds(0, x) for holds in predicates] for x in views)
    assert not any(map(answers, odd))


def test_a_predicate_of_numbers_is_compiled_whole():
    def is_heavy(c, level, weight):
        return weight * c >= 2 if level else not weight * c**2 < 1 or weight == -3

    c = Fraction(2, 3)
    assert all(Compiled(c)[is_heavy](*x) == is_heavy(c, *x) for x in product((0, 1), range(-4, 5)))


def test_threads_can_compile_at_once():
    def is_ordered(c, p):
        first = p.x < c
        time.sleep(0.001)  # lets another thread in
        return first and c < p.y

    with ThreadPoolExecutor(4) as pool:
        made = pool.map(lambda c: compiled([is_ordered], c, [Pair(2, 5)]), range(8))
    assert [answers(Pair(2, 5))[0] for answers in made] == [0, 0, 0, 1, 1, 0, 0, 0]


def test_a_view_of_anything_but_numbers_and_enums_is_not_compiled():
    assert is_plain(Pair)
    assert not is_plain(Agreement)


def disturbed(view, others, rng):
    """Near a real view, so that it lands on either side of the thresholds."""
    if isinstance(view, tuple):
        return type(view)(*(disturbed(*x, rng) for x in zip(view, others, strict=True)))
    if isinstance(view, bool) or not isinstance(view, int | Fraction) or rng.random() < 0.6:
        return view
    return rng.choice([others, 0, view - 1, view + 1, 2 * view])


@pytest.mark.parametrize("name", ALGORITHMS)
def test_compiled_clauses_rule_as_the_predicates_do(name, monkeypatch):
    seen, rng = defaultdict(list), Random(0)

    class Watching(ALGORITHMS[name].monitor_type):
        def judge(self, moment, view, node=None):
            seen[moment].append(view)
            return super().judge(moment, view, node)

    monkeypatch.setattr(bench, "_VIEWS_BEFORE_COMPILING", 1)
    monkeypatch.setattr(ALGORITHMS[name], "monitor_type", Watching)
    structure = ALGORITHMS[name](check=True)
    for workload in ("hubs", "power-law"):
        for update in generate(workload, 150, 0, Shape(nodes=40, window=80, degree=60)):
            structure.apply(update)
        for edge in list(structure.edges):
            structure.delete(*edge)
    failures = 0
    for moment, views in seen.items():
        court = structure.monitor.rules.benches[moment]
        if court.is_compiled:
            for view in rng.choices(views, k=200):
                odd = disturbed(view, rng.choice(views), rng)
                assert court.rule(odd) is court.evaluate(odd)
                failures += bool(court.rule(odd).failed)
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
    sighting = ("whole", lambda c, p: isinstance(p.x, int) and p.x > 0)
    court = bench.Bench(0, None, [], [sighting], {})
    assert not any(court.rule(Pair(-x, 0)).seen for x in range(bench._VIEWS_BEFORE_COMPILING))
    assert court.rule(Pair(1, 0)).seen == ("whole",)
