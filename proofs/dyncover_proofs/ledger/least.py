"""The smallest whole value of a constant at which some statements are proved."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from dyncover.algorithms import algorithm_named
from dyncover.runs.runner import Request
from dyncover_proofs.ledger.conditions import can_be_met, simplified
from dyncover_proofs.ledger.prover import SYMBOLIC, Prover, fixed_constants
from dyncover_proofs.ledger.refutations import Refuter
from dyncover_proofs.ledger.results import Proof
from dyncover_proofs.ledger.status import Status
from dyncover_spec.catalogue import PAPERS, paper_of
from dyncover_spec.common.parameters import Preset
from dyncover_spec.errors import InputError, ParameterError
from dyncover_spec.logic.tracing import holds
from dyncover_spec.statements import Needs

MakeProver = Callable[[Request], Prover]

_ONE_BY_ONE = 4  # so many of the lowest values are tried in turn
_LEAPS, _LEAP = 4, 4  # beyond the preset's value: how many, and by what factor
_FEW = 4  # values that bisection passed over are tried after all, if there are no more than this
_DEFINED_BY = 16  # every constant's range begins below this


@dataclass
class Trial:
    """The statements at one value."""

    value: int
    prover: Prover
    proofs: list[Proof]

    @property
    def paper(self) -> str:
        return paper_of(self.proofs[0].id)

    @property
    def needs(self) -> list[Needs]:
        return list(dict.fromkeys(x for y in self.proofs for x in self.prover.needs.get(y.id, ())))

    @property
    def conditions(self) -> list[str]:
        return simplified(self.prover.theory(self.paper).m, self.needs)

    @property
    def failures(self) -> list[Proof]:
        return [x for x in self.proofs if x.status is not Status.PROVED]

    @property
    def is_proved(self) -> bool:
        """Each statement may have constants that suit it, and yet none suit them all."""
        return not self.failures and can_be_met(self.prover.theory(self.paper).m, self.needs)

    @property
    def obstacle(self) -> str:
        """Why the value does not count."""
        if self.failures:
            reason = self.failures[0].reason
            steps = (x for x in self.prover.attempts if f" {x.name} " in reason)
            return next((f"the step {x.name} {x.outcome.verb}" for x in steps), reason)
        return f"no constants are known to meet {' and '.join(self.conditions)} at once"

    @property
    def unchecked(self) -> list[str]:
        """Clauses that the monitor skips at this value, since they are not claimed for it."""
        c = self.prover.theory(self.paper).m.c
        clauses = {x.key: x for proof in self.proofs for x in self.prover.clauses(proof.id)}
        return [key for key, x in clauses.items() if holds(x.needs.met, c) is False]


class Least:
    """A proof at one value says nothing of another, so `trials` is all that is known."""

    def __init__(
        self, names: Sequence[str], constant: str, request: Request, make_prover: MakeProver
    ) -> None:
        self.constant, self.request, self._make_prover = constant, request, make_prover
        self._names, prover = names, make_prover(request)
        # What a paper does not claim at some value must be proved there all the same.
        self.statements = list(dict.fromkeys([*prover.select(names), *prover.unclaimed]))
        self.paper = _only_paper(self.statements)
        _require_searchable(self.paper, constant, request)
        self.lowest = self._lowest()
        self.trials: dict[int, Trial] = {}
        self._proved: dict[int, bool] = {}

    def request_at(self, value: int) -> Request:
        return replace(self.request, settings={**self.request.settings, self.constant: value})

    def why_undefined(self, value: int) -> str | None:
        try:
            fixed_constants(self.paper, self.request_at(value))
        except ParameterError as error:
            return str(error)
        return None

    def _lowest(self) -> int:
        for value in range(1, _DEFINED_BY):
            if not (problem := self.why_undefined(value)):
                return value
        raise ParameterError(problem)

    def search(self, report: Callable[[Trial], None] = lambda trial: None) -> None:
        def is_proved(value: int) -> bool:
            if value not in self.trials:
                trial = self._trial(value)
                self.trials[value], self._proved[value] = trial, trial.is_proved
                report(trial)
            return self._proved[value]

        if (high := next(filter(is_proved, self._upwards()), None)) is None:
            return
        low = max((x for x in self.trials if x < high), default=high - 1)
        while high - low > 1:
            middle = math.isqrt(low * high) if high > 4 * low else (low + high) // 2
            low, high = (low, middle) if is_proved(middle) else (middle, high)
        if self.untried <= _FEW:
            next(filter(is_proved, range(self.lowest, high)), None)

    def _trial(self, value: int) -> Trial:
        prover = self._make_prover(self.request_at(value))
        # At this value a plugin may break further rules, which then count too.
        wanted = dict.fromkeys([*self.statements, *prover.select(self._names)])
        prover.unclaimed.clear()  # none is left out
        trial = Trial(value, prover, list(map(prover.prove, wanted)))
        if prover.plugin and not trial.failures:
            Refuter(prover, None).settle(trial.proofs)
        return trial

    def _upwards(self) -> Iterator[int]:
        last = self.lowest + _ONE_BY_ONE - 1
        yield from range(self.lowest, last + 1)
        request, algorithm = self.request, algorithm_named(self.paper)
        usual = algorithm.settings_for(request.preset or Preset.PAPER, request.settings)
        value = max(math.ceil(usual.get(self.constant, 0)), 2 * last)
        for _ in range(_LEAPS + 1):
            if not self.why_undefined(value):
                yield value
            value *= _LEAP

    @property
    def best(self) -> Trial | None:
        proved = [value for value, is_proved in self._proved.items() if is_proved]
        return self.trials[min(proved)] if proved else None

    @property
    def untried(self) -> int:
        """How many values below the best were passed over."""
        best = self.best
        return best.value - self.lowest - sum(x < best.value for x in self.trials) if best else 0


def _only_paper(statements: Sequence[str]) -> str:
    first, *others = dict.fromkeys(map(paper_of, statements))
    if others:
        raise InputError(
            "--least takes one algorithm, or statements of one: each has its constants"
        )
    if first not in PAPERS:
        raise InputError(f"{first} has no model, so nothing is proved of it at any value")
    return first


def _require_searchable(paper: str, constant: str, request: Request) -> None:
    known = algorithm_named(paper).constant_names
    whole = [x for x in known if x in SYMBOLIC and x != "epsilon"]
    if constant not in known:
        problem = f"{paper} has no parameter {constant!r}"
    elif constant == "epsilon":
        problem = "--least tries whole values, and epsilon lies between 0 and 1"
    elif constant not in whole:
        problem = f"the proofs leave {constant} symbolic, whatever it is set to"
    elif constant in request.settings:
        raise ParameterError(f"--least looks for {constant}, so do not set it")
    else:
        return
    hint = f"try {' or '.join(whole)}" if whole else f"{paper} has no constant to search"
    raise ParameterError(f"{problem}; {hint}")
