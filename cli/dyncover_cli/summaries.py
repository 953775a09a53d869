"""What `run` and `replay` print."""

from collections.abc import Iterable, Iterator

from dyncover.readers.source import Source
from dyncover.runner import Run
from dyncover.structure import AnyCover
from dyncover_cli.output import Outcome, approximately, warn
from dyncover_proofs.timeline import Frame, describe
from dyncover_proofs.verdict import Verdict
from dyncover_spec.events import Entered, Left, UpdateFinished
from dyncover_spec.judge import Coverage
from dyncover_spec.monitor import Check


def add_source(outcome: Outcome, source: Source, format: str) -> None:
    for note in source.notes:
        warn(f"note: {note}")
    outcome.add(
        "input", f"{source.name}, read as {format}", format=format, notes=list(source.notes)
    )


def add_result(outcome: Outcome, structure: AnyCover) -> None:
    cost, dual, ratio = structure.certificate()
    size, bound = len(structure.cover), structure.parameters.bounds.ratio
    cover = {"size": size, "cost": str(cost)}
    outcome.add("cover", f"{size:,} nodes, cost {approximately(cost)}", cover=cover)
    outcome.add(
        "lower bound",
        f"{approximately(dual)}: the cover is within {approximately(ratio)} times the optimum "
        f"(guaranteed: {approximately(bound)})",
        lower_bound=str(dual),
        ratio=str(ratio),
    )


def of_run(source: Source, format: str, run: Run) -> Outcome:
    structure, outcome, skipped = run.structure, Outcome("run"), run.skipped.total()
    add_source(outcome, source, format)
    outcome.add_parameters(structure.parameters)
    causes = ", ".join(f"{cause}: {count:,}" for cause, count in run.skipped.items())
    outcome.add(
        "updates",
        f"{structure.updates:,} applied, {skipped:,} skipped" + (f" ({causes})" if causes else ""),
        updates=structure.updates,
        skipped=skipped,
        skipped_by_cause=dict(run.skipped),
    )
    outcome.add("edges", f"{len(structure.edges):,} at the end", edges=len(structure.edges))
    if run.finished:
        add_result(outcome, structure)
    else:
        outcome.add(
            "cover", "none: the algorithm stopped", cover=None, lower_bound=None, ratio=None
        )
    outcome.data["check"] = run.check.value
    coverage = structure.monitor.coverage() if structure.monitor else Coverage()
    if run.check is not Check.STEP:
        coverage.reached.clear()  # branches are seen only step by step
    outcome.add_checks(coverage, structure.violations)
    return outcome


def verdict_of_run(run: Run) -> tuple[Verdict, str]:
    if run.structure.violations:
        return Verdict.VIOLATED, ""
    return Verdict.HOLDS, {
        Check.STEP: "every step was checked",
        Check.UPDATE: "the state after each update was checked",
        Check.FINAL: "the final state was checked",
        Check.OFF: "the run ended, with checks off",
    }[run.check]


def narrate(frames: Iterable[Frame], every_step: bool) -> Iterator[str]:
    """Each step of the last update and of those that fail; one line for each of the others."""
    updates: dict[int, list[Frame]] = {}
    for frame in frames:
        updates.setdefault(frame.update, []).append(frame)
    for number, steps in updates.items():
        if every_step or number == len(updates) or any(frame.violations for frame in steps):
            yield f"update {number}"
            yield from (line for frame in steps for line in _step_lines(frame))
        else:
            yield f"update {number:<5} {describe(steps[0].event):<20} {_net_effect(steps)}".rstrip()


def _step_lines(frame: Frame) -> Iterator[str]:
    is_call = isinstance(frame.event, Entered | Left)
    text = "  " * (len(frame.stack) - is_call) + describe(frame.event)
    if not isinstance(frame.event, UpdateFinished) or frame.violations:
        yield f"  step {frame.step:<4} {text}"
    changed: dict[object, list[str]] = {}
    for node, name, old, new in frame.changes:
        changed.setdefault(node, []).append(
            f"{name} {new}" if old is None else f"{name} {old} -> {new}"
        )
    for node, changes in changed.items():
        yield f"{'':16}node {node}: {', '.join(changes)}"
    for violation in frame.violations:
        is_halt = violation.clause.startswith(("case-1-", "case-2c-"))
        yield f"{'':12}{'HALT' if is_halt else 'FAILS'}: {violation.key}"


def _net_effect(steps: list[Frame]) -> str:
    first: dict[tuple[object, str], str] = {}
    last: dict[tuple[object, str], str] = {}
    for node, name, old, new in (change for frame in steps for change in frame.changes):
        if old is not None and name in ("state", "level", "up_marks", "down_marks"):
            first.setdefault((node, name), old)
            last[node, name] = new
    changes = [key for key in first if first[key] != last[key]]
    return "; ".join(f"node {x[0]}: {x[1]} {first[x]} -> {last[x]}" for x in changes)
