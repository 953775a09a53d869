"""Lines, tables, numbers and progress, made safe for a terminal."""

import re
import sys
import time
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from dyncover_spec.common.exact import Number

_UNPRINTABLE = ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp")


def printable(text: str) -> str:
    """Labels come from users' files, and must not steer the terminal or break XML."""
    if text.isprintable():
        return text
    return "".join(
        ascii(x)[1:-1] if x != "\n" and unicodedata.category(x) in _UNPRINTABLE else x for x in text
    )


def say(text: str = "") -> None:
    print(printable(text), flush=True)


def warn(text: str) -> None:
    print(printable(f"dyncover: {text}"), file=sys.stderr)


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda text: status.update(Text(text))


def counting_updates(progress: Callable[[str], None]) -> Callable[[Any], None]:
    started = time.monotonic()

    def after_update(structure: Any) -> None:
        if structure.updates % 2048 == 0:
            rate = structure.updates / (time.monotonic() - started)
            progress(f"{structure.updates:,} updates, {rate:,.0f}/s")

    return after_update


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def approximately(number: Number) -> str:
    if number.denominator == 1:
        return f"{int(number):,}"
    return f"{float(number):,.3f}" if 0.001 <= number < 10**15 else f"{float(number):.3e}"


def brief(value: str) -> str:
    """An exact value can run to hundreds of digits. --json has it whole."""
    is_long_number = len(value) > 40 and re.fullmatch(r"-?\d+(/\d+)?", value)
    return f"about {approximately(Fraction(value))}" if is_long_number else value


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
