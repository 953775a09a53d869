"""One trace through a program, with its log judged as it comes."""

import math
import time
from dataclasses import dataclass, field

from dyncover.conformance.headers import read_header
from dyncover.conformance.inputs.composing import Aim, Composed
from dyncover.conformance.logs import Conformance, LogJudge, parsed
from dyncover.conformance.programs.process import Program, Run, RunError, running
from dyncover.conformance.traces import trace_of
from dyncover.streams.updates import Cost
from dyncover_spec.errors import InputError, Violation

RUN, FORMAT = "program.run", "log.format"
# What each clause says, and what it expects.
RUN_CLAUSES = {
    RunError.EXITS: ("The program exits with status 0.", "exit status 0"),
    RunError.ENDS: ("The program does not hang.", "another update, or an exit"),
    RunError.OUTPUT_ENDS: ("The output of one update comes to an end.", "another update"),
}
_SLOW = "If it is only slow, allow a longer timeout, or give a smaller n in the header."
_SHOWN_BYTES = 200


@dataclass
class Trial:
    trace: Composed
    log: Conformance | None = None  # None if it had no header
    violations: list[Violation] = field(default_factory=list)
    errors: str = ""  # the end of the program's standard error
    longest_wait: float = 0
    was_cut: bool = False  # by the deadline


def text_of(trace: Composed, aim: Aim | None) -> str:
    """Without comments, which not every program skips."""
    word = aim.cost_word if aim else None
    return "".join(
        f"{word} {x.node} {x.value}\n" if isinstance(x, Cost) else f"{x}\n" for x in trace.records
    )


def run_trial(
    program: Program, trace: Composed, aim: Aim | None, timeout: float, deadline: float = math.inf
) -> Trial:
    """The deadline, a time of day, cuts a run only where it has just shown progress."""
    reader, trial = _Reader(trace, aim), Trial(trace)
    with running(program, text_of(trace, aim), timeout) as run:
        try:
            trial.was_cut = reader.read(run, deadline)
        except RunError as error:
            trial.violations = [reader.failed_run(error)]
        except InputError as error:
            trial.violations = [reader.malformed(str(error))]
    trial.errors, trial.longest_wait = run.errors, run.longest_wait
    if reader.judge:
        trial.log = reader.judge.result()
        trial.violations += trial.log.violations
    return trial


class _Reader:
    def __init__(self, trace: Composed, aim: Aim | None) -> None:
        self._trace, self._aim = trace, aim
        self.judge: LogJudge | None = None
        self._line, self._text, self._updates = 0, b"", 0

    def read(self, run: Run, deadline: float) -> bool:
        """Returns whether the deadline cut the run."""
        most_lines = 0
        for text in run.lines():
            self._line, self._text = self._line + 1, text
            if not text.strip():
                continue
            item = parsed(text.decode(errors="replace").lstrip("\ufeff"))
            if self.judge is None:
                self.judge, most_lines = self._begin(item)
                run.advance(most_lines)
            else:
                self.judge.take(self._line, item)
            if self.judge.has_failed:
                return False
            if self.judge.updates > self._updates:
                self._updates = self.judge.updates
                run.advance(most_lines + 100 * self._updates)
                if time.time() > deadline:
                    run.stop()
                    run.require_no_crash()
                    return True
        self._text = b""
        if self.judge is None:
            raise InputError("the program printed nothing")
        self.judge.end()
        return False

    def _begin(self, item: object) -> tuple[LogJudge, int]:
        """The judge, and more lines than an update of a small graph can take."""
        header = read_header(item)
        if self._aim and not header.is_like(self._aim.header):
            raise InputError(f"in an earlier run the header was for {self._aim.header}")
        levels = len(header.parameters.units) if header.has_steps else 0
        moves = 10 * levels * min(header.rank, 200)
        return LogJudge(header, trace_of(self._trace.records)), 5000 + moves

    def failed_run(self, error: RunError) -> Violation:
        says, expected = RUN_CLAUSES[error.clause]
        hint = _SLOW if error.clause == error.ENDS else None
        return Violation(
            RUN, error.clause, says, self._updates, expected=expected, came=error.came, hint=hint
        )

    def malformed(self, problem: str) -> Violation:
        text = self._text[:_SHOWN_BYTES].decode(errors="replace").strip()
        return Violation(
            FORMAT,
            "is-well-formed",
            f"The output must be an event log, but {problem}.",
            self._updates,
            line=self._line or None,
            came=text or "the end of the log",
        )
