"""A column that says whether each row inserts or deletes its edge."""

import re
from collections import Counter
from functools import lru_cache

from dyncover.streams.readers.tables import names
from dyncover.streams.readers.tables.outline import Outline

_INSERTING = "add added addition insert inserted insertion ins create created"
_DELETING = "remove removed removal delete deleted deletion del rm"
_WORDS = dict.fromkeys(_INSERTING.split(), True) | dict.fromkeys(_DELETING.split(), False)
_SIGNS = {"+": True, "+1": True, "1": True, "-": False, "-1": False}
_LETTERS = {"a": True, "i": True, "d": False, "r": False}
_SIGNED_EDGES = re.compile("sign|rating|sentiment|polarity|effect|strand")
_MOST_KINDS = 20

IGNORING = "to ignore column {}, end --columns with op="


@lru_cache(maxsize=256)
def _plain(cell: str) -> str:
    """A spreadsheet guards a leading sign with an apostrophe."""
    return re.sub(r"[ _-]?edge[ _-]?", "", re.sub("[−–]", "-", cell.lower().lstrip("'")))


def inserts(cell: str) -> bool | None:
    """None if the cell is no operation."""
    word = _plain(cell)
    return _WORDS.get(word, _SIGNS.get(word, _LETTERS.get(word)))


def find_operations(outline: Outline, spare: list[int]) -> int | None:
    return next((i for i in spare if _holds_operations(outline, i)), None)


def _kinds(outline: Outline, index: int) -> Counter[str]:
    """From the whole file if the first rows hint at operations, since deletions may come late."""
    kinds = Counter(_plain(row.cell(index)) for row in outline.body)
    is_hinted = kinds.keys() & _WORDS.keys() or kinds.keys() <= _SIGNS.keys()
    if is_hinted or outline.is_called(index, names.OPERATION):
        kinds.clear()
        for row in outline.rows():
            kinds[_plain(row.cell(index))] += 1
            if len(kinds) > _MOST_KINDS:
                break
    return kinds


def _holds_operations(outline: Outline, index: int) -> bool:
    kinds = _kinds(outline, index)
    words = {x: _WORDS[x] for x in kinds if x in _WORDS}
    is_pure = bool(kinds) and all(inserts(x) is not None for x in kinds)
    if outline.is_called(index, names.OPERATION):
        if kinds.keys() == {"0", "1"}:
            problem = "0 inserts in some formats and deletes in others; write add and remove"
            raise outline.error(f"{problem}, or {IGNORING.format(index + 1)}")
        return is_pure or False in words.values() or {"+", "-"} <= kinds.keys()
    if len(set(words.values())) == 2:  # a few mistyped rows do not turn the deletions into edges
        return 5 * sum(kinds[x] for x in words) >= 3 * kinds.total()
    is_unnamed_sign = "+" in kinds and not outline.is_called(index, names.ATTRIBUTE)
    return index == 0 and is_pure and (True in words.values() or is_unnamed_sign)


def refuse_signs_that_may_delete(outline: Outline, ends: tuple[int, int]) -> None:
    """A signed network has a minus on edges of its own. A stream has it on edges seen before."""
    for index in range(outline.width):
        if index in ends or outline.is_called(index, _SIGNED_EDGES):
            continue
        kinds = _kinds(outline, index).keys()
        if (
            kinds <= _SIGNS.keys() | _LETTERS.keys()
            and False in map(inserts, kinds)
            and _deletes_what_is_there(outline, ends, index)
        ):
            raise outline.error(
                f"cannot tell whether column {index + 1} holds operations or kinds of edges; pass "
                f"{outline.flag(*ends, op=index)} to delete, or {outline.flag(*ends)} to keep all"
            )


def _deletes_what_is_there(outline: Outline, ends: tuple[int, int], index: int) -> bool:
    inserted, hits, misses = set[frozenset[str]](), 0, 0
    for row in outline.rows():
        edge = frozenset(map(row.cell, ends))
        if inserts(row.cell(index)):
            inserted.add(edge)
        else:
            hits, misses = hits + (edge in inserted), misses + (edge not in inserted)
        if hits + misses == 1000:
            break
    return hits >= 4 * misses
