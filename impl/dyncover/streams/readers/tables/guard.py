"""Holds every row of an edge list to what its first rows showed."""

import re

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.readers.tables.cells import (
    DATA,
    MISSING,
    NUMBER,
    SPREADSHEET_ERROR,
    WHOLE,
    Row,
    all_match,
    mostly_match,
    usual_width,
    values,
)
from dyncover.streams.readers.tables.columns import Layout
from dyncover.streams.readers.tables.names import Certainty, node_pairs

_NOT_NODES = MISSING | {"total", "totals", "sum", "grand total", "subtotal", "average", "count"}
_BLANKS = frozenset(("NULL", "null", "\\N", "NA", "N/A", "<NA>", "NaN", "nan", "None"))
_LIKE_AN_ID = re.compile(r"(?=.*\d)[\w.-]+")
_SETTLED = 50  # rows of numbers, after which a word is more likely a footer than a node
_DAMAGE = {
    "is a spreadsheet's error, not a node": SPREADSHEET_ERROR.pattern,
    "is an id that a spreadsheet has rounded; save it as text": r"\d[.,]\d{1,5}E\+[1-9]\d",
    "has a line break in it; is a quotation mark astray?": r".*\n[\s\S]*",
    "is an edge's data, not a node; is this a multiline adjacency list?": r"\{('.*)?\}",
}
_ANY_DAMAGE = re.compile("|".join(_DAMAGE.values()))


def refuse_damaged(source: Source, label: str, line: int) -> None:
    if not label.isalnum() and _ANY_DAMAGE.fullmatch(label):
        problem = next(x for x, pattern in _DAMAGE.items() if re.fullmatch(pattern, label))
        raise source.error(f"{shorten(label)} {problem}", line)


class Guard:
    def __init__(self, layout: Layout) -> None:
        outline, body = layout.outline, layout.outline.body
        self._layout, self._source = layout, outline.source
        self._has_names, self._is_spaced = bool(outline.names), outline.table.is_spaced
        self._has_odd_label = self._has_long_row = False
        self._numbered = [
            i
            for i in layout.ends
            if mostly_match(
                [x for row in body[:_SETTLED] if (x := row.cell(i)).lower() not in _NOT_NODES],
                WHOLE,
            )
        ]
        used = max(*layout.ends, layout.operation or 0) + 1
        # Up to this many cells, a row needs no second look.
        self.width = len(outline.names) or (used if self._is_spaced else usual_width(body))
        if (
            self._has_names
            and len({row.width for row in body}) == 1
            and outline.overlap(*layout.ends)
        ):
            self.width = max(self.width, body[0].width)
        if self._source.file_name.endswith(".sif"):
            self.width = 3
        # Among spaces, a missing cell leaves no gap, and what follows it moves up.
        is_exposed = self._is_spaced and self._has_names and max(layout.ends) > 1
        self.least = len(outline.names) if is_exposed else max(layout.ends) + 1
        fitting = [row for row in body if len(row.cells) <= self.width]
        self._numeric = [i for i in range(self.width) if all_match(NUMBER, values(fitting, i))]
        is_last_unused = self.width > max(used, (layout.time or 0) + 1)
        self._ends_in_free_text = is_last_unused and self.width - 1 not in self._numeric

    def check_labels(self, row: Row, earlier_rows: int) -> None:
        for index in self._layout.ends:
            label = row.cells[index]
            refuse_damaged(self._source, label, row.line)
            if index in self._numbered and not NUMBER.fullmatch(label):
                self._check_odd_label(row, label, earlier_rows)
            elif label in _BLANKS:
                self._source.note(f"{shorten(label)} is read as a node, though it may mean none")
        if label.lower() in ("target", "to") and node_pairs(row.cells):
            self._source.note(f"a row such as {shorten(row.text)} is read as an edge, not a header")

    def _check_odd_label(self, row: Row, label: str, earlier_rows: int) -> None:
        is_expected = self._has_names or self._layout.is_given or self._has_odd_label
        is_credible = is_expected or earlier_rows < _SETTLED or _LIKE_AN_ID.fullmatch(label)
        is_header = not any(x.isdigit() for x in row.cells) and any(
            x.certainty is Certainty.PLAIN for x in node_pairs(row.cells)
        )
        if label.lower() in _NOT_NODES or is_header or not is_credible:
            problem = f"the other nodes are numbers, but here stands {shorten(row.text.strip())}"
            flag = self._layout.outline.flag(*self._layout.ends)
            advice = f"; if it is an edge, pass {flag}" * (not is_credible and not is_header)
            raise self._source.error(problem + advice, row.line)
        if not self._has_odd_label:
            self._source.note(f"line {row.line}: {shorten(label)} is read as a node, among numbers")
        self._has_odd_label = True

    def check_long_row(self, row: Row) -> None:
        """A label with a delimiter in it, and no quotes, pushes the other cells along."""
        if self._source.file_name.endswith(".sif"):
            raise self._source.error("a line of SIF is read only if it has one target", row.line)
        if self._layout.is_given:
            return
        surplus = row.cells[self.width]
        if self._is_spaced and not self._has_names:
            if not DATA.fullmatch(surplus):
                raise self._source.error(
                    f"the {'third' if self.width == 2 else 'next'} column, {shorten(surplus)}, is "
                    "not a time or a weight; quote labels that hold spaces, or pass "
                    f"{self._layout.outline.flag(*self._layout.ends)} or --format hyperedge-list",
                    row.line,
                )
            if len(row.cells) <= self._layout.outline.width:
                return
        problem = f"the row has {len(row.cells)} cells, more than those above it"
        numbers = (row.cells[i] for i in self._numeric if row.cells[i].lower() not in MISSING)
        is_harmless = self._ends_in_free_text or DATA.fullmatch(surplus) or not self._has_names
        if not (is_harmless and all(map(NUMBER.fullmatch, numbers))):
            flag = self._layout.outline.flag(*self._layout.ends)
            advice = f"quote a label that holds the delimiter, or pass {flag} to ignore the rest"
            raise self._source.error(f"{problem}; {advice}", row.line)
        if not self._has_long_row:
            self._source.note(f"line {row.line}: {problem}; the extra ones are not read")
        self._has_long_row = True
