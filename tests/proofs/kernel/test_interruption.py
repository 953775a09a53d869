import os
import random
import signal
import subprocess
import time
from contextlib import contextmanager
from itertools import combinations

import pytest
import z3

from dyncover.conformance.answers import exact
from dyncover_proofs.campaigns import limits
from dyncover_proofs.kernel import solver
from dyncover_proofs.reasoning import second_opinion
from dyncover_proofs.reasoning.second_opinion import ask_cvc5
from dyncover_spec.logic.terms import BOOL, disjunction, variable


def crowded(count, linear=True):
    """No solver soon finds that these pigeons do not fit into one hole fewer."""
    birds = [[variable(f"p{x}h{y}", BOOL) for y in range(count - 1)] for x in range(count)]
    apart = (~(x & y) for a, b in combinations(birds, 2) for x, y in zip(a, b, strict=True))
    return solver.Question([*(disjunction(*holes) for holes in birds), *apart], linear)


def pigeons(count):
    return crowded(count).script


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


@pytest.mark.parametrize("linear", [True, False])
def test_an_interrupted_question_has_no_answer(linear, monkeypatch):
    monkeypatch.setattr(solver, "_EFFORT", 10**8)
    known, hard = dict(solver._answers), crowded(14, linear)
    with ctrl_c_soon():
        solver.ask(hard)
    assert solver._answers == known
    assert solver.ask(crowded(4, linear)) == "unsat"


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
