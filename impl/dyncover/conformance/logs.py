"""Judges the event log of any implementation, in any language."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TextIO

from dyncover.conformance.answers.judging import Answer, Cover, Matching
from dyncover.conformance.graph import Graph, key_of
from dyncover.conformance.headers import Header, read_header
from dyncover.conformance.steps.bhn import BhnLightSteps
from dyncover.conformance.steps.following import FullSteps, LightSteps
from dyncover.errors import FileError
from dyncover.streams.readers.source import Source
from dyncover.streams.updates import Update
from dyncover_spec.common.exact import exact
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.errors import InputError, Violation, ViolationError
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Event, Listener
from dyncover_spec.monitor import log
from dyncover_spec.monitor.judge import Coverage
from dyncover_spec.monitor.levels.rest import LevelMonitor

if TYPE_CHECKING:  # it loads every reader
    from dyncover.conformance.traces import Comparison, Trace

Items = Iterable[tuple[int, Any]]  # the JSON values of a log, each with its line


@dataclass
class Conformance:
    header: Header
    updates: int = 0
    coverage: Coverage = field(default_factory=Coverage)
    violations: list[Violation] = field(default_factory=list)  # of the first update that has any
    answers: int = 0  # updates after which the program's own answer was judged
    undecided: int = 0  # of those, how many may yet be beyond the ratio
    longest: int = 0  # log, in updates
    degree: int = 0  # the largest
    caveats: dict[str, None] = field(default_factory=dict)  # what a pass does not show

    def add(self, other: "Conformance") -> None:
        self.updates += other.updates
        self.coverage.add(other.coverage)
        self.answers += other.answers
        self.undecided += other.undecided
        self.longest, self.degree = max(self.longest, other.updates), max(self.degree, other.degree)
        self.caveats |= other.caveats

    @property
    def undecided_answers(self) -> str:
        return f"bounds left the ratio of {self.undecided:,} of {self.answers:,} answers undecided"

    @property
    def doubt(self) -> str | None:
        """Why a log without a violation has still not passed."""
        if not self.updates:
            return "the log has no updates"
        if not self.header.has_steps and not any(self.coverage.reached.values()):
            return f"the {self.header.answer} is always empty"
        return self.undecided_answers if self.undecided else None


def log_writer(stream: TextIO) -> Callable[[Parameters[Any]], Listener]:
    def start(parameters: Parameters[Any]) -> Listener:
        def write(event: Event) -> None:
            stream.write(json.dumps(log.encode(event)) + "\n")

        stream.write(json.dumps(log.header(parameters)) + "\n")
        return write

    return start


class _Fractional(float):
    """It keeps its text, since 0.1 is to be exactly a tenth."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


def _with_point(text: str) -> int | _Fractional:
    """To JSON, 1.0 is the integer 1."""
    with suppress(InputError):
        if isinstance(number := exact("a number", text), int):
            return number
    return _Fractional(text)


def _short_integer(text: str) -> int:
    if len(text.removeprefix("-")) > _MOST_DIGITS:
        raise ValueError
    return int(text)


_MOST_DIGITS = 4300  # Python's usual limit, which a program that prints long results has raised
_DECODER = json.JSONDecoder(parse_float=_with_point)
_WARY_DECODER = json.JSONDecoder(parse_float=_with_point, parse_int=_short_integer)
_scan = _DECODER.scan_once  # type: ignore[attr-defined]
_SHORT_LINE, _KNOWN_LINES = 100, 1000


def parsed(line: str) -> Any:
    try:
        if len(line) <= _MOST_DIGITS and line[:1] == "{":  # as `decode` does, less its padding
            item, end = _scan(line, 0)
            if end == len(line):
                return item
    except (ValueError, RecursionError, StopIteration):
        pass
    try:
        return (_WARY_DECODER if len(line) > _MOST_DIGITS else _DECODER).decode(line)
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not JSON: {getattr(error, 'msg', 'too large')}") from None


def items_in(source: Source) -> Iterator[tuple[int, Any]]:
    """Lines that recur may share their item."""
    known: dict[str, Any] = {}
    for number, line in source.lines():
        item = known.get(line)
        if item is None:
            if not line.strip():
                continue
            try:
                item = parsed(line)
            except InputError as error:
                raise source.error(str(error), number) from None
            if len(line) < _SHORT_LINE and '"node' not in line and len(known) < _KNOWN_LINES:
                known[line] = item
        yield number, item


def _compared_with(trace: "Trace", header: Header) -> "Comparison":
    from dyncover.conformance.traces import Comparison

    return Comparison(trace, header)


class LogJudge:
    """Takes a log a line at a time. One that is malformed raises InputError."""

    def __init__(self, header: Header, trace: "Trace | None" = None) -> None:
        self._comparison = trace and _compared_with(trace, header)
        self._faults: list[Violation] = []  # that are not the monitor's
        self._declared, self._line = header, 1
        if self._comparison:
            self._note(self._comparison.misread_cost())
            header = header.changed(costs=self._comparison.costs)
        self._header, self._graph = header, Graph()
        self._steps: FullSteps | None = None
        if header.has_steps:
            light = BhnLightSteps if header.algorithm == "bhn" else LightSteps
            self._steps = (light if header.form == "light" else FullSteps)(header)
        # A mirror of levels refuses every update that the graph would, so it stands in for the
        # graph until an answer needs one.
        monitor = self._steps.monitor if self._steps and not trace else None
        self._mirror = monitor.mirror if isinstance(monitor, LevelMonitor) else None
        self._reports: list[log.Report] = []  # since the update began
        self._answer = None if header.has_steps else self._new_answer()
        self.updates = 0
        self.is_over = bool(self._faults)  # nothing more can be learnt

    @property
    def has_failed(self) -> bool:
        return bool(self._faults or (self._steps and self._steps.monitor.violations))

    def take(self, line: int, item: Any) -> None:
        steps = self._steps
        if not steps and log.is_step(item):
            return
        event: Any = log.decode(item)
        kind = type(event)
        try:
            if kind is EdgeInserted or kind is EdgeDeleted:
                self._close_update()
                self._line = line
                if steps and self._mirror:
                    self.updates += 1
                    steps.take(line, event)
                else:
                    self._open_update(event)
            elif kind is log.Report:
                if event.kind != self._header.answer:
                    raise InputError(f"{self._header.algorithm} keeps no {event.kind}")
                self._reports.append(event)
            elif steps:
                steps.take(line, event)
        except ViolationError:
            self.is_over = True
        self._line = line

    def end(self) -> None:
        with suppress(ViolationError):
            self._close_update()
            self._compare(None)
            if self._steps:
                if self._steps.monitor.is_mid_update:
                    raise InputError(f'the log ends inside update {self.updates}, with no "finish"')
                self._steps.monitor.audit()

    def _open_update(self, event: EdgeInserted | EdgeDeleted) -> None:
        graph, update = self._graph, Update(type(event) is EdgeInserted, event.nodes, event.name)
        if update.name is not None and self._header.answer == "matching" and not self._steps:
            raise InputError("the edges of a matching are known by their nodes, and have no names")
        key = key_of(update)
        if update.name is not None and not update.inserts:
            update = update._replace(nodes=graph.edges.get(key, update.nodes))
        self._compare(update)
        self.updates += 1
        if self._steps:
            self._steps.take(self._line, event)
        if not graph.admits(update):
            says = "An insertion is of a new edge on distinct nodes, and a deletion of a live one."
            came = f"the update {update}"
            self._stop_at(Violation("log.updates", "are-valid", says, self.updates, came=came))
        graph.apply(update)
        if self._answer:
            self._answer.updated(key, update.nodes, update.inserts)

    def _close_update(self) -> None:
        if steps := self._steps:
            steps.close()
            if steps.monitor.violations:
                raise ViolationError(steps.violations[0])
            if steps.monitor.is_mid_update:
                return  # which the monitor will refuse
        if self.updates and (self._answer or self._reports):
            self._answer = self._answer or self._new_answer()
            for report in self._reports:
                self._answer.take(report)
            self._reports = []
            self._stop_at(self._answer.judge(self.updates))

    def _new_answer(self) -> Answer:
        steps, header = self._steps, self._header
        if self._mirror:
            for key, edge in self._mirror.edges.items():
                name = key[0] if isinstance(key, tuple) and len(key) == 1 else None
                self._graph.apply(Update(True, edge.labels, name))
            self._graph.largest_degree, self._mirror = self._mirror.largest_degree, None
        kind = Cover if header.answer == "cover" else Matching
        if steps and steps.has_cover:
            return kind(self._graph, header, steps.monitor, None)
        ratio = header.parameters.bounds.ratio if steps else header.numbers.get("ratio")
        return kind(self._graph, header, None, ratio)

    def _compare(self, update: Update | None) -> None:
        if self._comparison:
            self._stop_at(self._comparison.departure(update))

    def _note(self, violation: Violation | None) -> None:
        if violation:
            self._faults.append(replace(violation, line=self._line))

    def _stop_at(self, violation: Violation | None) -> None:
        self._note(violation)
        if violation:
            raise ViolationError(violation)

    def result(self) -> Conformance:
        steps, answer = self._steps, self._answer
        result = Conformance(self._declared, self.updates, violations=list(self._faults))
        result.degree = (self._mirror or self._graph).largest_degree
        if steps:
            result.violations += steps.violations
            result.coverage = steps.coverage()
            if not steps.has_cover:
                result.caveats["no residual weights, so Lemma 3.2 was not checked"] = None
        elif "ratio" not in self._header.numbers:
            result.caveats["no ratio in the header, so only validity was checked"] = None
        if self._comparison:
            from dyncover.conformance import traces

            key = f"{traces.STATEMENT}/{traces.UPDATES}"
            result.coverage.premises[key] = self._comparison.compared
        if answer:
            result.coverage.add(answer.coverage())
            result.answers, result.undecided = answer.judged, answer.undecided
            if answer.undecided and answer.optimum and answer.optimum.lacks:
                result.caveats[answer.optimum.lacks] = None
        return result


def check_log(name: str, items: Items, trace: "Trace | None" = None) -> Conformance:
    """`name` is the log's, for error messages."""
    rest = iter(items)
    line, header = next(rest, (1, None))
    try:
        judge = LogJudge(read_header(header), trace)
        for line, item in () if judge.is_over else rest:
            judge.take(line, item)
            if judge.is_over:
                break
        if not judge.is_over:
            judge.end()
    except FileError:
        raise
    except InputError as error:
        raise FileError(name, str(error), line) from None
    return judge.result()
