"""Applies one small change to the source of a function, for as long as it takes to catch it."""

import ast
import inspect
import linecache
import re
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from types import CodeType
from typing import Any

from dyncover.runs.runner import Request
from dyncover.structure.figures import is_figure
from dyncover_proofs.campaigns.goals import Goal
from dyncover_proofs.ledger.metering import comparisons
from dyncover_proofs.ledger.outline import attempts_at_steps
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.ledger.results import Hunt
from dyncover_proofs.reasoning.attempts import Attempt, Outcome
from dyncover_proofs.witnesses.player import Player
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_spec.statements import Clause

_AUDITED_UPDATES = 5


@dataclass(frozen=True)
class Mutant:
    name: str  # starts with the algorithm's
    target: Any  # a function, a method or a clause
    old: str
    new: str
    proof: str | None = None  # the statement that should lose its proof
    harmless: str | None = None  # why nothing should catch it
    hides_work: bool = False  # it changes only what a step costs, so the meter has to catch it
    step: str | None = None  # where a long proof should fail, so that only this step is tried

    @property
    def function(self) -> Any:
        return inspect.unwrap(self.target.holds if isinstance(self.target, Clause) else self.target)


@contextmanager
def applied(mutant: Mutant) -> Iterator[None]:
    """The code object is swapped, so the change reaches every module that imported the function."""
    function = mutant.function
    source = textwrap.dedent(inspect.getsource(function))
    pattern = r"\s+".join(map(re.escape, mutant.old.split()))
    changed, places = re.subn(pattern, lambda match: mutant.new, source)
    if places != 1:
        raise LookupError(
            f"{mutant.name}: {mutant.old!r} stands {places} times in {function.__name__}"
        )
    definition = ast.parse(changed).body[0]
    name = f"<{mutant.name}>"
    module = compile(ast.Module([definition], []), name, "exec")
    linecache.cache[name] = (len(changed), None, changed.splitlines(keepends=True), name)
    codes = (x for x in module.co_consts if isinstance(x, CodeType))
    original = function.__code__
    function.__code__ = next(code for code in codes if code.co_name == function.__name__)
    try:
        yield
    finally:
        function.__code__ = original


def _is_caught(player: Player) -> bool:
    if len(player.steps) <= _AUDITED_UPDATES and not player.halted:
        player.structure.audit()
    return bool(player.structure.inspector.violations)


def _attempts_if_lost(mutant: Mutant, statement_id: str) -> list[Attempt]:
    if mutant.step:
        return attempts_at_steps(statement_id, [mutant.step])
    # The code would not follow a changed rule, which shows nothing about the argument.
    prover = Prover(Request(), of_the_code=is_figure(mutant.target))
    return prover.attempts if prover.prove(statement_id).lost else []


def _hunt_by_proof(mutant: Mutant, statement_id: str) -> Hunt:
    with applied(mutant):
        attempts = _attempts_if_lost(mutant, statement_id)
    step = next((x for x in attempts if x.outcome is not Outcome.PROVED), None)
    if step is None:
        is_whole = not (mutant.step or attempts)
        found = f"{statement_id} is still proved" if is_whole else "no step that was tried fails"
        return Hunt(mutant.name, None, None, found)
    if step.outcome is Outcome.UNKNOWN:
        return Hunt(mutant.name, None, None, f"{step.name} is unknown")
    return Hunt(mutant.name, "proof", statement_id, f"{step.name} {step.outcome.verb}")


def _hunt_by_meter(mutant: Mutant) -> Hunt:
    paper = mutant.name.partition(".")[0]
    with applied(mutant):
        growth = next((x for x in comparisons(paper) if x.grows), None)
    if growth is None:
        return Hunt(mutant.name, None, None, "the workloads of the meter pass")
    return Hunt(mutant.name, "meter", f"{paper}.cost-model", str(growth))


def hunt(mutant: Mutant) -> Hunt:
    if mutant.hides_work:
        return _hunt_by_meter(mutant)
    if mutant.proof:
        return _hunt_by_proof(mutant, mutant.proof)
    tours = tours_of(mutant.name.partition(".")[0], long=False)
    with applied(mutant):
        for name, tour in tours.items():
            player = Player(tour.subject)
            # A mutant may crash as well. That counts only if the monitor saw the fault first.
            with suppress(*([] if mutant.harmless else [Exception])):
                player.take_valid(tour.steps, _is_caught)
            if violation := Goal().violation(player.structure):
                detail = f"{violation.key}, update {violation.update} of the tour {name}"
                return Hunt(mutant.name, "monitor", violation.statement, detail)
    return Hunt(mutant.name, None, None, f"{len(tours)} tours pass")


def is_as_expected(mutant: Mutant, result: Hunt) -> bool:
    if mutant.harmless:
        return result.method is None and result.detail.endswith(("proved", "pass"))
    return result.method is not None
