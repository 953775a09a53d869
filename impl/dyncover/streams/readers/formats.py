"""The formats by name, and how to tell which one a file is in."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from dyncover.errors import FileError
from dyncover.streams.readers import counted, declared, edge_list, sequences, trace
from dyncover.streams.readers.source import Source
from dyncover.streams.updates import Record
from dyncover_spec.errors import ParameterError

_SAMPLE = 200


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
        Format("dynamic-setcover", sequences.read_dynamic_set_cover, plain=False, has_loops=False),
        Format("konect", sequences.read_konect, plain=True),
        Format("edge-list", edge_list.read_edge_list, plain=True),
        Format("pace-gr", declared.read_pace_graph, plain=True),
        Format("pace-hgr", declared.read_pace_hitting_set, plain=False, has_loops=False),
        Format("dimacs", declared.read_dimacs, plain=False),
        Format("matrix-market", declared.read_matrix_market, plain=True),
        Format("metis", counted.read_metis, plain=False),
        Format("hmetis", counted.read_hmetis, plain=False, has_loops=False),
        Format("orlib-scp", counted.read_orlib_scp, plain=False, has_loops=False),
        Format("orlib-rail", counted.read_orlib_rail, plain=False, has_loops=False),
    )
}
_OTHER_NAMES = {"snap": "edge-list", "csv": "edge-list", "seq": "dyngraph-seq", "native": "trace"}
_COUNTED = ("metis", "hmetis", "orlib-scp", "orlib-rail")
_FILE_NAMES = {
    "trace": r".*\.trace",
    "dyngraph-seq": r".*\.seq",
    "matrix-market": r".*\.mtx",
    "edge-list": r".*\.(csv|tsv|edges|edgelist|el)",
    "metis": r".*\.(graph|metis)",
    "hmetis": r".*\.(hgr|hmetis)",
    "orlib-scp": r"scp\w*(\.txt)?",
    "orlib-rail": r"rail\d+(\.txt)?",
}


def choose_format(source: Source, name: str | None) -> Format:
    name = _detect(source) if name is None else _OTHER_NAMES.get(name, name)
    if name not in FORMATS:
        raise ParameterError(f"there is no format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]


def _undecided(source: Source, names: Iterable[str], why: str) -> FileError:
    flags = " or ".join(f"--format {name}" for name in names)
    return source.error(f"cannot tell the format, since {why}; pass {flags}")


def _detect(source: Source) -> str:
    first = next((text.strip() for _, text in source.lines() if text.strip()), "")
    head = [words for _, words in islice(source.rows(), _SAMPLE)]
    by_name = next(
        (x for x, pattern in _FILE_NAMES.items() if re.fullmatch(pattern, source.file_name)), None
    )
    if first.startswith("{"):
        raise source.error(
            "this looks like JSON; a witness goes to `replay` and an event log to `check`"
        )
    if announced := _announced(source, first, head):
        return announced
    if by_name in ("trace", "dyngraph-seq", "matrix-market", "edge-list"):
        return by_name
    if not all(re.fullmatch(r"[\d.eE+-]+", word) for words in head for word in words):
        return by_name if by_name in _COUNTED and head[0][0].isdigit() else "edge-list"
    matches = [name for name in _COUNTED if _is_exactly(source, name)]
    if by_name in matches:
        return str(by_name)
    if sequence := _sequence(source, first, head, by_name, matches):
        return sequence
    is_table = len({len(words) for words in head}) == 1 and len(head[0]) >= 2
    candidates = matches + ["edge-list"] * is_table
    if by_name and not matches:  # its header may be wrong, which its reader will say
        return by_name
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        raise _undecided(source, candidates, "it is valid in more than one")
    raise _undecided(
        source, (*_COUNTED, "edge-list"), "its lines differ in length and match no header"
    )


def _announced(source: Source, first: str, head: list[list[str]]) -> str | None:
    """The formats that say what they are."""
    if re.match(r"%+\s*MatrixMarket", first, re.IGNORECASE):
        return "matrix-market"
    if sequences.KONECT_HEADER.match(first):
        return "konect"
    if not head or trace.HEADER.match(first) or any(words[0] in ("+", "-") for words in head):
        return "trace"
    if all(words[0] in trace.KEYWORDS for words in head) or re.fullmatch(r"[+-]\w+", head[0][0]):
        return "trace"
    rows = [words for _, words in islice(source.rows("#%c"), 2)]
    if rows and rows[0][0] == "p" and len(rows[0]) == 4 and not rows[0][1].isdigit():
        if rows[0][1] == "hs":
            return "pace-hgr"
        return "pace-gr" if rows[-1][0].isdigit() else "dimacs"
    return None


def _sequence(
    source: Source, first: str, head: list[list[str]], by_name: str | None, matches: list[str]
) -> str | None:
    """Both sequences start each line with 0 or 1, and mean the opposite by it."""
    if any(words[0] not in ("0", "1") for words in head):
        return None
    counts = len(first[1:].split()) if re.fullmatch(r"#[\d\s]+", first) else 0
    in_threes = all(len(words) == 3 for words in head)
    like_set_cover = head[0][0] == "0" and all((len(x) == 2) == (x[0] == "1") for x in head)
    if like_set_cover and (counts == 4 or by_name == "hmetis" or not in_threes):
        return "dynamic-setcover"
    if in_threes and counts == 2:
        return "dyngraph-seq"
    if in_threes:
        names = ["dyngraph-seq", *["dynamic-setcover"] * like_set_cover, *matches, "edge-list"]
        raise _undecided(
            source, names, "the 0s and 1s in its first column may be nodes or operations"
        )
    return None


def _is_exactly(source: Source, name: str) -> bool:
    """Whether the whole file is valid in that format, its header's counts included."""
    try:
        return bool(deque(FORMATS[name].read(source.on_trial()), maxlen=1))
    except FileError:
        return False
