"""`dyncover prove`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dyncover_cli.commands import options as opt


def prove(
    ids: Annotated[
        list[str] | None,
        Argument(metavar="[ID]...", help="Statements or algorithms. [default: all]"),
    ] = None,
    smt2: Annotated[Path | None, Option(metavar="DIR", help="Export each obligation.")] = None,
    cvc5: Annotated[bool, Option("--cvc5", help="Ask a second solver as well.")] = False,
    *,
    constants: opt.Constants,
    output: opt.Output,
) -> None:
    """Prove statements with z3 for graphs of any size. Constants left unset stay symbolic."""
    from dyncover.streams.files import require_writable
    from dyncover_cli.terminal import ledgers
    from dyncover_proofs.ledger.prover import Prover, verdict_of

    require_writable(output.junit)
    request = constants.request()
    show = (lambda attempt: None) if output.as_json else ledgers.say_attempt
    prover = Prover(request, show, smt2, cvc5, minimise=True)
    proofs = [prover.prove(name) for name in prover.select(ids or [])]
    ledgers.of_proofs(prover, proofs).finish(verdict_of(proofs), "", *output)
