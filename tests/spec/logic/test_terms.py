"""Terms keep their value as they are simplified, and a traced predicate is the predicate."""

import operator
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dyncover_spec.bhn import fixes, status
from dyncover_spec.bhn.parameters import parameters
from dyncover_spec.bhn.table import fitting_state
from dyncover_spec.bhn.views import Node, State
from dyncover_spec.logic.terms import BOOL, INT, REAL, make, sort_of, substitute, variable
from dyncover_spec.logic.tracing import holds, leaves, slots, traced, view_of
from proofs.kernel.random_terms import A, Sample, a, a2, b, n, p, r
from spec.models.naive import OPERATIONS, Structure

SEEDS, VARIABLES = st.integers(0, 2**32), (a, a2, b, n, r, p)
MEANINGS = {
    **{head: OPERATIONS[head] for head in "+-*<="},
    "not": operator.not_,
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "ite": lambda test, x, y: x if test else y,
}


@pytest.mark.parametrize("head", MEANINGS)
@settings(max_examples=15)
@given(SEEDS)
def test_simplifying_keeps_the_value(head, seed):
    s = Sample(seed)
    for _ in range(50):
        sorts = [BOOL] if head in ("not", "and", "or") else [BOOL, INT, INT, REAL]
        sorts = [A] if head in ("=", "ite") and s.random.random() < 0.2 else sorts
        pool = [s.term(s.random.choice(sorts), VARIABLES, s.random.randrange(3)) for _ in range(3)]
        parts = s.random.choices(pool, k={"not": 1, "and": 3, "or": 3}.get(head, 2))
        parts = [s.term(BOOL, VARIABLES, 1)] * (head == "ite") + parts
        made, place = make(head, *parts), s.somewhere(*VARIABLES)
        value = s.value(made, place)
        assert value == MEANINGS[head](*(s.value(x, place) for x in parts))
        assert sort_of(made) is not INT or value == int(value)


@given(SEEDS)
def test_substitution_replaces_all_variables_at_once(seed):
    s = Sample(seed)
    term, place = s.term(REAL, VARIABLES, 4), s.somewhere(*VARIABLES)
    pairs = [(x, s.term(x.sort, VARIABLES, 1)) for x in VARIABLES]
    moved = {id(x): s.value(y, place) for x, y in pairs}
    assert s.value(substitute(term, pairs), place) == s.value(term, moved)


@given(st.integers(-3, 3), st.fractions(-3, 3, max_denominator=4).filter(bool))
def test_pythons_operators_mean_the_same_on_terms(x, y):
    def values(x, y):
        sums = [x - y, 2 - x, -y, abs(y), x / y, 1 / y, y**3, y**x, y.__ceil__()]
        return [*sums, x <= y, x >= y, x > y, x != y, (x < 1) & (y < 1), (x < 1) | (y < 1)]

    found = [Structure({}, None).value(z, {id(n): x, id(r): y}) for z in values(n, r)]
    assert found == values(x, y)


C = parameters(reading="printed", settings={"n": 2}).constants
UNKNOWN = view_of(Node, variable)
NODES = st.builds(
    Node,
    **dict.fromkeys(Node._fields, st.integers(0, 3))
    | {
        "state": st.sampled_from(State),
        "dirty": st.booleans(),
        "weight": st.integers(0, 25).map(lambda x: x * C.one // 25),
        "pending": st.integers(-9, 9),
    },
)


def by_unpacking(c, node):
    state, dirty, *_ = node
    return state in (State.UP, State.DOWN_B) or (dirty and node[0] is State.IDLE)


def after_replacing(c, node):
    return node._replace(level=c.K).state is State.UP or status.halts(c, node._replace(dirty=False))


def value_at(node, term):
    values = [list(State).index(node.state), *node[1:]]
    return Structure({}, None).value(term, dict(zip(map(id, slots(UNKNOWN)), values, strict=True)))


@pytest.mark.parametrize(
    "predicate", [status.halts, fixes.node_has_cause, by_unpacking, after_replacing]
)
def test_a_formula_agrees_with_its_predicate(predicate):
    formula, answers = holds(predicate, C, UNKNOWN), set()

    @given(NODES)
    def agree(node):
        answers.add(answer := bool(predicate(C, node)))
        assert value_at(node, formula) is answer

    agree()
    assert answers == {False, True}


def settled(node):
    state = fitting_state(C, node)
    return node._replace(state=state) if state else node._replace(level=max(node.level, 2))


SETTLED = traced(settled, UNKNOWN)


@given(NODES)
def test_a_traced_view_agrees_in_every_field(node):
    state, *others = (value_at(node, x) for x in leaves(SETTLED))
    assert (list(State)[state], *others) == settled(node)


def test_what_has_no_exact_meaning_is_refused():
    with pytest.raises(TypeError, match="exact"):
        r * 0.5
    with pytest.raises(TypeError, match="inside a predicate"):
        bool(r < Fraction(1, 2))
    with pytest.raises(TypeError, match="truth values"):
        p & ~(1 < 2)
    with pytest.raises(TypeError, match="not a number"):
        a + 1
    with pytest.raises(TypeError, match="key"):
        {r: 1}.get(r)
