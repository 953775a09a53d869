"""The checks that a mutant meets, cheapest first. This runs inside the mutated copy.

Each stage yields its objections. None asks that a stored run take the path it once took, or that
the source contain some text: a harmless mutant could fail either.
"""

import json
import os
import pickle
import resource
import signal
import sys
import time
from pathlib import Path

_MEMORY = 4 * 2**30
_SHARED_TESTS = ["tests/impl/structure", "tests/impl/levels", "tests/impl/test_adversary.py"]
_OFF_PATH = "has not called"  # the meter's complaint that a workload no longer goes where it went
_MACHINES = {"bmatching": "BMatching"}


class UndecidedError(Exception):
    """A check no longer passes, but has no counterexample to show."""


def imports(paper):
    import dyncover_proofs.ledger.evidence  # noqa: F401

    return ()


def tours(paper):
    from dyncover_proofs.witnesses.player import Player
    from dyncover_proofs.witnesses.tours import tours_of

    for name, tour in tours_of(paper, long=False).items():
        player = Player(tour.subject)
        inspector = player.structure.inspector
        player.explains_crash = lambda structure: structure.inspector.violations
        if not player.take_valid(tour.steps, lambda x: x.structure.inspector.violations):
            player.structure.audit()
        yield from (f"{x.key} on the tour {name}" for x in inspector.violations)


def proofs(paper):
    from dyncover.runs.runner import Request
    from dyncover_proofs.code.obligations import FOLLOWED
    from dyncover_proofs.ledger.prover import Prover
    from dyncover_proofs.reasoning.attempts import Outcome
    from dyncover_spec.catalogue import statement_ids

    prover = Prover(Request())
    for name in statement_ids(paper):
        if (proof := prover.prove(name)).lost:
            failed = [x.name for x in prover.attempts if x.outcome is Outcome.FAILS]
            # Code that cannot be traced gets the goal False, whose counter-model shows no fault.
            yield from (f"{x} has a counter-model" for x in failed if FOLLOWED not in x)
            raise UndecidedError(proof.reason)


def runs(paper):
    """The model beside the tours, the search, the meter, the statistics and the model checker."""
    from dyncover_proofs.ledger.evidence import gather
    from dyncover_spec.readings import Reading

    seen = gather(paper, Reading.REPAIRED, quick=True)
    yield from (f"{x}: {how}" for x, how in seen.violations.items() if _OFF_PATH not in how)
    yield from seen.departures


def pins(paper):
    from spec.pinned import pins

    for name in (x for x in pins.PAPERS if x.partition("-")[0] == paper):
        found = list(pins.differences(pins.stored(name), pins.traced(name)))
        yield from (x for x in found if not x.endswith(pins.UNDECIDED))
        if found:
            raise UndecidedError(found[0])


def tests(paper):
    import pytest

    from dyncover import ViolationError

    failures = []

    class Listener:
        def pytest_exception_interact(self, node, call):
            failures.append((node.nodeid, call.excinfo.value))

    machine = f"tests/impl/test_state_machines.py::Test{_MACHINES.get(paper, paper.title())}"
    chosen = [*map(str, Path("tests/impl").glob(f"{paper}/")), *_SHARED_TESTS, machine]
    code = pytest.main(["-xq", "-p", "no:cacheprovider", *chosen], [Listener()])
    for name, error in failures:
        if not isinstance(error, AssertionError | ViolationError | pytest.fail.Exception):
            raise error
        yield name
    if code:
        raise RuntimeError(f"pytest exits with {code}")


STAGES = {x.__name__: x for x in (imports, tours, proofs, runs, pins, tests)}


def _share_answers(path):
    """The solver need not be asked again what it was asked, to the letter, before the mutation."""
    from dyncover_proofs.kernel import solver

    if path.exists():
        solver._answers.update(pickle.loads(path.read_bytes()))
    return solver._answers


def main(plan, log):
    """Logs each stage as it starts and as it ends, so that one that is cut short can be named."""
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    answers_file, answers = Path("answers.pickle"), {}
    for stage, paper, seconds in plan["stages"]:
        print(json.dumps({"stage": stage, "paper": paper}), file=log, flush=True)
        # Processor time, which the machine's load does not change. The signal ends the process.
        signal.setitimer(signal.ITIMER_PROF, seconds)
        began = time.process_time()
        try:
            if stage == "proofs":
                answers = _share_answers(answers_file)
            how, detail = "caught", next(iter(STAGES[stage](paper)), None)
        except UndecidedError as error:
            how, detail = "undecided", str(error)
        except Exception as error:
            how, detail = "crash", f"{type(error).__name__}: {error}"
        ended = {"stage": stage, "paper": paper, "seconds": time.process_time() - began}
        if detail is not None:
            print(json.dumps(ended | {"how": how, "detail": detail[:300]}), file=log, flush=True)
            return
        print(json.dumps(ended), file=log, flush=True)
    if plan["unmutated"]:
        answers_file.write_bytes(pickle.dumps(answers))


if __name__ == "__main__":
    with Path("log.jsonl").open("w") as log:
        main(json.loads(sys.argv[1]), log)
    os._exit(0)  # freeing the terms would take longer than most mutants do
