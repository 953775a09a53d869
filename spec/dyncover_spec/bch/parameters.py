"""Equation 1: the constants of bch."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from dyncover_spec.common.exact import Number, NumberLike, level_weights, whole
from dyncover_spec.common.parameters import (
    DEFAULT_NODES,
    MAX_NODES,
    UNIT_COSTS,
    Bounds,
    Costs,
    Parameters,
    Preset,
    option,
    read_settings,
)
from dyncover_spec.errors import ParameterError
from dyncover_spec.logic.terms import Expr, ceil_log
from dyncover_spec.readings import Reading, Repair

NAMES = ("alpha", "beta", "f", "n")
_MAX_RANK = 50_000
_LEAST_BETA = Fraction(11, 10)
# A node rises past level log_β(degree) + 1 only by mistake, so the scale can stop far below L.
_MAX_DEGREE = 2**48
_BETAS = {Preset.PAPER: 6, Preset.SMALL: 3, Preset.TIGHT: 4}


class Constants(NamedTuple):
    alpha: Number
    beta: Number
    f: int
    n: int
    L: int
    one: int
    repairs: frozenset[Repair]


def top_level(beta: Expr, f: Expr, n: Expr) -> Expr:
    """L."""
    return ceil_log(beta, n**f) + 1


def thrice_least_alpha(f: Expr, beta: Expr) -> Expr:
    """From a third of this on, Lemmas 4.2 to 4.4 give C^up ≤ 10fβ² T. The paper's α is larger."""
    return 3 + 7 * f + 70 * f**2 * beta**2


def settings_for(preset: str, settings: Mapping[str, NumberLike]) -> dict[str, Number]:
    """The preset, overridden by `settings`. Unless it is the small one, α follows β and f."""
    chosen = read_settings("bch", settings, NAMES)
    kind = option(Preset, preset)
    beta, f = chosen.get("beta", _BETAS[kind]), chosen.get("f", 2)
    alpha = {
        Preset.PAPER: 1 + 28 * f**2 * beta**2,
        Preset.SMALL: 2,
        Preset.TIGHT: math.ceil(Fraction(thrice_least_alpha(f, beta), 3)),
    }[kind]
    return {"alpha": alpha, "beta": beta, "f": f, "n": DEFAULT_NODES, **chosen}


def parameters(
    preset: str | None = None,
    reading: str = Reading.REPAIRED,
    settings: Mapping[str, NumberLike] = {},
    costs: Costs = UNIT_COSTS,
) -> Parameters[Constants]:
    values = settings_for(preset or Preset.PAPER, settings)
    alpha, beta = values["alpha"], values["beta"]
    f, n = whole("f", values["f"], 1, _MAX_RANK), whole("n", values["n"], 1, MAX_NODES)
    if beta < _LEAST_BETA:
        raise ParameterError(f"beta must be at least {_LEAST_BETA}, not {beta}")
    if alpha < 1:
        raise ParameterError(f"alpha must be at least 1, not {alpha}")
    top = top_level(beta, f, n)
    units = level_weights(beta, min(top, ceil_log(beta, _MAX_DEGREE) + 1))
    chosen = option(Reading, reading)
    constants = Constants(alpha, beta, f, n, top, units[0], chosen.repairs)
    sizes = range(1, f + 1)
    return Parameters(
        "bch", chosen, values, {"L": top}, constants, units, sizes, _bounds(constants)
    )


def _bounds(c: Constants) -> Bounds:
    """Theorem 2.4, and Lemma 4.5 for C^up + C^down."""
    rate = 7 * c.f * c.beta**2
    room = c.alpha - 1 - c.f * rate
    work = rate * (c.alpha - 1 + c.f) + c.f * (1 + rate)
    return Bounds(
        c.f * c.alpha * c.beta**2, Fraction(work, room) if room > 0 and c.beta > 2 else None
    )
