"""`dyncover run`."""

import atexit
import gc
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from typer import Option

from dyncover_cli.commands import options as opt


def run(
    file: opt.InputFile,
    algorithm: Annotated[
        str | None, Option(help=f"{opt.ALGORITHM_NAMES} [default: bch, or the plugin's one class]")
    ] = None,
    check: Annotated[
        str, Option(metavar="step|update|final|off", help="How often to check.")
    ] = "step",
    cover_out: Annotated[
        Path | None, Option(metavar="FILE", help="Write the cover, a node a line.")
    ] = None,
    minimal: opt.Minimal = False,
    events: Annotated[Path | None, Option(metavar="FILE", help="Write the event log.")] = None,
    report: opt.Report = None,
    plugin: opt.Plugin = None,
    waive: opt.Waive = None,
    *,
    input: opt.Input,
    constants: opt.Constants,
    output: opt.Output,
) -> None:
    """Run a file's updates through an algorithm, checking every step."""
    from dyncover.runs.history import History, Slowest
    from dyncover.runs.runner import run_file
    from dyncover.streams.files import atomic_writer, require_writable, write_text
    from dyncover.streams.readers.detection import choose_format
    from dyncover.streams.readers.source import open_source
    from dyncover_cli.terminal import summaries
    from dyncover_cli.terminal.plugins import add_running_plugin
    from dyncover_cli.terminal.text import counting_updates, progress_line
    from dyncover_proofs.campaigns.plugin import algorithm_in, blaming, name_of
    from dyncover_spec.common.parameters import option
    from dyncover_spec.monitor import Check

    own, mode = opt.plugin_at(plugin), option(Check, check)
    offered = [name_of(x) for x in own.algorithms] if own else []
    chosen = algorithm_in(own, algorithm or (offered[0] if len(offered) == 1 else "bch"))
    request = constants.request(waive)
    tolerance = input.tolerance()
    require_writable(cover_out, events, report, output.junit, inputs=(Path(file), plugin))
    history, slowest = History(), Slowest()
    with ExitStack() as stack:
        source = stack.enter_context(open_source(file, input.hints()))
        reader = choose_format(source, input.format)
        listen = None
        if events:
            from dyncover.conformance.logs import log_writer

            listen = log_writer(stack.enter_context(atomic_writer(events)))
        count = counting_updates(stack.enter_context(progress_line()))
        watchers = [count, slowest.note, *[history.note] * bool(report)]
        with blaming(own):
            result = run_file(source, reader, chosen, request, mode, tolerance, listen, watchers)
    atexit.register(gc.freeze)  # or Python would take the graph apart, only to exit
    structure = result.structure
    is_reducible = minimal and result.finished
    cover = dict.fromkeys(structure.minimal_cover()) if is_reducible else structure.cover
    outcome = summaries.of_run(source, reader.name, result, cover, slowest.steps)
    if own:
        add_running_plugin(outcome, chosen, structure.parameters.algorithm)
    if cover_out and result.finished:
        write_text(cover_out, "".join(summaries.answer_lines(structure, cover)))
    if report:
        from dyncover_cli.site.run_report import run_page

        write_text(report, run_page(source.name, outcome.lines, structure, history))
    outcome.finish(*summaries.verdict_of_run(result), *output)
