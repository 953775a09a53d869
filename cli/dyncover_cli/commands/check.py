"""`dyncover check`."""

import atexit
import gc
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dyncover_cli.commands import options as opt
from dyncover_spec.errors import InputError


def check(
    events: Annotated[str, Argument(metavar="EVENTS.jsonl", help="May be compressed, or -.")],
    trace: Annotated[
        str | None,
        Option(metavar="FILE", help="The input of that run, whose updates the log must repeat."),
    ] = None,
    *,
    output: opt.Output,
) -> None:
    """Check the event log of any implementation. The log's header gives the constants."""
    from dyncover.conformance.logs import check_log, items_in
    from dyncover.streams.files import require_writable
    from dyncover.streams.readers.source import open_source
    from dyncover_cli.terminal.conformance import of_log

    if events == trace == "-":
        raise InputError("the log and the trace cannot both be standard input")
    require_writable(output.junit, inputs=(Path(events), Path(trace) if trace else None))
    with ExitStack() as stack:
        given = None
        if trace is not None:
            from dyncover.conformance.traces import trace_in

            given = trace_in(stack.enter_context(open_source(trace)))
        source = stack.enter_context(open_source(events))
        result = check_log(source.name, items_in(source), given)
    atexit.register(gc.freeze)  # or Python would take the mirror apart, only to exit
    outcome, verdict, reason = of_log(result, has_trace=trace is not None)
    outcome.finish(verdict, reason, *output)
