"""The native trace. docs/formats.md defines it."""

import re
from collections.abc import Iterable, Iterator

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Cost, Record, Update

VERSION = 1
KEYWORDS = ("+", "-", "cost", "capacity")
HEADER = re.compile(r"#\s*dyncover-trace\s+(\S+)")


def read_trace(source: Source) -> Iterator[Record]:
    for number, line in source.lines():
        if "#" in line:
            if (header := HEADER.match(line.strip())) and header[1] != str(VERSION):
                problem = f"this release reads trace version {VERSION}, not {shorten(header[1])}"
                raise source.error(problem, number)
            line = line.partition("#")[0]
        words = line.split()
        if not words:
            continue
        keyword, *rest = words
        if keyword not in KEYWORDS:
            problem = (
                f"a line starts with +, -, cost or capacity and a space, not {shorten(keyword)}"
            )
            raise source.error(problem, number)
        if keyword in ("+", "-"):
            yield _update(source, keyword == "+", rest, number)
        elif len(rest) == 2:
            yield Cost(rest[0], source.amount(rest[1], f"a {keyword}", number), number)
        else:
            raise source.error(f"write '{keyword} NODE VALUE'", number)


def _update(source: Source, inserts: bool, words: list[str], number: int) -> Update:
    name = words.pop(0)[:-1] if words and words[0].endswith(":") else None
    if not words and (inserts or name is None):
        what = "the edge has no nodes" if name is None else f"element {name!r} lies in no set"
        raise source.error(what, number)
    for word in words:
        if "," in word or ";" in word:
            raise source.error(f"separate nodes with spaces; found {shorten(word)}", number)
    return Update(inserts, tuple(words), name, number)


def trace_lines(records: Iterable[Record], comment: str) -> Iterator[str]:
    yield f"# dyncover-trace {VERSION}\n# {comment}\n"
    for record in records:
        yield f"{record}\n"
