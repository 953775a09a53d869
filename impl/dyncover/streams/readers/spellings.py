"""One number written in two ways, such as 1 and 1.0, is never two nodes in silence."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Cost, Record
from dyncover_spec.events import Label

Reader = Callable[[Source], Iterator[Record]]

_NUMBER = re.compile(r"([+-]?)([0-9]{1,60})(?:[.,]([0-9]{0,60}))?(?:[eE]\+?([0-9]{1,2}))?")


def watching_spellings(read: Reader, merges: bool = False) -> Reader:
    """If `merges`, 1.0 is the node 1: a table's tool turns a column into floats by itself."""

    def watched(source: Source) -> Iterator[Record]:
        names: dict[Label, Label] | None = None
        for record in read(source):
            if names is None and any(map(_is_unusual, _labels(record))):
                names = _compare_spellings(source, read, merges)
            yield record.renamed(names) if names and not isinstance(record, Cost) else record

    return watched


def _labels(record: Record) -> tuple[str, ...]:
    return (str(record.node),) if isinstance(record, Cost) else record.nodes  # type: ignore[return-value]


def _is_unusual(label: str) -> bool:
    if label.isalnum() and label[0] != "0":
        return False
    return _whole_value(label) not in (None, label)


def _whole_value(label: str) -> str | None:
    is_hexadecimal = label.isalnum() and not label.isdigit()  # 12e3 is, and R's 1e+05 is not
    if is_hexadecimal or not (found := _NUMBER.fullmatch(label)):
        return None
    sign, whole, fraction, exponent = found.groups("")
    value, rest = divmod(
        int(sign + whole + fraction) * 10 ** int(exponent or 0), 10 ** len(fraction)
    )
    return None if rest else str(value)


def _compare_spellings(source: Source, read: Reader, merges: bool) -> dict[Label, Label]:
    """Reads the file once more, which only a file with an unusual spelling pays for."""
    spellings, has_fractions = defaultdict[str, set[str]](set), False
    for label in {x for record in read(source) for x in _labels(record)}:
        if value := _whole_value(label):
            spellings[value].add(label)
        elif _NUMBER.fullmatch(label) and not label.isalnum():
            has_fractions = True  # versions or coordinates, among which 1.0 is a label of its own
    names: dict[Label, Label] = {}
    examples: dict[str, tuple[str, str]] = {}
    for value in sorted(spellings):
        shortest, *others = sorted(spellings[value], key=lambda x: (x != value, len(x), x))
        for other in others:
            is_merged = merges and not has_fractions and not other.lstrip("+-").isdigit()
            if is_merged:
                names[other] = shortest
            examples.setdefault("one node" if is_merged else "two nodes", (shortest, other))
    for reading, (one, other) in examples.items():
        source.note(
            f"{shorten(one)} and {shorten(other)} are read as {reading}; so are any like them"
        )
    return names
