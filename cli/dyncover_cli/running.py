"""Commands that put a stream of updates through an algorithm, or make one."""

import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from dyncover_cli import options as opt


def run(
    file: opt.InputFile,
    algorithm: Annotated[str, Option(help="bch, bhn, bhi, bmatching, bk or bhi15.")] = "bch",
    check: Annotated[
        str, Option(metavar="step|update|final|off", help="How often to check.")
    ] = "step",
    format: opt.Format = None,
    cover_out: Annotated[
        Path | None, Option(metavar="FILE", help="Write the cover, a node a line.")
    ] = None,
    minimal: opt.Minimal = False,
    events: Annotated[Path | None, Option(metavar="FILE", help="Write the event log.")] = None,
    report: opt.Report = None,
    strict: opt.Strict = False,
    keep_loops: opt.KeepLoops = False,
    window: opt.Window = None,
    encoding: opt.Encoding = None,
    reading: opt.Reading = None,
    preset: opt.Preset = None,
    settings: opt.Settings = None,
    as_json: opt.AsJson = False,
    junit: opt.JUnit = None,
) -> None:
    """Run a file's updates through an algorithm, checking every step."""
    from dyncover.algorithms import algorithm_named
    from dyncover.conformance.logs import log_writer
    from dyncover.runs.history import History
    from dyncover.runs.runner import run_file
    from dyncover.streams.files import atomic_writer, require_writable, write_text
    from dyncover.streams.readers.formats import choose_format
    from dyncover.streams.readers.source import open_source
    from dyncover_cli import output, summaries
    from dyncover_spec.common.parameters import option
    from dyncover_spec.monitor import Check

    chosen, mode = algorithm_named(algorithm), option(Check, check)
    request = output.request_of(preset, reading, settings)
    tolerance = output.tolerance_of(strict, keep_loops, window)
    require_writable(cover_out, events, report, junit, inputs=(Path(file),))
    history = History()
    with ExitStack() as stack:
        source = stack.enter_context(open_source(file, encoding))
        reader = choose_format(source, format)
        listen = log_writer(stack.enter_context(atomic_writer(events))) if events else None
        count = output.counting_updates(stack.enter_context(output.progress_line()))
        watchers = [count, history.note] if report else [count]
        result = run_file(source, reader, chosen, request, mode, tolerance, listen, watchers)
    structure = result.structure
    is_reducible = minimal and result.finished
    cover = dict.fromkeys(structure.minimal_cover()) if is_reducible else structure.cover
    outcome = summaries.of_run(source, reader.name, result, cover)
    if cover_out and result.finished:
        write_text(cover_out, "".join(summaries.answer_lines(structure, cover)))
    if report:
        from dyncover_cli.site.run_report import run_page

        write_text(report, run_page(source.name, outcome.lines, structure, history))
    outcome.finish(*summaries.verdict_of_run(result), as_json, junit)


def compare(
    file: opt.InputFile,
    minimal: opt.Minimal = False,
    format: opt.Format = None,
    strict: opt.Strict = False,
    keep_loops: opt.KeepLoops = False,
    window: opt.Window = None,
    encoding: opt.Encoding = None,
    reading: opt.Reading = None,
    preset: opt.Preset = None,
    settings: opt.Settings = None,
    as_json: opt.AsJson = False,
) -> None:
    """Put every algorithm that applies, and a naive maximal matching, side by side."""
    from dyncover.runs import comparison
    from dyncover.streams.readers.formats import choose_format
    from dyncover.streams.readers.source import open_source
    from dyncover_cli import output, summaries
    from dyncover_proofs.campaigns.verdict import Verdict

    request = output.request_of(preset, reading, settings)
    tolerance = output.tolerance_of(strict, keep_loops, window)
    with open_source(file, encoding) as source, output.progress_line() as progress:
        reader = choose_format(source, format)
        result = comparison.compare(source, reader, request, tolerance, minimal, progress)
    verdict = Verdict.VIOLATED if result.violations else Verdict.HOLDS
    summaries.of_comparison(source, reader.name, result).finish(
        verdict, "run with checks off", as_json
    )


def check(
    events: Annotated[str, Argument(metavar="EVENTS.jsonl", help="May be compressed, or -.")],
    as_json: opt.AsJson = False,
    junit: opt.JUnit = None,
) -> None:
    """Check the event log of any implementation. The log's header gives the constants."""
    from dyncover.conformance.logs import check_log, items_in
    from dyncover.streams.files import require_writable
    from dyncover.streams.readers.source import open_source
    from dyncover_cli import output
    from dyncover_proofs.campaigns.verdict import Verdict

    require_writable(junit, inputs=(Path(events),))
    with open_source(events) as source:
        result = check_log(source.name, items_in(source))
    outcome, monitor = output.Outcome("check"), result.monitor
    outcome.add_parameters(monitor.parameters)
    outcome.add("updates", f"{monitor.updates:,} checked", updates=monitor.updates)
    outcome.add_checks(monitor.coverage(), result.violations)
    if not monitor.updates and not result.violations:
        outcome.finish(Verdict.INCONCLUSIVE, "the log has no updates", as_json, junit)
    outcome.finish(Verdict.VIOLATED if result.violations else Verdict.HOLDS, "", as_json, junit)


def vectors(
    algorithm: opt.Algorithm,
    out: Annotated[Path, Option(metavar="DIR", help="Where to write them.")],
    as_json: opt.AsJson = False,
) -> None:
    """Write portable test cases: logs that reach every branch, and broken logs to reject."""
    from dyncover_cli import output
    from dyncover_proofs.campaigns.verdict import Verdict
    from dyncover_proofs.witnesses.export.vectors import write_vectors

    manifest = write_vectors(algorithm, out)
    broken = sum("statement" in case for case in manifest["cases"])
    outcome, valid = output.Outcome("vectors"), len(manifest["cases"]) - broken
    outcome.add("written", f"{valid} valid and {broken} broken logs", valid=valid, invalid=broken)
    outcome.add("manifest", str(out / "manifest.json"), unreached=manifest["unreached"])
    if manifest["unreached"]:
        outcome.finish(
            Verdict.INCONCLUSIVE, f"unreached: {', '.join(manifest['unreached'])}", as_json
        )
    outcome.finish(Verdict.HOLDS, "every branch is reached", as_json)


def generate(
    workload: Annotated[
        str,
        Argument(
            metavar="WORKLOAD",
            help="star, hubs, sliding-window, power-law, hypergraph or staircase.",
        ),
    ],
    updates: Annotated[
        int | None, Option(min=0, help="How many. [default: 10000; all of staircase]")
    ] = None,
    seed: int = 0,
    nodes: Annotated[int, Option(help="For sliding-window, power-law and hypergraph.")] = 1000,
    window: Annotated[int, Option(help="Live edges, for the same three.")] = 1000,
    rank: Annotated[int, Option(help="The largest edge of hypergraph.")] = 3,
    degree: Annotated[int, Option(help="The largest degree in star and hubs.")] = 130,
    hubs: Annotated[int, Option(help="For hubs.")] = 3,
    out: Annotated[Path | None, Option(metavar="FILE", help="Instead of standard output.")] = None,
) -> None:
    """Write a generated stream of updates as a native trace."""
    from dyncover.streams import workloads
    from dyncover.streams.files import atomic_writer
    from dyncover.streams.readers.trace import trace_lines

    shape = workloads.Shape(nodes, degree, hubs, window, rank)
    stream = workloads.generate(workload, updates, seed, shape)
    sizes = ", ".join(f"{name}={value}" for name, value in shape._asdict().items())
    lines = trace_lines(stream, f"{workload}: seed={seed}, {sizes}")
    if out:
        with atomic_writer(out) as file:
            file.writelines(lines)
    else:
        sys.stdout.writelines(lines)
