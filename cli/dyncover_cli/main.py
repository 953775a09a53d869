"""The entry point: the list of commands, and what becomes of errors."""

import gc
import io
import os
import sys
from typing import Annotated

import typer

from dyncover_cli.commands import clock
from dyncover_cli.commands.check import check
from dyncover_cli.commands.compare import compare
from dyncover_cli.commands.explain import explain
from dyncover_cli.commands.explore import explore
from dyncover_cli.commands.generate import generate
from dyncover_cli.commands.options import ungrouped
from dyncover_cli.commands.prove import prove
from dyncover_cli.commands.replay import replay
from dyncover_cli.commands.run import run
from dyncover_cli.commands.search import search
from dyncover_cli.commands.test import test
from dyncover_cli.commands.vectors import vectors
from dyncover_cli.commands.verify import verify
from dyncover_spec.errors import InputError

BAD_INPUT, INTERRUPTED, BROKEN_PIPE = 2, 130, 141

app = typer.Typer(
    help="Check level-based dynamic vertex cover, set cover and matching against their papers.",
    epilog="Exit codes: 0 holds, 1 violated, 2 bad usage or input, 3 inconclusive.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    verify,
    run,
    prove,
    explore,
    search,
    replay,
    test,
    check,
    vectors,
    compare,
    generate,
    explain,
):
    app.command()(ungrouped(command))


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"dyncover {version('dyncover')}")
        raise typer.Exit


@app.callback()
def _common(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    # A graph is millions of long-lived objects, which the collector would keep scanning.
    gc.set_threshold(100_000, 50, 100)


def main(arguments: list[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    if arguments is not None:
        clock.restart()
    try:
        app(arguments, prog_name="dyncover")
    except InputError as error:
        from dyncover_cli.terminal.text import warn

        warn(f"error: {error}")
        raise SystemExit(BAD_INPUT) from None
    except KeyboardInterrupt:
        raise SystemExit(INTERRUPTED) from None
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise SystemExit(BROKEN_PIPE) from None
