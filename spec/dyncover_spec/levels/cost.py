"""What a move costs in a hierarchy."""

from typing import NamedTuple


class Charge(NamedTuple):
    """A node's move from level i to level j."""

    rising: bool
    levels: int  # |j − i|
    edges: int  # those whose other ends lie below j, or no higher than i
    on_edges: int  # steps
    on_levels: int


def is_rise(c: object, charge: Charge) -> bool:
    return charge.rising


def is_fall(c: object, charge: Charge) -> bool:
    return not charge.rising
