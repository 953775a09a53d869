"""The formats by name, and how to tell which one a file is in."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

from dyncover.readers import edge_list, sequences, trace
from dyncover.readers.source import Source
from dyncover.updates import Record
from dyncover_spec.errors import ParameterError


class Format(NamedTuple):
    name: str
    read: Callable[[Source], Iterator[Record]]
    plain: bool  # edges have two nodes and nodes have no costs, so one pass is enough
    has_loops: bool = True  # "a a" is a self loop, not a hyperedge that names a node twice


FORMATS = {
    format.name: format
    for format in (
        Format("trace", trace.read_trace, plain=False),
        Format("dyngraph-seq", sequences.read_dyngraph, plain=True),
        Format("edge-list", edge_list.read_edge_list, plain=True),
    )
}


def choose_format(source: Source, name: str | None) -> Format:
    if name is None:
        return FORMATS[_detect(source)]
    if name not in FORMATS:
        raise ParameterError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]


def _detect(source: Source) -> str:
    rows = (line.split() for _, line in source.lines())
    head = list(islice((row for row in rows if row and row[0][0] not in "#%"), 50))
    if not head or any(row[0] in trace.KEYWORDS for row in head):
        return "trace"
    return "dyngraph-seq" if source.file_name.endswith(".seq") else "edge-list"
