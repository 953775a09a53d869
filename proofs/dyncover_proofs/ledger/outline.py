"""What can be learnt of the arguments without proving them all."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any

from dyncover_proofs.kernel.certification import UnprovedError
from dyncover_proofs.reasoning.attempts import Attempt
from dyncover_proofs.reasoning.lemmas import ARGUMENTS
from dyncover_proofs.reasoning.theory import Options, Theory
from dyncover_proofs.theorems import THEORIES
from dyncover_spec.catalogue import PARTS, Kind, clauses_for, kind_of, paper_of, statement_ids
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


def _outline(paper: str, options: Options) -> Theory[Any]:
    kind = THEORIES[paper]
    return kind(kind.model(Reading.REPAIRED.repairs), options)


def _read(statement_id: str, theory: Theory[Any]) -> list[Clause[Any]]:
    """Returns the clauses that have an argument."""
    argued = [x for x in clauses_for(statement_id, Reading.REPAIRED.repairs) if x in ARGUMENTS]
    for clause in argued:
        with suppress(UnprovedError):
            theory.clause(clause)
    return argued


def outline_of(paper: str) -> dict[str, list[str]]:
    """What each of its statements uses, as repaired."""
    theory, uses = _outline(paper, Options(outline=True)), {}
    for name in statement_ids(paper):
        argued = _read(name, theory)
        uses[name] = used_for(name, argued, theory) if argued else []
    return uses


def attempts_at_steps(statement_id: str, steps: Collection[str]) -> list[Attempt]:
    """Of the statement's argument, with every other step taken for granted."""
    attempts: list[Attempt] = []
    options = Options(attempts.append, outline=True, but_for=steps)
    _read(statement_id, _outline(paper_of(statement_id), options))
    return attempts
