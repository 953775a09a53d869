"""Formats that announce themselves: DIMACS, PACE and Matrix Market."""

from collections.abc import Iterator

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Cost, Record, Update

Rows = Iterator[tuple[int, list[str]]]


def _problem_line(source: Source) -> tuple[int, Rows]:
    """The declared number of edges, and the rows after `p KIND NODES EDGES`."""
    rows = source.rows("#%c")
    number, words = next(rows, (1, []))
    if len(words) != 4 or words[0] != "p":
        raise source.error(f"expected 'p KIND NODES EDGES', not {shorten(' '.join(words))}", number)
    source.count(words[2], "the number of nodes", number)
    return source.count(words[3], "the number of edges", number), rows


def _read_pace(source: Source, pairs_only: bool) -> Iterator[Record]:
    (declared, rows), found = _problem_line(source), 0
    for number, words in rows:
        if pairs_only and len(words) != 2:
            raise source.error(f"expected two nodes, not {shorten(' '.join(words))}", number)
        found += 1
        yield Update(True, tuple([source.node(word, number) for word in words]), None, number)
    source.compare_count("edges", declared, found)


def read_pace_graph(source: Source) -> Iterator[Record]:
    return _read_pace(source, pairs_only=True)


def read_pace_hitting_set(source: Source) -> Iterator[Record]:
    return _read_pace(source, pairs_only=False)


def read_dimacs(source: Source) -> Iterator[Record]:
    """`e u v` or `a u v` is an edge, whatever follows; `n u w` or `v u w` is a node's weight."""
    (declared, rows), found = _problem_line(source), 0
    for number, words in rows:
        if words[0] in ("e", "a") and len(words) >= 3:
            found += 1
            yield Update(
                True, (source.node(words[1], number), source.node(words[2], number)), None, number
            )
        elif words[0] in ("n", "v") and len(words) == 3:
            yield Cost(
                source.node(words[1], number), source.amount(words[2], "a weight", number), number
            )
        else:
            raise source.error(
                f"expected 'e u v' or 'n u weight', not {shorten(' '.join(words))}", number
            )
    source.compare_count("edges", declared, found)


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
