from collections import Counter

from dyncover.streams.shrinking import Shrinker
from dyncover.streams.updates import insertion


def shrunk(updates, is_enough):
    attempts = []

    def attempt(candidate):
        attempts.append(1)
        return candidate if is_enough(Counter(x for y in candidate for x in y.nodes)) else None

    shrinker = Shrinker(updates, attempt, lambda: False)
    shrinker.drop_updates()
    return len(shrinker.best), len(attempts)


def star(hub, degree):
    return [insertion(hub, (hub, leaf)) for leaf in range(degree)]


def test_like_leaves_go_by_their_number():
    size, attempts = shrunk(star("a", 3000), lambda degrees: degrees["a"] >= 1777)
    assert (size, attempts < 50) == (1777, True)


def test_degrees_that_must_match_are_lowered_together():
    updates = star("a", 300) + star("b", 300)
    assert shrunk(updates, lambda degrees: degrees["a"] == degrees["b"] >= 70)[0] == 140


def test_a_hub_can_become_a_leaf():
    updates = [*star("a", 99), insertion("a", "b"), *star("b", 99)]
    assert (
        shrunk(updates, lambda degrees: degrees["a"] == 100 and degrees["b"] in (1, 100))[0] == 100
    )
