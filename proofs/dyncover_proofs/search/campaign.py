"""Runs episodes, and branches new ones off those that reached something rare."""

from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import Any

from dyncover_proofs.campaigns.controls import (
    Controls,
    coverage_from_json,
    coverage_to_json,
    identity_of,
)
from dyncover_proofs.campaigns.goals import Goal, Kind
from dyncover_proofs.campaigns.limits import OUT_OF_TIME
from dyncover_proofs.campaigns.subject import Subject, blaming
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.search.episode import Episode, Recipe, run_episode
from dyncover_proofs.search.reach import obstacle, proved_too_large
from dyncover_proofs.search.shrink import Test, shrunk
from dyncover_proofs.witnesses.player import Player, Step
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.common.exact import Number
from dyncover_spec.errors import Violation
from dyncover_spec.monitor.judge import Coverage

# Episode i is planned from the results up to i − _IN_FLIGHT, however many workers there are.
_IN_FLIGHT = 16
_FRESH_EPISODES = 8
_BEST = "best value"


@dataclass
class SearchResult:
    verdict: Verdict
    reason: str
    episodes: int
    searched: int  # updates
    coverage: Coverage
    witness: Witness | None = None
    violations: list[Violation] = field(default_factory=list)
    unshrunk: int = 0  # the witness's length when it was found
    best: Number | None = None
    also_violated: list[str] = field(default_factory=list)
    too_large: dict[str, int] = field(default_factory=dict)  # branches, and the edges they need


class Campaign:
    def __init__(self, subject: Subject, goal: Goal, seed: int) -> None:
        self.subject, self.goal, self.seed = subject, goal, seed
        self.episodes = self.updates = 0
        self.coverage = goal.judge(subject).coverage({})
        self.planned: deque[Recipe] = deque()
        self.leads: dict[str, tuple[Recipe, int]] = {}  # the quickest known way to each sighting
        self.sightings = Counter[str]()  # episodes that reached each
        self.best: Number = 0
        self.found: list[Step] = []
        self.reached_goal = False
        self.also_violated: dict[str, None] = {}

    def plan(self) -> Recipe:
        index = self.episodes + len(self.planned)
        rng = Random(f"{self.seed}/{index}")
        recipe = Recipe(index, rng.getrandbits(48))
        if self.leads and index >= _FRESH_EPISODES and rng.random() < 0.5:
            names = sorted(self.leads)
            rarity = [1 / (self.sightings[name] or 1) ** 2 for name in names]
            parent, at = self.leads[rng.choices(names, rarity)[0]]
            recipe = parent.branch(max(1, at - rng.choice((0, 0, 3, 30))), recipe.seed)
        self.planned.append(recipe)
        return recipe

    def absorb(self, episode: Episode) -> None:
        recipe = self.planned.popleft()
        self.episodes += 1
        self.updates += episode.updates
        self.coverage.add(episode.coverage)
        self.also_violated.update(dict.fromkeys(episode.other_violations))
        for name, at in episode.first_seen.items():
            self.sightings[name] += 1
            if name not in self.leads or at < self.leads[name][1]:
                self.leads[name] = (recipe, at)
        if episode.reached_goal or episode.best > self.best:
            self.found, self.reached_goal = episode.found, episode.reached_goal
            self.best = max(self.best, episode.best)
            self.leads[_BEST] = (recipe, len(episode.found))

    def to_json(self) -> dict[str, Any]:
        return {
            "episodes": self.episodes,
            "updates": self.updates,
            "coverage": coverage_to_json(self.coverage),
            "planned": list(self.planned),
            "leads": self.leads,
            "sightings": self.sightings,
            "best": str(self.best),
            "found": [step.to_json() for step in self.found],
            "reached_goal": self.reached_goal,
            "also_violated": list(self.also_violated),
        }

    def restore(self, state: dict[str, Any]) -> None:
        def recipe(item: Any) -> Recipe:
            return Recipe(int(item[0]), int(item[1]), tuple((int(a), int(b)) for a, b in item[2]))

        self.episodes, self.updates = int(state["episodes"]), int(state["updates"])
        self.coverage = coverage_from_json(state["coverage"])
        self.planned = deque(map(recipe, state["planned"]))
        self.leads = {name: (recipe(x), int(at)) for name, (x, at) in state["leads"].items()}
        self.sightings = Counter({name: int(n) for name, n in state["sightings"].items()})
        self.best, self.reached_goal = Fraction(state["best"]), bool(state["reached_goal"])
        self.found = [Step.from_json(step, "an update") for step in state["found"]]
        self.also_violated = dict.fromkeys(map(str, state["also_violated"]))


def search(
    subject: Subject, goal: Goal, seed: int, updates: int | None, controls: Controls
) -> SearchResult:
    """Search until the goal is reached, `updates` are spent or `controls` call a stop."""
    campaign = Campaign(subject, goal, seed)
    if hopeless := _hopeless(campaign):
        return hopeless
    identity = identity_of("search", subject, goal=goal.name, seed=seed)
    controls.resume(identity, campaign.restore)
    resumed_at, stopped = campaign.updates, None
    with controls.workers() as start:
        running = deque(start(run_episode, subject, goal, x) for x in campaign.planned)
        while not campaign.reached_goal and (updates is None or campaign.updates < updates):
            if stopped := controls.limits.reason_to_stop():
                break
            while len(running) < _IN_FLIGHT:
                running.append(start(run_episode, subject, goal, campaign.plan()))
            campaign.absorb(running.popleft()())
            controls.save(identity, campaign.to_json)
            rate, reached = (
                (campaign.updates - resumed_at) / controls.limits.elapsed,
                campaign.coverage.reached,
            )
            controls.progress(
                f"{campaign.updates:,} updates, {rate:,.0f}/s, "
                f"{len(+reached)} of {len(reached)} branches reached"
            )
        controls.save(identity, campaign.to_json, now=True)
        # Without a budget of updates, time is the budget, and spending it is no failure.
        cut_short = None if stopped == OUT_OF_TIME and updates is None else stopped
        with blaming(subject.plugin):
            return _conclude(campaign, cut_short, controls)


def _hopeless(campaign: Campaign) -> SearchResult | None:
    subject, goal = campaign.subject, campaign.goal
    result = SearchResult(Verdict.INCONCLUSIVE, obstacle(subject) or "", 0, 0, campaign.coverage)
    if not result.reason and goal.kind is Kind.SIGHTING and goal.name:
        result.too_large = proved_too_large(subject, [goal.name])
        if result.too_large:
            result.reason = f"{goal.name} is too large to search for; try --set probes=1"
    return result if result.reason else None


def _conclude(campaign: Campaign, cut_short: str | None, controls: Controls) -> SearchResult:
    goal, coverage = campaign.goal, campaign.coverage
    result = SearchResult(Verdict.HOLDS, "", campaign.episodes, campaign.updates, coverage)
    if campaign.found:
        controls.progress(f"shrinking {len(campaign.found):,} updates")
        result.witness, violation = _shrunk(campaign, lambda: controls.limits.interrupted)
        result.violations = [violation] if violation else []
        result.unshrunk = len(campaign.found)
    shown = [violation.statement for violation in result.violations]
    result.also_violated = [name for name in campaign.also_violated if name not in shown]
    result.best = campaign.best if goal.kind is Kind.QUANTITY else None
    if goal.name is None and not result.violations and not controls.limits.interrupted:
        unreached = [name for name, count in coverage.reached.items() if not count]
        result.too_large = proved_too_large(campaign.subject, unreached)
    if result.violations:
        result.verdict, result.reason = Verdict.VIOLATED, "the search found a violation"
    elif campaign.reached_goal:
        result.reason = f"{goal.name} was reached"
    elif reason := cut_short or _out_of_reach(campaign):
        result.verdict, result.reason = Verdict.INCONCLUSIVE, reason
    else:
        named = goal.name if goal.kind is Kind.STATEMENT else None
        result.reason = f"no violation of {named or 'any statement'} was found"
    return result


def _out_of_reach(campaign: Campaign) -> str | None:
    goal, premises = campaign.goal, campaign.coverage.premises
    if goal.kind is Kind.SIGHTING or not campaign.updates:
        return (
            f"{goal.name} was never reached"
            if campaign.updates
            else "there was no time for one update"
        )
    if goal.kind is Kind.STATEMENT and goal.name:
        idle = [x.key for x in goal.clauses(campaign.subject) if not premises[x.key]]
        return f"the premise of {', '.join(idle)} never held" if idle else None
    return None


def _shrunk(campaign: Campaign, give_up: Callable[[], bool]) -> tuple[Witness, Violation | None]:
    subject, goal = campaign.subject, campaign.goal
    first = Witness(subject, tuple(campaign.found), goal.name).play()
    violation = goal.violation(first.structure)
    aim = Goal(Kind.STATEMENT, violation.key) if violation else goal
    test = _test_for(aim, campaign.best)
    steps = shrunk(campaign.found, subject, aim.judge(subject, only=True), test, give_up)
    if violation is None:
        return Witness(subject, tuple(steps), reaches=goal.name), None
    witness = Witness(subject, tuple(steps), violation.statement, violation.clause)
    return witness, aim.violation(witness.play().structure)


def _test_for(aim: Goal, best: Number) -> Test:
    def test(fresh: Player) -> Callable[[Player], bool]:
        if aim.kind is Kind.QUANTITY:
            measure = aim.meter(fresh.structure)
            return lambda player: measure() >= best
        if aim.kind is Kind.SIGHTING:
            return lambda player: aim.is_sighted(player.structure)
        return lambda player: aim.violation(player.structure) is not None

    return test
