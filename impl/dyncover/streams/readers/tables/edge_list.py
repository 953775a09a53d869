"""Edge lists: SNAP, CSV and their kin. Two columns are nodes; the rest are never more nodes."""

import re
from collections.abc import Iterator

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.readers.tables import operations
from dyncover.streams.readers.tables.cells import NUMBER, Row
from dyncover.streams.readers.tables.columns import Layout, find_layout
from dyncover.streams.readers.tables.guard import Guard
from dyncover.streams.readers.tables.names import node_pairs
from dyncover.streams.readers.tables.outline import Outline
from dyncover.streams.readers.tables.table import Table
from dyncover.streams.updates import Record, Update

_SNAP_COUNTS = re.compile(r"^# Nodes: \d+,? Edges: (\d{1,18})\b", re.MULTILINE)


def read_edge_list(source: Source) -> Iterator[Record]:
    layout = find_layout(Table(source))
    outline, (first, second), time, operation, _ = layout
    source.columns = layout.columns()
    source.copies = None if operation is None else "undirected"
    _note_guesses(layout)
    guard, count = Guard(layout), 0
    for row in outline.rows():
        nodes = (row.cell(first), row.cell(second))
        if row.width < guard.least or not (nodes[0] and nodes[1]):
            wanted = "two nodes" if guard.least == 2 else f"two nodes among {guard.least} cells"
            advice = "; if that is two, pass --delimiter" * (row.width == 1 and not count)
            problem = f"expected {wanted}, found {shorten(row.text.strip())}{advice}"
            raise source.error(problem, row.line)
        if not (nodes[0].isdigit() and nodes[1].isdigit()):
            guard.check_labels(row, count)
        if len(row.cells) > guard.width:
            guard.check_long_row(row)
        count += 1
        inserts = operation is None or _inserts(source, row, operation)
        yield Update(
            inserts, nodes, None, row.line, None if time is None else row.cell(time) or None
        )
    _compare_counts(outline, count)


def _inserts(source: Source, row: Row, index: int) -> bool:
    found = operations.inserts(cell := row.cell(index))
    if found is None:
        problem = f"an operation is add, remove, insert, delete, + or -, not {shorten(cell)}"
        raise source.error(f"{problem}; {operations.IGNORING.format(index + 1)}", row.line)
    return found


def _note_guesses(layout: Layout) -> None:
    source, body = layout.outline.source, layout.outline.body
    if layout.outline.names or not body or "header=no" in (source.hints.columns or ""):
        return
    ends = [body[0].cell(i) for i in layout.ends]
    stand_alone = body[1:] and not any(x in row.cells for x in ends for row in body[1:])
    if not any(map(NUMBER.fullmatch, ends)) and (stand_alone or node_pairs(ends)):
        source.note(
            f"line {body[0].line} is read as an edge; if a header, give its names in --columns"
        )
    if layout.operation is None and layout.outline.width > 2 and not layout.is_given:
        source.note("the first two columns are read as the nodes")


def _compare_counts(outline: Outline, count: int) -> None:
    source = outline.source
    declared = _SNAP_COUNTS.search(source.start)
    if declared and count != 2 * int(declared[1]):  # an undirected edge may be listed both ways
        source.compare_count("edges", int(declared[1]), count)
    if not outline.names and count > 3 and outline.body[0].cells[1:] == [str(count - 1)]:
        source.note(
            f"line {outline.body[0].line} is read as an edge, though it may be a header 'n m'"
        )
