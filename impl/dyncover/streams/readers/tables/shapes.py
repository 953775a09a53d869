"""Tables that would pass for edge lists, and are something else."""

import re
from itertools import combinations

from dyncover.streams.readers.source import shorten
from dyncover.streams.readers.tables.cells import (
    DATE,
    NUMBER,
    WHOLE,
    Row,
    all_match,
    counts_rows,
    overlap,
)
from dyncover.streams.readers.tables.outline import Outline

_ZERO = re.compile(r"-?0([.,]0*)?([eE][+-]?0+)?|")
_BIT = re.compile(r"[01]([.,]0*)?([eE][+-]?0+)?|")
_ARROW = re.compile(r"[^\w\s]+")
_MUCH = 0.3  # an overlap that two columns of unrelated numbers seldom reach


def refuse_matrices(outline: Outline) -> None:
    if len(outline.body) > 1 and (kind := _matrix_kind(outline)):
        advice = "save it as an edge list or as Matrix Market, or pass --columns if it lists edges"
        raise outline.error(f"this looks like {kind}; {advice}")


def _matrix_kind(outline: Outline) -> str | None:
    rows = outline.body
    first, labels = [row.cell(0) for row in rows], outline.names or rows[0].cells
    # The labels above may have a corner before them, and may not have been taken for a header.
    for above, beside in ((labels, first), (labels[1:], first), (labels[1:], first[1:])):
        if len(beside) > 1 and above[: len(beside)] == beside and len(set(above)) == len(above):
            grid = [[row.cell(i + 1) for i in range(len(above))] for row in rows[-len(beside) :]]
            if _is_adjacency(grid):
                return "an adjacency matrix"
    if len({row.width for row in rows}) > 1:
        return None
    grid = [[row.cell(i) for i in range(row.width)] for row in rows]
    if len(grid) == len(grid[0]) > 2 and _is_adjacency(grid):
        return "an adjacency matrix"
    if outline.width > 4 and all(all_match(_BIT, cells[1:]) for cells in grid):
        return "an adjacency matrix or an incidence matrix"
    return None


def _is_adjacency(grid: list[list[str]]) -> bool:
    cells = {x for row in grid for x in row}
    if not all_match(NUMBER, cells - {""}):
        return False
    places = range(min(len(grid), len(grid[0])))
    is_symmetric = all(grid[i][j] == grid[j][i] for i, j in combinations(places, 2))
    has_no_loops = all(_ZERO.fullmatch(grid[i][i]) for i in places)
    return all_match(_BIT, cells) or is_symmetric + has_no_loops + (len(places) > 4) >= 2


def refuse_lists(outline: Outline, spare: list[int]) -> None:
    """Rows that name more than two nodes."""
    lists = {row.line: [x for i in spare if (x := row.cell(i))] for row in outline.body}
    is_padded = len({row.width for row in outline.body}) == 1
    longer = [line for line, cells in lists.items() if len(cells) > 2]
    if longer and _name_more_nodes(list(lists.values()), is_padded):
        raise outline.source.error(
            "this row seems to name more than two nodes; pass --format adjacency-list, or "
            f"--format hyperedge-list for one hyperedge a line, or {outline.flag(*spare[:2])} "
            "to ignore the rest; or quote a label that holds the delimiter",
            longer[0],
        )


def _name_more_nodes(lists: list[list[str]], is_padded: bool) -> bool:
    nodes = {x for cells in lists for x in cells[:2]}
    extras = {x for cells in lists for x in cells[2:]}
    lengths = len(set(map(len, lists)))
    if all_match(WHOLE, nodes):  # then the extras may as well be weights
        is_ragged = lengths > 2 or (lengths == 2 and not is_padded and bool(extras & nodes))
        return (
            is_ragged
            and all(map(str.isdigit, extras))
            and all(len(set(x)) == len(x) for x in lists)
        )
    shared = {x for x in extras & nodes if not NUMBER.fullmatch(x)}
    if lengths > 2 and not is_padded and not any(map(NUMBER.fullmatch, extras)):
        return True
    return bool(shared) and (lengths > 1 or 2 * len(shared) > len(extras))


def refuse_other_shapes(outline: Outline, spare: list[int]) -> None:
    """For a table with no header, whose nodes would be its first two columns."""
    rows = outline.body
    if rows and _is_bracketed(rows[0]) and _is_bracketed(rows[-1]):
        example = shorten(rows[0].text)
        raise outline.error(f"each edge stands in brackets, as in {example}; write it without them")
    if len(spare) > 2 and (found := _misplaced_nodes(outline, spare)):
        what, first, second = found
        likely, plain = outline.flag(spare[first], spare[second]), outline.flag(*spare[:2])
        raise outline.error(f"{what}; pass {likely} if so, and {plain} if not")
    if rows and all(row.cells[0].endswith(":") for row in rows):
        raise outline.error("this looks like an adjacency list; pass --format adjacency-list")
    refuse_lists(outline, spare)


def _is_bracketed(row: Row) -> bool:
    """Whether one pair of brackets holds the whole row."""
    text = row.text.strip().rstrip(",;")
    if text[:1] not in ("(", "[", "{") or text[-1:] not in (")", "]", "}"):
        return False
    depth = 0
    for character in text[:-1]:
        depth += (character in "([{") - (character in ")]}")
        if not depth:
            return False
    return True


def _misplaced_nodes(outline: Outline, spare: list[int]) -> tuple[str, int, int] | None:
    """Why the nodes seem to be another two of the first three columns, and which."""
    first, second, third = ([row.cell(i) for row in outline.body] for i in spare[:3])
    if outline.source.file_name.endswith(".sif"):
        return "this looks like SIF, which can be read if each line has one target", 0, 2
    if not all(third):
        return None
    if all_match(_ARROW, second):
        return "the nodes seem to stand on both sides of an arrow", 0, 2
    if "e" in first and set(first) <= set("tven") and all_match(WHOLE, second[1:]):
        return (
            "this looks like DIMACS with no 'p' line, which can be read if it has only edges",
            1,
            2,
        )
    if all_match(DATE, first) and not all_match(DATE, second):
        return "the nodes seem to follow a date", 1, 2
    numbered = [all_match(NUMBER, x) for x in (first, second, third)]
    before, around, after = overlap(first, second), overlap(first, third), overlap(second, third)
    if all(numbered):
        is_apart = all(map(str.__ne__, second, third))
        if is_apart and after >= _MUCH and len(first) > 10 and counts_rows(first):
            return "the nodes seem to follow an index", 1, 2
        is_after_time = is_apart and 3 * before <= after and _follow_a_clock(first, second, third)
        return ("the nodes seem to follow a time", 1, 2) if is_after_time else None
    if before:
        return None
    if not numbered[1] and (around >= _MUCH if numbered[2] else around):
        return "this looks like SIF or triples, with a relation between the nodes", 0, 2
    if not numbered[2] and after:
        return "the nodes seem to follow an index or a time", 1, 2
    return None


def _follow_a_clock(first: list[str], second: list[str], third: list[str]) -> bool:
    """A sorted column before two that are alike, as the ends of edges are."""
    times, us, vs = (
        [float(x.replace(",", ".")) for x in cells] for cells in (first, second, third)
    )
    if len(times) < 3 or times != sorted(times):
        return False
    is_shared = overlap(second, third) >= _MUCH
    if times[0] > 2 * max(us + vs):
        return is_shared or (all_match(WHOLE, third) and max(us) < 2 * max(vs) < 4 * max(us))
    return is_shared and len(times) > 20
