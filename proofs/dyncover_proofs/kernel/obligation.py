"""The register of proof obligations."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dyncover_proofs.kernel.world import World
from dyncover_spec.statements import Clause

Argument = Callable[[World], None]


@dataclass(frozen=True, eq=False)
class Obligation:
    name: str
    says: str
    argue: Argument
    clauses: tuple[Clause[Any], ...]  # each is proved once all of its obligations are
    trusts: tuple[str, ...]  # steps of the argument that the solver does not see
    lemma: str | None  # a name under which other obligations use this one

    @property
    def paper(self) -> str:
        return self.name.partition(".")[0]


OBLIGATIONS: list[Obligation] = []


def obligation(
    *proves: Clause[Any] | str,
    name: str | None = None,
    says: str | None = None,
    trusts: tuple[str, ...] = (),
) -> Callable[[Argument], Argument]:
    """Register an argument for some clauses, or for a lemma of our own, given by its name."""
    clauses = tuple(item for item in proves if isinstance(item, Clause))
    lemma = next((item for item in proves if isinstance(item, str)), None)

    def register(argue: Argument) -> Argument:
        title = f"{lemma or clauses[0].statement}/{name or argue.__name__.replace('_', '-')}"
        text = says or " ".join((argue.__doc__ or clauses[0].says).split())
        OBLIGATIONS.append(Obligation(title, text, argue, clauses, trusts, lemma))
        return argue

    return register
