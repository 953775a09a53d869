"""What `explain` prints."""

import json
import textwrap

from dyncover_cli.terminal import bounds
from dyncover_cli.terminal.text import say, write_out
from dyncover_proofs.ledger.dossier import Code, Dossier
from dyncover_proofs.ledger.status import Status
from dyncover_spec.readings import Reading


def _paragraph(label: str, text: str) -> None:
    if text:
        say(
            *textwrap.wrap(
                text,
                100,
                initial_indent=f"{label:<12} ",
                subsequent_indent=" " * 13,
                break_on_hyphens=False,
            )
        )


def show(dossier: Dossier, as_json: bool) -> None:
    repaired = dossier.standing[Reading.REPAIRED]
    if as_json:
        content = {
            "schema": 1,
            "verdict": repaired.status.verdict,
            "id": dossier.id,
            "kind": repaired.proof.kind,
            **{reading.value: x.status for reading, x in dossier.standing.items()},
            "says": [dossier.says] if dossier.says else [clause.says for clause in dossier.clauses],
            "hypotheses": repaired.proof.hypotheses,
            "uses": repaired.proof.uses,
            "bound": bounds.as_json(repaired.proof.bound),
            "used_by": dossier.used_by,
            "findings": [finding.name for finding in dossier.findings],
            "waived": dossier.waived,
        }
        write_out([json.dumps(content, indent=2), "\n"])
        return
    say(f"{dossier.id}: {dossier.title}", "")
    _paragraph("caveat", dossier.caveat)
    _paragraph("says", dossier.says)
    _paragraph("waived", ", ".join(dossier.waived))
    for reading, standing in dossier.standing.items():
        conditions = standing.proof.conditions * (standing.status is Status.PROVED)
        _paragraph(reading, f"{standing.status}{conditions}. {standing.reason}")
    if bound := repaired.proof.bound:
        _paragraph("bound", bound.formula)
        _paragraph("", bounds.evaluated(bound))
    for finding in dossier.findings:
        _paragraph(
            "finding",
            f"{finding.name} ({finding.severity}). {finding.observed} Repair: {finding.repair}",
        )
    shown: set[Code] = set()
    for clause in dossier.clauses:
        say("")
        only = f"; {clause.readings[0]} reading only" * (len(clause.readings) == 1)
        _paragraph("clause", f"{clause.name}: {clause.says}")
        runs = "No run checks it" if clause.fired is None else f"Fired {clause.fired:,} times"
        _paragraph("", f"Holds {clause.when}, for {clause.needs}{only}. {runs}.")
        if clause.source not in shown:
            shown.add(clause.source)
            say(*textwrap.indent(clause.source.text.rstrip(), " " * 13).split("\n"))
    say("")
    _paragraph("governs", ", ".join(code.name for code in dossier.governs))
    for name, timing in dossier.obligations.items():
        say(f"{'obligation':<12} {timing.seconds:5.2f} s  {timing.outcome:<7} {name}")
    _paragraph("trusts", "; ".join(repaired.proof.trusts))
    _paragraph("catches", ", ".join(dossier.mutants))
    _paragraph("uses", ", ".join(repaired.proof.uses))
    _paragraph("used by", ", ".join(dossier.used_by))
