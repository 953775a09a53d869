"""One run of the adversary from the empty graph: the unit of work that a worker gets."""

from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from dyncover.adversary.scenes import scenes_for
from dyncover.adversary.tactics import Adversary
from dyncover.streams.updates import Update
from dyncover_proofs.campaigns.goals import Goal, Kind, shared_judge
from dyncover_proofs.campaigns.subject import Subject, blaming
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.bhi import parameters as bhi
from dyncover_spec.common.exact import Number
from dyncover_spec.monitor.judge import Coverage, Judge

MAX_UPDATES = 30_000


class Recipe(NamedTuple):
    """All that an episode depends on. At each turn the adversary's luck changes."""

    scene: int
    seed: int
    turns: tuple[tuple[int, int], ...] = ()  # after so many updates, this seed

    def branch(self, at: int, seed: int) -> "Recipe":
        return self._replace(turns=(*(turn for turn in self.turns if turn[0] < at), (at, seed)))


@dataclass
class Episode:
    updates: int = 0
    coverage: Coverage = field(default_factory=Coverage)
    first_seen: dict[str, int] = field(default_factory=dict)  # each sighting, with its update
    found: list[Step] = field(default_factory=list)  # the steps to the goal, or to the best value
    best: Number = 0
    reached_goal: bool = False
    other_violations: list[str] = field(default_factory=list)


def run_episode(
    subject: Subject, goal: Goal, recipe: Recipe, judge: Judge | None = None
) -> Episode:
    with blaming(subject.plugin):
        return _run(Player(subject, judge or shared_judge(subject, goal)), goal, recipe)


def _run(player: Player, goal: Goal, recipe: Recipe) -> Episode:
    structure, rng, episode = player.structure, Random(recipe.seed), Episode()
    monitor, scenes = structure.inspector.monitor, scenes_for(structure.parameters)
    scene, turns = scenes[recipe.scene % len(scenes)], dict(recipe.turns)
    adversary = Adversary(structure, scene, rng)
    player.improvise = adversary.choose
    length = min(max(scene.updates, max(turns, default=0) + scene.updates // 3), MAX_UPDATES)
    measure, rulings, best_at = goal.meter(structure), 0, 0
    for update in adversary.updates():
        if _overflows(player, update):
            break
        player.take(Step(update))
        count = len(player.steps)
        if len(monitor.tally) > rulings:
            for ruling in list(monitor.tally)[rulings:]:
                episode.first_seen = dict.fromkeys(ruling.seen, count) | episode.first_seen
            rulings = len(monitor.tally)
        if (player.halted or monitor.fresh_violations) and goal.violation(structure):
            episode.reached_goal = True
        elif goal.kind is Kind.QUANTITY and (value := measure()) > episode.best:
            episode.best, best_at = value, count
        episode.reached_goal |= goal.name in episode.first_seen
        if episode.reached_goal or player.halted or count >= length:
            break
        if count in turns:
            rng.seed(turns[count])
    if not (episode.reached_goal or player.halted):
        structure.audit()
        episode.reached_goal = goal.violation(structure) is not None
    episode.updates, episode.coverage = len(player.steps), monitor.coverage()
    episode.found = player.steps if episode.reached_goal else player.steps[:best_at]
    episode.other_violations = [violation.statement for violation in structure.inspector.violations]
    return episode


def _overflows(player: Player, update: Update) -> bool:
    known, c = player.structure.node_table, player.structure.c
    if update.inserts and isinstance(c, bhi.Constants) and len(player.structure.edges) >= c.m:
        return True
    room: int = c.n - len(known)
    return len(update.nodes) > room and sum(x not in known for x in update.nodes) > room
