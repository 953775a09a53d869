"""After an interrupt, every query gives the answer from before or after the update, or refuses."""

import copy
import itertools
import pickle
import sys
from functools import partial

import pytest

from dyncover import BCH, BHI, BHI15, BMatching, SetCover, UpdateError, ViolationError
from dyncover.algorithms import ALGORITHMS
from dyncover.errors import HaltError
from dyncover.graphs import to_networkx

REFUSED = "refused"
STAR = [("hub", leaf) for leaf in range(3)]


def was_interrupted(action, line):
    """Raise KeyboardInterrupt before the action's n-th line of Python."""
    lines, earlier = itertools.count(), sys.gettrace()

    def trace(frame, event, _):
        if event == "line" and next(lines) == line:
            raise KeyboardInterrupt
        return trace

    sys.settrace(trace)
    try:
        action()
    except KeyboardInterrupt:
        return True
    finally:
        sys.settrace(earlier)
    return next(lines) > line


def queries_of(structure):
    """The views are taken now, and asked later."""
    names = [x for x in ("cover", "nodes", "edges", "matching", "elements") if x in dir(structure)]
    queries = [structure.certificate, structure.minimal_cover]
    for view in [getattr(structure, name) for name in names]:
        queries += [partial(list, view), partial(len, view), partial(view.__contains__, "hub")]
    queries += [lambda: structure.cover & {"hub"}, lambda: structure.cover.isdisjoint(["hub"])]
    queries.append(lambda: list(pickle.loads(pickle.dumps(structure)).cover))
    if isinstance(structure, SetCover):
        return [*queries, lambda: structure.cost]
    queries += [partial(structure.level, "hub"), partial(structure.weight, "hub", 1)]
    queries += [lambda: structure.upper_bound] * isinstance(structure, BMatching)
    return [*queries, lambda: list(to_networkx(structure).edges(data="weight"))]


def answers(queries):
    found = []
    for query in queries:
        try:
            found.append(query())
        except RuntimeError as error:
            found.append(REFUSED if "never finished" in str(error) else error)
    return found


def assert_all_or_nothing(structure, update, stride):
    before, finished = answers(queries_of(structure)), copy.copy(structure)
    update(finished)
    after, refusals = answers(queries_of(finished)), 0
    assert before != after
    for line in itertools.count(0, stride):
        twin = copy.copy(structure)
        queries = queries_of(twin)
        if not was_interrupted(partial(update, twin), line):
            break
        found = answers(queries)
        assert found in (before, after, [REFUSED] * len(found)), line
        if found == before:
            update(twin)
            assert answers(queries) == after
        elif found != after:
            refusals += 1
            again = [partial(update, twin), twin.audit, partial(copy.copy, twin)]
            assert answers(again) == [REFUSED] * 3
    assert refusals


@pytest.mark.parametrize("algorithm", ALGORITHMS.values())
@pytest.mark.parametrize(("check", "stride"), [(False, 2), (True, 37)])
def test_an_interrupt_at_any_line_leaves_no_half_answer(algorithm, check, stride):
    structure = algorithm(STAR, check=check, preset="small")
    assert_all_or_nothing(structure, lambda x: x.insert("hub", 3), stride)
    assert_all_or_nothing(structure, lambda x: x.delete("hub", 0), stride)


def test_a_set_covers_elements_stay_with_its_edges():
    shops = SetCover({"hub": 1, "a": 2, "b": 2}, f=2, epsilon="1/2")
    shops.add("milk", ["a", "b"])
    assert_all_or_nothing(shops, lambda x: x.add("hub", ["hub", "a"]), 1)
    assert_all_or_nothing(shops, lambda x: x.remove("milk"), 1)


@pytest.mark.parametrize(
    ("cause", "raised"),
    [
        (MemoryError(), MemoryError),
        (UpdateError("a listener's own"), UpdateError),
        (HaltError("bch.claim-4.11/stuck", "hub", "Stuck."), ViolationError),
    ],
)
def test_whatever_ends_an_update_ends_the_answers(cause, raised):
    def listener(event):
        if len(structure.edges) > len(STAR):  # a query during the update is answered
            raise cause

    structure = BHI(STAR, m=4)
    queries, structure.emit = queries_of(structure), listener
    with pytest.raises(raised):
        structure.insert("hub", 3)
    queries += [partial(structure.insert, 8, 9), partial(structure.delete, name="absent")]
    assert set(answers(queries)) == {REFUSED}
    assert repr(structure) == "<BHI: update 4 never finished>"


def test_a_node_whose_hash_fails_at_any_call_leaves_no_half_answer():
    class Fickle:
        def __hash__(self):
            if next(calls) == failing:
                raise OSError
            return 0

    outcomes = set()
    for failing in range(6):  # noqa: B007
        structure, calls = BHI15(STAR), itertools.count()
        queries = queries_of(structure)
        before = answers(queries)
        with pytest.raises(OSError):  # noqa: PT011
            structure.insert("hub", Fickle())
        found = answers(queries)
        assert found in (before, [REFUSED] * len(queries))
        outcomes.add(found == before)
    assert outcomes == {True, False}


def test_a_violation_that_lets_the_update_finish_leaves_the_answers():
    structure = BCH([(0, 1)], check=True, reading="printed")
    with pytest.raises(ViolationError):
        structure.delete(0, 1)
    assert list(structure.edges) == list(structure.cover) == []


def test_an_interrupted_audit_brings_no_false_violation():
    structure, refusals = BHI15(STAR, check=True), 0
    for line in range(0, 120, 3):
        twin = copy.copy(structure)
        assert was_interrupted(twin.audit, line)
        assert twin.certificate() == structure.certificate()
        if answers([partial(twin.delete, "hub", 0)]) == [REFUSED]:
            refusals += 1
            twin.audit()
            twin.delete("hub", 0)
    assert refusals
