"""Which dialect a table is in: the one that fits the most rows."""

import re
from typing import NamedTuple

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.readers.tables.cells import (
    DATA,
    NUMBER,
    Row,
    all_match,
    overlap,
    usual_width,
    values,
)
from dyncover.streams.readers.tables.names import Certainty, node_pairs
from dyncover.streams.readers.tables.splitting import MARKS, TWO_NUMBERS, Dialect, trailing_comment
from dyncover_spec.errors import ParameterError

Sample = list[tuple[int, str]]

EXCEL_DELIMITER = re.compile(r'"?sep=(.)')

_DELIMITERS = ("\t", ";", "|", ",")
_NAMED_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": None, " ": None}
_LEFT_UNSPLIT = re.compile(r'[\t;|]|,(?! )|\d, \d|^\d+\s+\d+(\s|$)| "')
_PROSE = re.compile(r'\s*([#%/]+(\s|$)|"[#%/]+\s[^"]*"\W*$)')  # a spreadsheet may have quoted it
_PREFIXED_TWICE = re.compile(r"\b([^\W\d]+)\|\w+[\s,;]+\1\|")  # as in gi|5 gi|8


class _Fit(NamedTuple):
    """Better is greater. Each field settles a tie in those before it."""

    names_the_nodes: bool  # in a header as wide as the rows
    score: int
    is_tab: bool  # no label holds a tab
    is_clean_white_space: bool  # the comma in "a b 0,5" is a decimal one
    fewer_columns: int


def choose_dialect(source: Source, sample: Sample, is_ragged: bool) -> Dialect:
    no_prose = [x for x in sample if not _PROSE.match(x[1])]
    lines = [x for x in no_prose if not x[1].lstrip().startswith(MARKS)]
    if len(lines) <= 1 and len(no_prose) > 3 * len(lines):  # perhaps every row starts with a tag
        lines = no_prose
    stated = source.hints.delimiter
    if stated is None and (excel := EXCEL_DELIMITER.match(source.start)):
        stated = excel[1]
    if stated is None:
        delimiter = _best_fitting(source, lines)
    elif stated in _NAMED_DELIMITERS or re.fullmatch(r'[^\w"\r\n]+', stated):
        delimiter = _NAMED_DELIMITERS.get(stated, stated)
    else:
        raise ParameterError(f"--delimiter takes punctuation, tab or space, not {stated!r}")
    if delimiter is None:
        # `#word` starts a comment only where it cannot be a node.
        top = lines[0][1] if lines else ""
        are_nodes_late = any(max(x.ends) + top.startswith(" ") > 1 for x in node_pairs(top.split()))
        return Dialect(None, has_trailing_comments=not (is_ragged or are_nodes_late))
    return Dialect(delimiter, _has_trailing_comments(source, delimiter, no_prose))


def _best_fitting(source: Source, lines: Sample) -> str | None:
    present = [x for x in _DELIMITERS if any(x in text for _, text in lines)]
    if 4 * sum(bool(_PREFIXED_TWICE.search(text[:200])) for _, text in lines) > len(lines):
        present.remove("|")
    fits = {x: fit for x in (*present, None) if (fit := _fit(x, lines))}
    best = max(fits, key=fits.__getitem__, default=None)
    for rival, fit in fits.items():
        if best and rival and rival != best and fit[:3] == fits[best][:3]:
            source.note(f"cells are split at {best!r}; if it is {rival!r}, pass --delimiter")
    return best


def _fit(delimiter: str | None, lines: Sample) -> _Fit | None:
    """A row scores for splitting at all, for the usual width, and most for two plain labels."""
    rows = Dialect(delimiter, delimiter is None).tried_on(lines)
    width = usual_width([row for row in rows if row.width >= 2])
    titles = next((i for i, x in enumerate(rows[:6]) if x.width == width and _names_nodes(x)), None)
    rows = rows[titles:]
    split = [row for row in rows if row.width >= 2]
    if not split or (delimiter and 2 * len(split) < len(rows)):
        return None
    share_labels = bool(overlap(values(split, 0), values(split, 1)))
    clean = sum(_is_clean(x, delimiter) or (share_labels and _has_twins(x)) for x in split)
    score = len(split) + sum(row.width == width for row in split) + 3 * clean
    is_even = 2 * sum(row.width == width for row in split) > len(rows)
    is_named = is_even and titles is not None
    return _Fit(
        is_named, score, delimiter == "\t", not delimiter and 2 * clean > len(split), -width
    )


def _names_nodes(row: Row) -> bool:
    return all(re.fullmatch(r"[\w .:()-]*", x) for x in row.cells) and any(
        x.certainty is not Certainty.LOOSE for x in node_pairs(row.cells)
    )


def _is_clean(row: Row, delimiter: str | None) -> bool:
    """Whether its first two cells are plain labels, with no other delimiter left in them."""
    first_two = [x for x in row.cells if x][:2]
    bare = [x for x in first_two if '"{}"'.format(x.replace('"', '""')) not in row.text]
    if delimiter == "\t":
        return len(first_two) == 2 and not TWO_NUMBERS.match(first_two[0])
    if delimiter:
        return not any(map(_LEFT_UNSPLIT.search, bare))
    if TWO_NUMBERS.match(row.text) or row.cell(2).startswith("{"):
        return True
    if any(re.search('[;|,"]', x) and x[0] + x[-1] not in ("()", "[]") for x in bare):
        return False
    return row.width == 2 or len(bare) < 2 or bool(DATA.fullmatch(row.cells[2]))


def _has_twins(row: Row) -> bool:
    """Two labels of one make, as gi|5 and gi|8 are."""
    first, second = (re.findall(r"(?<=\w)[;|,](?=\w)", row.cell(i)) for i in (0, 1))
    return bool(first) and first == second and not row.cells[0].endswith(_DELIMITERS)


def _has_trailing_comments(source: Source, delimiter: str, lines: Sample) -> bool:
    """`a,b # why` has one, and `Shop,Flat #1` has none."""
    comments = {number: found for number, text in lines if (found := trailing_comment(text))}
    if not comments:
        return False
    rows = Dialect(delimiter, has_trailing_comments=True).tried_on(lines)
    cut = [row for row in rows if row.line in comments]
    whole = [row for row in rows if row.line not in comments]
    if not cut or any(row.width < max(2, usual_width(whole or cut)) for row in cut):
        return False
    if all_match(NUMBER, [x for row in cut for x in (row.cell(0), row.cell(1), row.cells[-1])]):
        return True
    labels = {x for row in rows for x in row.cells[:-1]} | {row.cells[-1] for row in whole}
    for row in cut:
        mark, said = comments[row.line].groups("")
        is_prose = mark != "%" and said.strip()[:1].isalpha()
        ends_well = row.cells[-1] in labels or (row.width > 2 and DATA.fullmatch(row.cells[-1]))
        if mark and (is_prose or ends_well):
            comment = shorten(comments[row.line][0].strip())
            source.note(f"line {row.line}: {comment} is read as a comment, as it has no quotes")
            return True
    return False
