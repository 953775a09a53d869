"""The constants of a hierarchy in which a dirty node moves one level at a time."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from dyncover_spec.common.exact import Number, level_weights, whole
from dyncover_spec.common.parameters import MAX_NODES, Bounds, Parameters, Preset, option
from dyncover_spec.errors import ParameterError
from dyncover_spec.logic.terms import Expr, ceil_log
from dyncover_spec.readings import Reading, Repair

MAX_LEVELS = 6000
_MAX_SCALE_BITS = 100_000


@dataclass(frozen=True)
class Hierarchy:
    beta: Number
    slack: Number  # a node's capacity over its floor
    n: int
    L: int
    one: int
    repairs: frozenset[Repair]


H = TypeVar("H", bound=Hierarchy)


def usual_epsilon(preset: str) -> Fraction:
    return Fraction(1, 2 if option(Preset, preset) is Preset.SMALL else 10)


def require_epsilon(epsilon: Number, below: Number = 1) -> Fraction:
    if not 0 < epsilon < below:
        raise ParameterError(f"epsilon must lie strictly between 0 and {below}, not {epsilon}")
    return Fraction(epsilon)


def scaled_powers(beta: Number, slack: Number, top: int, factor: int = 1) -> tuple[int, ...]:
    """β^-level, on a scale where floors and multiples of 1/`factor` are whole too."""
    if top > MAX_LEVELS or top * beta.numerator.bit_length() > _MAX_SCALE_BITS:
        raise ParameterError(
            f"these constants imply {top:,} levels, more than can be held exactly (the limit is "
            f"{MAX_LEVELS:,}); take a larger or rounder epsilon, a smaller n or m, or closer costs"
        )
    return tuple(unit * slack.numerator * factor for unit in level_weights(beta, top))


def floor_of(c: Hierarchy, capacity: int) -> int:
    return capacity * c.slack.denominator // c.slack.numerator


def top_level(beta: Expr, n: Expr) -> Expr:
    """L, for a graph in which every node has capacity 1."""
    return ceil_log(beta, n)


def graph_parameters(
    algorithm: str,
    reading: str,
    settings: dict[str, Number],
    beta: Number,
    slack: Number,
    ratio: Number,
    factor: int = 1,
) -> Parameters[Hierarchy]:
    """For a graph in which every node has capacity 1."""
    n = whole("n", settings["n"], 2, MAX_NODES)
    top, chosen = top_level(beta, n), option(Reading, reading)
    units = scaled_powers(beta, slack, top + 1, factor)
    c = Hierarchy(beta, slack, n, top, units[0], chosen.repairs)
    return Parameters(algorithm, chosen, settings, {"L": top}, c, units, range(2, 3), Bounds(ratio))
