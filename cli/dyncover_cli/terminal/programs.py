"""What `test` prints."""

import os
import shlex
import tempfile
from pathlib import Path

from dyncover.conformance.programs.examining import Examination
from dyncover.conformance.programs.process import Command
from dyncover.conformance.programs.reducing import Failure
from dyncover.conformance.programs.trials import RUN
from dyncover.streams.files import write_text
from dyncover_cli.terminal.conformance import Summary, add_answers, add_header
from dyncover_cli.terminal.outcome import Outcome
from dyncover_cli.terminal.text import counted
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_spec.monitor.judge import Coverage

_ERROR_LINES = 10


def of_program(command: Command, seed: int, result: Examination, path: Path | None) -> Summary:
    outcome, failure, total = Outcome("test", {"seed": seed}), result.failure, result.total
    outcome.add("program", str(command), program=list(command.words))
    if total:
        add_header(outcome, total)
    updates = total.updates if total else 0
    tested = f"{counted(updates, 'update')} in {counted(result.runs, 'run')}, seed {seed}"
    outcome.add("tested", tested, tested=updates, runs=result.runs)
    if total:
        add_answers(outcome, total)
    coverage = total.coverage if total else Coverage()
    violations = failure.trial.violations if failure else []
    outcome.add_checks(coverage, violations, 6 if failure else len(coverage.reached))
    outcome.data |= {"updates": 0, "witness": None, "unfinished_tours": list(result.unfinished)}
    outcome.data["unreached"] = [name for name, count in coverage.reached.items() if not count]
    if failure:
        _add_failure(outcome, command, failure, result.witness, path)
        return outcome, Verdict.VIOLATED, ""
    if result.doubt or not total:
        return outcome, Verdict.INCONCLUSIVE, result.doubt or ""
    outcome.data |= {"longest_run": total.longest, "largest_degree": total.degree}
    extent = f"runs of up to {total.longest:,} updates, with degrees up to {total.degree:,}"
    return outcome, Verdict.HOLDS, "; ".join([f"no failure in {extent}", *result.caveats])


def _add_failure(
    outcome: Outcome, command: Command, failure: Failure, trace: str, path: Path | None
) -> None:
    outcome.data |= {"stderr": failure.trial.errors, "repeats": failure.repeats}
    for i, line in enumerate(failure.trial.errors.rstrip().splitlines()[-_ERROR_LINES:]):
        outcome.add("" if i else "stderr", line)
    if path is None:
        descriptor, name = tempfile.mkstemp(".trace", "dyncover-")
        os.close(descriptor)
        path = Path(name)
    write_text(path, trace)
    size = len(failure.trial.trace.updates)
    effort = "" if failure.is_shrunk else ", though not to the end"
    text = f"{counted(size, 'update')}, shrunk from {failure.found_in:,}{effort}; written to {path}"
    outcome.add("witness", text, updates=size, witness=str(path), shrunk=failure.is_shrunk)
    outcome.add_trace(trace.splitlines())
    name = shlex.quote(str(path))
    shows_in_log = failure.trial.violations[0].statement != RUN
    outcome.add(
        "repeat", f"{command} < {name}" + f" | dyncover check - --trace {name}" * shows_in_log
    )
    if not failure.repeats:
        outcome.add("", "It did not fail when run on this again, so it is not deterministic.")
