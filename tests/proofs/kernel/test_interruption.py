import os
import random
import signal
import subprocess
import time
from contextlib import contextmanager
from itertools import combinations
from types import SimpleNamespace

import pytest
import z3

from dyncover.conformance.answers import exact
from dyncover_proofs.campaigns import limits
from dyncover_proofs.kernel import solver
from dyncover_proofs.reasoning import second_opinion
from dyncover_proofs.reasoning.second_opinion import ask_cvc5


def pigeons(count):
    """No solver soon finds that they do not fit into one hole fewer."""
    birds, holes = range(count), range(count - 1)
    return "\n".join(
        [
            "(set-logic QF_UF)",
            *(f"(declare-fun p{x}h{y} () Bool)" for x in birds for y in holes),
            *(f"(assert (or {' '.join(f'p{x}h{y}' for y in holes)}))" for x in birds),
            *(
                f"(assert (not (and p{a}h{y} p{b}h{y})))"
                for a, b in combinations(birds, 2)
                for y in holes
            ),
            "(check-sat)",
        ]
    )


@pytest.fixture(autouse=True)
def _usual_handler():
    """A test run in the background inherits an ignored SIGINT."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


@contextmanager
def ctrl_c_soon():
    """From another process, since a solver may let no thread of this one run."""
    words = ["sh", "-c", f"sleep 0.4; kill -s INT {os.getpid()}"]
    with subprocess.Popen(words) as sender, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        try:
            yield
        finally:
            sender.kill()


def test_an_interrupted_question_has_no_answer():
    known = dict(solver._answers)
    with ctrl_c_soon():
        solver.ask(SimpleNamespace(script=pigeons(14), linear=True))
    assert solver._answers == known
    assert solver.ask(SimpleNamespace(script=pigeons(4), linear=True)) == "unsat"


def test_an_interrupted_optimum_is_not_given_up(monkeypatch):
    monkeypatch.setattr(exact, "_EFFORT", 10**9)
    rng, nodes = random.Random(0), range(200)
    rules = [f"(>= {exact._sum(rng.sample(nodes, 3))} 1)" for _ in range(900)]
    with ctrl_c_soon():
        exact._chosen(list(nodes), rules, f"(minimize {exact._sum(nodes)})")


def test_ctrl_c_is_not_lost_in_a_finaliser_of_z3s(monkeypatch):
    release = z3.Solver.__del__

    def interrupted(self):
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(0.05)
        release(self)

    monkeypatch.setattr(z3.Solver, "__del__", interrupted)
    with pytest.raises(KeyboardInterrupt):
        solver.attempts_at(pigeons(3), linear=True)


def test_cvc5_is_stopped_too():
    pytest.importorskip("cvc5", reason="the cvc5 extra is not installed")
    assert ask_cvc5(pigeons(3), linear=True) == "unsat"
    (process,) = second_opinion._crew._idle
    with ctrl_c_soon():
        ask_cvc5(pigeons(14), linear=True)
    assert process._process.returncode is not None
    assert ask_cvc5(pigeons(3), linear=True) == "unsat"


@pytest.mark.parametrize("then", [lambda: None, lambda: time.sleep(60) or pytest.fail("ran on")])
def test_ctrl_c_in_any_other_finaliser_comes_again(then):
    class Unlucky:
        def __del__(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), limits.repeating_lost_ctrl_c():  # noqa: PT012
        Unlucky()
        then()
