"""Makes a run shorter, smaller and plainer, as long as it still does what it did."""

from collections.abc import Callable, Sequence

from dyncover.streams.shrinking import Shrinker
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_spec.monitor.judge import Judge

# Counted in updates played, so that the result does not depend on the machine.
EFFORT = 120_000

Test = Callable[[Player], Callable[[Player], bool]]  # given a fresh player: when has it arrived?


def shrunk(
    steps: Sequence[Step], subject: Subject, judge: Judge, test: Test, give_up: Callable[[], bool]
) -> list[Step]:
    played = 0

    def attempt(candidate: list[Step]) -> list[Step] | None:
        nonlocal played
        player = Player(subject, judge)
        arrived = player.take_valid(candidate, test(player))
        played += len(player.steps)
        return player.steps if arrived else None

    shrinker = Shrinker(steps, attempt, lambda: played >= EFFORT or give_up())
    shrinker.drop_updates()
    played = min(played, EFFORT * 3 // 4)  # the passes below get a share too
    shrinker.offer([step._replace(choices=()) for step in shrinker.best])
    if not subject.costs:
        shrinker.merge_nodes()
        played = 0
        shrinker.number_nodes()
    return shrinker.best
