"""What `check` prints of a log."""

from dyncover.conformance.logs import Conformance
from dyncover_cli.terminal.outcome import Outcome
from dyncover_cli.terminal.text import counted
from dyncover_proofs.campaigns.verdict import Verdict

Summary = tuple[Outcome, Verdict, str]


def add_header(outcome: Outcome, log: Conformance) -> None:
    header = log.header
    data = {"algorithm": header.algorithm, "form": header.form, "reading": header.reading}
    outcome.add("parameters", str(header), **data, parameters=header.values)


def add_answers(outcome: Outcome, log: Conformance) -> None:
    outcome.data |= {"answers": log.answers, "undecided": log.undecided}
    if log.answers:
        outcome.add(
            "answers", f"the {log.header.answer} was checked after {counted(log.answers, 'update')}"
        )


def of_log(log: Conformance, has_trace: bool) -> Summary:
    outcome = Outcome("check")
    add_header(outcome, log)
    compared = ", and compared with the trace" * has_trace
    outcome.add("updates", f"{log.updates:,} checked{compared}", updates=log.updates)
    add_answers(outcome, log)
    outcome.add_checks(log.coverage, log.violations)
    if log.violations:
        return outcome, Verdict.VIOLATED, ""
    if log.doubt:
        return outcome, Verdict.INCONCLUSIVE, "; ".join([log.doubt, *log.caveats])
    unseen = [] if has_trace else ["without --trace, a dropped update would not be seen"]
    return outcome, Verdict.HOLDS, "; ".join([*unseen, *log.caveats])
