"""A whole search: the hunt, a short witness for each find, and what may be said of a miss."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.goals import Goal
from dyncover_proofs.campaigns.limits import GRACE_SECONDS, Stopped
from dyncover_proofs.campaigns.plugin import blaming
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.campaigns.verdict import NOT_FOUND, Verdict
from dyncover_proofs.search.campaign import Campaign
from dyncover_proofs.search.episode import Find
from dyncover_proofs.search.hunt import hunt
from dyncover_proofs.search.reach import obstacle, proved_too_large, spent_budgets
from dyncover_proofs.search.shrink import Reduction
from dyncover_proofs.witnesses.loops import abandoned_runs
from dyncover_proofs.witnesses.refuting import overlooked, refuting_findings
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import InputError, Violation
from dyncover_spec.monitor.judge import Coverage


class Shown(NamedTuple):
    witness: Witness
    violation: Violation | None
    value: Number  # of a quantity
    unshrunk: int  # its length when it was found
    cut_short: str | None  # why the shrinking did not come to its end
    repeats: bool = True


@dataclass
class SearchResult:
    episodes: int
    searched: int  # updates
    coverage: Coverage
    verdict: Verdict = Verdict.INCONCLUSIVE
    reason: str = ""
    shown: dict[str, Shown] = field(default_factory=dict)  # by goal, violations first
    refuted_by: list[str] = field(default_factory=list)  # recorded findings that it missed
    too_large: dict[str, int] = field(default_factory=dict)  # branches, and the edges they need
    unproved: str | None = None  # why that proof was dropped

    @property
    def violations(self) -> list[Violation]:
        return list(
            {x.violation.key: x.violation for x in self.shown.values() if x.violation}.values()
        )


def search(
    subject: Subject, goal: Goal, seed: int, updates: int | None, controls: Controls
) -> SearchResult:
    """Raises Stopped if a limit comes before there is anything to report."""
    campaign, limits = Campaign(subject, goal, seed), controls.limits
    if reason := obstacle(subject):
        return SearchResult(0, 0, campaign.coverage, reason=reason)
    too_large = limits.within(lambda: proved_too_large(subject, goal.branches))
    if too_large and len(too_large) == len(goal.names):
        reason = f"{', '.join(too_large)} is too large to search for; try --set probes=1"
        return SearchResult(0, 0, campaign.coverage, reason=reason, too_large=too_large)
    cut_short = hunt(campaign, updates, controls)
    result = SearchResult(campaign.episodes, campaign.updates, campaign.coverage)
    result.too_large = too_large
    with blaming(subject.plugin):
        for name, aim in goal.aims.items():
            if name in campaign.finds:
                result.shown[name] = _shown(campaign.finds[name], aim, seed, controls)
        if result.violations:
            result.verdict, result.reason = Verdict.VIOLATED, "the search found a violation"
            if missed := tuple(name for name in goal.statements if name not in result.shown):
                with suppress(Stopped):
                    result.refuted_by = limits.within(
                        lambda: refuting_findings(subject, Goal(missed))
                    )
        else:
            _judge_miss(result, campaign, cut_short, controls)
    return result


def _judge_miss(
    result: SearchResult, campaign: Campaign, cut_short: str | None, controls: Controls
) -> None:
    """No violation was found. That passes only if nothing speaks against it."""
    subject, goal, within = campaign.subject, campaign.goal, controls.limits.within
    if campaign.is_over:
        result.verdict = Verdict.HOLDS
        result.reason = (
            f"{' and '.join(goal.branches)} {'were' if goal.branches[1:] else 'was'} reached"
        )
        return
    try:
        grace = 0 if cut_short else GRACE_SECONDS
        result.refuted_by = within(lambda: refuting_findings(subject, goal), grace)
    except Stopped as stop:
        cut_short = cut_short or stop.reason
    idle = goal.idle(subject, result.coverage)
    unreached = [name for name in goal.branches if name not in result.shown]
    doubts = [
        cut_short,
        not result.searched and not cut_short and "there was no time for one update",
        unreached and f"{', '.join(unreached)} was never reached",
        result.refuted_by and overlooked(result.refuted_by),
        abandoned_runs(result.coverage),
        idle and result.searched and f"the premise of {', '.join(idle)} never held",
    ]
    missed = f"{NOT_FOUND} in {result.searched:,} updates"
    if said := [doubt for doubt in doubts if isinstance(doubt, str)]:
        result.reason = "; ".join(said if cut_short or not result.searched else [missed, *said])
        return
    result.verdict = Verdict.HOLDS
    result.reason = f"{missed}: no violation of {' or '.join(goal.statements) or 'any statement'}"
    if not goal.names:
        branches = [name for name, count in result.coverage.reached.items() if not count]
        try:
            result.too_large = within(lambda: proved_too_large(subject, branches))
        except Stopped as stop:
            result.unproved = stop.reason if spent_budgets(branches) else None


def _shown(find: Find, aim: Goal, seed: int, controls: Controls) -> Shown:
    within = controls.limits.within
    controls.progress(f"shrinking {len(find.steps):,} updates")
    if not aim.branches and not aim.quantities:
        violation = find.violation or within(lambda: _replayed(find, aim), GRACE_SECONDS)
        if violation is None:
            raise InputError("the checkpoint records a violation that does not recur")
        find, aim = find._replace(violation=violation), Goal((violation.key,))
    reduction = Reduction(find, aim, seed)
    try:
        cut_short = None if within(reduction.run) else "its effort was spent"
    except Stopped as stop:
        cut_short = stop.reason
    best, repeats = reduction.best, reduction.repeats
    with suppress(Stopped):  # the shrinker's own run of it then stands
        if best.violation:
            confirmed = within(lambda: _replayed(best, aim), GRACE_SECONDS)
            best, repeats = (
                (best._replace(violation=confirmed), True) if confirmed else (find, False)
            )
    steps, found = tuple(best.steps), best.violation
    if found:
        witness = Witness(best.subject, steps, found.statement, found.clause)
    else:
        witness = Witness(best.subject, steps, reaches=aim.names[0])
    return Shown(witness, found, best.value, len(find.steps), cut_short, repeats)


def _replayed(find: Find, aim: Goal) -> Violation | None:
    """From the empty graph, under the full monitor."""
    witness = Witness(find.subject, tuple(find.steps), next(iter(aim.statements), None))
    return aim.violation(witness.play().structure)
