"""A user's predicate is read as what it computes, or else refused."""

import itertools
import random
from enum import Enum
from functools import cache

import pytest

from dyncover_spec.bhn.activations import minds_gain
from dyncover_spec.bhn.partition import shadow_is_near_level
from dyncover_spec.bhn.views import Edge, Move, State
from dyncover_spec.logic.reader import Reader
from dyncover_spec.logic.rewriting import UnreadableError
from dyncover_spec.logic.terms import BOOL, INT, substitute, variable
from dyncover_spec.logic.tracing import holds, member

LIMITS = {State.UP: 1, State.DOWN: 2}
SEEN, LIMIT = [], 9
FLAG, NUMBER, PLACE = variable("flag", BOOL), variable("number", INT), variable("place", INT)


def doubled(x, times=2):
    total = 0
    for _ in range(times):
        total += x
    return total


def with_a_loop(flag, number, state):
    for limit in (1, 2, 3):
        if number == limit:
            continue
        if number < limit:
            break
        flag = not flag
    return flag


def closed_over(limit):
    return lambda flag, number, state: number < limit


READ = [
    lambda flag, number, state: flag is True,
    lambda flag, number, state: flag is not (number > 1),
    lambda flag, number, state: state is State.UP or number is None,
    lambda flag, number, state: number <= {State.UP: 1, State.DOWN: 2}.get(state, 0),
    lambda flag, number, state: all([flag, number > 0]),
    lambda flag, number, state: shadow_is_near_level(None, Edge(0, number, 0, 0)),
    lambda flag, number, state: any(number == 2 * x for x in range(3) if x or flag),
    lambda flag, number, state: sum([x > number for x in (1, 2)]) == 1,
    lambda flag, number, state: doubled(number) > 3 and minds_gain(state),
    lambda flag, number, state: Move(flag, Edge(0, number, 0, 1), None, flag).before.height > 1,
    closed_over(2),
    with_a_loop,
]


def formula_of(predicate):
    return holds(lambda: predicate(FLAG, NUMBER, member(State, PLACE)))


def disagreements(predicate, formula):
    cases = itertools.product((False, True), range(-1, 5), State)
    names = (FLAG, NUMBER, PLACE)
    return [x for x in cases if substitute(formula, zip(names, x, strict=True)) != predicate(*x)]


@pytest.mark.parametrize("predicate", READ)
def test_what_is_read_agrees_with_python(predicate):
    assert disagreements(predicate, formula_of(Reader().predicate(predicate))) == []


def test_tracing_alone_misreads_is():
    assert disagreements(READ[0], formula_of(READ[0]))


def swallowing(flag, number, state):
    try:
        return range(number) is None
    except TypeError:
        return True


def remembering(flag, number, state):
    SEEN.append(number)
    return len(SEEN) < 5


def lower_the_limit():
    global LIMIT
    LIMIT = 0


def counting(flag, number, state):
    counting.calls = 1
    return True


def waiting(flag, number, state):
    while number > 0:
        number -= 1
    return True


def reusing(flag, number, state):
    once = (x for x in (1, 2))
    return any(once) and any(once)


class Own(Enum):
    ONE = 1


@pytest.mark.parametrize(
    ("predicate", "why"),
    [
        (lambda flag, number, state: not isinstance(number, int), "isinstance"),
        (lambda flag, number, state: type(number) is not int, "type"),
        (lambda flag, number, state: str(number) != "3", "str"),
        (lambda flag, number, state: f"{number}" != "3", "f-string"),
        (lambda flag, number, state: number is not doubled(1), "`is`"),
        (lambda flag, number, state: hasattr(number, "sort"), "hasattr"),
        (lambda flag, number, state: number.sort is None, "attribute sort"),
        (lambda flag, number, state: state.__class__ is None, "attribute __class__"),
        (lambda flag, number, state: ~flag, "Invert"),
        (lambda flag, number, state: number / 3 * 3 == number, "multiply"),
        (lambda flag, number, state: random.random() < 2, "random"),
        (lambda flag, number, state: (flag, number), "gives a tuple"),
        (lambda flag, number, state: [number] != (number,), "compares"),
        (lambda flag, number, state: number <= LIMITS[state], "a dict"),
        (lambda flag, number, state: number <= LIMIT, "LIMIT, which can change"),
        (lambda flag, number, state: [x for x in (1,)] != (1,), "compares"),  # noqa: C416
        (lambda flag, number, state: Own.ONE is None, "Own"),
        (lambda flag, number, state: all(x < 9 for x in range(number)), "unknown length"),
        (cache(lambda flag, number, state: True), "proofs do not follow"),
        (eval("lambda flag, number, state: True"), "source"),
        (swallowing, "Try"),
        (remembering, "a list"),
        (counting, "state of its own"),
        (waiting, "unknown length"),
        (reusing, "GeneratorExp"),
    ],
)
def test_what_tracing_could_misread_is_refused(predicate, why):
    with pytest.raises(UnreadableError, match=why):
        formula_of(Reader().predicate(predicate))


def test_a_file_that_has_changed_since_it_ran_is_refused(tmp_path):
    path, names = tmp_path / "mine.py", {}
    exec(compile("def holds(flag, number, state):\n    return False\n", path, "exec"), names)
    path.write_text("def holds(flag, number, state):\n    return True\n")
    with pytest.raises(UnreadableError, match="source"):
        formula_of(Reader().predicate(names["holds"]))
