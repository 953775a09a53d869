"""The counts of a run, and the moments at which they are judged."""

from typing import Any, NamedTuple

from dyncover_spec.cost.bounds import at_most
from dyncover_spec.statements import Bound, Clause, Moment, statement

AMORTIZED, WORST_CASE = "steps per update, amortized", "steps per update, in the worst case"


class Count(NamedTuple):
    work: int
    steps: int  # the work included
    by_chance: int = 0  # steps of a rounding, which no monitor can work out from the events


class Tallies(NamedTuple):
    """Of one update."""

    derived: Count
    cached: Count


class Clock(NamedTuple):
    """The whole run so far; or, where the bound is for the worst case, the present update."""

    updates: int
    turns: int  # of the repair loops
    work: int
    steps: int


class Clocks:
    def __init__(self, paper: str) -> None:
        when = "after each update, and in the model at every step of one"
        self.clock = Moment[Clock](paper, when, historic=True)
        self.tallies = Moment[Tallies](paper, "after each update")
        statement(f"{paper}.cost-model", self.tallies)(count_is_kept)

    def promise(
        self,
        statement_id: str,
        bound: Bound,
        says: str,
        **options: Any,
    ) -> tuple[Clause[Clock], Clause[Clock]]:
        """An update time, and that the repair loops end."""
        return (
            at_most(statement_id, self.clock, bound, says=says, **options)(takes_few_steps),
            at_most(statement_id, self.clock, bound, **options)(loops_end),
        )


def count_is_kept(c: object, tallies: Tallies) -> bool:
    """The implementation counts the work and the steps that the cost model gives its events."""
    derived, cached = tallies
    return cached.work == derived.work and cached.steps == derived.steps


def takes_few_steps(c: object, clock: Clock) -> tuple[int, int]:
    return clock.steps, clock.updates


def loops_end(c: object, clock: Clock) -> tuple[int, int]:
    """The turns of the repair loops keep to the same bound at all times, so each loop ends."""
    return clock.turns, clock.updates
