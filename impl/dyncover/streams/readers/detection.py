"""Which format a file is in. What is left goes to the table reader, which has its own doubts."""

import re
from collections import deque
from collections.abc import Iterable
from itertools import islice

from dyncover.errors import FileError
from dyncover.streams.readers import sequences, trace
from dyncover.streams.readers.foreign import refuse_foreign
from dyncover.streams.readers.formats import FORMATS, OTHER_NAMES, Format
from dyncover.streams.readers.source import Source
from dyncover.streams.readers.tables.header import find_outline
from dyncover.streams.readers.tables.shapes import refuse_matrices
from dyncover.streams.readers.tables.table import Table
from dyncover_spec.errors import ParameterError

_SAMPLE = 200
_COUNTED = ("metis", "hmetis", "orlib-scp", "orlib-rail")
_LISTS = ("adjacency-list", "hyperedge-list")
_FILE_NAMES = {
    "trace": r".*\.trace",
    "dyngraph-seq": r".*\.seq",
    "matrix-market": r".*\.mtx",
    "adjacency-list": r".*\.(adjlist|adj)(\.txt|\.csv)?",
    "edge-list": r".*\.(csv|tsv|edges|edgelist|el|sif)",
    "metis": r".*\.(graph|metis)",
    "hmetis": r".*\.(hgr|hmetis)",
    "orlib-scp": r"scp\w*(\.txt)?",
    "orlib-rail": r"rail\d+(\.txt)?",
}
_XML_PROLOGUE = r"(?:<\?[^>]*>|<!--[\s\S]*?-->|<!DOCTYPE[^>]*>|\s)*+"
_DOCUMENTS = {
    "graphml": rf"{_XML_PROLOGUE}<(\w+:)?graphml[\s>]",
    "gexf": rf"{_XML_PROLOGUE}<(\w+:)?gexf[\s>]",
    "gml": r'(?:#.*\n|(?:Creator|Version|comment)\s+(?:"[^"]*"|\S+)|\s)*+graph\s*\[',
    "pajek": r"(?i)(?:(?:%|#|/\*).*\n|\s)*+\*(vertices\s+\d|network\b)",
}
_MAYBE_HIF = re.compile(r'\{\s*"(incidences|network-type|metadata|nodes|edges|\$schema)"')
_NETWORKX_ADJACENCY = re.compile(r"#.*\n# GMT \w{3} \w{3} ")


def choose_format(source: Source, name: str | None) -> Format:
    name = _detect(source) if name is None else OTHER_NAMES.get(name, name)
    if name not in FORMATS:
        raise ParameterError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    hints = source.hints
    for flag, value, formats in (
        ("--columns", hints.columns, ("edge-list",)),
        ("--delimiter", hints.delimiter, ("edge-list", *_LISTS)),
    ):
        if value is not None and name not in formats:
            raise source.error(
                f"{flag} does not apply to {name}; drop it, or pass --format edge-list"
            )
    return FORMATS[name]


def _undecided(
    source: Source, names: Iterable[str], why: str, line: int | None = None
) -> FileError:
    flags = " or ".join(f"--format {name}" for name in names)
    return source.error(f"cannot tell the format, since {why}; pass {flags}", line)


def _detect(source: Source) -> str:
    if trace.HEADER.match(source.start.partition("\n")[0]):
        return "trace"
    for name, pattern in _DOCUMENTS.items():
        if re.match(pattern, source.start):
            return name
    if _MAYBE_HIF.match(source.start) and '"incidences"' in source.document():
        return "hif"
    refuse_foreign(source)
    first = source.start.partition("\n")[0].strip()
    rows = list(islice(source.rows(), _SAMPLE))
    head = [words for _, words in rows]
    by_name = next(
        (x for x, pattern in _FILE_NAMES.items() if re.fullmatch(pattern, source.file_name)), None
    )
    if announced := _announced(source, first):
        return announced
    if source.hints.columns is not None or (source.hints.delimiter and by_name not in _LISTS):
        return "edge-list"
    if _is_trace(source, head):
        return "trace"
    if by_name and by_name not in _COUNTED:
        return by_name
    if not head or not all(re.fullmatch(r"[\d.eE+-]+", word) for words in head for word in words):
        return by_name if by_name and head and head[0][0].isdigit() else "edge-list"
    return _among_numbers(source, first, rows, by_name)


def _announced(source: Source, first: str) -> str | None:
    """The formats that say what they are."""
    if re.match(r"%+\s*MatrixMarket", first, re.IGNORECASE):
        return "matrix-market"
    if sequences.KONECT_HEADER.match(first):
        return "konect"
    rows = [words for _, words in islice(source.rows("#%c"), 2)]
    if _NETWORKX_ADJACENCY.match(source.start) and not any(x[1:2] and x[1][0] == "{" for x in rows):
        return "adjacency-list"
    if not rows or rows[0][0] != "p":
        return None
    if len(rows[0]) == 4 and not rows[0][1].isdigit():
        if rows[0][1] == "hs":
            return "pace-hgr"
        return "pace-gr" if rows[-1][0].isdigit() else "dimacs"
    if len(rows[0]) == 3 and "".join(rows[0][1:]).isdigit() and len(rows) == 2:
        if rows[1][0] in ("e", "a", "n", "v") and len(rows[1]) >= 3:
            return "dimacs"
        return "pace-gr" if rows[1][0].isdigit() and len(rows[1]) == 2 else None
    return None


def _is_trace(source: Source, head: list[list[str]]) -> bool:
    """Also a mistyped one, so that its reader can say what is wrong."""
    if not head:
        return not Table(source.on_trial()).sample
    starts = [words[0] for words in head]
    if all(x in trace.KEYWORDS for x in starts):
        return True
    if "+" in starts or "-" in starts:
        is_headed = starts[0] not in trace.KEYWORDS and bool(
            find_outline(Table(source.on_trial())).header
        )
        return not is_headed
    lacks_spaces = all(re.fullmatch(r"[+-]\w+", x) for x in starts) and any(
        x[0] == "+" for x in starts
    )
    is_table = any(x[1:] and x[1][0] == "+" for x in head) or (
        len(head[0]) > 2 and set(starts) <= {"+1", "-1"}
    )
    return lacks_spaces and not is_table


def _among_numbers(
    source: Source, first: str, rows: list[tuple[int, list[str]]], by_name: str | None
) -> str:
    head = [words for _, words in rows]
    matches = [name for name in _COUNTED if _is_exactly(source, name)]
    if by_name in matches:
        return str(by_name)
    uneven = next(
        (line for line, words in rows if len(words) != len(head[0]) or len(words) < 2), None
    )
    if not uneven and len(head[0]) > 2 and not matches and not re.fullmatch(r"#[\d\s]+", first):
        refuse_matrices(find_outline(Table(source.on_trial())))
    if sequence := _sequence(source, first, head, by_name, matches):
        return sequence
    if by_name and not matches:  # its header may be wrong, which its reader will say
        return (
            "edge-list"
            if by_name == "metis" and not uneven and _outgrows_metis(source, head)
            else by_name
        )
    candidates = matches + ["edge-list"] * (not uneven)
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        raise _undecided(source, candidates, "it is valid in more than one")
    why = "its lines differ in length and match no header"
    raise _undecided(source, (*_COUNTED, *_LISTS, "edge-list"), why, uneven)


def _outgrows_metis(source: Source, head: list[list[str]]) -> bool:
    """More lines and higher nodes than its first number allows are more than a slip in a header."""
    if not head[0][0].isdecimal() or len(head[0][0]) > 18:
        return True
    size, count, is_higher = int(head[0][0]), 0, False
    for count, (_, words) in enumerate(islice(source.rows(), 1, None), 1):
        is_higher = is_higher or any(
            not x.isdecimal() or len(x) > 18 or int(x) > size for x in words[:2]
        )
        if is_higher and count > size:
            return True
    return False


def _sequence(
    source: Source, first: str, head: list[list[str]], by_name: str | None, matches: list[str]
) -> str | None:
    """Both sequences start each line with 0 or 1, and mean the opposite by it."""
    if any(words[0] not in ("0", "1") for words in head):
        return None
    counts = len(first[1:].split()) if re.fullmatch(r"#[\d\s]+", first) else 0
    in_threes = all(len(words) == 3 for words in head)
    like_set_cover = head[0][0] == "0" and all((len(x) == 2) == (x[0] == "1") for x in head)
    if like_set_cover and (counts == 4 or by_name == "hmetis"):
        return "dynamic-setcover"
    is_even = len({len(words) for words in head}) == 1
    if is_even and not (in_threes and counts == 2):
        ((_, last),) = deque(source.rows(), maxlen=1)
        if last[0] not in ("0", "1") and len(last) == len(head[0]):
            return None  # a sorted edge list, whose first nodes have many edges
    # Elements are numbered from 0, and an edge list would hardly begin with a loop.
    if like_set_cover and not in_threes and (not is_even or head[0][1:2] == ["0"]):
        return "dynamic-setcover"
    if counts == 2 and (in_threes or (is_even and len(head[0]) == 4 and not like_set_cover)):
        return "dyngraph-seq"
    if in_threes or like_set_cover or (is_even and len(head[0]) == 4 and _deletes_own_edges(head)):
        names = [
            *["dyngraph-seq"] * (len(head[0]) <= 4),
            *["dynamic-setcover"] * like_set_cover,
            *matches,
            "edge-list",
        ]
        raise _undecided(
            source, names, "the 0s and 1s in its first column may be nodes or operations"
        )
    return None


def _deletes_own_edges(head: list[list[str]]) -> bool:
    inserted, deleted = ({frozenset(x[1:3]) for x in head if x[0] == mark} for mark in "10")
    return bool(deleted) and deleted <= inserted


def _is_exactly(source: Source, name: str) -> bool:
    """Whether the whole file is valid in that format, its header's counts included."""
    try:
        return bool(deque(FORMATS[name].read(source.on_trial()), maxlen=1))
    except FileError:
        return False
