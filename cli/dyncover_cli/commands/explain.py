"""`dyncover explain`."""

from typing import Annotated

from typer import Argument, Option

from dyncover_cli.commands import options as opt


def explain(
    statement: Annotated[str, Argument(metavar="ID", help="A statement, such as bhn.theorem-6.3.")],
    mutants: Annotated[
        bool, Option("--mutants", help="Also run the mutants, to see which it catches.")
    ] = False,
    plugin: opt.Plugin = None,
    waive: opt.Waive = None,
    as_json: opt.AsJson = False,
) -> None:
    """Say what a statement means, how it is checked and how far it is settled."""
    from dyncover_cli.terminal import explanation
    from dyncover_cli.terminal.text import progress_line
    from dyncover_proofs.campaigns.limits import repeating_lost_ctrl_c
    from dyncover_proofs.campaigns.plugin import blaming
    from dyncover_proofs.ledger.dossier import dossier_of, known_statement
    from dyncover_proofs.ledger.verification import examine, verify
    from dyncover_spec.catalogue import paper_of
    from dyncover_spec.errors import InputError

    if mutants and (plugin or waive):
        raise InputError(
            "--mutants is about our code as it is, so it goes without --plugin and --waive"
        )
    if own := opt.plugin_at(plugin):
        own.load()
    name = known_statement(statement)
    with repeating_lost_ctrl_c(), progress_line() as progress, blaming(own):
        if own or waive:
            ledger = examine(own, name, tuple(waive or ()))
        else:
            ledger = verify(True, progress, [paper_of(name)], mutants)
    explanation.show(dossier_of(ledger, name), as_json)
