"""Exact numbers, and the common scale that turns weights into integers."""

import math
import re
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from typing import Annotated

from dyncover_spec.errors import ParameterError

Number = int | Fraction
NumberLike = int | Fraction | Decimal | float | str

SCALED = "a multiple of the run's scale"
Weight = Annotated[int, SCALED]
Money = Annotated[int, "a potential, as a multiple of its own scale"]

_MAX_DIGITS = 60
_VAST = 10**160
_MAX_POWER_BITS = 2**23
_NUMBER = re.compile(r"[+-]?(\d+/\d*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?)", re.ASCII)
_WRITTEN = re.compile(r"(-?\d{1,160})(?:/([1-9]\d{0,159}))?", re.ASCII)


def exact(name: str, value: NumberLike) -> Number:
    """Read `value` as written: 0.1, "0.1" and "1/10" are the same number."""
    is_vast = isinstance(value, Number) and max(abs(value.numerator), value.denominator) > _VAST
    if is_vast or (len(text := str(value).strip()) > _MAX_DIGITS and not _has_short_form(text)):
        raise ParameterError(f"{name} has more than {_MAX_DIGITS} digits")
    if not _NUMBER.fullmatch(text):
        raise ParameterError(f"{name} must be a number such as 3, 0.1 or 7/2, not {text!r}")
    return simplest(Fraction(text))


def _has_short_form(text: str) -> bool:
    """Logs and witnesses write 1e99 and 1e-99 in full, and must open again."""
    if not (parts := _WRITTEN.fullmatch(text)):
        return False
    context = Context(prec=_MAX_DIGITS, traps=[])
    context.divide(int(parts[1]), int(parts[2] or 1))
    return not context.flags[Inexact]


def in_full(value: object) -> str:
    """`str`, which refuses a number of over 4,300 digits unless the whole interpreter is told."""
    if isinstance(value, bool) or not isinstance(value, Number):
        return str(value)
    above = str(Decimal(value.numerator))
    return above if value.denominator == 1 else f"{above}/{Decimal(value.denominator)}"


def simplest(number: Fraction) -> Number:
    """Whole numbers are kept as int, which is far quicker."""
    return number.numerator if number.denominator == 1 else number


def whole(name: str, value: Number, least: int, most: int) -> int:
    if not isinstance(value, int) or not least <= value <= most:
        raise ParameterError(f"{name} must be a whole number from {least} to {most}, not {value}")
    return value


def ceil_log(base: Number, value: Number) -> int:
    """The least k with base**k >= value."""
    # The float only says where to start looking; the loops decide.
    size = math.log(value.numerator) - math.log(value.denominator)
    k = math.ceil(size / math.log1p(base - 1))
    if abs(k) * base.numerator.bit_length() > _MAX_POWER_BITS:
        raise ParameterError(f"these constants imply about {k} levels, too many to work with")
    base = Fraction(base)
    while base ** (k - 1) >= value:
        k -= 1
    while base**k < value:
        k += 1
    return k


def level_weights(beta: Number, top: int) -> tuple[int, ...]:
    """β^-level for levels 0 to `top`, as integers. Entry 0 stands for the number 1."""
    p, q = beta.numerator, beta.denominator
    return tuple(q**level * p ** (top - level) for level in range(top + 1))
