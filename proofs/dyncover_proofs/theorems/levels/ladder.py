"""Powers of β and weight profiles, for the few levels that an argument mentions.

Solvers give up on symbolic exponents. So β^-ℓ is an unknown for each level, tied to the others
by facts that are true of powers, and likewise a node's weight at each level it might take.
"""

from typing import Any, NamedTuple

from dyncover_proofs.kernel.obligation import obligation
from dyncover_proofs.kernel.world import World

POWERS = "powers of β are positive, and shrink by the factor β with each level"
SUMS = "what holds for one edge, and is kept by addition, holds for a node's edges together"
PROFILE = "levels.profile"


class Ladder:
    def __init__(self, w: World, beta: Any, *known: tuple[Any, Any]) -> None:
        self._w = w
        self._beta = beta
        self._rungs = list(known)

    def unit(self, level: Any, name: str) -> Any:
        """β^-level."""
        unit = self._w.real(name)
        self._w.assume(lambda: unit > 0)
        for other in self._rungs:
            self._relate(level, unit, *other)
        self._rungs.append((level, unit))
        return unit

    def _relate(self, level: Any, unit: Any, other_level: Any, other_unit: Any) -> None:
        def descends(low: Any, heavy: Any, high: Any, light: Any) -> bool:
            beta = self._beta
            return bool(heavy == beta * light if high == low + 1 else heavy >= beta**2 * light)

        self._w.assume(
            lambda: (
                unit == other_unit
                if level == other_level
                else descends(level, unit, other_level, other_unit)
                if level < other_level
                else descends(other_level, other_unit, level, unit)
            )
        )


class Stop(NamedTuple):
    """A node's edges as they would be were the node at this level."""

    level: Any
    unit: Any
    up_weight: Any  # from edges that another end holds above the level
    own_edges: Any  # the number of the others

    @property
    def weight(self) -> Any:
        return self.up_weight + self.own_edges * self.unit


def stops_agree(low: Stop, high: Stop) -> bool:
    """How a node's edges at one level bear on its edges at the same or a higher one."""
    if low.level == high.level:
        return bool(low.up_weight == high.up_weight and low.own_edges == high.own_edges)
    lifted = low.up_weight + low.own_edges * high.unit
    return bool(
        low.own_edges <= high.own_edges
        and high.up_weight <= low.up_weight
        and (high.weight == lifted if high.level == low.level + 1 else high.weight <= lifted)
    )


class Profile:
    """One node's edges, as an unknown."""

    def __init__(self, w: World, name: str) -> None:
        self._w = w
        self._name = name
        self._stops: list[Stop] = []
        w.cite(PROFILE)

    def at(self, level: Any, unit: Any, name: str) -> Stop:
        w, title = self._w, f"{self._name}_{name}"
        stop = Stop(level, unit, w.real(f"{title}_up_weight"), w.count(f"{title}_own_edges"))
        w.assume(lambda: stop.up_weight >= 0)
        for other in self._stops:
            self._relate(stop, other)
        self._stops.append(stop)
        return stop

    def _relate(self, a: Stop, b: Stop) -> None:
        self._w.assume(lambda: stops_agree(a, b) if a.level <= b.level else stops_agree(b, a))


def _two_levels(w: World) -> tuple[Ladder, list[tuple[Any, Any]]]:
    beta, low, high = w.constant("beta"), w.integer("low"), w.integer("high")
    w.assume(lambda: beta > 1, lambda: low <= high)
    ladder = Ladder(w, beta)
    return ladder, [(low, ladder.unit(low, "low_unit")), (high, ladder.unit(high, "high_unit"))]


def _any_stop(w: World, name: str, level: Any, unit: Any) -> Stop:
    return Stop(level, unit, w.real(f"{name}_up_weight"), w.real(f"{name}_own_edges"))


@obligation(PROFILE, trusts=(POWERS, SUMS))
def one_edge(w: World) -> None:
    """A single edge's weights at two levels of its node agree with each other."""
    ladder, levels = _two_levels(w)
    held = w.integer("held_at")
    weight = ladder.unit(held, "held_unit")
    low, high = (_any_stop(w, name, *at) for name, at in zip(("low", "high"), levels, strict=True))

    def describes_edge(stop: Stop) -> bool:
        return (stop.up_weight, stop.own_edges) == ((weight, 0) if held > stop.level else (0, 1))

    w.rely(lambda: describes_edge(low) and describes_edge(high))
    w.show(lambda: stops_agree(low, high))


@obligation(PROFILE, trusts=(SUMS,))
def sums(w: World) -> None:
    """If two sets of edges each agree across two levels, so does their union."""
    _, levels = _two_levels(w)
    a, b = ([_any_stop(w, f"{x}{i}", *at) for i, at in enumerate(levels)] for x in "ab")
    union = [
        x._replace(up_weight=x.up_weight + y.up_weight, own_edges=x.own_edges + y.own_edges)
        for x, y in zip(a, b, strict=True)
    ]
    w.rely(lambda: stops_agree(*a), lambda: stops_agree(*b))
    w.show(lambda: stops_agree(*union))
