"""The views that every paper has."""

from typing import NamedTuple

from dyncover_spec.common.exact import Weight


class Totals(NamedTuple):
    edges: int
    cover: int
    matching: Weight
    cost: Weight  # of the cover
    saturated: int = 0  # edges at level 0


class Agreement(NamedTuple):
    derived: object
    cached: object


def has_edges(c: object, totals: Totals) -> bool:
    return totals.edges > 0
