"""What `explore` prints."""

from collections.abc import Sequence
from pathlib import Path

from dyncover_cli.terminal.campaigns import add_coverage, add_subject, withhold_passes
from dyncover_cli.terminal.narration import add_symbolic, add_witness
from dyncover_cli.terminal.outcome import Outcome
from dyncover_cli.terminal.text import counted
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.explore.exploration import Exploration
from dyncover_proofs.explore.planning import Extent, Plan
from dyncover_proofs.explore.states.starts import BRINKS
from dyncover_proofs.witnesses.refuting import overlooked


def add_exploration(
    outcome: Outcome, plan: Plan, result: Exploration, refuted_by: list[str], path: Path | None
) -> None:
    subject, goal, _, symmetry = plan.problem
    outcome.data |= {"complete": result.complete, "closed": result.closed, "refuted_by": refuted_by}
    add_subject(outcome, subject)
    outcome.add("space", str(plan), space=str(plan))
    add_symbolic(outcome, (step for steps in plan.starts.values() for step in steps), subject)
    orbits = f" up to symmetry, {result.labelled_states:,} labelled" * symmetry
    counts = {"states": result.states, "labelled_states": result.labelled_states}
    outcome.add("states", f"{result.states:,}{orbits}", **counts)
    runs = f"{result.transitions:,} updates with their choices, to depth {result.depth}"
    outcome.add("checked", runs, transitions=result.transitions, depth=result.depth)
    if result.path_dependent:
        names = ", ".join(name.partition(".")[2] for name in result.path_dependent)
        outcome.add("history", f"checked along one path to each state only: {names}")
    outcome.data["path_dependent"] = result.path_dependent
    add_witness(outcome, result.witness, path)
    if refuted_by:
        outcome.remarks.append(overlooked(refuted_by))
    add_coverage(outcome, subject, goal, result.coverage, result.violations, result.verdict)
    if refuted_by:
        withhold_passes(outcome, ())


def add_covered(outcome: Outcome, covered: Sequence[Extent], verdict: Verdict) -> None:
    """For an exploration that chose its own bounds."""
    outcome.data["covered"] = [
        {"nodes": x.nodes, "hubs": x.hubs, "starts": x.starts, "depth": x.depth} for x in covered
    ]
    for index, extent in enumerate(sorted(covered, key=lambda x: x.hubs or 0)):
        outcome.add("" if index else "covered", _described(extent))
    if verdict is not Verdict.VIOLATED:
        outcome.remarks.insert(
            0, "no violation in what was covered" if covered else "nothing was covered"
        )


def _described(extent: Extent) -> str:
    reach = "" if extent.depth is None else f", {counted(extent.depth, 'update')} deep"
    if not extent.hubs:
        return f"all graphs on {extent.nodes} nodes{reach}"
    starts = "every start" if len(extent.starts) == len(BRINKS) else ", ".join(extent.starts)
    return f"{counted(extent.hubs, 'hub')}{reach}, from {starts}"
