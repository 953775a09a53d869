import pytest

from mutation.score import complaints, table

SURVIVOR = {"place": "a.py:1", "change": "x <= 0"}
KILLED = SURVIVOR | {"stage": "tours", "how": "crash"}
ENTRY = {"change": "x <= 0", "kind": "equivalent", "why": "x is never negative."}


@pytest.mark.parametrize(
    ("results", "explained", "complaint"),
    [
        ({"a": SURVIVOR}, {}, "unexplained"),
        ({"a": KILLED}, {"a": ENTRY}, "stale, since the tours kill it"),
        ({"a": KILLED}, {"gone": ENTRY}, "stale, since its line has changed"),
        ({"a": SURVIVOR}, {"a": ENTRY | {"why": ""}}, "the explanation does not fit"),
        ({"a": SURVIVOR}, {"a": ENTRY | {"change": "x < 0"}}, "the explanation does not fit"),
    ],
)
def test_survivors_and_explanations_must_match(results, explained, complaint):
    assert [x.partition(":")[0] for x in complaints(results, explained, {"a"})] == [complaint]


def test_a_crash_is_not_counted_as_caught():
    results, explained = {"a": SURVIVOR, "b": KILLED}, {"a": ENTRY}
    assert list(complaints(results, explained, {"a", "b"})) == []
    *_, row, total = table(results, ["tours"], explained)
    assert row == "| tours | 0 | 0 | 1 | 0 |"
    assert "1 of 2 are killed. The survivors: 1 equivalent" in total
