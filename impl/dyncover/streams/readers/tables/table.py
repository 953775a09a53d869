"""A file's rows, less its comments and decoration."""

import re
from collections.abc import Iterator
from itertools import islice

from dyncover.streams.readers.source import Lines, Source
from dyncover.streams.readers.tables.cells import Row
from dyncover.streams.readers.tables.comments import Comments, is_marked
from dyncover.streams.readers.tables.dialects import EXCEL_DELIMITER, Sample, choose_dialect
from dyncover.streams.readers.tables.splitting import MARKS, QuotingError

_SAMPLE = 1000
# What Markdown and SQL clients draw around a table.
_DECORATION = re.compile(r"(?=.*[-=]{3})[-=+:|,;\s]+|\(\d+ rows?( affected)?\)|\d+ rows selected\.")


class Table:
    """Choices are made on the `sample`, and every later row is held to them."""

    def __init__(self, source: Source, is_ragged: bool = False) -> None:
        self.source = source
        lines = self._sample_lines()
        self.dialect = choose_dialect(source, lines, is_ragged)
        self.is_spaced = self.dialect.delimiter is None
        tried = self.dialect.tried_on(lines)
        # A spreadsheet's table need not begin in its first column.
        self._margin = min((_indent(row) for row in tried if not is_marked(row)), default=0)
        self._comments = Comments(
            source, [*map(self._unindented, tried)], self.is_spaced, is_ragged
        )
        self._swallower: int | None = None
        self.leading_comments: list[Row] = []  # the last few
        self.sample = list(islice(self.rows(), _SAMPLE))

    def rows(self) -> Iterator[Row]:
        leading: list[Row] | None = []
        try:
            for row in self.dialect.rows(self._lines()):
                if self._margin:
                    row = self._unindented(row)
                if not row.cells[0].isalnum() and is_marked(row) and self._comments.is_comment(row):
                    leading = None if leading is None else [*leading[-2:], row]
                    continue
                if leading is not None:
                    self.leading_comments, leading = leading, None
                if '"' in row.text:
                    self._note_swallowed_rows(row)
                yield row
        except QuotingError as error:
            raise self.source.error(error.problem, error.line) from None

    def _note_swallowed_rows(self, row: Row) -> None:
        """Two stray quotation marks make one valid cell of all that lies between them."""
        inner = (x for cell in row.cells if "\n" in cell for x in cell.split("\n")[1:])
        is_like_a_row = (x.count(self.dialect.delimiter or " ") == row.width - 1 for x in inner)
        if self._swallower in (None, row.line) and any(is_like_a_row):
            self._swallower = row.line
            self.source.note(f"line {row.line}: a quoted cell runs on over what may be other rows")

    def _unindented(self, row: Row) -> Row:
        margin = min(self._margin, _indent(row))
        return row._replace(cells=row.cells[margin:], width=row.width - margin)

    def _lines(self) -> Lines:
        for number, line in self.source.lines():
            if not (_DECORATION.fullmatch(line) or (number == 1 and EXCEL_DELIMITER.match(line))):
                yield number, line

    def _sample_lines(self) -> Sample:
        """The first lines, and from further down those with a mark, which may be few and late."""
        lines = (x for x in self._lines() if x[1].strip())
        sample, plain = [], 0
        for line in islice(lines, 20 * _SAMPLE):
            sample.append(line)
            plain += not line[1].startswith(MARKS)
            if plain == _SAMPLE:
                break
        marked = (x for x in lines if "#" in x[1] or "%" in x[1] or " //" in x[1])
        return sample + list(islice(marked, _SAMPLE // 5))


def _indent(row: Row) -> int:
    return next(i for i, cell in enumerate(row.cells) if cell)
