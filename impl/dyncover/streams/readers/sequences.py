"""Update sequences: DynGraphLab, dynamic set cover and KONECT."""

import re
from collections.abc import Iterator

from dyncover.streams.readers.source import Column, Columns, Source, shorten
from dyncover.streams.updates import Record, Update, update_of

KONECT_HEADER = re.compile(r"%\s*(sym|asym|bip)\s+([\w-]+)")
_MOST_REMEMBERED = 2**16


class _Range:
    """Published headers are not always right, so a node beyond one is disputed, not refused."""

    def __init__(self, source: Source, what: str, declared: int | None) -> None:
        self._source, self._what, self._declared = source, what, declared
        self._labels: dict[str, str] = {}  # of recent words, which need no second look

    def node(self, word: str, line: int) -> str:
        if label := self._labels.get(word):
            return label
        if len(self._labels) == _MOST_REMEMBERED:
            self._labels.clear()
        label = self._labels[word] = self._source.node(word, line)
        if self._declared is not None and int(label) > self._declared:
            self._source.dispute(
                f"the header declares {self._declared:,} {self._what}, but here is number {label}",
                line,
            )
            self._declared = None
        return label


def _counts(source: Source, pattern: str, sizes: tuple[int, ...]) -> list[int]:
    """The numbers in a header's comment, if there are as many as the format has."""
    found = re.match(
        rf"{pattern}((?:[ \t,;]*\b[0-9]{{1,18}}\b){{1,4}})[ \t,;]*$", source.start, re.MULTILINE
    )
    counts = [int(x) for x in re.findall(r"\d+", found[1])] if found else []
    return counts if len(counts) in sizes else []


def read_dyngraph(source: Source) -> Iterator[Record]:
    """`1 u v` inserts and `0 u v` deletes, after a header `# NODES UPDATES`."""
    size, declared = _counts(source, "#", (2,)) or (None, 0)
    ids, found = _Range(source, "nodes", size), 0
    for number, words in source.rows():
        if len(words) not in (3, 4) or words[0] not in ("0", "1"):
            line = shorten(" ".join(words))
            raise source.error(f"expected '1 u v' (insert) or '0 u v' (delete), not {line}", number)
        found += 1
        nodes = (ids.node(words[1], number), ids.node(words[2], number))
        yield update_of((words[0] == "1", nodes, None, number, None))
    if found < declared:  # published sequences leave the undoing of their updates uncounted
        source.compare_count("updates", declared, found)


def read_dynamic_set_cover(source: Source) -> Iterator[Record]:
    """`0 element set set ...` inserts and `1 element` deletes, after `# UPDATES LIVE SETS F`."""
    counts = _counts(source, "#", (4,))
    ids, found = _Range(source, "sets", counts[2] if counts else None), 0
    for number, words in source.rows():
        if len(words) < 2 or words[0] not in ("0", "1"):
            wanted = "'0 element sets...' (insert) or '1 element' (delete)"
            raise source.error(f"expected {wanted}, not {shorten(' '.join(words))}", number)
        found += 1
        element, sets = source.node(words[1], number), [ids.node(x, number) for x in words[2:]]
        if words[0] == "0" and not sets:
            raise source.error(f"element {element} lies in no set", number)
        yield Update(words[0] == "0", tuple(sets), element, number)
    if counts:
        source.compare_count("updates", counts[0], found)


def read_konect(source: Source) -> Iterator[Record]:
    """`u v [weight [time]]`. A weight of −1 deletes only in a dynamic network."""
    header = KONECT_HEADER.match(source.start)
    if header is None:
        raise source.error("a KONECT file starts with a line such as '% sym unweighted'", 1)
    two_sided, dynamic = header[1] == "bip", header[2] == "dynamic"
    if two_sided:
        source.note("the network is bipartite: node 1 is called left:1 or right:1")
    source.columns = Columns(
        time=Column(4) if source.hints.timed else None, operation=Column(3) if dynamic else None
    )
    if dynamic:
        source.copies = "directed" if header[1] == "asym" else "undirected"
    counts, found = _counts(source, r".*\n%", (3,)), 0
    left, right = (_Range(source, "nodes", size) for size in counts[1:] or (None, None))
    for number, words in source.rows():
        if not words[0].isdigit():  # Network Repository writes these files with commas
            words = re.sub("[,;]", " ", " ".join(words)).split()
        if len(words) < 2 + dynamic:
            wanted = "'u v +1' or 'u v -1'" if dynamic else "two nodes"
            raise source.error(f"expected {wanted}, not {shorten(' '.join(words))}", number)
        found += 1
        u, v = left.node(words[0], number), right.node(words[1], number)
        if dynamic and words[2] not in ("1", "+1", "-1"):
            raise source.error(
                f"the third column must be +1 or -1, not {shorten(words[2])}", number
            )
        nodes = (f"left:{u}", f"right:{v}") if two_sided else (u, v)
        yield Update(
            not dynamic or words[2] != "-1", nodes, None, number, words[3] if words[3:] else None
        )
    if counts:
        source.compare_count("edges", counts[0], found)
