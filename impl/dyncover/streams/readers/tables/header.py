"""Where a table's data begins, and what its columns are called."""

import re

from dyncover.streams.readers.source import shorten
from dyncover.streams.readers.tables.cells import (
    DATA,
    DATE,
    MISSING,
    NUMBER,
    WHOLE,
    Row,
    all_match,
    counts_rows,
    mostly_match,
    overlap,
    usual_width,
    values,
)
from dyncover.streams.readers.tables.names import (
    OPERATION,
    THING,
    Certainty,
    Pair,
    is_known,
    node_pairs,
    squashed,
)
from dyncover.streams.readers.tables.operations import inserts
from dyncover.streams.readers.tables.outline import Outline
from dyncover.streams.readers.tables.table import Table

_MOST_TITLES = 5
_NEAR = 50  # rows. Much further down, a node that is called "source" says nothing about line 1


def find_outline(table: Table, wanted: list[str] | None = None) -> Outline:
    """`wanted` are the names that the user gave for columns."""
    rows, titles = table.sample, 0
    for index, row in enumerate(rows[: _MOST_TITLES + 1]):
        later = [x for x in rows[index + 1 :] if x.cells != row.cells]
        # Under a row that could be an edge, only a header that is beyond doubt is believed.
        is_first = all(len(x.cells) != len(row.cells) for x in rows[:index])
        if _has(row.cells, wanted) if wanted else _is_header(table, row, later, is_first):
            _note_skipped(table, rows[: index + 1])
            return Outline(table, [""] * _lacks_corner(row, later) + row.cells, later, row)
        if not _may_be_title(table, row, later):
            break
        is_lone_cell = titles == index and len(row.cells) == 1 and not table.is_spaced
        if is_lone_cell or all_match(WHOLE, [x.cell(i) for x in later[:_NEAR] for i in (0, 1)]):
            titles = index + 1
    _note_skipped(table, rows[:titles])
    return Outline(table, _names_in_comment(table, rows[titles:], wanted), rows[titles:], None)


def _has(cells: list[str], wanted: list[str]) -> bool:
    return {x.lower() for x in wanted} <= {x.lower() for x in cells}


def _note_skipped(table: Table, rows: list[Row]) -> None:
    for row in rows:
        text = shorten(" ".join(row.cells))
        table.source.note(f"line {row.line} is read as a title or header: {text}")


def _lacks_corner(header: Row, body: list[Row]) -> bool:
    """R and pandas write a first column that numbers the rows, with no name above it."""
    first = values(body, 0)
    if not body or usual_width(body) != header.width + 1 or len(set(first)) < len(body):
        return False
    if all(row.text.lstrip().startswith('"') for row in body) and all_match(WHOLE, first):
        return True
    is_indented = header.text.startswith(" ") and not all(x.text.startswith(" ") for x in body)
    words = [x for x in values(body, 1) if not NUMBER.fullmatch(x)]
    return counts_rows(first) and (is_indented or bool(overlap(words, values(body, 2))))


def _is_header(table: Table, row: Row, later: list[Row], is_first: bool) -> bool:
    cells, width = [""] * _lacks_corner(row, later) + row.cells, usual_width(later)
    if len(cells) < 2:
        return False
    if is_first and later and _is_pandas_header(cells, later):
        return True
    if any(map(DATA.fullmatch, cells)):
        return False
    pair = next((x for x in node_pairs(cells) if not later or max(x.ends) < width), None)
    if table.is_spaced and later and len(cells) != width and not pair:
        return len(cells) == width - 1 and len(later) > 2 and counts_rows(values(later, 0))
    ends, near = [cells[i] for i in pair.ends] if pair else cells[:2], later[:_NEAR]
    contrasts = _contrasts(cells, near)
    if len(contrasts) > 1 or any(map(is_known, contrasts)):
        return True
    if _recurs(ends, near):
        return False
    if pair and pair.certainty is Certainty.PLAIN:
        return (is_first or bool(later)) and not _begins_a_series(ends, later)
    is_contrasted = bool(contrasts) and len(near) > 2
    return is_first and (is_contrasted or _reads_as_names(cells, ends, pair, later))


def _is_pandas_header(cells: list[str], rows: list[Row]) -> bool:
    """It has an empty corner above the index, or calls the columns 0, 1 and so on."""
    if not cells[0]:
        return len(cells) == max(len(x.cells) for x in rows) > 2 and all(x.cells[0] for x in rows)
    is_over_words = not any(NUMBER.fullmatch(x) for row in rows for x in row.cells[:2])
    return cells[0] == "0" and counts_rows(cells) and len(rows) > 1 and is_over_words


def _contrasts(cells: list[str], rows: list[Row]) -> list[str]:
    """The words that stand above numbers, dates or operations."""

    def stands_out(cell: str, column: list[str]) -> bool:
        if len(cells) > 2 and OPERATION.fullmatch(squashed(cell)):
            return any(inserts(x) is not None for x in column)
        return cell.lower() not in MISSING and mostly_match(column, NUMBER, DATE)

    return [cell for i, cell in enumerate(cells) if stands_out(cell, values(rows, i))]


def _reads_as_names(cells: list[str], ends: list[str], pair: Pair | None, later: list[Row]) -> bool:
    """For a row of words above rows of words."""
    others, near = [x for x in cells if x not in ends], later[:_NEAR]
    if pair and any(map(is_known, others)) and not _recurs(others, near):
        return True
    if not later:
        return False
    if pair and not _is_like_its_column(ends, pair, near):
        return True
    things = sum(bool(THING.fullmatch(squashed(x))) for x in cells)
    return (things > 1 and sum(map(is_known, cells)) >= len(cells) - 1) or _is_unlike_all(
        ends, later
    )


def _recurs(labels: list[str], rows: list[Row]) -> bool:
    return not set(filter(None, labels)).isdisjoint(x for row in rows for x in row.cells)


def _begins_a_series(labels: list[str], rows: list[Row]) -> bool:
    """node1 and node2 above node3 are nodes."""
    stem = labels[0][:-1]
    later = [x for row in rows for x in row.cells[:2]]
    if labels != [f"{stem}1", f"{stem}2"] or not all_match(
        re.compile(rf"{re.escape(stem)}\d+"), later
    ):
        return False
    return stem == "v" or f"{stem}3" in later[:2] or _recurs(labels, rows)


def _is_like_its_column(labels: list[str], pair: Pair, rows: list[Row]) -> bool:
    """As u and v are above w and x, or p1 and p2 above q7. Then they are nodes, not names."""
    later = [x for i in pair.ends for x in values(rows, i)]
    if all(len(x) == 1 for x in labels):
        return all(len(x) == 1 for x in later) and any(x.isalpha() for x in later)
    if pair.certainty is not Certainty.LOOSE or all(x.isalpha() for x in labels):
        return False
    stem = labels[0][:-1]
    if THING.fullmatch(squashed(stem)):
        return 2 * sum(x.startswith(stem) for x in later) >= len(later)
    return 2 * sum(_make(x) == _make(labels[0]) for x in later) >= len(later)


def _is_unlike_all(labels: list[str], rows: list[Row]) -> bool:
    """Two plain words above many labels, none of which is a plain word."""
    makes = {_make(x.lower()) for row in rows for x in row.cells[:2]}
    return (
        len(rows) >= 20
        and "a" not in makes
        and all(x.isalpha() and not x.isupper() for x in labels)
    )


def _make(label: str) -> str:
    """`gene_a` and `user_b` are of one make, and so are `p1` and `brca12`."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+", "a", label))


def _may_be_title(table: Table, row: Row, later: list[Row]) -> bool:
    cells = row.cells
    if NUMBER.fullmatch(cells[0]) or not later:
        return False
    if len(cells) == 1:
        return True
    if _recurs(cells[:1], later[:_NEAR]):
        return False
    is_as_wide = len(cells) == usual_width(later)
    if is_as_wide and NUMBER.fullmatch(cells[1]):  # "root 1", or "Graph 1"
        return table.is_spaced and (
            (cells[0].istitle() and len(cells[0]) > 1) or not _recurs(cells[1:2], later)
        )
    return (table.is_spaced and not is_as_wide) or not _recurs(cells[1:2], later[:_NEAR])


def _names_in_comment(table: Table, body: list[Row], wanted: list[str] | None) -> list[str]:
    """As in `# time,source,target`. A comment may be prose, so its words must be clearly names."""
    width = usual_width(body)
    for row in reversed(table.leading_comments):
        bare = row.text.lstrip('#%/ \t"')
        split = [x.cells for x in table.dialect.tried_on([(row.line, bare)])]
        for names in (*split, re.split(r"[\s,;]+", bare.strip()), ["", *row.cells[1:]]):
            if len(names) != width or any(map(NUMBER.fullmatch, names)):
                continue
            ends = [i for pair in node_pairs(names)[:1] for i in pair.ends]
            unknown = [x for i, x in enumerate(names) if x and i not in ends and not is_known(x)]
            is_prose = unknown and (" " in bare or len(unknown) == sum(map(bool, names)))
            is_corner_in_doubt = not names[0] and (row.cells[0] != "#" or table.is_spaced)
            if _has(names, wanted) if wanted else not (is_prose or is_corner_in_doubt):
                return names
    return []
