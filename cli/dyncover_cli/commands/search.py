"""`dyncover search`."""

from typing import Annotated

from typer import Option

from dyncover_cli.commands import options as opt


def search(
    algorithm: opt.Algorithm,
    goal: Annotated[
        list[str] | None,
        Option(
            metavar="ID",
            help="A statement, a clause, a branch, or work, chain or ratio. Repeatable.",
        ),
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
    from dyncover_cli.terminal.campaigns import stopping_early
    from dyncover_cli.terminal.outcome import Outcome
    from dyncover_cli.terminal.searches import add_search
    from dyncover_proofs.campaigns.goals import Goal
    from dyncover_proofs.search.conclusion import search as run_search

    campaign.require_writable(output)
    limit = opt.DEFAULT_SECONDS if seconds is None and updates is None else seconds
    outcome = Outcome("search", {"goal": goal[-1] if goal else None, "seed": seed, "searched": 0})
    with stopping_early(outcome, *output), campaign.running(limit) as controls:
        subject = campaign.subject(algorithm, constants, controls)
        wanted = Goal.named(subject, goal or ())
        result = run_search(subject, wanted, seed, updates, controls)
    add_search(outcome, subject, wanted, result, campaign.witness)
    outcome.finish(result.verdict, result.reason, *output)
