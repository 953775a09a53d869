"""`dyncover explain`."""

from typing import Annotated

from typer import Argument, Option

from dyncover_cli.commands import options as opt


def explain(
    statement: Annotated[str, Argument(metavar="ID", help="A statement, such as bhn.theorem-6.3.")],
    mutants: Annotated[
        bool, Option("--mutants", help="Also run the mutants, to see which it catches.")
    ] = False,
    as_json: opt.AsJson = False,
) -> None:
    """Say what a statement means, how it is checked and how far it is settled."""
    from dyncover_cli.terminal import explanation
    from dyncover_cli.terminal.text import progress_line
    from dyncover_proofs.ledger.dossier import dossier_of, known_statement
    from dyncover_proofs.ledger.verification import verify

    name = known_statement(statement)
    with progress_line() as progress:
        ledger = verify(True, progress, [name.partition(".")[0]], mutants)
    explanation.show(dossier_of(ledger, name), as_json)
