"""Which columns hold the nodes, the time and the operation: as the user says, or as found."""

import csv
import re
from typing import NamedTuple

from dyncover.streams.readers.source import Columns, shorten
from dyncover.streams.readers.tables.ends import find_ends, find_time
from dyncover.streams.readers.tables.header import find_outline
from dyncover.streams.readers.tables.names import node_pairs
from dyncover.streams.readers.tables.operations import Operations
from dyncover.streams.readers.tables.outline import Outline
from dyncover.streams.readers.tables.table import Table
from dyncover_spec.errors import ParameterError

_POSITION = re.compile(r"[0-9]{1,9}")
_ROLES = {"time": "time", "op": "op", "operation": "op"}
_USAGE = (
    "--columns takes the two columns of nodes, as in source,target or 2,3, "
    "and then perhaps time=COLUMN, op=COLUMN or header=no"
)


class Layout(NamedTuple):
    outline: Outline
    ends: tuple[int, int]
    time: int | None
    operation: int | None
    is_given: bool  # by the user, who then knows best what the other cells are

    def columns(self) -> Columns:
        first, second = map(self.outline.column, self.ends)
        time, operation = (
            None if x is None else self.outline.column(x) for x in (self.time, self.operation)
        )
        return Columns((first, second), time, operation)


def find_layout(table: Table) -> Layout:
    given = _parsed(table.source.hints.columns)
    if given.pop("header", None):
        outline = Outline(table, [], table.sample, None)
    else:
        wanted = [x for x in given.values() if x and not _POSITION.fullmatch(x)]
        outline = find_outline(table, wanted)
    at = {role: _index_of(outline, name) if name else None for role, name in given.items()}
    taken = [x for x in at.values() if x is not None]
    if len(set(taken)) < len(taken):
        raise ParameterError("--columns names one column twice")

    def columns_but(*used: int | None) -> list[int]:
        return [i for i in range(max(outline.width, 2)) if i not in used]

    paired = [i for pair in node_pairs(outline.names)[:1] for i in pair.ends]
    is_sought = "op" not in at and outline.width > 2
    operations = Operations(outline, columns_but(*(taken or paired)) if is_sought else [])
    operation = at["op"] if "op" in at else operations.column()
    ends = (taken[0], taken[1]) if given else find_ends(outline, columns_but(operation))
    if not given and operation is None:
        operations.refuse_signs_that_may_delete(ends)
    time = at.get("time")
    if "time" not in at and table.source.hints.timed:
        time = find_time(outline, ends, columns_but(*ends, operation))
    return Layout(outline, ends, time, operation, bool(given))


def _parsed(text: str | None) -> dict[str, str]:
    """The column for each role, with the two nodes first. An empty name means none."""
    if text is None:
        return {}
    ends, others = [], {}
    for part in next(csv.reader([re.sub(r"[\r\n]", " ", text)], skipinitialspace=True)):
        role, equals, name = (x.strip() for x in part.partition("="))
        if not equals:
            ends.append(role)
        elif (role, name) == ("header", "no"):
            others[role] = name
        elif role not in _ROLES or _ROLES[role] in others:
            raise ParameterError(f"{_USAGE}; not {part!r}")
        else:
            others[_ROLES[role]] = name
    if len(ends) != 2 or not all(ends):
        raise ParameterError(f"{_USAGE}; not {text!r}")
    return {"first": ends[0], "second": ends[1], **others}


def _index_of(outline: Outline, name: str) -> int:
    if _POSITION.fullmatch(name):
        if not 1 <= int(name) <= max(outline.width, len(outline.names), 2):
            raise outline.error(f"there is no column {name}; they go from 1 to {outline.width}")
        return int(name) - 1
    found = [i for i, x in enumerate(outline.names) if x == name]
    found = found or [i for i, x in enumerate(outline.names) if x.lower() == name.lower()]
    if len(found) > 1:
        raise outline.error(f"{len(found)} columns are called {name!r}; give a number instead")
    if not found:
        first = ", ".join(shorten(x) for row in outline.table.sample[:1] for x in row.cells[:12])
        raise outline.error(f"no header has all the names in --columns; the first row is {first}")
    return found[0]
