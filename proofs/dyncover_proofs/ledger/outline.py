"""Which statements each argument uses."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dyncover_proofs.kernel.certification import UnprovedError
from dyncover_proofs.reasoning.lemmas import ARGUMENTS
from dyncover_proofs.reasoning.theory import Options, Theory
from dyncover_proofs.theorems import THEORIES
from dyncover_spec.catalogue import PARTS, Kind, clauses_for, kind_of, statement_ids
from dyncover_spec.models.model import Model
from dyncover_spec.readings import Reading
from dyncover_spec.statements import Clause


def rules_of(model: Model) -> list[str]:
    """The statements that its steps are built from; or their clauses, where some are lifted."""
    split = {x.statement for x in model.lifted}
    kept = (x.key if x.statement in split else x.statement for x in model.built_from)
    return list(dict.fromkeys(kept))


def used_for(statement_id: str, argued: Sequence[Clause[Any]], theory: Theory[Any]) -> list[str]:
    """Once the theory has argued these clauses of the statement."""
    own = [x for x in argued if x.statement == statement_id]
    # The rules are the model's steps, so each would seem to use all the others.
    rules = rules_of(theory.m) * (kind_of(statement_id) is not Kind.ALGORITHM)
    used = [*PARTS.get(statement_id, ()), *theory.statements_under(own), *rules]
    return [x for x in dict.fromkeys(used) if x != statement_id]


def outline_of(paper: str) -> dict[str, list[str]]:
    """For all its statements, as repaired. The arguments are read, and nothing is proved."""
    repairs, kind = Reading.REPAIRED.repairs, THEORIES[paper]
    theory, uses = kind(kind.model(repairs), Options(outline=True)), {}
    for name in statement_ids(paper):
        argued = [x for x in clauses_for(name, repairs) if x in ARGUMENTS]
        for clause in argued:
            with suppress(UnprovedError):
                theory.clause(clause)
        uses[name] = used_for(name, argued, theory) if argued else []
    return uses
