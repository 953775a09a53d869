"""Commands about the papers' statements themselves."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dyncover_cli import options as opt


def prove(
    ids: Annotated[
        list[str] | None,
        Argument(metavar="[ID]...", help="Statements or algorithms. [default: all]"),
    ] = None,
    smt2: Annotated[Path | None, Option(metavar="DIR", help="Export each obligation.")] = None,
    cvc5: Annotated[bool, Option("--cvc5", help="Ask a second solver as well.")] = False,
    reading: opt.Reading = None,
    preset: opt.Preset = None,
    settings: opt.Settings = None,
    as_json: opt.AsJson = False,
    junit: opt.JUnit = None,
) -> None:
    """Prove statements with z3 for graphs of any size. Constants left unset stay symbolic."""
    from dyncover.streams.files import require_writable
    from dyncover_cli import ledgers, output
    from dyncover_proofs.ledger.prover import Prover, verdict_of

    require_writable(junit)
    request = output.request_of(preset, reading, settings)
    show = (lambda attempt: None) if as_json else ledgers.say_attempt
    prover = Prover(request, show, smt2, cvc5)
    proofs = [prover.prove(name) for name in prover.select(ids or [])]
    ledgers.of_proofs(prover, proofs).finish(verdict_of(proofs), "", as_json, junit)


def verify(
    quick: Annotated[bool, Option("--quick", help="Shorter runs, and no mutants.")] = False,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Write the ledger, the witnesses and the reference."),
    ] = None,
    as_json: opt.AsJson = False,
    junit: opt.JUnit = None,
) -> None:
    """Settle every statement, in both readings, by every method."""
    from dyncover.streams.files import make_folder, require_writable
    from dyncover_cli import ledgers, output
    from dyncover_proofs.ledger import verification as ledger

    if out:
        make_folder(out)
    require_writable(junit)
    with output.progress_line() as progress:
        result = ledger.verify(quick, progress)
    outcome = ledgers.of_ledger(result)
    if out:
        ledgers.write_out(result, outcome, out)
    reason = "; ".join(result.failures or result.doubts)
    fine = "no repaired statement fails, and every finding reproduces"
    outcome.finish(result.verdict, reason or fine, as_json, junit)


def explain(
    statement: Annotated[str, Argument(metavar="ID", help="A statement, such as bhn.theorem-6.3.")],
    mutants: Annotated[
        bool, Option("--mutants", help="Also run the mutants, to see which it catches.")
    ] = False,
    as_json: opt.AsJson = False,
) -> None:
    """Say what a statement means, how it is checked and how far it is settled."""
    from dyncover_cli import explanation, output
    from dyncover_proofs.ledger.dossier import dossier_of, known_statement
    from dyncover_proofs.ledger.verification import verify

    name = known_statement(statement)
    with output.progress_line() as progress:
        ledger = verify(True, progress, [name.partition(".")[0]], mutants)
    explanation.show(dossier_of(ledger, name), as_json)
