"""Asks cvc5 the question that z3 answered."""

from dyncover.extras import require_extra
from dyncover_proofs.campaigns.crew import Crew
from dyncover_proofs.campaigns.parcels import packed, unpacked

_LINEAR_MS, _NONLINEAR_MS = 60_000, 5000  # more time seldom settles a nonlinear question

_crew = Crew()


def ask_cvc5(script: str, linear: bool) -> str:
    """The answer unsat confirms a proof; unknown neither confirms nor disputes it."""
    # cvc5 cannot be interrupted and holds the interpreter, so Ctrl-C must end a process.
    return str(unpacked(_crew.run(packed(_answer, script, linear))))


def _answer(script: str, linear: bool) -> str:
    cvc5 = require_extra("cvc5", "cvc5", "--cvc5")
    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    solver.setOption("tlimit-per", str(_LINEAR_MS if linear else _NONLINEAR_MS))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer = command.invoke(solver, parser.getSymbolManager())
    return answer.split()[0]
