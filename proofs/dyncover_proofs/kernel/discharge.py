"""Puts one obligation to z3, with the guards that keep a proof from being empty."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import Any

import z3

from dyncover_proofs.kernel.linearise import Lineariser
from dyncover_proofs.kernel.obligation import Obligation
from dyncover_proofs.kernel.translate import Translator, numeral
from dyncover_proofs.kernel.world import Role, Scope, World
from dyncover_spec.common.exact import Number, simplest
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Clause

_EFFORT = 30_000_000
_TIMEOUT_MS = 60_000
_PREMISES = (Role.PREMISE, Role.KEY_PREMISE)
_SMALL_VALUES = (0, 1, 2, 3, 4, 5, 6)

Model = dict[str, Number]


class Outcome(StrEnum):
    PROVED = "proved"
    FAILS = "fails"  # there is a counter-model, confirmed on exact numbers
    VACUOUS = "vacuous"  # the premises contradict each other
    TOOTHLESS = "toothless"  # the goal also holds without the key premises
    UNKNOWN = "unknown"


@dataclass
class Attempt:
    obligation: Obligation
    outcome: Outcome
    seconds: float = 0
    needs: Sequence[str] = ()
    used: Sequence[Clause[Any] | str] = ()
    counter_model: Mapping[str, Number] = field(default_factory=dict)
    reads_repairs: bool = True  # if not, it stands in both readings
    smt2: str = ""
    second_opinion: str | None = None


class _WatchedRepairs(frozenset[Repair]):
    was_read = False

    def __contains__(self, repair: object) -> bool:
        self.was_read = True
        return super().__contains__(repair)


class _Problem:
    """An obligation's lines as SMT-LIB, and the questions that can be asked about them."""

    def __init__(self, world: World, translate: Translator) -> None:
        self._world = world
        self.translate = translate
        self._lines = [(role, translate(formula)) for role, formula in world.lines]

    def with_role(self, *roles: Role) -> list[str]:
        return [formula for role, formula in self._lines if role in roles]

    def failure(self, *premises: Role) -> list[str]:
        """Together: some goal is false, although the premises before it are true."""
        parts = ["false"]
        for role, formula in reversed(self._lines):
            if role is Role.GOAL:
                parts = [f"(or (not {formula}) (and true {' '.join(parts)}))"]
            elif role in premises:
                parts.insert(0, formula)
        return parts

    def solve(self, formulas: list[str], effort: int = _EFFORT) -> tuple[Any, Any]:
        # Neither engine is the better on every nonlinear problem, so they take turns. The limit is
        # z3's count of its own steps, so the outcome does not depend on the machine's load.
        context = z3.Context()
        parsed = z3.parse_smt2_string(self.translate.script(formulas), ctx=context)
        for engine, share in (("smt", 100), ("qfnra-nlsat", 30), ("smt", 3), ("default", 1)):
            solver = z3.Tactic(engine, context).solver()
            solver.set(rlimit=effort // share, timeout=_TIMEOUT_MS)
            solver.add(parsed)
            verdict = solver.check()
            if verdict != z3.unknown:
                break
        return verdict, solver

    def find(self, formulas: list[str]) -> tuple[Any, list[str]]:
        """Look for a model, first among the examples. Returns what it is a model of, too."""
        examples = self.with_role(Role.EXAMPLE)
        for count in sorted({len(examples), min(len(examples), 1)} - {0}, reverse=True):
            narrowed = [*formulas, *examples[:count]]
            if self.solve(narrowed)[0] == z3.sat:
                return z3.sat, narrowed
        return self.solve(formulas)[0], formulas

    def exact_model(self, formulas: list[str], minimise: bool) -> Model | None:
        """To minimise, pin each unknown in turn to the least whole number that leaves a model."""
        values = self._values(self.solve(formulas)[1])
        for name in self._world.unknowns:
            if not minimise and None not in values.values():
                break
            for value in _SMALL_VALUES:
                pinned = [*formulas, f"(= |{name}| {numeral(value)})"]
                if values[name] != value:
                    verdict, solver = self.solve(pinned, _EFFORT // 300)
                    if verdict != z3.sat:
                        continue
                    values = self._values(solver)
                formulas = pinned
                break
        rational = {name: value for name, value in values.items() if value is not None}
        return rational if len(rational) == len(values) else None

    def _values(self, solver: Any) -> dict[str, Number | None]:
        """None stands for an irrational value."""
        model, values = solver.model(), dict[str, Number | None]()
        for name, term in self._world.unknowns.items():
            whole = term.operator == "int"
            unknown = z3.Int(f"{name}.whole", solver.ctx) if whole else z3.Real(name, solver.ctx)
            value = model.eval(unknown, model_completion=True)
            values[name] = (
                None if z3.is_algebraic_value(value) else simplest(Fraction(value.as_string()))
            )
        return values


def discharge(
    obligation: Obligation, scope: Scope, export: bool = False, minimise: bool = True
) -> Attempt:
    started = time.perf_counter()
    repairs = _WatchedRepairs(scope.repairs)
    world = World(Scope(repairs, scope.fixed))
    obligation.argue(world)
    attempt = Attempt(obligation, Outcome.UNKNOWN, needs=list(world.needs), used=list(world.used))
    attempt.reads_repairs = repairs.was_read
    unknowns = list(world.unknowns.values())
    problem = _Problem(world, Translator(unknowns))
    asked, question = problem, problem.failure(*_PREMISES)
    verdict = z3.unknown
    if world.multipliers:
        linear = Lineariser(unknowns)
        relaxed = _Problem(world, linear)
        stronger = [*relaxed.failure(*_PREMISES), *linear.scaling_facts(world.multipliers)]
        if relaxed.solve(stronger, 100 * _EFFORT)[0] == z3.unsat:
            verdict, asked, question = z3.unsat, relaxed, stronger
    if verdict != z3.unsat:
        verdict, satisfied = problem.find(question)
    if verdict == z3.unsat:
        attempt.outcome = _guards(problem)
    elif verdict == z3.sat:
        model = problem.exact_model(satisfied, minimise)
        if model is not None and _breaks(obligation, scope, model):
            attempt.outcome, attempt.counter_model = Outcome.FAILS, model
    if export:
        attempt.smt2 = (
            f"; {obligation.name}: unsat means proved\n{asked.translate.script(question)}"
        )
    attempt.seconds = time.perf_counter() - started
    return attempt


def _guards(problem: _Problem) -> Outcome:
    premises = problem.with_role(*_PREMISES)
    cases = [[*premises, occasion] for occasion in problem.with_role(Role.OCCASION)] or [premises]
    possible = [problem.find(case)[0] for case in cases]
    if z3.unsat in possible:
        return Outcome.VACUOUS
    variants = [[*premises, f"(not {wrong})"] for wrong in problem.with_role(Role.WRONG_GOAL)]
    broken = [problem.find(x)[0] for x in variants or [problem.failure(Role.PREMISE)]]
    if z3.unsat in broken:
        return Outcome.TOOTHLESS
    return Outcome.UNKNOWN if z3.unknown in (*possible, *broken) else Outcome.PROVED


def _breaks(obligation: Obligation, scope: Scope, model: Model) -> bool:
    """Whether plain Python, on exact numbers, finds the premises true and a goal false."""
    world = World(scope, model)
    obligation.argue(world)
    false = (role for role, true in world.lines if not true and role in (*_PREMISES, Role.GOAL))
    return next(false, None) is Role.GOAL
