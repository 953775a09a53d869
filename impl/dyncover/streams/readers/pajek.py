"""Pajek networks, through igraph. NetworkX would merge the nodes that share a label."""

import re
import tempfile
from collections.abc import Iterator

from dyncover.streams.readers.documents import TIMES_NOT_READ, labels_or_ids, parsing, updates_of
from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Record

_MOST_NODES = 20_000_000  # igraph makes room for every node that is declared
_NOT_THE_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_OF_EDGES = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_VERTEX = re.compile(r'\s*\S+\s+(?:"(.*?)"(?!\S)|(\S+))')


def read_pajek(source: Source) -> Iterator[Record]:
    import igraph

    network = _Network(source)
    with parsing(source, "Pajek"), tempfile.TemporaryFile() as plain:
        plain.writelines(f"{line}\n".encode() for line in network.lines())
        plain.seek(0)
        graph = igraph.Graph.Read_Pajek(plain)
    edges = [(str(u + 1), str(v + 1)) for u, v in graph.get_edgelist()]
    used = {x: network.labels.get(x) for edge in edges for x in edge}
    return updates_of(edges, labels_or_ids(source, used))


class _Network:
    """igraph drops what follows a blank line or an unknown section, so it is shown neither."""

    def __init__(self, source: Source) -> None:
        self.labels: dict[str, str] = {}
        self._source, self._sizes, self._missing_cells = source, list[int](), 0

    def lines(self) -> Iterator[str]:
        """Line for line, so that igraph's errors name the right one."""
        section, is_aside = "", False
        for number, line in self._source.lines():
            words = line.split()
            is_heading = bool(words) and words[0].startswith("*")
            if is_heading:
                section = words[0].lower()
                is_aside = section in _NOT_THE_NETWORK or (is_aside and section != "*network")
            if is_aside or not words or words[0].startswith(("%", "#", "/*")):
                words = []
            elif is_heading:
                words = self._heading(section, words, number)
            else:
                words = self._entry(section, line, number)
            yield " ".join(words) or "%"
        if self._missing_cells:
            raise self._source.error("the matrix does not have the size that the file declares")

    def _heading(self, section: str, words: list[str], number: int) -> list[str]:
        source, sizes = self._source, self._sizes
        if section == "*network":
            return []
        if section == "*vertices":
            if sizes:
                raise source.error("a second network starts here; save one to a file", number)
            sizes += [
                source.count(x, "the number of nodes", number, 0, _MOST_NODES)
                for x in words[1:3] or [""]
            ]
            return words[:3]
        if section not in _OF_EDGES or not sizes:
            raise source.error(f"unknown section, or one out of place: {shorten(words[0])}", number)
        if section == "*matrix":  # a second size is that of one side of a bipartite network
            self._missing_cells += sizes[1] * (sizes[0] - sizes[1]) if sizes[1:] else sizes[0] ** 2
        return words[:1]

    def _entry(self, section: str, line: str, number: int) -> list[str]:
        source, words = self._source, line.split()
        if not self._sizes or section == "*network":
            raise source.error(
                f"expected a section, such as *Vertices, not {shorten(line)}", number
            )
        if section == "*matrix":
            self._missing_cells -= len(words)
            return [str(int(source.amount(x.lstrip("-"), "an entry", number) > 0)) for x in words]
        if section == "*vertices":
            node = source.node(words[0], number, self._sizes[0])
            if vertex := _VERTEX.match(line):
                self.labels[node] = (vertex[1] or vertex[2] or "").replace("&#34;", '"')
            return []
        if any(word.startswith("[") for word in words):
            source.note(TIMES_NOT_READ)
        ends = words if section.endswith("list") else words[:2]
        return [source.node(word, number, self._sizes[0]) for word in ends]
