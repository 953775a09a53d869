from fractions import Fraction

import pytest

from dyncover import SetCover, UpdateError


def test_set_cover_speaks_of_sets_and_elements():
    cover = SetCover({"free": 0, "cheap": "0.1", "dear": 3e20, "other": 2}, f=2, check=True)
    cover.add("x", ["cheap", "dear"])
    cover.add("twin", ["dear", "cheap", "dear"])
    cover.add(None, ["free", "other"])
    assert (set(cover.cover), cover.cost) == ({"cheap", "free"}, Fraction(1, 10))
    cover.remove("x")
    assert "cheap" in cover.cover
    for sets, complaint in [
        ([], "lies in no set"),
        (["nope"], "unknown set"),
        ("cheap", "collection"),
    ]:
        with pytest.raises(UpdateError, match=complaint):
            cover.add("y", sets)
    with pytest.raises(UpdateError, match="already present"):
        cover.add("twin", ["other"])
    for element in list(cover.elements):
        cover.remove(element)
    assert (len(cover.cover), cover.cost) == (0, 0)
    cover.audit()
