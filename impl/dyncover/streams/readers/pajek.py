"""Pajek networks, through igraph. NetworkX would merge the nodes that share a label."""

import re
import tempfile
from collections.abc import Iterator

from dyncover.streams.readers.documents import labels_or_ids, parsing, updates_of
from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Record

_MOST_NODES = 20_000_000  # igraph makes room for every node that is declared
_SECTIONS = ("*network", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_NOT_THE_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_VERTEX = re.compile(r'\s*(\S+)\s+(?:"(.*?)"(?!\S)|(\S+))')


def read_pajek(source: Source) -> Iterator[Record]:
    import igraph

    labels: dict[str, str] = {}
    with parsing(source, "Pajek"), tempfile.TemporaryFile() as network:
        network.writelines(f"{line}\n".encode() for line in _network(source, labels))
        network.seek(0)
        graph = igraph.Graph.Read_Pajek(network)
    edges = [(str(u + 1), str(v + 1)) for u, v in graph.get_edgelist()]
    used = {x: labels.get(x) for edge in edges for x in edge}
    return updates_of(edges, labels_or_ids(source, used))


def _network(source: Source, labels: dict[str, str]) -> Iterator[str]:
    """Line for line, less what igraph trips over: blank lines, and how to draw things."""
    section, sizes, missing_cells, is_aside = "", list[int](), 0, False
    for number, line in source.lines():
        words = line.split()
        if words and words[0].startswith("*"):
            section = words[0].lower()
            is_aside = section in _NOT_THE_NETWORK or (is_aside and section != "*network")
        if is_aside or not words or words[0].startswith(("%", "#", "/*")):
            words = []
        elif words[0].lower() == "*vertices":
            if sizes:
                raise source.error("a second network starts here; save one to a file", number)
            sizes = [
                source.count(x, "the number of nodes", number, 0, _MOST_NODES) for x in words[1:]
            ]
        elif words[0].startswith("*"):
            if section not in _SECTIONS:
                raise source.error(f"unknown section {shorten(words[0])}", number)
            words = [] if section == "*network" else words[:1]
            if section == "*matrix" and sizes:
                missing_cells += (
                    sizes[0] ** 2 if len(sizes) == 1 else sizes[1] * (sizes[0] - sizes[1])
                )
        elif section == "*vertices":
            node = source.node(words[0], number, sizes[0] if sizes else 0)
            if vertex := _VERTEX.match(line):
                labels[node] = (vertex[2] or vertex[3] or "").replace("&#34;", '"')
            words = []
        elif section in ("*arcs", "*edges"):
            if any(word.startswith("[") for word in words):
                source.note(
                    "the times in this file are not read: every edge is inserted, and stays"
                )
            words = words[:2]
        elif section == "*matrix":
            missing_cells -= len(words)
        yield " ".join(words) or "%"
    if missing_cells:
        raise source.error("the matrix does not have the size that the file declares")
