"""From lines to rows of cells, in a given dialect."""

import csv
import re
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from dyncover.streams.readers.source import MAX_LINE, Lines
from dyncover.streams.readers.tables.cells import CLOCK, DATE, Row

MARKS = ("#", "%", "//")
TWO_NUMBERS = re.compile(r"\s*\d+\s+\d+(\s|$)")

_TRAILING_COMMENT = re.compile(r"(?<=\S)\s++(#|%|//)(\s.*)?$|(?<=\d) ++#.*")
_WORD = re.compile(r'"(?:[^"]|"")*+"(?!\S)|\{(?=[}\'"]).*|\S+')
_MORE_THAN_WORDS = re.compile(r'["{(\[#%/:]')
_LONGEST_TUPLE = 500


class QuotingError(Exception):
    def __init__(self, problem: str, line: int) -> None:
        super().__init__(problem, line)
        self.problem, self.line = problem, line


class Dialect(NamedTuple):
    delimiter: str | None = None  # None for any white space
    has_trailing_comments: bool = False

    def rows(self, lines: Lines) -> Iterator[Row]:
        """Raises QuotingError. A line that starts with a mark comes out as a row too."""
        delimiter = self.delimiter
        for number, line in lines:
            if delimiter is None:
                cells = self._words(line, number) if _MORE_THAN_WORDS.search(line) else line.split()
            else:
                cells = [cell.strip() for cell in self._cells(line, number, lines, delimiter)]
            width = len(cells)
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(number, cells, width, line)

    def tried_on(self, lines: list[tuple[int, str]]) -> list[Row]:
        """Less the lines whose quotes do not fit, so that one bad line sways no choice."""
        rows: list[Row] = []
        while True:
            try:
                rows.extend(self.rows(iter(lines)))
            except QuotingError as error:
                lines = [x for x in lines if x[0] > error.line]
            else:
                return rows

    def _cells(self, line: str, number: int, rest: Lines, delimiter: str) -> list[str]:
        if self.has_trailing_comments and (comment := trailing_comment(line)):
            line = line[: comment.start()]
        may_be_quoted = '"' in line and len(delimiter) == 1
        if may_be_quoted and not (line.lstrip().startswith(MARKS) and line.count('"') % 2):
            return _quoted_cells(line, number, rest, delimiter)
        if delimiter == "\t" and "\t" not in line and TWO_NUMBERS.match(line):
            return line.split()
        return line.split(delimiter)  # what the CSV parser would say, only sooner

    def _words(self, line: str, number: int) -> list[str]:
        """One word may be quoted, a Python tuple or dictionary, or a date with its time of day."""
        words: list[str] = []
        may_be_prose, place = line.lstrip().startswith(MARKS), 0
        while found := _WORD.search(line, place):
            word, place = found[0], found.end()
            follows_nodes = self.has_trailing_comments and len(words) >= 2
            if words and (word in MARKS or (follows_nodes and word.startswith(MARKS))):
                break
            if len(word) > 1 and word[0] == word[-1] == '"':
                word = word[1:-1].replace('""', '"')
            elif word[0] == '"' and line.count('"', found.start()) % 2 and not may_be_prose:
                raise QuotingError("a quotation mark is not closed on its line", number)
            elif word[0] in "([" and word[-1] == "," and (end := _closing(line, found.start())):
                word, place = line[found.start() : end], end
            if words and DATE.fullmatch(words[-1]) and CLOCK.fullmatch(word):
                words[-1] += f" {word}"
            else:
                words.append(word)
        return words


def trailing_comment(line: str) -> re.Match[str] | None:
    return _TRAILING_COMMENT.search(line, line.rfind('"') + 1)


def _quoted_cells(line: str, number: int, rest: Lines, delimiter: str) -> list[str]:
    """A quoted cell may run on into the `rest` of the lines."""
    taken = [f"{line.strip(' ')}\n"]

    def more() -> Iterator[str]:
        for _, text in rest:
            taken.append(f"{text}\n")
            yield taken[-1]
        raise QuotingError("a quotation mark is not closed", number)

    def parse(lines: Iterator[str], strict: bool) -> list[str]:
        return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict))

    usual_limit = csv.field_size_limit(MAX_LINE)
    try:
        cells = parse(chain(taken[:1], more()), strict=False)
        # Two stray marks must not swallow the rows between them.
        return parse(iter(taken), strict=True) if len(taken) > 1 else cells
    except csv.Error as error:
        raise QuotingError(
            f"a quotation mark is not closed as it should be ({error})", number
        ) from None
    finally:
        csv.field_size_limit(usual_limit)


def _closing(line: str, start: int) -> int | None:
    """Where the word ends that opens with the bracket at `start`."""
    depth = 0
    for place in range(start, min(len(line), start + _LONGEST_TUPLE)):
        depth += (line[place] in "([") - (line[place] in ")]")
        if not depth and not line[place + 1 : place + 2].strip():
            return place + 1
    return None
