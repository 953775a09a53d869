"""`dyncover verify`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from dyncover_cli.commands import options as opt

_SHOWN = 3


def verify(
    quick: Annotated[bool, Option("--quick", help="Shorter runs, and no mutants.")] = False,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Write the ledger, the witnesses and the reference."),
    ] = None,
    *,
    output: opt.Output,
) -> None:
    """Settle every statement, in both readings, by every method."""
    from dyncover.streams.files import make_folder, require_writable
    from dyncover_cli.site.reference import write_reference
    from dyncover_cli.terminal import ledgers
    from dyncover_cli.terminal.text import progress_line
    from dyncover_proofs.campaigns.limits import repeating_lost_ctrl_c
    from dyncover_proofs.ledger import verification

    if out:
        make_folder(out)
    require_writable(output.junit)
    with repeating_lost_ctrl_c(), progress_line() as progress:
        result = verification.verify(quick, progress)
    outcome = ledgers.of_ledger(result)
    if out:
        write_reference(result, outcome.data, out)
        outcome.add("reference", str(out / "index.html"), site=str(out / "index.html"))
    problems = result.failures or result.doubts
    reason = "; ".join(problems[:_SHOWN])
    if len(problems) > _SHOWN:  # one lost lemma takes many statements with it
        reason += f"; and {len(problems) - _SHOWN} more, which --out lists"
    fine = "no repaired statement fails, and every finding reproduces"
    outcome.finish(result.verdict, reason or fine, *output)
