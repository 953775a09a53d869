"""Bounds on running time, and the steps that a run took beside them."""

from fractions import Fraction
from typing import Any

from dyncover.structure import AnyCover
from dyncover_cli.terminal.outcome import Outcome
from dyncover_cli.terminal.text import approximately
from dyncover_spec.catalogue import update_time
from dyncover_spec.cost.bounds import Stated


def as_json(bound: Stated | None) -> dict[str, Any] | None:
    return None if bound is None else bound.to_json()


def evaluated(bound: Stated) -> str:
    if not bound.at:
        return f"in {bound.unit}; no run can have these constants"
    at = ", ".join(f"{name}={value}" for name, value in bound.at.items())
    if bound.value is None:
        return f"in {bound.unit}; not claimed at {at}"
    return f"{approximately(bound.value)} {bound.unit}, at {at}"


def add_steps(outcome: Outcome, structure: AnyCover, worst: int) -> None:
    """`worst` is the most steps in one update."""
    count, bound = structure.inspector.cached_count(), update_time(structure.parameters)
    if count is None or bound is None:
        return
    updates = structure.updates or 1
    steps, work = (approximately(Fraction(x, updates)) for x in (count.steps, count.work))
    data = {"work": count.work, "steps": count.steps, "most_steps": worst, "bound": bound.to_json()}
    outcome.add("steps", f"{steps} per update, of which {work} are work; {worst:,} at most", **data)
    if bound.value is None:
        outcome.add("", f"{bound.statement} claims no bound at these constants")
    else:
        outcome.add("", f"{bound.statement} allows {approximately(bound.value)} {bound.unit}")
    if count.by_chance:
        rounding = approximately(Fraction(count.by_chance, updates))
        outcome.add("", f"the rounding took {rounding} more", rounding_steps=count.by_chance)
