"""Breadth first in updates, so no bound on the number of fixes is needed."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.limits import Stopped
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.explore.bounded.grounding import Grounding, UndecidedError
from dyncover_proofs.explore.bounded.instance import Claim, Instance, State
from dyncover_proofs.explore.bounded.solving import Solver
from dyncover_proofs.explore.bounded.stepping import Present, first_state
from dyncover_proofs.explore.exploration import Exploration
from dyncover_proofs.explore.states.symmetry import canonical_form, labelled_form
from dyncover_spec.logic.terms import Expr, Term, negation
from dyncover_spec.models.model import Step
from dyncover_spec.models.names import t

_DIFFERENT = "z3 and explore reach different states"


class _DisagreementError(Exception):
    pass


class _Visit(NamedTuple):
    state: State
    time: int  # steps on the first path to it


class _Unrolling:
    def __init__(self, instance: Instance, forms: set[str], controls: Controls) -> None:
        self.instance, self.expected, self.controls = instance, forms, controls
        self.graph = instance.grounding()
        self.solver = Solver(len(instance.parameters.units))
        self.claims = list(instance.claims())
        self.seen: set[Hashable] = set()
        self.forms: set[str] = set()  # of the states between updates
        self.fired: set[str] = set()

    def run(self, depth: int | None) -> None:
        frontier, updates = [_Visit(first_state(self.instance, self.graph), 0)], 0
        while frontier:
            due, frontier = frontier, []
            while due:
                if self.is_new((visit := due.pop()).state):
                    for step, following in self.expand(visit, may_update=updates != depth):
                        (frontier if step.is_update else due).append(following)
                    self.controls.progress(f"z3: {len(self.forms):,} states, depth {updates}")
            updates += 1
        if self.forms != self.expected:
            raise _DisagreementError(_DIFFERENT)

    def form(self, state: State) -> str:
        shape = self.instance.shape(state)
        return canonical_form(shape) if self.instance.problem.symmetry else labelled_form(shape)

    def is_new(self, state: State) -> bool:
        """A form shows the edges and levels, so it can stand for a state that has no more."""
        key = self.form(state) if len(self.instance.variables) == 2 else state
        is_new = key not in self.seen
        self.seen.add(key)
        return is_new

    def expand(self, visit: _Visit, may_update: bool) -> Iterator[tuple[Step, _Visit]]:
        state, time = visit
        present = Present(self.instance, self.graph, state, time)
        if rests := self.solver.is_possible(present.may_stop()):
            self.forms.add(form := self.form(state))
            if form not in self.expected:
                raise _DisagreementError(_DIFFERENT)
        steps = [x for x in self.instance.steps if may_update or not x.is_update]
        choices = list(present.choices(steps, self.solver))
        if not rests and all(x.step.is_update for x in choices):
            raise _DisagreementError("z3 finds the model stuck, and explore goes on")
        self.check(present.ending(), time, self.claims)
        about_steps = [x for x in self.claims if x.is_about_steps]
        for choice in choices:
            following = present.after(choice)
            self.check(present.taking(choice, following), time, about_steps)
            yield choice.step, _Visit(following, time + 1)

    def check(self, run: Grounding, time: int, claims: list[Claim]) -> None:
        def can_be(formula: Expr, over: list[Term]) -> bool:
            cases = (run.at(formula, [t, *over], (time, *point)) for point in run.points(over))
            return any(map(self.solver.is_possible, cases))

        for claim in claims:
            if can_be(negation(claim.formula), claim.over):
                raise _DisagreementError(
                    f"z3 finds a violation of {claim.key} and explore does not"
                )
            if claim.key not in self.fired and can_be(claim.premise, claim.over):
                self.fired.add(claim.key)


def cross_check(
    instance: Instance, result: Exploration, depth: int | None, controls: Controls
) -> tuple[Verdict, str]:
    """The verdict on an exploration that holds, once z3 has gone over the same ground."""

    def unrolled() -> _Unrolling:
        if reason := controls.limits.reason_to_stop():
            raise UndecidedError(reason)
        if len(result.forms) < result.states:
            raise UndecidedError("the checkpoint's states were not all rebuilt")
        unrolling = _Unrolling(instance, result.forms, controls)
        unrolling.run(depth)
        return unrolling

    try:
        unrolling = controls.limits.within(unrolled)
    except (UndecidedError, Stopped) as error:
        return Verdict.INCONCLUSIVE, f"{error}; z3's cross-check is unfinished"
    except _DisagreementError as error:
        return Verdict.VIOLATED, str(error)
    left_out = ", ".join(x.name for x in instance.left_out)
    return Verdict.HOLDS, (
        f"{result.reason}; z3, unrolling the model{f' without {left_out}' * bool(left_out)}, "
        f"reaches the same edges and levels between updates, and checked {len(unrolling.fired)} "
        f"of the {len(instance.clauses)} clauses on the way"
    )
