"""The entry point. What it imports at the top needs no other package, so it cannot fail there."""

import gc
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import copy_context
from typing import Any, NoReturn

from dyncover_cli.commands import clock
from dyncover_cli.terminal.exits import exit_code_of

# Exact results have some 30,000 digits at most. With no limit, a number in a file could hang us.
_MOST_DIGITS = 100_000


def main(arguments: list[str] | None = None) -> NoReturn:
    if arguments is not None:
        clock.restart()
    words = sys.argv[1:] if arguments is None else arguments
    # In a context of its own, where the command notes which files it reads.
    raise SystemExit(exit_code_of(lambda: copy_context().run(_perform, words)))


def _perform(arguments: Sequence[str]) -> None:
    # Modules and graphs are many long-lived objects, which the collector would keep scanning.
    gc.set_threshold(100_000, 50, 100)
    from dyncover_cli.commands.parsing import parse

    work = parse(arguments)
    with _long_numbers():
        work()


@contextmanager
def _long_numbers() -> Iterator[None]:
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(before and max(before, _MOST_DIGITS))
    try:
        yield
    finally:
        sys.set_int_max_str_digits(before)


def __getattr__(name: str) -> Any:
    """`app` is Typer's description of the commands, made on demand since it imports Typer."""
    if name != "app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from dyncover_cli.commands.parsing import application

    return application(lambda work: work())
