from typing import NamedTuple

import pytest

from dyncover_spec.logic.terms import variable
from dyncover_spec.logic.tracing import view_of
from spec.pinned.pins import PAPERS, AnyConstants, differences, pin_of, stored, traced


@pytest.mark.parametrize("paper", PAPERS)
def test_every_predicate_means_what_is_stored(paper):
    """If a change is meant, check it against the paper and run `make pins`."""
    assert list(differences(stored(paper), traced(paper))) == []


class Node(NamedTuple):
    level: int


def pinned(predicate):
    return {"low": pin_of(predicate, AnyConstants(), view_of(Node, variable))}


LOW = pinned(lambda c, node: node.level < c.L)


@pytest.mark.parametrize(
    "changed",
    [
        lambda c, node: node.level <= c.L,
        lambda c, node: node.level < c.L - 1,
        lambda c, node: node.level < c.K,
        lambda c, node: node.level < c.L or node.level == 10**9,
    ],
)
def test_another_meaning_is_shown_on_a_view(changed):
    (found,) = differences(LOW, pinned(changed))
    assert found.startswith("low has changed its answer at")
    assert "level = " in found


def test_another_wording_passes():
    reworded = pinned(lambda c, node: c.L - node.level >= 1)
    assert reworded != LOW
    assert list(differences(LOW, reworded)) == []


def test_a_predicate_cannot_come_or_go_unseen():
    assert list(differences(LOW, {})) == ["low is gone"]
    assert list(differences({}, LOW)) == ["low is not pinned"]
