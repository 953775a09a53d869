"""Lines, tables, numbers and progress, made safe for a terminal."""

import json
import re
import sys
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

from dyncover_spec.common.exact import Number

_UNPRINTABLE = ("Cc", "Cf", "Cs", "Cn", "Zl", "Zp")
# Less than the above: a joiner or a soft hyphen is part of an ordinary name.
_STEERING = re.compile(r"[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_LIKE_A_VERDICT = re.compile(r"verdict\s+(holds|violated|inconclusive|not found)")
_LONGEST_WHOLE = 10**60
_FOUR_DIGITS = Context(prec=4, Emin=MIN_EMIN, Emax=MAX_EMAX)


class OutputLost(BaseException):
    """Its cause is the OSError. It is no Exception, so that no plugin gets the blame."""


def printable(text: str) -> str:
    """Labels come from users' files, and must not steer the terminal, begin a line or break XML."""
    if text.isprintable():
        return text
    return "".join(ascii(x)[1:-1] if unicodedata.category(x) in _UNPRINTABLE else x for x in text)


def as_field(label: object) -> str:
    """For a file of labels. One that could be misread is a JSON string, with a backslash in it."""
    text = str(label)
    if _LIKE_A_VERDICT.match(text):
        return json.dumps(text).replace("v", r"\u0076", 1)
    is_like_json = text.startswith('"') and "\\" in text
    if is_like_json or _STEERING.search(text):
        return json.dumps(text)
    return text


def write_out(parts: Iterable[str]) -> None:
    """To standard output, as they are. Whoever has closed it wants only the exit code."""
    try:
        if sys.stdout is not None:
            sys.stdout.writelines(parts)
            sys.stdout.flush()
    except OSError as error:
        raise OutputLost from error


def say(*lines: str) -> None:
    write_out(f"{printable(line)}\n" for line in lines)


def warn(text: str, *details: str) -> None:
    print(*map(printable, (f"dyncover: {text}", *details)), sep="\n  ", file=sys.stderr)


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    if not sys.stderr.isatty():
        yield lambda text: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("") as status:
        yield lambda text: status.update(Text(printable(text)))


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
    if number.denominator == 1 and abs(number.numerator) < _LONGEST_WHOLE:
        return f"{int(number):,}"
    if 0.001 <= number < 10**15:
        return f"{float(number):,.3f}"
    # A float would overflow, or round to 0.
    rounded = _FOUR_DIGITS.divide(number.numerator, number.denominator)
    digits, _, exponent = f"{rounded:.3e}".partition("e")
    return f"{digits}e{int(exponent):+03}"


def brief(value: str) -> str:
    """An exact value can run to hundreds of digits. --json has it whole."""
    is_long_number = len(value) > 40 and re.fullmatch(r"-?\d+(/\d+)?", value)
    if not is_long_number:
        return value
    return f"about {approximately(Fraction(*(int(Decimal(x)) for x in value.split('/'))))}"


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
