"""Update sequences of other projects."""

from collections.abc import Iterator

from dyncover.readers.source import Source, shorten
from dyncover.updates import Record, Update


def read_dyngraph(source: Source) -> Iterator[Record]:
    """DynGraphLab: `1 u v` inserts and `0 u v` deletes. The counts in the header are not used."""
    for number, line in source.lines():
        words = line.partition("#")[0].split()
        if not words or words[0].startswith("%"):
            continue
        if len(words) not in (3, 4) or words[0] not in ("0", "1"):
            problem = f"expected '1 u v' (insert) or '0 u v' (delete), not {shorten(line)}"
            raise source.error(problem, number)
        yield Update(words[0] == "1", (words[1], words[2]), None, number)
