"""Whether a clause failed by no more than a rounding error."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from dyncover_spec.statements import Clause

_ROUNDING = Fraction(1, 10**12)
_SUMS = ("weight", "one_short")  # the fields that a program adds up for itself


def are_tied(c: Any, weight: int, threshold: int) -> bool:
    return bool(abs(weight - threshold) <= c.one * _ROUNDING)


def fails_at_a_tie(clause: Clause[Any], c: Any, view: Any) -> bool:
    """It would hold were one of its sums a hair lighter or heavier."""
    nudges = (c.one * _ROUNDING, -c.one * _ROUNDING)
    return any(clause(c, near) for nudge in nudges for near in _nudged(view, nudge))


def _nudged(view: Any, nudge: Fraction) -> Iterator[Any]:
    for name, value in view._asdict().items():
        if hasattr(value, "_asdict"):
            yield from (view._replace(**{name: near}) for near in _nudged(value, nudge))
        elif name in _SUMS:
            yield view._replace(**{name: value + nudge})
