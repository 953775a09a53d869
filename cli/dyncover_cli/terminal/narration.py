"""A witness as text: in brief for `search` and `explore`, and step by step for `replay`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from dyncover_cli.terminal.outcome import Outcome
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.export.timeline import Frame, describe
from dyncover_proofs.witnesses.lifting import what_is_symbolic
from dyncover_proofs.witnesses.player import Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.events import Entered, Left, UpdateFinished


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


def add_witness(outcome: Outcome, witness: Witness | None, path: Path | None) -> None:
    outcome.data |= {"updates": len(witness.steps) if witness else 0, "witness": None}
    if witness is None:
        return
    if path:
        witness.save(path)
    where = f"written to {path}" if path else "pass --witness FILE to keep it"
    size = f"{len(witness.steps):,} updates on {witness.node_count:,} nodes"
    outcome.add("witness", f"{size}; {where}", witness=path and str(path))
    if costs := witness.subject.costs:
        outcome.add("costs", ", ".join(f"node {node}: {cost}" for node, cost in costs.items()))
    outcome.add_trace([str(step.update) for step in witness.steps])


def add_symbolic(outcome: Outcome, steps: Iterable[Step], subject: Subject) -> None:
    if text := what_is_symbolic(steps, subject):
        outcome.add("symbolic", text, symbolic=text)
