"""What a search has done so far, and which episode it tries next."""

from collections import Counter, deque
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import Any

from dyncover_proofs.campaigns.controls import coverage_from_json, coverage_to_json
from dyncover_proofs.campaigns.goals import Goal
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.search.episode import Episode, Find, Lead, Recipe
from dyncover_proofs.search.settings import Setting, settings_for
from dyncover_proofs.witnesses.player import Step

_GROWTH = 8  # an episode waits until this many times its length has been searched
_FROM_LEADS = 0.6  # the share of episodes that start from a saved state
_STEPS_BACK = (0, 0, 0, 1, 3)
_RENEWAL = 4  # every so many episodes replace leads even by longer ones, to vary their surroundings
_BEFORE_A_TIDE = 8  # episodes. The first tide waits no longer, so that a short search has one
_SAMPLED = 0.05  # the share of episodes that the monitor watches, if the goal needs none


class Campaign:
    def __init__(
        self, subject: Subject, goal: Goal, seed: int, settings: list[Setting] | None = None
    ) -> None:
        self.subject, self.goal, self.seed = subject, goal, seed
        self.episodes = self.updates = 0
        self.coverage = goal.judge(subject).coverage({})
        self.planned: deque[Recipe] = deque()
        self.leads: dict[str, Lead] = {}
        self.sightings = Counter[str]()  # the episodes that reached each lead
        self.spent = Counter[str]()  # the updates planned for each lead and each setting
        self.finds: dict[str, Find] = {}
        self._settings = settings or settings_for(subject)
        self._needs_monitor = goal.needs_monitor(subject)

    @property
    def is_over(self) -> bool:
        return self.goal.is_settled_by(self.finds)

    def setting_of(self, recipe: Recipe) -> Setting:
        return self._settings[recipe.setting % len(self._settings)]

    def length_of(self, recipe: Recipe) -> int:
        return recipe.length(self.setting_of(recipe).scene)

    def plan(self) -> Recipe:
        """Episodes start small, so that the first witness is a short one."""
        rng = Random(f"{self.seed}/{self.episodes + len(self.planned)}")
        seed, back = rng.getrandbits(48), rng.choice(_STEPS_BACK)
        fresh = {f"setting {x}": Recipe(x, seed) for x in range(len(self._settings))}
        longest = max(3 * min(map(self.length_of, fresh.values())), self.updates // _GROWTH)
        tides = {x: fresh.pop(x) for x in list(fresh) if self.setting_of(fresh[x]).scene.is_tide}
        onward = {x: y.recipe.branch(max(1, y.at - back), seed) for x, y in self.leads.items()}
        recipes = fresh | onward
        # What each would have cost in all, were it chosen now.
        costs = {
            name: self.spent[name] + length
            for name, recipe in sorted(recipes.items())
            if (length := self.length_of(recipe)) <= longest
        }
        if tide := self._due_tide(tides, longest):
            name, recipes[tide], costs[tide] = tide, tides[tide], self.length_of(tides[tide])
        elif (leads := [name for name in costs if name in onward]) and rng.random() < _FROM_LEADS:
            # Rare ones come first, but a deep one is rare merely because long episodes are.
            dearness = (
                costs[x] * (1 + self.sightings[x]) * self.length_of(onward[x]) for x in leads
            )
            (name,) = rng.choices(leads, [1 / x for x in dearness])
        else:
            name = min((x for x in fresh if x in costs), key=lambda x: self.spent[x])
        self.spent[name] = costs[name]
        is_due = self._needs_monitor or self.goal.idle(self.subject, self.coverage)
        self.planned.append(
            recipes[name]._replace(is_watched=bool(is_due) or rng.random() < _SAMPLED)
        )
        return self.planned[-1]

    def _due_tide(self, tides: dict[str, Recipe], longest: int) -> str | None:
        """Each is played once, as it would go the same way again."""
        for place, (name, recipe) in enumerate(tides.items()):
            is_early = not place and self.episodes + len(self.planned) >= _BEFORE_A_TIDE
            if not self.spent[name] and (is_early or self.length_of(recipe) <= longest):
                return name
        return None

    def absorb(self, episode: Episode) -> None:
        self.planned.popleft()
        self.episodes += 1
        self.updates += episode.updates
        self.coverage.add(episode.coverage)
        branches = self.coverage.reached
        for name, lead in episode.leads.items():
            # A branch would seem rare if only a sample of the episodes could see it.
            if name not in self.goal.quantities and (self._needs_monitor or name not in branches):
                self.sightings[name] += 1
                is_shorter = name not in self.leads or lead.at < self.leads[name].at
                if is_shorter or self.episodes % _RENEWAL == 0:
                    self.leads[name] = lead
        for name, find in episode.finds.items():
            if find.beats(self.finds.get(name)):
                self.finds[name] = find
                if name in self.goal.quantities:
                    self.leads[name] = episode.leads[name]

    def to_json(self) -> dict[str, Any]:
        return {
            "episodes": self.episodes,
            "updates": self.updates,
            "coverage": coverage_to_json(self.coverage),
            "planned": list(self.planned),
            "leads": self.leads,
            "sightings": self.sightings,
            "spent": self.spent,
            "finds": {
                name: [str(x.value), [y.to_json() for y in x.steps], list(x.subject.costs.items())]
                for name, x in self.finds.items()
            },
        }

    def restore(self, state: dict[str, Any]) -> None:
        def recipe(item: Any) -> Recipe:
            turns = tuple((int(at), int(seed)) for at, seed in item[2])
            return Recipe(int(item[0]), int(item[1]), turns, all(item[3:]))

        def counts(part: dict[str, Any]) -> Counter[str]:
            return Counter({name: abs(int(count)) for name, count in part.items()})

        state = state if "finds" in state else self._with_named_finds(state)
        self.episodes, self.updates = int(state["episodes"]), int(state["updates"])
        self.coverage.add(coverage_from_json(state["coverage"]))
        self.planned = deque(map(recipe, state["planned"]))
        self.leads = {name: Lead(recipe(x), int(at)) for name, (x, at) in state["leads"].items()}
        self.sightings, self.spent = counts(state["sightings"]), counts(state["spent"])
        for name, (value, items, costs) in state["finds"].items():
            steps = [Step.from_json(step, "an update") for step in items]
            self.finds[name] = Find(
                replace(self.subject, costs=dict(costs)), steps, Fraction(value)
            )

    def _with_named_finds(self, state: dict[str, Any]) -> dict[str, Any]:
        """A checkpoint may hold a single run instead, and leave open what that reached."""
        is_failure = state["reached_goal"] and state["also_violated"]
        name = list(self.goal.aims)[0 if is_failure else -1]
        finds = {name: [state["best"], state["found"], []]} if state["found"] else {}
        coverage = state["coverage"] | {"failed": state["also_violated"]}
        return state | {"finds": finds, "spent": {}, "coverage": coverage}
