"""Table 1: the six states, as data."""

from enum import StrEnum
from typing import NamedTuple

from dyncover_spec.bhn.parameters import Constants
from dyncover_spec.bhn.views import Node, State


class Marks(StrEnum):
    ANY = "any"
    NONE = "none"
    SOME = "some"


class Also(StrEnum):
    NOTHING = ""
    CAN_UP_MARK = "has an edge at its level"
    CAN_DOWN_MARK = "above level K, has an edge at its level that it has not down-marked"
    IS_LOWEST = "is at level K"


class Row(NamedTuple):
    """The weight lies in [1 − low/β, 1 − high/β), or from 0 where `low` is None."""

    low: int | None
    high: int
    up_marks: Marks
    down_marks: Marks
    also: Also


# fmt: off
TABLE = {
    State.UP:     Row(1,    0, Marks.ANY,  Marks.NONE, Also.CAN_UP_MARK),
    State.DOWN:   Row(3,    2, Marks.NONE, Marks.ANY,  Also.CAN_DOWN_MARK),
    State.SLACK:  Row(None, 3, Marks.NONE, Marks.NONE, Also.IS_LOWEST),
    State.IDLE:   Row(2,    1, Marks.NONE, Marks.NONE, Also.NOTHING),
    State.UP_B:   Row(2,    1, Marks.SOME, Marks.NONE, Also.NOTHING),
    State.DOWN_B: Row(2,    1, Marks.NONE, Marks.SOME, Also.NOTHING),
}
# fmt: on


def threshold(c: Constants, bands: int) -> int:
    """1 − bands/β. Three bands down lies f(β)."""
    return c.one - bands * c.gap


def _has_weight(c: Constants, row: Row, node: Node) -> bool:
    if node.weight >= threshold(c, row.high):
        return False
    # A node that has yet to learn of a new edge can see it get lighter, and so believe in a
    # negative weight. The table's "0 ≤" is therefore read of the true weight.
    if row.low is None:
        return node.weight + node.pending >= 0
    return node.weight >= threshold(c, row.low)


def _has_marks(wanted: Marks, count: int) -> bool:
    return wanted is Marks.ANY or (count == 0 if wanted is Marks.NONE else count > 0)


def _meets(c: Constants, also: Also, node: Node) -> bool:
    if also is Also.CAN_UP_MARK:
        return node.at_level > 0
    if also is Also.CAN_DOWN_MARK:
        return node.level <= c.K or node.markable > 0
    return also is Also.NOTHING or node.level == c.K


def nearly_fits(c: Constants, state: State, node: Node) -> bool:
    """The node meets the state's row, leaving aside its last column."""
    row = TABLE[state]
    return (
        _has_weight(c, row, node)
        and _has_marks(row.up_marks, node.up_marks)
        and _has_marks(row.down_marks, node.down_marks)
    )


def fits(c: Constants, state: State, node: Node) -> bool:
    return nearly_fits(c, state, node) and _meets(c, TABLE[state].also, node)


def fitting_state(c: Constants, node: Node) -> State | None:
    return next((state for state in TABLE if fits(c, state, node)), None)
