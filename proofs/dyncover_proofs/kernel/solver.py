"""A question for the solver, and z3's answer to it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import z3

from dyncover_proofs.kernel import linear as linearising
from dyncover_proofs.kernel.smtlib import Writer
from dyncover_spec.common.interruption import interruptibly
from dyncover_spec.logic.terms import Expr, identity

T = TypeVar("T")

# The limit is z3's count of its own steps, so an answer does not depend on the machine's load.
_EFFORT = 3_000_000
_LINEAR_FACTOR = 30
_TIMEOUT_MS = 300_000
_TERMS_AT_A_DESK = 20_000  # each solver takes time for all the terms of its context
_FOR_LINEAR = {"auto_config": False, "arith.solver": 2, "relevancy": 0, "model": False}

_answers: dict[tuple[Any, ...], str] = {}


class Question:
    """Whether these formulas can all be true."""

    def __init__(self, formulas: Iterable[Expr], linear: bool) -> None:
        self.linear = linear
        self.formulas = [linearising.linear(x) if linear else x for x in formulas]
        self.writer = Writer()

    @cached_property
    def script(self) -> str:
        logic = f"QF_UF{'L' if self.linear else 'N'}IRA"
        return f"(set-logic {logic})\n{self.writer.asserting(self.formulas)}\n(check-sat)\n"


def _solver(context: Any, effort: int, seed: int = 0) -> Any:
    solver = z3.SimpleSolver(ctx=context)
    solver.set(rlimit=effort, timeout=_TIMEOUT_MS, random_seed=seed, ctrl_c=False)
    return solver


def attempts_at(
    script: str, linear: bool, share: int = 1, read: Callable[[Any], T] | None = None
) -> tuple[str, T | None]:
    """The answer, and what `read` makes of a model. If nonlinear, luck with the seed matters."""
    efforts = [_LINEAR_FACTOR * _EFFORT] if linear else [_EFFORT // 10] * 3 + [_EFFORT]

    def attempts(context: Any) -> tuple[str, T | None]:
        for seed, effort in enumerate(efforts):
            solver = _solver(context, effort // share, seed)
            solver.from_string(script)
            if (answer := solver.check()) != z3.unknown:
                break
        return str(answer), read(solver.model()) if read and answer == z3.sat else None

    return interruptibly(z3.Context, attempts)


class _Desk:
    """A context of z3 for linear questions, which keeps the terms that it has read.

    A question's last formula is only assumed, so the next one can keep the solver if it differs
    in nothing else. That is how a goal is followed by the test of its premises.
    """

    def __init__(self) -> None:
        self.writer = Writer()
        self._held: tuple[Any, Any] = None, None  # which formulas are asserted, and in what

    @cached_property
    def _parser(self) -> Any:
        return z3.ParserContext(z3.Context())

    def _read(self, formulas: Sequence[Expr]) -> Any:
        read = self._parser.from_string(self.writer.asserting(formulas))
        if len(read) != len(formulas):
            raise RuntimeError(f"z3 read {len(read)} formulas, and not {len(formulas)}")
        return read

    def _solver_with(self, facts: Sequence[Expr], context: Any, effort: int) -> Any:
        if (key := (identity(facts), effort)) != self._held[0]:
            read, solver = self._read(facts), _solver(context, effort)
            solver.set(**_FOR_LINEAR)
            for place in range(len(facts)):  # `add` takes ten times as long
                fact = z3.Z3_ast_vector_get(context.ref(), read.vector, place)
                z3.Z3_solver_assert(context.ref(), solver.solver, fact)
            self._held = key, solver
        return self._held[1]

    def answer(self, formulas: Sequence[Expr], effort: int) -> str:
        *facts, last = formulas

        def check(context: Any) -> str:
            return str(self._solver_with(facts, context, effort).check(self._read([last])[0]))

        return interruptibly(lambda: self._parser.ctx, check)

    def clear(self, context: object) -> None:
        vars(self).clear()


_free_desks: list[_Desk] = []


def _at_a_desk(question: Question, share: int) -> str:
    """A desk serves one question at a time. One that was interrupted is never used again."""
    desk = _free_desks.pop() if _free_desks else _Desk()
    answer = desk.answer(question.formulas, _LINEAR_FACTOR * _EFFORT // share)
    if len(desk.writer) < _TERMS_AT_A_DESK:
        _free_desks.append(desk)
    else:
        interruptibly(lambda: None, desk.clear)  # z3's finalisers must not run in this thread
    return answer


def ask(question: Question, share: int = 1) -> str:
    """sat, unsat or unknown. The two readings of a paper put mostly the same questions.

    Linear questions share most of their terms, and z3 takes longer to read one than to answer it.
    Its luck depends on all that it has read, so a hard question gets a context to itself.
    """
    key = (question.linear, share, identity(question.formulas))
    if key not in _answers:
        answer = _at_a_desk(question, share) if question.linear else "unknown"
        if answer == "unknown":
            answer = attempts_at(question.script, question.linear, share)[0]
        _answers[key] = answer
    return _answers[key]
