"""A column that says whether each row inserts or deletes its edge."""

import re
from collections import Counter
from functools import lru_cache

from dyncover.streams.readers.tables import names
from dyncover.streams.readers.tables.outline import Outline

_INSERTING = "add added addition insert inserted insertion ins create created follow link connect"
_DELETING = "remove removed removal delete deleted deletion del rm unfollow unlink disconnect"
_WORDS = dict.fromkeys(_INSERTING.split(), True) | dict.fromkeys(_DELETING.split(), False)
_SIGNS = {"+": True, "+1": True, "1": True, "-": False, "-1": False}
_BRIEF = {"a": True, "i": True, "up": True, "d": False, "r": False, "down": False}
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
    return _WORDS.get(word, _SIGNS.get(word, _BRIEF.get(word)))


class Operations:
    """Looks for the column among those that are `spare`."""

    def __init__(self, outline: Outline, spare: list[int]) -> None:
        self._outline, self._kinds = outline, _kinds(outline, spare)

    def column(self) -> int | None:
        outline = self._outline
        found = (i for i, kinds in self._kinds.items() if _holds_operations(outline, i, kinds))
        index = next(found, None)
        for unused in self._kinds if index is None else ():
            if outline.is_called(unused, names.OPERATION):
                outline.source.note(
                    f"column {outline.column(unused)} has no add or remove, so every row inserts"
                )
        return index

    def refuse_signs_that_may_delete(self, ends: tuple[int, int]) -> None:
        """A signed network has a minus on new edges, and a stream on edges seen before."""
        outline = self._outline
        for index, kinds in self._kinds.items():
            if index in ends or outline.is_called(index, _SIGNED_EDGES):
                continue
            is_signs = kinds.keys() <= _SIGNS.keys() | _BRIEF.keys() and False in map(
                inserts, kinds
            )
            if is_signs and _deletes_what_is_there(outline, ends, index):
                raise outline.error(
                    f"cannot tell whether column {index + 1} holds operations or kinds of edges; "
                    f"pass {outline.flag(*ends, op=index)} to delete, "
                    f"or {outline.flag(*ends)} to keep all"
                )


def _kinds(outline: Outline, columns: list[int]) -> dict[int, Counter[str]]:
    """Of the columns that hint at operations. The whole file counts, as deletions may come late."""
    kinds = {}
    for index in columns:
        early = {_plain(row.cell(index)) for row in outline.body}
        is_hinted = early & _WORDS.keys() or early <= _SIGNS.keys() | _BRIEF.keys()
        if is_hinted or outline.is_called(index, names.OPERATION):
            kinds[index] = Counter[str]()
    for row in outline.rows() if kinds else ():
        for index, counts in kinds.items():
            if len(counts) <= _MOST_KINDS:
                counts[_plain(row.cell(index))] += 1
    return kinds


def _holds_operations(outline: Outline, index: int, kinds: Counter[str]) -> bool:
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
