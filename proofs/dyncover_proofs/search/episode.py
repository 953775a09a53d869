"""One run of the adversary from the empty graph: the unit of work that a worker gets."""

import itertools
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from dyncover.adversary.landmarks import sights
from dyncover.adversary.scenes import Scene
from dyncover.adversary.tactics import Adversary
from dyncover_proofs.campaigns.copying import Freezer
from dyncover_proofs.campaigns.goals import Goal, failed_clauses, meter, shared_judge
from dyncover_proofs.campaigns.plugin import blaming
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.search.settings import MAX_UPDATES, Setting
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import Violation
from dyncover_spec.monitor import Check
from dyncover_spec.monitor.judge import Coverage

_SPANS = (3, 3, 8, 8, 20, 50)  # the updates in one try from a saved state


class Recipe(NamedTuple):
    """All that an episode depends on. At each turn a new adversary takes over.

    The state at the last turn is saved, and tried again and again with the seeds that follow.
    """

    setting: int
    seed: int
    turns: tuple[tuple[int, int], ...] = ()  # after so many updates, this seed
    is_watched: bool = True  # by the monitor

    def branch(self, at: int, seed: int) -> "Recipe":
        return self._replace(turns=(*(turn for turn in self.turns if turn[0] < at), (at, seed)))

    def length(self, scene: Scene) -> int:
        """About how many updates the episode plays."""
        return min(2 * self.turns[-1][0] + 100 if self.turns else scene.updates, MAX_UPDATES)


class Lead(NamedTuple):
    """A way to an interesting state."""

    recipe: Recipe
    at: int


class Find(NamedTuple):
    subject: Subject
    steps: list[Step]
    value: Number = 0  # of a quantity
    violation: Violation | None = None

    def beats(self, other: "Find | None") -> bool:
        return other is None or (self.value, -len(self.steps)) > (other.value, -len(other.steps))


@dataclass
class Episode:
    updates: int = 0
    seconds: float = 0
    coverage: Coverage = field(default_factory=Coverage)
    leads: dict[str, Lead] = field(default_factory=dict)  # the first way to each thing that it saw
    finds: dict[str, Find] = field(default_factory=dict)  # by aim


def run_episode(setting: Setting, goal: Goal, recipe: Recipe) -> Episode:
    began = time.monotonic()
    with blaming(setting.subject.plugin):
        episode = _Run(setting, goal).play(recipe)
    episode.seconds = time.monotonic() - began
    return episode


class _Run:
    def __init__(self, setting: Setting, goal: Goal) -> None:
        (self._scene, self._subject), self._goal = setting, goal
        self._episode = Episode()
        self._claims = Goal(goal.statements).aims
        self._rulings = 0

    @property
    def _is_over(self) -> bool:
        return self._goal.is_settled_by(self._episode.finds)

    def play(self, recipe: Recipe) -> Episode:
        episode, length = self._episode, recipe.length(self._scene)
        judge = shared_judge(self._subject, self._goal)
        player = Player(self._subject, judge, check=Check.STEP if recipe.is_watched else Check.OFF)
        for count, (at, _) in enumerate(recipe.turns):
            self._play_leg(player, recipe._replace(turns=recipe.turns[:count]), at)
        if not recipe.turns:
            self._play_leg(player, recipe, length)
        elif not player.halted:
            (at, first), again = recipe.turns[-1], self._saved(player)
            for seed in range(first, first + length):
                if episode.updates >= length or self._is_over or not (fresh := again()):
                    break
                player, span = fresh, Random(seed).choice(_SPANS) * (1 + at // 500)
                self._play_leg(player, recipe.branch(at, seed), len(player.steps) + span)
        if monitor := player.structure.monitor:
            if not player.halted and not self._is_over:
                player.structure.audit()
                self._note_failures(player)
            episode.coverage.add(monitor.coverage())
        return episode

    def _saved(self, player: Player) -> Callable[[], Player | None]:
        """Each call gives a player in this one's present state."""
        freezer, steps = Freezer(player.structure), player.steps
        try:
            rewind = freezer.rewinder(freezer.freeze(player.structure))
        except Exception:  # a plugin keeps something that cannot be copied, so there is one try
            only = iter([Player(self._subject, structure=player.structure, steps=steps)])
            return lambda: next(only, None)
        return lambda: Player(self._subject, structure=rewind(), steps=list(steps))

    def _play_leg(self, player: Player, recipe: Recipe, until: int) -> None:
        """With the adversary of the recipe's last turn, who begins where the last one left off."""
        episode, structure, steps = self._episode, player.structure, player.steps
        seed = recipe.turns[-1][1] if recipe.turns else recipe.seed
        adversary = Adversary(structure, self._scene, Random(seed))
        latest = (x for step in reversed(steps) for x in adversary.hubs if x in step.nodes)
        player.improvise, updates = adversary.choose, adversary.updates(next(latest, 0))
        player.explains_crash = self._goal.violation
        meters = {name: meter(name, structure) for name in self._goal.quantities}
        while len(steps) < until and not player.halted and not self._is_over:
            player.take(Step(next(updates)))
            episode.updates += 1
            if player.halted or (structure.monitor and structure.monitor.fresh_violations):
                self._note_failures(player)
            for name in self._seen(player, adversary.hubs):
                episode.leads.setdefault(name, Lead(recipe, len(steps)))
                if name in self._goal.branches:
                    episode.finds.setdefault(name, Find(self._subject, list(steps)))
            for name, measure in () if player.halted else meters.items():
                if (find := Find(self._subject, steps, measure())).beats(episode.finds.get(name)):
                    episode.finds[name] = find._replace(steps=list(steps))
                    episode.leads[name] = Lead(recipe, len(steps))

    def _seen(self, player: Player, hubs: range) -> Iterator[str]:
        """The branches that may be new, and where the latest update has left its ends."""
        structure = player.structure
        if structure.monitor:
            for ruling in itertools.islice(structure.monitor.tally, self._rulings, None):
                yield from ruling.seen
            self._rulings = len(structure.monitor.tally)
        for end in () if player.halted else player.steps[-1].nodes:
            yield from sights(structure, end, hubs)

    def _note_failures(self, player: Player) -> None:
        structure, episode = player.structure, self._episode
        episode.coverage.failed |= failed_clauses(structure)
        for name, aim in self._claims.items():
            if name not in episode.finds and (violation := aim.violation(structure)):
                episode.finds[name] = Find(self._subject, list(player.steps), violation=violation)
