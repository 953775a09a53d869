"""Commands that put a stream of updates through an algorithm, or make one."""

import sys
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
    from dyncover.files import require_writable, write_text
    from dyncover.readers.formats import choose_format
    from dyncover.readers.source import open_source
    from dyncover.runner import run_file
    from dyncover_cli import output, summaries
    from dyncover_spec.monitor import Check
    from dyncover_spec.parameters import option

    chosen, mode = algorithm_named(algorithm), option(Check, check)
    request = output.request_of(preset, reading, settings)
    tolerance = output.tolerance_of(strict, keep_loops, window)
    require_writable(cover_out, junit, inputs=(Path(file),))
    with open_source(file, encoding) as source, output.progress_line() as progress:
        reader = choose_format(source, format)
        watch = output.counting_updates(progress)
        result = run_file(source, reader, chosen, request, mode, tolerance, after_update=watch)
    outcome = summaries.of_run(source, reader.name, result)
    if cover_out and result.finished:
        write_text(cover_out, "".join(f"{node}\n" for node in result.structure.cover))
    outcome.finish(*summaries.verdict_of_run(result), as_json, junit)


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
    from dyncover import workloads
    from dyncover.files import atomic_writer
    from dyncover.readers.trace import trace_lines

    shape = workloads.Shape(nodes, degree, hubs, window, rank)
    stream = workloads.generate(workload, updates, seed, shape)
    sizes = ", ".join(f"{name}={value}" for name, value in shape._asdict().items())
    lines = trace_lines(stream, f"{workload}: seed={seed}, {sizes}")
    if out:
        with atomic_writer(out) as file:
            file.writelines(lines)
    else:
        sys.stdout.writelines(lines)
