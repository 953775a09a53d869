"""What every proof about one algorithm stands on: its model, and that its code follows it."""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Any

from dyncover.structure import AnyCover
from dyncover.structure.overrides import replaced_members
from dyncover_proofs.code.obligations import Demands, adapt, demands_on
from dyncover_proofs.kernel.certification import Certifier, Conditions, UnprovedError
from dyncover_proofs.reasoning.code import Followed, follow
from dyncover_proofs.reasoning.theory import Options
from dyncover_proofs.theorems import CODE, THEORIES
from dyncover_spec.common.exact import Number
from dyncover_spec.logic.terms import disjunction
from dyncover_spec.readings import Repair
from dyncover_spec.statements import Clause


class Foundation:
    """Where a user's method is not shown to keep a rule, its own paths take that rule's place."""

    def __init__(
        self,
        paper: str,
        algorithm: type[AnyCover],
        repairs: frozenset[Repair],
        fixed: Mapping[str, Number],
        waived: Collection[Clause[Any]],
        options: Options,
    ) -> None:
        self._algorithm, self._argument = algorithm, CODE[paper]
        self._is_variant, kind = bool(replaced_members(algorithm)), THEORIES[paper]
        lifted = frozenset(waived)
        while True:
            model: Any = kind.model(repairs, fixed, lifted)
            adapt(model, algorithm)
            self.theory = kind(model, options)
            self.theory.waived = waived
            self.certifier = Certifier(self.theory.m)
            self._followed: tuple[Demands, Followed] | None = None
            if not self._is_variant or (broken := self._broken_rules()) <= lifted:
                break
            lifted |= broken

    def _follow(self) -> tuple[Demands, Followed]:
        if self._followed is None:
            model = self.theory.m
            demands = demands_on(self._algorithm, model, self._argument.loops)
            for step, ways in demands.ways.items() if self._is_variant else ():
                model.from_code[step] = disjunction(*ways.values())
            self._followed = demands, follow(self.theory, demands, self._argument)
        return self._followed

    def _broken_rules(self) -> frozenset[Clause[Any]]:
        lost = [obligation for obligation, _ in self._follow()[1].lost]
        is_read = not any(x.problem for x in lost)
        return frozenset(rule for x in lost if is_read for rule in x.rules)

    @cached_property
    def of_the_code(self) -> Conditions:
        """On which each run of the code is a run of the model."""
        demands, followed = self._follow()
        if followed.lost:
            _, reason = min(followed.lost, key=lambda lost: not lost[0].problem)
            raise UnprovedError(reason)
        conditions = self.certifier.certify([(demands.formula, followed.theorem)])
        conditions.hypotheses += demands.hypotheses
        if waived := [x.key for x in conditions.hypotheses if x in self.theory.waived]:
            raise UnprovedError(f"it takes {waived[0]} as a hypothesis, and that is waived")
        return conditions

    def certify(self, clause: Clause[Any]) -> Conditions:
        """On which the clause holds of the model."""
        theory, model = self.theory, self.theory.m
        theorem = theory.clause(clause)
        wanted = [(model.claim(clause), theorem)]
        # A model that got stuck would make its claims too easy. One without a rule has the code's
        # own steps in its place, and claims nothing of the paper's algorithm.
        if not model.lifted:
            wanted.append((model.is_never_stuck, theory.is_never_stuck()))
        return self.certifier.certify(wanted)
