"""One exploration, from its checkpoint to its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dyncover_proofs.campaigns.controls import (
    Controls,
    identity_of,
)
from dyncover_proofs.campaigns.limits import Stopped
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.explore.expansion import Problem
from dyncover_proofs.explore.explorer import Explorer
from dyncover_proofs.witnesses.loops import abandoned_runs
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.errors import InputError, Violation
from dyncover_spec.monitor.judge import Coverage


@dataclass
class Exploration:
    verdict: Verdict
    reason: str
    states: int
    labelled_states: int  # the visited states' orbits, added up
    transitions: int
    depth: int
    complete: bool  # every state within the bounds was visited
    closed: bool  # and the depth bound cut nothing off
    coverage: Coverage
    path_dependent: list[str]  # statements checked along one path to each state, not all
    forms: set[str]
    witness: Witness | None = None
    violations: list[Violation] = field(default_factory=list)


class Stage(NamedTuple):
    """One of several explorations that share a checkpoint."""

    number: int
    earlier: Coverage | None  # of those that this process has run before it


def explore(
    problem: Problem,
    controls: Controls,
    starts: Mapping[str, Sequence[Step]] | None = None,
    depth: int | None = None,
    stage: Stage | None = None,
) -> Exploration:
    explorer, starts = Explorer(problem, depth), starts or {"empty": []}
    options = {"space": str(problem.space), "symmetry": problem.symmetry, "starts": list(starts)}
    identity = identity_of(
        "explore", problem.subject, goal=problem.goal.to_json(), depth=depth, **options
    )
    if stage:
        identity["stage"] = stage.number
    if stage and stage.earlier:
        explorer.coverage.add(stage.earlier)
    else:
        controls.resume(identity, explorer.restore)
    limits, stopped, resumed_at = controls.limits, None, explorer.visited

    def save() -> None:
        if explorer.visited > resumed_at and not explorer.failure:
            controls.save(identity, explorer.to_json, now=True)

    try:
        with controls.saving_if_workers_fail(save), controls.workers() as start:
            if explorer.tree:
                controls.progress(f"rebuilding {len(explorer.tree):,} states from the checkpoint")
                explorer.rebuild(start, limits)
            else:
                explorer.seed(list(starts.values()), limits)
            for batch in explorer.batches(start, resumed_at, True, limits):
                explorer.absorb(batch)
                if explorer.failure:
                    break
                controls.save(identity, explorer.to_json)
                controls.progress(
                    f"{explorer.visited:,} of {len(explorer.tree):,} states, "
                    f"depth {explorer.depths[-1]}, "
                    f"{(explorer.visited - resumed_at) / limits.elapsed:,.0f}/s"
                )
    except Stopped as stop:
        stopped = stop.reason
    save()
    return _conclude(explorer, stopped)


def _conclude(explorer: Explorer, stopped: str | None) -> Exploration:
    problem, deepest = explorer.problem, max(explorer.depths[-1:], default=0)
    complete = 0 < explorer.visited == len(explorer.tree) and not explorer.failure
    closed = complete and deepest != explorer.depth
    clauses = problem.goal.clauses(problem.subject)
    result = Exploration(
        Verdict.HOLDS,
        "every reachable state was visited"
        if closed
        else f"every state within {explorer.depth} updates of a start was visited",
        len(explorer.tree),
        explorer.labelled,
        explorer.transitions,
        deepest,
        complete,
        closed,
        explorer.coverage,
        list(dict.fromkeys(clause.statement for clause in clauses if clause.moment.historic)),
        explorer.forms,
    )
    if explorer.failure:
        player = Player(problem.subject, problem.goal.judge(problem.subject), expect_cycle=True)
        if not player.take_valid(explorer.failure, lambda player: player.halted):
            player.structure.audit()
        found = problem.goal.violation(player.structure)
        if found is None:
            raise InputError(
                "a violation did not recur on replay: the algorithm is not deterministic"
            )
        result.witness = Witness(
            problem.subject, tuple(player.steps), found.statement, found.clause
        )
        result.verdict, result.violations = Verdict.VIOLATED, [found]
        result.reason = "no shorter run from a start has a violation"
    elif not complete:
        result.verdict, result.reason = (
            Verdict.INCONCLUSIVE,
            stopped or "some states were not visited",
        )
    elif doubt := abandoned_runs(result.coverage):
        result.verdict, result.reason = Verdict.INCONCLUSIVE, doubt
    elif idle := [
        name
        for name, aim in problem.goal.aims.items()
        if aim.statements
        and not any(result.coverage.premises[x.key] for x in aim.clauses(problem.subject))
    ]:
        result.verdict = Verdict.INCONCLUSIVE
        result.reason += f", but no premise of {' or '.join(idle)} ever held"
    return result
