"""`dyncover search`."""

import time
from typing import Annotated

from typer import Option

from dyncover_cli.commands import options as opt

_DEFAULT_SECONDS = 30


def search(
    algorithm: opt.Algorithm,
    goal: Annotated[
        str | None,
        Option(metavar="ID", help="A statement, a clause, a branch, or work, chain or ratio."),
    ] = None,
    seconds: Annotated[
        float | None, Option(min=0, help="Time limit. [default: 30, without --updates]")
    ] = None,
    updates: Annotated[
        int | None, Option(min=1, help="A budget that, with --seed, fixes the result.")
    ] = None,
    seed: int = 0,
    *,
    campaign: opt.Campaign,
    constants: opt.Constants,
    output: opt.Output,
) -> None:
    """Search for a violation, a rare branch or a worst case, and shrink what is found."""
    started = time.monotonic()
    from dyncover_cli.terminal.narration import add_witness
    from dyncover_cli.terminal.outcome import Outcome
    from dyncover_cli.terminal.text import approximately
    from dyncover_proofs.campaigns.goals import Goal
    from dyncover_proofs.search.campaign import search as run_campaign
    from dyncover_proofs.search.episode import MAX_UPDATES

    campaign.require_writable(output)
    subject = campaign.subject(algorithm, constants)
    wanted = Goal.named(subject, goal)
    limit = _DEFAULT_SECONDS if seconds is None and updates is None else seconds
    with campaign.running(limit, started) as controls:
        result = run_campaign(subject, wanted, seed, updates, controls)
    outcome = Outcome("search", {"goal": goal, "seed": seed})
    outcome.add_parameters(subject.parameters)
    searched = f"{result.searched:,} updates in {result.episodes:,} episodes, seed {seed}"
    outcome.add("searched", searched, searched=result.searched, episodes=result.episodes)
    if result.best is not None:
        bound, kind = wanted.bound(subject)
        promise = (
            "the paper gives no number" if bound is None else f"{kind}: {approximately(bound)}"
        )
        best = {"value": str(result.best), "bound": None if bound is None else str(bound)}
        outcome.add(f"most {goal}", f"{approximately(result.best)} ({promise})", best=best)
    add_witness(outcome, result.witness, campaign.witness)
    if result.also_violated:
        outcome.add(
            "also failed", ", ".join(result.also_violated), also_violated=result.also_violated
        )
    outcome.add_checks(result.coverage, result.violations)
    outcome.data["too_large"] = result.too_large
    if result.too_large:
        names = ", ".join(name.partition(".")[2] for name in result.too_large)
        needed = f"{min(result.too_large.values()):,} edges"
        outcome.add("proved", f"{names}: impossible below {needed}; episodes have {MAX_UPDATES:,}")
    outcome.finish(result.verdict, result.reason, *output)
