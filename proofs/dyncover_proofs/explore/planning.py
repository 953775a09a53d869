"""From what a user asks to have exhausted, to an exploration."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.goals import Goal
from dyncover_proofs.campaigns.limits import GRACE_SECONDS, Stopped
from dyncover_proofs.campaigns.plugin import blaming
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.explore.expansion import Problem
from dyncover_proofs.explore.exploration import Exploration, Stage, explore
from dyncover_proofs.explore.states.spaces import AllGraphs, HubsWithLeaves
from dyncover_proofs.explore.states.starts import counts_leaves, largest_star, prepared_starts
from dyncover_proofs.witnesses.lifting import with_largest_n
from dyncover_proofs.witnesses.player import Step
from dyncover_proofs.witnesses.refuting import refuting_findings
from dyncover_spec.errors import InputError

MOST_NODES = 12
_DEFAULT_HUB_DEPTH = 3


class Extent(NamedTuple):
    nodes: int | None = None
    rank: int = 2
    singletons: bool = False
    hubs: int | None = None
    starts: tuple[str, ...] = ()
    depth: int | None = None
    may_raise_n: bool = False  # the user has not set it

    @property
    def is_open(self) -> bool:
        return not self.nodes and not self.hubs


@dataclass
class Plan:
    problem: Problem
    starts: dict[str, list[Step]]
    depth: int | None

    def __str__(self) -> str:
        origin = f"{len(self.starts)} prepared states" if self.starts else "the empty graph"
        reach = "" if self.depth is None else f"{self.depth} updates or fewer "
        return f"{self.problem.space}, {reach}from {origin}"

    def run(self, controls: Controls, stage: Stage | None = None) -> Exploration:
        return explore(self.problem, controls, self.starts, self.depth, stage)

    def refuted_by(self, controls: Controls) -> list[str]:
        """The recorded findings that break the goal, if there is time to play them."""
        subject, goal = self.problem.subject, self.problem.goal
        with suppress(Stopped), blaming(subject.plugin):
            return controls.limits.within(lambda: refuting_findings(subject, goal), GRACE_SECONDS)
        return []

    def cross_checked(self, controls: Controls) -> Exploration:
        from dyncover_proofs.explore.bounded.instance import Instance
        from dyncover_proofs.explore.bounded.unrolling import cross_check

        # First, since it may refuse the problem.
        instance = controls.limits.within(lambda: Instance(self.problem))
        result = self.run(controls)
        if result.verdict is Verdict.HOLDS:
            result.verdict, result.reason = cross_check(instance, result, self.depth, controls)
        return result


def plan(
    subject: Subject, extent: Extent, goals: Sequence[str] = (), symmetry: bool = True
) -> Plan:
    wanted, sizes = Goal.named(subject, goals), subject.parameters.edge_sizes
    if others := wanted.branches or wanted.quantities:
        raise InputError(f"explore's goal is a statement or a clause; search takes {others[0]}")
    if extent.hubs and not extent.nodes:
        depth = _DEFAULT_HUB_DEPTH if extent.depth is None else extent.depth
        if counts_leaves(subject):
            subject = with_room(subject, extent._replace(depth=depth))
        starts = prepared_starts(subject, extent.hubs, extent.starts, depth)
        return Plan(Problem(subject, wanted, HubsWithLeaves(extent.hubs), symmetry), starts, depth)
    if not extent.nodes or extent.hubs or extent.starts:
        raise InputError("give either --nodes N, or for bhn --hubs N and perhaps --start")
    smallest = 1 if extent.singletons else 2
    if smallest not in sizes or extent.rank not in sizes or smallest > extent.rank:
        raise InputError(
            f"edges of {smallest} to {extent.rank} nodes were asked for, "
            f"but {subject.name} takes {sizes[0]} to {sizes[-1]} here"
        )
    if extent.nodes > subject.parameters.constants.n:
        raise InputError(
            f"--nodes {extent.nodes} is more than n = {subject.parameters.constants.n}"
        )
    space = AllGraphs(extent.nodes, smallest, extent.rank)
    return Plan(Problem(subject, wanted, space, symmetry), {}, extent.depth)


def with_room(subject: Subject, extent: Extent) -> Subject:
    """A run with more than n nodes is none that the paper speaks of."""
    nodes = (extent.hubs or 0) * largest_star(subject, extent.starts) + (extent.depth or 0)
    if nodes > subject.parameters.constants.n and extent.may_raise_n:
        subject = with_largest_n(subject)
    if nodes > (n := subject.parameters.constants.n):
        raise InputError(f"the hubs and their leaves take {nodes:,} nodes, and n is {n:,}")
    return subject
