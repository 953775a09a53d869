"""Runs a campaign's episodes, until it is over or its updates or its time are spent."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

from dyncover_proofs.campaigns.controls import Controls, identity_of
from dyncover_proofs.campaigns.limits import OUT_OF_TIME, Limits, Stopped
from dyncover_proofs.campaigns.workers import Start
from dyncover_proofs.search.campaign import Campaign
from dyncover_proofs.search.episode import Episode, Recipe, run_episode

# Episode i is planned from the results up to i − _IN_FLIGHT, however many workers there are.
_IN_FLIGHT = 16
_KEPT_BACK, _MOST_KEPT_BACK = 1 / 3, 10  # of the time, for shrinking: a share, and seconds
_CAUTION = 3  # an episode may be this much slower than those before it


def hunt(campaign: Campaign, updates: int | None, controls: Controls) -> str | None:
    """Returns why it was cut short, if it was. Without `updates`, the time is the budget."""
    options = {"goal": campaign.goal.to_json(), "seed": campaign.seed}
    identity = identity_of("search", campaign.subject, **options)
    controls.resume(identity, campaign.restore)
    save = partial(controls.save, identity, campaign.to_json, now=True)
    with controls.saving_if_workers_fail(save), controls.workers() as start:
        cut_short = _run(campaign, updates, controls, start, identity)
    save()
    return cut_short


def _run(
    campaign: Campaign, updates: int | None, controls: Controls, start: Start, identity: Any
) -> str | None:
    def begin(recipe: Recipe) -> Callable[[], Episode]:
        return start(run_episode, campaign.setting_of(recipe), campaign.goal, recipe)

    limits, running = controls.limits, deque(map(begin, campaign.planned))
    played, seconds = 0, 0.0
    while not campaign.is_over and (updates is None or campaign.updates < updates):
        if (reason := limits.reason_to_stop()) and (updates or reason != OUT_OF_TIME):
            return reason
        while len(running) < _IN_FLIGHT:
            running.append(begin(campaign.plan()))
        expected = campaign.length_of(campaign.planned[0]) * seconds / (played or 1)
        if updates is None and not _has_time_for(_CAUTION * expected, limits):
            break
        try:
            episode = limits.within(running.popleft())
        except Stopped as stop:
            # It had all the time that was kept back, so it may have hung. That is never a pass.
            is_late = stop.reason == OUT_OF_TIME and updates is None
            return stop.reason + " in an episode that takes too long or never ends" * is_late
        campaign.absorb(episode)
        played, seconds = played + episode.updates, seconds + episode.seconds
        controls.save(identity, campaign.to_json)
        reached = campaign.coverage.reached
        controls.progress(
            f"{campaign.updates:,} updates, {played / limits.elapsed:,.0f}/s, "
            f"{len(+reached)} of {len(reached)} branches reached"
        )
    return None


def _has_time_for(seconds: float, limits: Limits) -> bool:
    if limits.seconds is None:
        return True
    kept_back = min(limits.seconds * _KEPT_BACK, _MOST_KEPT_BACK)
    return limits.seconds - limits.elapsed > max(seconds, kept_back)
