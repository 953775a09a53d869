"""`dyncover vectors`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from dyncover_cli.commands import options as opt


def vectors(
    algorithm: opt.Algorithm,
    out: Annotated[Path, Option(metavar="DIR", help="Where to write them.")],
    as_json: opt.AsJson = False,
    *,
    constants: opt.Constants,
) -> None:
    """Write portable test cases: logs that reach every branch, and broken logs to reject.

    Given any constants, every case has those. Otherwise each has its own.
    """
    from dyncover_cli.terminal.outcome import Outcome
    from dyncover_proofs.campaigns.verdict import Verdict
    from dyncover_proofs.witnesses.export.vectors import write_vectors

    manifest = write_vectors(algorithm, out, constants.request() if any(constants) else None)
    broken = sum("statement" in case for case in manifest["cases"])
    outcome, valid = Outcome("vectors"), len(manifest["cases"]) - broken
    outcome.add("written", f"{valid} valid and {broken} broken logs", valid=valid, invalid=broken)
    outcome.add("manifest", str(out / "manifest.json"), unreached=manifest["unreached"])
    if manifest["unreached"]:
        outcome.finish(
            Verdict.INCONCLUSIVE, f"unreached: {', '.join(manifest['unreached'])}", as_json
        )
    outcome.finish(Verdict.HOLDS, "every branch is reached", as_json)
