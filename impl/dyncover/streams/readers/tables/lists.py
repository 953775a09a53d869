"""Tables whose rows are lists of nodes, of any length."""

from collections.abc import Iterator

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.readers.tables.guard import refuse_damaged
from dyncover.streams.readers.tables.table import Table
from dyncover.streams.updates import Record, Update


def _lists(source: Source) -> Iterator[tuple[int, list[str]]]:
    for row in Table(source, is_ragged=True).rows():
        nodes = [cell for cell in row.cells if cell]
        for label in nodes:
            refuse_damaged(source, label, row.line)
            if sum(map(label.count, "([{")) != sum(map(label.count, ")]}")):
                raise source.error(
                    f"write the nodes without brackets, not {shorten(label)}", row.line
                )
        yield row.line, nodes


def read_adjacency_list(source: Source) -> Iterator[Record]:
    """A node, perhaps with a colon, and then its neighbours."""
    for number, (node, *neighbours) in _lists(source):
        for other in neighbours:
            yield Update(True, (node.removesuffix(":"), other), None, number)


def read_hyperedge_list(source: Source) -> Iterator[Record]:
    for number, nodes in _lists(source):
        yield Update(True, tuple(nodes), None, number)
