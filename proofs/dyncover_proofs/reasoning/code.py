"""The proof that an algorithm's code follows its model."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dyncover_proofs.code.loops import Loop
from dyncover_proofs.code.obligations import Demands, Obligation
from dyncover_proofs.kernel.certification import UnprovedError
from dyncover_proofs.kernel.rules import Theorem
from dyncover_proofs.reasoning.hints import Hint
from dyncover_proofs.reasoning.lemmas import lemma
from dyncover_proofs.reasoning.theory import Theory


class CodeArgument(NamedTuple):
    loops: Mapping[str, Loop]  # by the name of the method that has the loop
    hints: Callable[[Any, Obligation], Hint]


@dataclass
class Followed:
    theorem: Theorem | None = None  # of all the demands
    lost: list[tuple[Obligation, str]] = field(default_factory=list)  # each with the reason


def if_proved(argue: Callable[..., Hint], *arguments: Any) -> Hint:
    """A user's rule may have cost a lemma its proof, and the obligation may hold without it."""
    with suppress(UnprovedError):
        return argue(*arguments)
    return ()


def follow(p: Theory[Any], demands: Demands, argument: CodeArgument) -> Followed:
    @lemma
    def code(p: Theory[Any]) -> Followed:
        """Each path through a figure takes steps of the model, and stops only where it may."""
        result, theorems = Followed(), []
        for x in demands.obligations:
            steps = [p.during(step, at=time) for step, time in x.steps]
            try:
                hints = (steps, argument.hints(p, x))
                theorems.append(p.show(x.goal, hints, given=x.given, label=x.label))
            except UnprovedError as error:
                reason = f"{x.figure} cannot be followed: {x.problem}" if x.problem else str(error)
                result.lost.append((x, reason))
        if not result.lost:
            result.theorem = p.together(theorems)
        return result

    return code(p)
