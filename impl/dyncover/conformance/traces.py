"""The trace that a program was given, which its log must repeat."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from dyncover.conformance.graph import Graph
from dyncover.conformance.headers import Header
from dyncover.runs.feed import Feed, Tolerance, survey
from dyncover.streams.readers.detection import choose_format
from dyncover.streams.readers.source import Source
from dyncover.streams.updates import Cost, Record, Update
from dyncover_spec.common.exact import Number
from dyncover_spec.common.parameters import Costs
from dyncover_spec.errors import Violation
from dyncover_spec.events import Label

STATEMENT, UPDATES, COSTS = "log.trace", "has-the-same-updates", "has-the-same-costs"


class Trace(NamedTuple):
    costs: Costs
    updates: Callable[[bool], Iterable[Update]]  # given whether edges keep their names


def trace_of(records: Sequence[Record]) -> Trace:
    costs = {x.node: x.value for x in records if isinstance(x, Cost)}
    return Trace(costs, lambda takes_names: (x for x in records if isinstance(x, Update)))


def trace_in(source: Source) -> Trace:
    """A file in any format, less the updates that `run` would skip."""
    format = choose_format(source, None)

    def updates(takes_names: bool) -> Iterator[Update]:
        graph = Graph()
        for update in Feed(source, format, graph.has, takes_names, Tolerance()):
            graph.apply(update)
            yield update

    return Trace(survey(source, format).costs, updates)


def _spellings(label: Label) -> tuple[Label, ...]:
    """A trace has only words, and a log may write the word 7 as a number or as a string."""
    word = str(label)
    digits = word.removeprefix("-")
    is_number = digits.isascii() and digits.isdigit() and len(word) < 100 and str(int(word)) == word
    return (word, int(word)) if is_number else (word,)


class Comparison:
    def __init__(self, trace: Trace, header: Header) -> None:
        self._costs = trace.costs if header.takes_costs else {}
        self._listed = {str(node): cost for node, cost in header.costs.items()}
        self._updates = iter(trace.updates(header.takes_names))
        self._spelt: dict[str, Label] = {}
        self.compared = 0

    @property
    def costs(self) -> dict[Label, Number]:
        """The trace's costs count, whether or not the header lists them."""
        known = {**self._listed, **{str(node): cost for node, cost in self._costs.items()}}
        return {spelling: cost for node, cost in known.items() for spelling in _spellings(node)}

    def misread_cost(self) -> Violation | None:
        for node, cost in self._costs.items():
            if (listed := self._listed.get(str(node), cost)) != cost:
                says = "A cost in the header is the one in the trace."
                expected, came = str(Cost(node, cost)), str(Cost(node, listed))
                return Violation(STATEMENT, COSTS, says, 0, expected=expected, came=came)
        return None

    def departure(self, came: Update | None) -> Violation | None:
        """Call it with each update of the log, and with None at its end."""
        expected = next(self._updates, None)
        if _is_same(expected, came):
            self.compared += came is not None
            return self._respelling(came.nodes) if came else None
        return Violation(
            STATEMENT,
            UPDATES,
            "The log has every update of the trace, in order, and no other.",
            self.compared + 1,
            expected=f"the update {expected}" if expected else "the end of the log",
            came=f"the update {came}" if came else "the end of the log",
        )

    def _respelling(self, nodes: Sequence[Label]) -> Violation | None:
        for node in nodes:
            if (first := self._spelt.setdefault(str(node), node)) != node:
                says = "A node is always a number or always a string, or it would count as two."
                where = (STATEMENT, "has-the-same-nodes", says, self.compared)
                return Violation(*where, expected=json.dumps(first), came=json.dumps(node))
        return None


def _is_same(expected: Update | None, came: Update | None) -> bool:
    if expected is None or came is None:
        return expected is came
    return (
        expected.inserts == came.inserts
        and sorted(map(str, expected.nodes)) == sorted(map(str, came.nodes))
        and (None in (expected.name, came.name) or str(expected.name) == str(came.name))
    )
