"""Whether a row that starts with #, % or // is a comment, or an edge from a node of that name."""

import re

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.readers.tables.cells import (
    NUMBER,
    SPREADSHEET_ERROR,
    Row,
    all_match,
    usual_width,
)
from dyncover.streams.readers.tables.names import is_known, node_pairs
from dyncover.streams.readers.tables.splitting import MARKS

_TAG = re.compile(r"(#|%|//)\w\S*")


def is_marked(row: Row) -> bool:
    return row.text.lstrip().removeprefix('"').startswith(MARKS) or row.cells[0].startswith(MARKS)


class Comments:
    """Judges by what the other rows look like. Where a row could be either, a note says which."""

    def __init__(self, source: Source, rows: list[Row], is_spaced: bool, is_ragged: bool) -> None:
        self._source, self._is_spaced = source, is_spaced
        self._first_doubts: dict[bool, int] = {}
        plain = [row for row in rows if not is_marked(row)]
        tagged = [row for row in rows if _is_tag(row.cells[0])]
        self._first_line = plain[0].line if plain else None
        self._widths = None if is_ragged else {row.width for row in plain} or {usual_width(tagged)}
        self._labels = {x for row in plain for x in row.cells[: None if is_ragged else 3]}
        self._is_headed = bool(plain) and _is_names(plain[0].cells)
        self._is_numbered = all_match(NUMBER, [row.cells[0] for row in plain[1:] or plain])
        pairs = node_pairs(plain[0].cells) if plain and not is_spaced else []
        self._is_first_no_node = bool(pairs) and 0 not in pairs[0].ends and bool(plain[0].cells[0])
        seconds = [x for row in plain + tagged for x in row.cells[1 : None if is_ragged else 2]]
        is_all_tagged = len(plain) == self._is_headed and len({x.width for x in tagged}) == 1
        self._has_tags = any(map(_is_tag, seconds)) or (is_all_tagged and len(tagged) > 1)

    def is_comment(self, row: Row) -> bool:
        first = row.cells[0]
        bare = first.lstrip("#%/ ")
        is_leading = self._first_line is None or row.line < self._first_line
        if len(row.cells) < 2 or (not bare and (is_leading or self._is_spaced)):
            return True
        if SPREADSHEET_ERROR.fullmatch(first):
            return False  # a damaged row, which is refused in its turn
        if is_leading and not _is_tag(row.cells[1]) and _is_names([bare, *row.cells[1:]]):
            return True
        if self._widths and row.width not in self._widths:
            if self._has_tags and _is_tag(first) and not is_leading:
                self._note(row, is_edge=False)
            return True
        if _is_tag(first) and (self._has_tags or row.text.lstrip().startswith('"')):
            return False
        if self._is_first_no_node and not is_leading and not first.startswith("# "):
            return False
        is_prose = " " in row.cells[1] or first.startswith("# ")
        if self._is_numbered and (is_leading or (is_prose and not self._is_first_no_node)):
            return True
        is_edge = self._reads_as_edge(row, bare, is_leading)
        is_plain = self._is_headed if is_edge else is_leading and not _is_tag(first)
        if not is_plain:
            self._note(row, is_edge)
        return not is_edge

    def _note(self, row: Row, is_edge: bool) -> None:
        if self._first_doubts.setdefault(is_edge, row.line) == row.line:
            reading = (
                "an edge; start a comment with '# '" if is_edge else "a comment; quote such a label"
            )
            self._source.note(f"line {row.line}, {shorten(row.text)}, is read as {reading}")

    def _reads_as_edge(self, row: Row, bare: str, is_leading: bool) -> bool:
        first = row.cells[0]
        if first in self._labels:
            return True
        if row.text.lstrip().startswith('"'):
            return not (is_leading or self._is_numbered)
        is_struck_out = bare in self._labels or self._is_numbered
        if self._is_spaced or is_struck_out or first.startswith("# "):
            return False
        return (
            row.cells[1] in self._labels
            if is_leading
            else not (" " in first and (", " in row.text or not self._is_headed))
        )


def _is_tag(cell: str) -> bool:
    return bool(_TAG.fullmatch(cell)) and not SPREADSHEET_ERROR.fullmatch(cell)


def _is_names(cells: list[str]) -> bool:
    return bool(node_pairs(cells)) or all(map(is_known, cells))
