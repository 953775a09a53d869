"""Formats that announce themselves: DIMACS, PACE and Matrix Market."""

from collections.abc import Iterator

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Cost, Record, Update

_ANNOTATIONS = frozenset("dxftslb")  # DIMACS's geometry, parameters, fixed colours and solutions
_FLOW_PROBLEMS = ("max", "min", "asn", "gmin")  # here `n` marks a source, a sink or a supply


class _Problem:
    """The line `p KIND NODES EDGES`, and the rows after it, whose nodes are held to it."""

    def __init__(self, source: Source) -> None:
        self._source, self.rows = source, source.rows("#%c")
        number, words = next(self.rows, (1, []))
        if len(words) not in (3, 4) or words[0] != "p":
            found = shorten(" ".join(words))
            raise source.error(f"expected 'p KIND NODES EDGES', not {found}", number)
        self.kind = words[1]
        self._size = source.count(words[-2], "the number of nodes", number)
        self.edges = source.count(words[-1], "the number of edges", number)
        self._extremes: set[int] = set()  # a file may count from 0, and then stops one short

    def node(self, word: str, line: int) -> str:
        label = self._source.node(word, line)
        if not 0 < (node := int(label)) < self._size:
            self._extremes.add(node)
            if node > self._size or len(self._extremes) > 1:
                problem = f"node {label} is not between 1 and the declared {self._size}"
                if node == self._size:
                    problem = f"nodes 0 to {node} are more than the declared {node}"
                raise self._source.error(problem, line)
        return label


def _read_pace(source: Source, pairs_only: bool) -> Iterator[Record]:
    problem, found = _Problem(source), 0
    for number, words in problem.rows:
        if pairs_only and len(words) != 2:
            raise source.error(f"expected two nodes, not {shorten(' '.join(words))}", number)
        found += 1
        yield Update(True, tuple([problem.node(word, number) for word in words]), None, number)
    source.compare_count("edges", problem.edges, found)


def read_pace_graph(source: Source) -> Iterator[Record]:
    return _read_pace(source, pairs_only=True)


def read_pace_hitting_set(source: Source) -> Iterator[Record]:
    return _read_pace(source, pairs_only=False)


def read_dimacs(source: Source) -> Iterator[Record]:
    """`e u v` or `a u v` is an edge, whatever follows; `n u w` or `v u w` is a node's weight."""
    problem, found, has_coordinates = _Problem(source), 0, False
    for number, (kind, *words) in problem.rows:
        has_coordinates = has_coordinates or kind == "d"
        if kind in ("e", "a") and len(words) >= 2:
            found += 1
            yield Update(
                True, (problem.node(words[0], number), problem.node(words[1], number)), None, number
            )
        elif kind == "n" and words and problem.kind in _FLOW_PROBLEMS:
            problem.node(words[0], number)
        elif kind in _ANNOTATIONS or (kind == "v" and (has_coordinates or len(words) > 2)):
            source.note(f"the '{kind}' lines say nothing about edges or costs, and are not read")
        elif kind in ("n", "v") and len(words) == 2:
            yield Cost(
                problem.node(words[0], number), source.amount(words[1], "a weight", number), number
            )
        else:
            line = shorten(" ".join([kind, *words]))
            raise source.error(f"expected 'e u v' or 'n u weight', not {line}", number)
    source.compare_count("edges", problem.edges, found)


def read_matrix_market(source: Source) -> Iterator[Record]:
    """Each stored entry is an edge, whatever its value. An oblong matrix is a bipartite graph."""
    if "array" in next((text for _, text in source.lines()), "").lower():
        raise source.error("this is a dense matrix; only coordinate files describe a graph", 1)
    rows, found = source.rows(), 0
    number, words = next(rows, (1, []))
    if len(words) != 3:
        raise source.error(
            f"expected 'ROWS COLUMNS ENTRIES', not {shorten(' '.join(words))}", number
        )
    height, width, declared = (source.count(word, "a size", number) for word in words)
    if height != width:
        source.note("the matrix is not square: its nodes are called row:1, column:1 and so on")
    for number, words in rows:
        if len(words) < 2:
            raise source.error(f"expected a row and a column, not {shorten(words[0])}", number)
        i, j = source.node(words[0], number, height), source.node(words[1], number, width)
        found += 1
        yield Update(True, (i, j) if height == width else (f"row:{i}", f"column:{j}"), None, number)
    source.compare_count("entries", declared, found)
