"""A table's names and first rows, and how to speak of its columns to the user."""

import re
import shlex
from collections.abc import Iterable, Iterator

from dyncover.errors import FileError
from dyncover.streams.readers.source import Column, shorten
from dyncover.streams.readers.tables.cells import Row, overlap, values
from dyncover.streams.readers.tables.names import squashed
from dyncover.streams.readers.tables.table import Table


class Outline:
    def __init__(self, table: Table, names: list[str], body: list[Row], header: Row | None) -> None:
        self.table, self.source = table, table.source
        self.names = names  # empty if the columns have none
        self.body = body  # the sample's rows of data
        self.header = header  # None too if the names come from a comment
        self.width = max((len(row.cells) for row in body), default=len(names))

    def rows(self) -> Iterator[Row]:
        """All the rows of data. Files that were joined end to end repeat their header."""
        if not self.body:
            return
        start, header = self.body[0].line, self.header and self.header.cells
        for row in self.table.rows():
            if row.line < start:
                continue
            if row.cells == header:
                self.source.note("the header stands more than once, and is skipped each time")
            else:
                yield row

    def column(self, index: int) -> Column:
        return Column(index + 1, (self.names[index] if index < len(self.names) else "") or None)

    def key(self, index: int) -> str | None:
        """A column's name, in the form that the patterns in `names` match."""
        return squashed(self.names[index]) if index < len(self.names) else None

    def is_called(self, index: int, *patterns: re.Pattern[str]) -> bool:
        key = self.key(index)
        return key is not None and any(x.fullmatch(key) for x in patterns)

    def values(self, index: int) -> list[str]:
        return values(self.body, index)

    def overlap(self, first: int, second: int) -> float:
        return overlap(self.values(first), self.values(second))

    def flag(self, *ends: int, **roles: int) -> str:
        """The option that chooses these columns, ready to paste."""
        parts = [*map(self._called, ends), *(f"{x}={self._called(i)}" for x, i in roles.items())]
        return f"--columns {shlex.quote(','.join(parts))}"

    def _called(self, index: int) -> str:
        name = self.column(index).name or ""
        is_plain = re.fullmatch(r"[^\W\d][\w .:-]*", name) and self.names.count(name) == 1
        return name if is_plain else str(index + 1)

    def error(self, problem: str) -> FileError:
        first = self.header or next(iter(self.body), None)
        return self.source.error(problem, first.line if first else None)

    def unclear(self, question: str, flags: Iterable[str]) -> FileError:
        listed = ", ".join(map(shorten, self.names[:12]))
        choices = " or ".join(list(dict.fromkeys(flags))[:3])
        return self.error(f"cannot tell {question} among {listed}; pass {choices}")
