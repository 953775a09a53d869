"""`dyncover check`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from dyncover_cli.commands import options as opt


def check(
    events: Annotated[str, Argument(metavar="EVENTS.jsonl", help="May be compressed, or -.")],
    *,
    output: opt.Output,
) -> None:
    """Check the event log of any implementation. The log's header gives the constants."""
    from dyncover.conformance.logs import check_log, items_in
    from dyncover.streams.files import require_writable
    from dyncover.streams.readers.source import open_source
    from dyncover_cli.terminal.outcome import Outcome
    from dyncover_proofs.campaigns.verdict import Verdict

    require_writable(output.junit, inputs=(Path(events),))
    with open_source(events) as source:
        result = check_log(source.name, items_in(source))
    outcome, monitor = Outcome("check"), result.monitor
    outcome.add_parameters(monitor.parameters)
    outcome.add("updates", f"{monitor.updates:,} checked", updates=monitor.updates)
    outcome.add_checks(monitor.coverage(), result.violations)
    if not monitor.updates and not result.violations:
        outcome.finish(Verdict.INCONCLUSIVE, "the log has no updates", *output)
    outcome.finish(Verdict.VIOLATED if result.violations else Verdict.HOLDS, "", *output)
