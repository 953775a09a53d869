"""Makes a find shorter, smaller and plainer, as long as it still does what it did."""

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from dyncover.errors import FileError
from dyncover.streams.shrinking import Shrinker
from dyncover_proofs.campaigns.goals import Goal, is_sighted, meter
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.search.campaign import Campaign
from dyncover_proofs.search.episode import Find, run_episode
from dyncover_proofs.search.settings import settings_for
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.monitor import Check
from dyncover_spec.monitor.judge import Judge

# Counted in updates played, so that the result does not depend on the machine.
EFFORT = 24_000
_UNWATCHED_GAIN = 5  # so many updates without the monitor count as one


class Reduction:
    """`best` is whole at every moment, so the work may be stopped anywhere."""

    def __init__(self, find: Find, aim: Goal, seed: int) -> None:
        self.best, self._aim, self._seed = find, aim, seed
        self._check = Check.STEP if aim.needs_monitor(find.subject) else Check.OFF
        self._effort = EFFORT * (1 if self._check is Check.STEP else _UNWATCHED_GAIN)
        self._played = 0
        self.repeats = True

    def run(self) -> bool:
        """Says whether it came to its end before the effort was spent."""
        self.repeats = self._shrinker(self.best).offer(self.best.steps)
        if not self.repeats:
            return True
        is_whole = self._shorten(self.best)
        with suppress(FileError):  # a plugin's crash elsewhere does not undo this find
            for find in self._smaller_finds() if self._aim.statements else ():
                self._played = min(self._played, self._effort // 2)
                self._shorten(find)
        self._played = self._effort * 3 // 4  # the passes below get a share too
        shrinker = self._shrinker(self.best)
        shrinker.offer([step._replace(choices=()) for step in shrinker.best])
        if not self.best.subject.costs:
            shrinker.merge_nodes()
            self._played = 0
            shrinker.number_nodes()
        return is_whole

    def _shorten(self, find: Find) -> bool:
        plain = find._replace(subject=replace(find.subject, costs={}))
        if find.subject.costs and self._shrinker(plain).offer(find.steps):
            find = plain
        self._shrinker(find).drop_updates()
        return self._played < self._effort

    def _smaller_finds(self) -> Iterator[Find]:
        """Dropping updates keeps the cause. A smaller scene may show a simpler one."""
        subject, spare = self.best.subject, self._effort // 4
        for seed in itertools.count(self._seed + 1):
            size, every = len(self.best.steps), settings_for(subject)
            small = [x for x in every if x.scene.hubs * x.scene.degree * 3 // 4 < size]
            if not small or spare <= 0:
                return
            campaign = Campaign(subject, self._aim, seed, small)
            while campaign.updates < spare and not campaign.is_over:
                recipe = campaign.plan()
                campaign.absorb(run_episode(campaign.setting_of(recipe), self._aim, recipe))
            spare -= max(campaign.updates, spare // 8 + 1)
            yield from campaign.finds.values()

    def _shrinker(self, find: Find) -> Shrinker[Step]:
        attempt = partial(self._attempt, find.subject, self._aim.judge(find.subject, only=True))
        return Shrinker(find.steps, attempt, lambda: self._played >= self._effort)

    def _attempt(self, subject: Subject, judge: Judge, steps: list[Step]) -> list[Step] | None:
        player, arrived = Player(subject, judge, check=self._check), False
        if self._aim.statements:
            player.explains_crash = self._aim.violation
        with suppress(Exception):  # a crash is another fault than the one that was found
            arrived = player.take_valid(steps, self._test(player)) or self._shows_in_audit(player)
        self._played += len(player.steps) + 1
        if arrived and len(player.steps) <= len(self.best.steps):
            violation = self._aim.violation(player.structure) if self._aim.statements else None
            self.best = Find(subject, player.steps, self.best.value, violation)
        return player.steps if arrived else None

    def _test(self, fresh: Player) -> Callable[[Player], bool]:
        aim, structure = self._aim, fresh.structure
        if aim.quantities:
            measure = meter(aim.quantities[0], structure)
            return lambda player: not player.halted and measure() >= self.best.value
        if aim.branches:
            return lambda player: is_sighted(aim.branches[0], structure)
        return lambda player: aim.violation(structure) is not None

    def _shows_in_audit(self, player: Player) -> bool:
        if player.halted or not self._aim.statements or not player.structure.monitor:
            return False
        player.structure.audit()
        return self._aim.violation(player.structure) is not None
