"""Formats that start with bare numbers: METIS, hMETIS and OR-Library's two."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator

from dyncover.errors import FileError
from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Cost, Record, Update


def _header(source: Source, number: int, words: list[str], form: str, most: int) -> list[int]:
    if not 2 <= len(words) <= most:
        raise source.error(f"expected the header '{form}', not {shorten(' '.join(words))}", number)
    return [source.count(word, "a number in the header", number) for word in words]


def _flags(source: Source, number: int, code: int, allowed: tuple[int, ...]) -> list[bool]:
    """Whether there are edge weights, node weights and node sizes."""
    if code not in allowed:
        raise source.error(f"the header's format code must be one of {allowed}, not {code}", number)
    return [digit == "1" for digit in reversed(f"{code:03}")]


def read_metis(source: Source) -> Iterator[Record]:
    """Both ends list each edge. A sum of fingerprints checks that in constant space."""
    declared, records = _metis_lines(source)
    found = unanswered = 0
    for record in records:
        if isinstance(record, Update):
            node, other = map(int, map(str, record.nodes))
            pair = b"%d %d" % (min(node, other), max(node, other))
            fingerprint = int.from_bytes(hashlib.blake2b(pair, digest_size=16).digest())
            unanswered += fingerprint * ((other > node) - (other < node))
            if other < node:
                continue
            found += 1
        yield record
    if unanswered:
        raise _one_sided(source)
    source.compare_count("edges", declared, found)


def _one_sided(source: Source) -> FileError:
    arcs = [x for x in _metis_lines(source)[1] if isinstance(x, Update)]
    listed = Counter(arc.nodes for arc in arcs)
    arc = next(x for x in arcs if listed[x.nodes] > listed[x.nodes[::-1]])
    problem = "the edge from {} to {} is listed from one end only".format(*arc.nodes)
    return source.error(f"{problem}; is the file cut short, or not METIS?", arc.line)


def _metis_lines(source: Source) -> tuple[int, Iterator[Record]]:
    """Line i lists the neighbours of node i, so a blank line is a node without edges."""
    lines = (
        (n, text.split()) for n, text in source.lines() if not text.lstrip().startswith(("%", "#"))
    )
    number, words = next((line for line in lines if line[1]), (1, []))
    size, declared, *more = _header(source, number, words, "NODES EDGES [FORMAT [WEIGHTS]]", 4)
    edge_weights, node_weights, sizes = _flags(
        source, number, [*more, 0][0], (0, 1, 10, 11, 100, 101, 110, 111)
    )
    lead = sizes + node_weights * max([1, *more[1:]])  # METIS takes 0 weights a node to mean 1

    def records() -> Iterator[Record]:
        for node, (number, words) in enumerate(lines, 1):
            if not words:
                continue
            if node > size:
                raise source.error(f"there are more lines than the declared {size} nodes", number)
            if len(words) < lead or (edge_weights and (len(words) - lead) % 2):
                raise source.error("a weight is missing on this line", number)
            if lead > sizes:
                yield Cost(str(node), source.amount(words[sizes], "a weight", number), number)
            for word in words[lead :: 1 + edge_weights]:
                yield Update(True, (str(node), source.node(word, number, size)), None, number)

    return declared, records()


def read_hmetis(source: Source) -> Iterator[Record]:
    """The header has the hyperedges first. Any node weights follow the hyperedges, one a line."""
    rows = source.rows()
    number, words = next(rows, (1, []))
    declared, size, *code = _header(source, number, words, "HYPEREDGES NODES [FORMAT]", 3)
    edge_weights, node_weights, _ = _flags(source, number, [*code, 0][0], (0, 1, 10, 11))
    found = weighed = 0
    for number, words in rows:
        if found < declared or not node_weights:
            if len(words) <= edge_weights:
                raise source.error("the hyperedge has a weight but no nodes", number)
            found += 1
            if found > declared and source.hints.strict:
                raise source.error(f"the header declares only {declared:,} hyperedges", number)
            nodes = [source.node(word, number, size) for word in words[edge_weights:]]
            yield Update(True, tuple(nodes), None, number)
        elif node_weights and len(words) == 1 and weighed < size:
            weighed += 1
            yield Cost(str(weighed), source.amount(words[0], "a weight", number), number)
        else:
            raise source.error("the header's counts leave no place for this line", number)
    if node_weights and weighed < size:
        raise source.error(f"the file ends after {weighed:,} of {size:,} node weights")
    source.compare_count("hyperedges", declared, found)


class _Numbers:
    """OR-Library files are a stream of numbers, in which line breaks mean nothing."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._words = ((number, word) for number, words in source.rows() for word in words)
        self.line = 1

    def word(self, what: str) -> str:
        self.line, word = next(self._words, (self.line, ""))
        if not word:
            raise self._source.error(f"the file ends where {what} should be", self.line)
        return word

    def count(self, what: str) -> int:
        return self._source.count(self.word(what), what, self.line)

    def cost(self, column: int) -> Cost:
        word = self.word(f"the cost of column {column}")
        return Cost(str(column), self._source.amount(word, "a cost", self.line), self.line)

    def members(self, what: str, declared: int) -> list[str]:
        size = self.count(f"the size of {what}")
        return [
            self._source.node(self.word(f"a member of {what}"), self.line, declared)
            for _ in range(size)
        ]

    def finish(self) -> None:
        for number, word in self._words:
            raise self._source.error(f"{shorten(word)} stands after the declared end", number)


def read_orlib_scp(source: Source) -> Iterator[Record]:
    """All costs, then for each row the columns that cover it."""
    numbers = _Numbers(source)
    rows, columns = numbers.count("the number of rows"), numbers.count("the number of columns")
    yield from map(numbers.cost, range(1, columns + 1))
    for row in range(1, rows + 1):
        members = numbers.members(f"row {row}", columns)
        if not members:
            raise source.error(f"row {row} lies in no column", numbers.line)
        yield Update(True, tuple(members), None, numbers.line)
    numbers.finish()


def read_orlib_rail(source: Source) -> Iterator[Record]:
    """For each column, its cost and its rows. So no row is complete until the end."""
    numbers, members = _Numbers(source), defaultdict[str, list[str]](list)
    rows, columns = numbers.count("the number of rows"), numbers.count("the number of columns")
    for column in range(1, columns + 1):
        yield (cost := numbers.cost(column))
        for member in numbers.members(f"column {column}", rows):
            members[member].append(str(cost.node))
    numbers.finish()
    for row in range(1, rows + 1):
        if str(row) not in members:
            raise source.error(f"row {row} lies in no column")
        yield Update(True, tuple(members.pop(str(row))), None, numbers.line)
