"""Edge lists: SNAP, CSV and their kin. Two columns are nodes; the rest are never more nodes."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from dyncover.streams.readers.source import Lines, Source, shorten
from dyncover.streams.updates import Record, Update

_SAMPLE = 50
_MAX_PREAMBLE = 5
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_DATE_OR_DATA = re.compile(r"\d[\d:/.TZ+-]*|\{.*")
_TRAILING_COMMENT = re.compile(r"\s(#|%|//)(\s.*)?$|\s#[^\"]*$")
_ENDINGS = "(node|vertex)?(id)?"
_FROM = re.compile(rf"(source|src|from|sender|start|tail){_ENDINGS}|(node|vertex|id|v)[1a]")
_TO = re.compile(
    rf"(target|dst|dest|destination|to|receiver|end|head){_ENDINGS}|(node|vertex|id|v)[2b]"
)
_TIME = re.compile(r"(unix)?(time|timestamp|ts|t|date|datetime)")


class Row(NamedTuple):
    line: int
    cells: list[str]


class Layout(NamedTuple):
    first: int = 0
    second: int = 1
    time: int | None = -1  # the last column, if there are more than two
    named: bool = False


def read_edge_list(source: Source) -> Iterator[Record]:
    lines = _content(source)
    sample = list(islice(lines, _SAMPLE))
    delimiter = _delimiter([text for _, text in sample])
    rows = (Row(n, _cells(source, text, delimiter, n)) for n, text in chain(sample, lines))
    head = list(islice((row for row in rows if any(row.cells)), _SAMPLE))
    start, layout = _find_data(source, head, delimiter)
    numbered = all(_has_numbered_ends(row, layout) for row in head[start:])
    last, count = max(layout.first, layout.second), 0
    for number, cells in chain(head[start:], rows):
        if not any(cells):
            continue
        if len(cells) <= last or not (cells[layout.first] and cells[layout.second]):
            raise source.error(f"expected two nodes, found {shorten(' '.join(cells))}", number)
        nodes = (cells[layout.first], cells[layout.second])
        if numbered and not (nodes[0].isdigit() and nodes[1].isdigit()):
            problem = f"nodes have been numbers so far, but here stands {shorten(' '.join(nodes))}"
            raise source.error(problem, number)
        time = None
        if len(cells) > 2:
            if delimiter is None and not layout.named:
                _require_data(source, cells[2], number)
            if layout.time is not None and layout.time < len(cells):
                time = cells[layout.time]
        count += 1
        yield Update(True, nodes, None, number, time)
    if start == 0 and count > 3 and head[0].cells[1:] == [str(count - 1)]:
        source.note(f"line {head[0].line} is read as an edge, though it may be a header 'n m'")


def _content(source: Source) -> Lines:
    for number, line in source.lines():
        text = line.strip(" ")
        if text.strip() and not text.lstrip('\t"').startswith(("#", "%", "//", "sep=")):
            commented = "#" in text or "%" in text or "//" in text
            yield number, _TRAILING_COMMENT.sub("", text) if commented else text


def _delimiter(sample: list[str]) -> str | None:
    """The separator that most lines share, or None for white space."""
    unquoted = [re.sub(r'"[^"]*"', "x", text).strip() for text in sample]
    for delimiter in "\t;|,":
        if 2 * sum(delimiter in text for text in unquoted) > len(sample):
            if delimiter == "," and all(
                re.match(r"[^\s,]+\s+[^\s,]+\s+[^\s,]+,\d+$", x) for x in unquoted
            ):
                return None  # a decimal comma in the third column
            if delimiter == "\t" and all(re.match(r"\d+\s+\d+(\s|$)", x) for x in unquoted):
                return None  # tabs and spaces may be mixed
            return delimiter
    return None


def _cells(source: Source, text: str, delimiter: str | None, number: int) -> list[str]:
    if '"' not in text:
        cells = [cell.strip() for cell in text.split(delimiter)] if delimiter else text.split()
    else:
        if text.count('"') % 2:
            raise source.error("a quotation mark is not closed on its line", number)
        try:
            parsed = csv.reader([text.strip()], delimiter=delimiter or " ", skipinitialspace=True)
            cells = [cell.strip() for cell in next(parsed)]
        except csv.Error as error:
            raise source.error(f"cannot split the line: {error}", number) from None
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _has_numbered_ends(row: Row, layout: Layout) -> bool:
    ends = (layout.first, layout.second)
    return len(row.cells) > max(ends) and all(row.cells[end].isdigit() for end in ends)


def _named_layout(cells: list[str]) -> Layout | None:
    names = [re.sub(r"[\W_]", "", cell.lower()) for cell in cells]

    def column(pattern: re.Pattern[str]) -> int | None:
        return next((i for i, name in enumerate(names) if pattern.fullmatch(name)), None)

    first, second = column(_FROM), column(_TO)
    if first is None or second is None:
        return None
    return Layout(first, second, column(_TIME), named=True)


def _find_data(source: Source, head: list[Row], delimiter: str | None) -> tuple[int, Layout]:
    """Where the edges start, after any title and header, and which columns hold them."""
    start, layout = 0, Layout()
    for index, row in enumerate(head[:_MAX_PREAMBLE]):
        named = _named_layout(row.cells)
        # v1 and v2 may as well be nodes, and are if they turn up again.
        later = {cell for other in head[index + 1 :] for cell in other.cells}
        if named and not later & {row.cells[named.first], row.cells[named.second]}:
            start, layout = index + 1, named
            break
    else:
        numbered = [_has_numbered_ends(row, layout) for row in head]
        preamble = numbered.index(True) if True in numbered else len(head)
        is_prose = all(not any(map(_NUMBER.fullmatch, row.cells[:1])) for row in head[:preamble])
        if preamble <= min(_MAX_PREAMBLE, len(head) - 1) and all(numbered[preamble:]) and is_prose:
            start = preamble
        elif head and delimiter:
            source.note(
                f"line {head[0].line} is read as an edge; if it is a header, start it with #"
            )
    for row in head[:start]:
        source.note(f"line {row.line} is read as a title or header: {shorten(' '.join(row.cells))}")
    if not layout.named and any(len(row.cells) > 2 for row in head[start:]):
        source.note("the first two columns are read as the nodes")
    return start, layout


def _require_data(source: Source, cell: str, number: int) -> None:
    if not (_NUMBER.fullmatch(cell) or _DATE_OR_DATA.fullmatch(cell)):
        problem = f"the third column, {shorten(cell)}, is not a time or a weight"
        advice = "quote labels that hold spaces, and write hyperedges as '+ a b c'"
        raise source.error(f"{problem}; {advice}", number)
