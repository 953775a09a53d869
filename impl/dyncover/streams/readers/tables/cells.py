"""What a cell holds, and what a column's values say about it."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

WHOLE = re.compile(r"[+-]?[0-9]+([.,]0*)?")
NUMBER = re.compile(r"[+-]?([0-9]++[.,]?[0-9]*+|[.,][0-9]++)([eE][+-]?[0-9]+)?")
CLOCK = re.compile(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?( ?[AP]M| ?UTC|Z| ?[+-]\d\d(:?\d\d)?)?")
DATE = re.compile(
    rf"(\d{{4}}([-/.])\d\d?\2\d\d?|\d\d?[-/.]\d\d?[-/.]\d{{4}})([ T]{CLOCK.pattern})?"
)
# What may follow two nodes without being a word of a third.
DATA = re.compile(rf"{NUMBER.pattern}|\d[\d:/., TZ+-]*|\{{.*|[+−-]")
SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|NAME\?|DIV/0!|[A-Z]{3,6}!)")
MISSING = frozenset(("", "na", "n/a", "nan", "<na>", "null", "none", "nil", "inf", "\\n", "-", "?"))


class Row(NamedTuple):
    line: int
    cells: list[str]  # less the empty ones at its end
    width: int  # with them
    text: str

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def values(rows: Iterable[Row], index: int) -> list[str]:
    """A column, less its gaps."""
    return [cell for row in rows if (cell := row.cell(index)).lower() not in MISSING]


def all_match(pattern: re.Pattern[str], cells: Collection[str]) -> bool:
    return bool(cells) and all(map(pattern.fullmatch, cells))


def overlap(first: Iterable[str], second: Iterable[str]) -> float:
    """The share of their values that two columns have in common. Ends of edges have many."""
    one, other = set(first), set(second)
    return len(one & other) / (len(one | other) or 1)


def counts_rows(cells: Sequence[str]) -> bool:
    """0, 1, 2 and so on, or the same from 1."""
    return any(all(x == str(i) for i, x in enumerate(cells, start)) for start in (0, 1))


def usual_width(rows: Collection[Row]) -> int:
    return Counter(row.width for row in rows).most_common(1)[0][0] if rows else 0


def mostly_match(cells: Collection[str], *patterns: re.Pattern[str]) -> bool:
    """Four in five, so that one odd id does not change how a file is read."""
    return 5 * sum(any(x.fullmatch(cell) for x in patterns) for cell in cells) >= 4 * len(cells) > 0
