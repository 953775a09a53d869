"""The rounding that a stream leaves behind, for any seed.

The fractional matching does not depend on the seed, so what the algorithm asks of its rounding is
recorded once, and asked again of a real rounding for each seed.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from dyncover.bmatching.rounding import Member, Rounding
from dyncover.levels import Edge, Node
from dyncover_proofs.ledger.statistics.instances import Instance
from dyncover_spec.bmatching.parameters import Constants
from dyncover_spec.events import Label

Ends = tuple[Label, ...]

_RUN_IN_FULL = 2  # draws, to which the replay is held


class Outcome(NamedTuple):
    h_b: list[Ends]
    h_s: list[Ends]
    m_s: list[Ends]
    e_star: list[Ends]


def _outcome(rounding: Rounding) -> Outcome:
    sets = (rounding.h_b, rounding.h_s, rounding.m_s, rounding.e_star)
    return Outcome(*([edge.labels for edge in edges] for edges in sets))


# A method, its edge, the level of that edge then, and the ends that had become new members.
_Call = tuple[Callable[..., None], Edge | None, int, list[tuple[Node, Member]]]


class _Recorder(Rounding):
    def __init__(self, c: Constants, units: tuple[int, ...]) -> None:
        super().__init__(c, units, c.seed)
        self._scale = c, units
        self._known: dict[Node, Member] = {}
        self._calls: list[_Call] = []

    def _note(self, method: Callable[[Rounding, Edge], None], edge: Edge) -> None:
        new = [(x, self.members[x]) for x in edge.ends if self._known.get(x) is not self.members[x]]
        self._known.update(new)
        self._calls.append((method, edge, edge.level, new))
        method(self, edge)

    def enter(self, edge: Edge) -> None:
        self._note(Rounding.enter, edge)

    def withdraw(self, edge: Edge) -> None:
        self._note(Rounding.withdraw, edge)

    def settle(self) -> None:
        self._calls.append((Rounding.settle, None, 0, []))
        super().settle()

    def replay(self, seed: int) -> Rounding:
        rounding = Rounding(*self._scale, seed)
        for method, edge, level, new in self._calls:
            if edge is None:
                method(rounding)
                continue
            for node, member in new:
                rounding.members[node] = Member(member.capacity, member.big)
            edge.level = level
            method(rounding, edge)
        return rounding


def run_in_full(instance: Instance, seed: int) -> Outcome:
    return _outcome(instance.run(instance.start(seed)).rounding)


def outcomes(instance: Instance, seeds: range) -> Iterator[Outcome]:
    """If a fault makes the calls depend on the seed, every draw is run in full."""
    recorded = instance.start(seeds.stop)
    recorder = recorded.rounding = _Recorder(recorded.c, recorded.units)
    instance.run(recorded)
    is_faithful = True
    for seed in seeds[:_RUN_IN_FULL]:
        outcome = run_in_full(instance, seed)
        is_faithful = is_faithful and outcome == _outcome(recorder.replay(seed))
        yield outcome
    for seed in seeds[_RUN_IN_FULL:]:
        yield _outcome(recorder.replay(seed)) if is_faithful else run_in_full(instance, seed)
