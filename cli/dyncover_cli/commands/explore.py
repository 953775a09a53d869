"""`dyncover explore`."""

import time
from typing import Annotated

from typer import Option

from dyncover_cli.commands import options as opt


def explore(
    algorithm: opt.Algorithm,
    nodes: Annotated[
        int | None, Option(min=1, max=12, help="All graphs on this many nodes.")
    ] = None,
    rank: Annotated[int, Option(min=1, max=12, help="The largest edge.")] = 2,
    singletons: Annotated[bool, Option("--singletons", help="Include one-node edges.")] = False,
    hubs: Annotated[
        int | None, Option(min=1, max=4, help="For bhn: hubs with leaves, from prepared states.")
    ] = None,
    start: Annotated[
        list[str] | None, Option(metavar="NAME", help="Use only these prepared states.")
    ] = None,
    depth: Annotated[int | None, Option(min=0, help="At most this many updates.")] = None,
    no_symmetry: Annotated[
        bool, Option("--no-symmetry", help="Count labelled states, not orbits.")
    ] = False,
    goal: Annotated[
        list[str] | None, Option(metavar="ID", help="Report only this statement. Repeatable.")
    ] = None,
    bmc: Annotated[
        bool, Option("--bmc", help="Cross-check with z3, which unrolls the model. Not for bhn.")
    ] = False,
    seconds: Annotated[float | None, Option(min=0, help="Time limit.")] = None,
    *,
    campaign: opt.Campaign,
    constants: opt.Constants,
    output: opt.Output,
) -> None:
    """Visit every reachable state of a small instance, and report a shortest violation."""
    started = time.monotonic()
    from dyncover_cli.terminal.campaigns import add_findings, stopping_early
    from dyncover_cli.terminal.narration import add_witness
    from dyncover_cli.terminal.outcome import Outcome
    from dyncover_proofs.explore import planning

    campaign.require_writable(output)
    extent = planning.Extent(nodes, rank, singletons, hubs, start or [], depth)
    outcome = Outcome("explore", {"complete": False, "closed": False})
    with stopping_early(outcome, *output), campaign.running(seconds, started) as controls:
        subject = campaign.subject(algorithm, constants, controls, rank)
        plan = planning.plan(subject, extent, goal or (), symmetry=not no_symmetry)
        result = plan.cross_checked(controls) if bmc else plan.run(controls)
    outcome.data |= {"complete": result.complete, "closed": result.closed}
    outcome.add_parameters(subject.parameters)
    outcome.add("space", str(plan), space=str(plan))
    orbits = "" if no_symmetry else f" up to symmetry, {result.labelled_states:,} labelled"
    counts = {"states": result.states, "labelled_states": result.labelled_states}
    outcome.add("states", f"{result.states:,}{orbits}", **counts)
    runs = f"{result.transitions:,} updates with their choices, to depth {result.depth}"
    outcome.add("checked", runs, transitions=result.transitions, depth=result.depth)
    if result.path_dependent:
        names = ", ".join(name.partition(".")[2] for name in result.path_dependent)
        outcome.add("history", f"checked along one path to each state only: {names}")
    outcome.data["path_dependent"] = result.path_dependent
    add_witness(outcome, result.witness, campaign.witness)
    add_findings(
        outcome, subject, plan.problem.goal, result.coverage, result.violations, result.verdict
    )
    outcome.finish(result.verdict, result.reason, *output)
