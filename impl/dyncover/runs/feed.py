"""From a file's records to updates that a structure will accept."""

from collections import Counter, OrderedDict
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

from dyncover.streams.readers.formats import Format
from dyncover.streams.readers.source import Source, shorten
from dyncover.streams.updates import Record, Update
from dyncover_spec.common.exact import Number, exact
from dyncover_spec.errors import ParameterError
from dyncover_spec.events import Label

MAX_RANK = 50_000
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Tolerance(NamedTuple):
    strict: bool = False  # what would be skipped is an error
    keep_loops: bool = False  # a self loop is a one-node edge
    window: Number | None = None  # an edge leaves this long after it was last seen


class Survey(NamedTuple):
    """What the papers fix in advance, found by reading the file once."""

    rank: int
    costs: dict[Label, Number]


def survey(source: Source, format: Format) -> Survey:
    rank, costs = 2, dict[Label, Number]()
    for record in () if format.plain else format.read(source):
        if isinstance(record, Update):
            rank = max(rank, len(set(record.nodes)))
            if rank > MAX_RANK:
                raise source.error(f"the edge has over {MAX_RANK:,} nodes, the limit", record.line)
        elif costs.setdefault(record.node, record.value) != record.value:
            problem = f"node {record.node!r} already costs {costs[record.node]}; costs are fixed"
            raise source.error(problem, record.line)
    return Survey(rank, costs)


class Feed:
    """Iterates over the valid updates. Each must be applied before the next is asked for."""

    def __init__(
        self,
        source: Source,
        format: Format,
        has: Callable[[Update], bool],  # whether the update's edge is present
        takes_names: bool,
        tolerance: Tolerance,
    ) -> None:
        self.skipped = Counter[str]()
        self._source = source
        self._format = format
        self._has = has
        self._takes_names = takes_names
        self._tolerance = tolerance
        self._named: dict[Label, tuple[Label, ...]] = {}
        self._copies = Counter[frozenset[Label]]()  # of named edges, where names cannot be kept

    def __iter__(self) -> Iterator[Update]:
        updates = self._without_loops(self._format.read(self._source))
        # By its first record, a reader has said whether parallel edges count.
        updates = chain(list(islice(updates, 1)), updates)
        if self._source.copies is not None:
            updates = self._up_to_last_copies(updates)
        if self._tolerance.window is not None:
            updates = _expiring(self._source, updates, self._tolerance.window)
        has = self._has
        for update in updates:
            if update.name is not None:
                yield from self._resolve_name(update)
            elif has(update) == update.inserts:
                self._skip(update)
            elif self._copies and frozenset(update.nodes) in self._copies:
                raise self._source.error("this edge has a name; delete it by that", update.line)
            else:
                yield update

    def _without_loops(self, records: Iterator[Record]) -> Iterator[Update]:
        for update in records:
            if not isinstance(update, Update):
                continue
            nodes = update.nodes
            if nodes[0] != nodes[1] if len(nodes) == 2 else len(set(nodes)) == len(nodes):
                yield update
                continue
            nodes = tuple(dict.fromkeys(nodes))
            is_loop = len(update.nodes) == 2 and update.name is None and self._format.has_loops
            if is_loop and not self._tolerance.keep_loops:
                self._skip(update, "self loop")
            else:
                yield update._replace(nodes=nodes)

    def _up_to_last_copies(self, updates: Iterator[Update]) -> Iterator[Update]:
        """Where a stream has parallel or opposite edges, only the last copy's deletion passes."""
        source, arcs = self._source, Counter[tuple[Label, ...]]()
        for update in updates:
            arc, back = update.nodes, update.nodes[::-1]
            if update.inserts:
                arcs[arc] += 1
                yield update
                continue
            if arc not in arcs and source.copies == "undirected":
                arc, back = back, arc
            if arc not in arcs:
                self._skip(update)
                continue
            arcs[arc] -= 1
            if not arcs[arc]:
                del arcs[arc]
            if arc in arcs or back in arcs:
                self.skipped["deletion that leaves a copy"] += 1
            else:
                yield update

    def _resolve_name(self, update: Update) -> Iterator[Update]:
        known = self._named.get(update.name)
        if known is not None and update.nodes and set(update.nodes) != set(known):
            problem = f"{update.name!r} is already the name of an edge on other nodes"
            raise self._source.error(problem, update.line)
        if (known is not None) == update.inserts:
            self._skip(update)
            return
        if update.inserts:
            self._named[update.name] = update.nodes
        else:
            update = update._replace(nodes=self._named.pop(update.name))
        if self._takes_names:
            yield update
            return
        key = frozenset(update.nodes)
        if update.inserts and key not in self._copies and self._has(update):
            raise self._source.error("this edge is already present without a name", update.line)
        self._copies[key] += 1 if update.inserts else -1
        if self._copies[key] == update.inserts:  # the first copy came, or the last went
            yield update._replace(name=None)
        else:
            self.skipped["element in the same sets as another"] += 1
        if not self._copies[key]:
            del self._copies[key]

    def _skip(self, update: Update, cause: str | None = None) -> None:
        cause = cause or ("repeated edge" if update.inserts else "deletion of an absent edge")
        if self._tolerance.strict:
            raise self._source.error(f"{cause}: {shorten(str(update))}", update.line)
        self.skipped[cause] += 1


def _expiring(source: Source, updates: Iterator[Update], window: Number) -> Iterator[Update]:
    last_seen: OrderedDict[frozenset[Label], tuple[Number, Update]] = OrderedDict()
    latest: Number | None = None
    for update in updates:
        now = _time_of(source, update)
        if latest is not None and now < latest:
            problem = f"time runs backwards, to {update.time}; --window needs a file sorted by time"
            raise source.error(problem, update.line)
        latest = now
        while last_seen and next(iter(last_seen.values()))[0] + window <= now:
            yield last_seen.popitem(last=False)[1][1]._replace(inserts=False, line=update.line)
        key = frozenset(update.nodes)
        last_seen.pop(key, None)
        if update.inserts:
            last_seen[key] = (now, update)
        yield update


def _time_of(source: Source, update: Update) -> Number:
    if update.time is None:
        raise source.error("--window needs a time on every edge, and here is none", update.line)
    try:
        return exact("a time", update.time)
    except ParameterError:
        pass
    try:
        moment = datetime.fromisoformat(update.time)
    except ValueError:
        problem = f"a time is a number or an ISO 8601 date, not {shorten(update.time)}"
        raise source.error(problem, update.line) from None
    elapsed = moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH
    return Fraction(elapsed // timedelta(microseconds=1), 10**6)
