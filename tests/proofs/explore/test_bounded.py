import re
import signal
import time
from fractions import Fraction

import pytest
import z3

from dyncover.runs.runner import Request
from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.campaigns.limits import OUT_OF_MEMORY, Limits, Stopped
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.campaigns.verdict import Verdict
from dyncover_proofs.explore.bounded.grounding import Grounding, UndecidedError
from dyncover_proofs.explore.bounded.solving import Solver
from dyncover_proofs.explore.explorer import Explorer
from dyncover_proofs.explore.planning import Extent, plan
from dyncover_proofs.theorems import THEORIES
from dyncover_spec.bch import views
from dyncover_spec.bch.model import BchModel
from dyncover_spec.logic.terms import power
from dyncover_spec.models.model import Seen, step, update
from dyncover_spec.models.names import k
from dyncover_spec.statements import statement

BCH = "explore bch --nodes 3 --set alpha=2 --set beta=2 --bmc --json"
DIFFERENT = "z3 and explore reach different states"


def lines_of(name, model, *arguments):
    """What a step of bch's own model yields."""
    closure = vars(BchModel)[name].func.__closure__
    (method,) = (x.cell_contents for x in closure if callable(x.cell_contents))
    return list(method(model, *arguments))


@pytest.fixture
def with_model(cli, monkeypatch):
    def run(model, *options):
        monkeypatch.setattr(THEORIES["bch"], "model", model)
        return cli(BCH, *options)

    return run


@pytest.mark.parametrize(
    ("space", "at_least"),
    [
        ("bch --nodes 3 --set beta=2 --no-symmetry", 18),
        ("bch --nodes 3 --rank 3 --depth 4", 18),
        ("bch --nodes 2 --singletons", 18),
        ("bch --nodes 3 --reading printed --goal bch.claim-3.2", 1),
        ("bhi --nodes 3", 20),
        ("bhi --nodes 3 --rank 3 --singletons --depth 1 --set cost=3 --set mu=4", 15),
        ("bmatching --nodes 3 --set capacity=2 --depth 3", 6),
        ("bk --nodes 3 --reading printed", 10),
        ("bhi15 --nodes 3 --set alpha=2 --set beta=2", 5),
    ],
)
def test_z3_reaches_the_same_states(cli, space, at_least):
    result = cli("explore", space, "--preset small --bmc --json")
    assert result.code == 0
    assert "reaches the same" in result.json["reason"]
    assert int(re.search(r"checked (\d+) of", result.json["reason"])[1]) >= at_least


@pytest.mark.parametrize(
    ("name", "costs"), [("bhi", {0: 0, 1: Fraction(3, 2)}), ("bmatching", {0: 2})]
)
def test_each_node_has_its_own_cost(name, costs):
    subject = Subject.of(name, Request(preset="small"), costs=costs)
    result = plan(subject, Extent(nodes=3, depth=2)).cross_checked(Controls())
    assert result.verdict is Verdict.HOLDS
    assert "reaches the same" in result.reason


def test_bhn_is_refused(cli):
    result = cli("explore bhn --nodes 3 --bmc")
    assert result.code == 2
    assert "not bhn" in result.err


def test_z3_notices_an_implementation_that_skips_choices(cli, tmp_path):
    (tmp_path / "narrow.py").write_text(
        "from dyncover import BCH\nclass Narrow(BCH):\n"
        "    def take(self, dirty): return dirty.popitem()[0]"
    )
    result = cli(BCH, "--depth 2 --no-symmetry --plugin narrow.py")
    assert (result.code, result.json["reason"]) == (1, DIFFERENT)


class NoTriangles(BchModel):
    @update
    def insert(self, t, e):
        yield from lines_of("insert", self, t, e)
        yield self.edges(t) < 2


class FewUpdates(BchModel):
    """Narrowed by way of a counter, which thereby stops being ghost state."""

    @update
    def insert(self, t, e):
        yield from lines_of("insert", self, t, e)
        yield self.updates(t) < 2


class RisesTooFar(BchModel):
    @step
    def rise(self, t, u, k):
        yield self.is_up_dirty(t, u) & (k > self.level(t, u)) & (k <= 5)
        yield self.level.becomes(k, u)


class RisesWithoutEnd(BchModel):
    @step
    def rise(self, t, u, k):
        yield self.is_up_dirty(t, u) & (k > self.level(t, u))
        yield self.level.becomes(k, u)


class NeverFalls(BchModel):
    @step
    def fall(self, t, u, k):
        yield from lines_of("fall", self, t, u, k)
        yield False


class AssumesTooMuch(BchModel):
    def assumptions(self):
        yield from super().assumptions()
        yield self.c.beta > 2


@pytest.mark.parametrize(
    ("model", "code", "reason"),
    [
        (NoTriangles, 1, DIFFERENT),
        (FewUpdates, 1, DIFFERENT),
        (RisesTooFar, 1, DIFFERENT),
        (NeverFalls, 1, "z3 finds the model stuck"),
        (RisesWithoutEnd, 3, "the model goes beyond the run's"),
        (AssumesTooMuch, 3, "the model's assumptions do not hold"),
    ],
)
def test_a_wrong_model_does_not_pass(with_model, model, code, reason):
    result = with_model(model, "--goal bch.claim-3.2")
    assert result.code == code
    assert result.json["reason"].startswith(reason)


def test_z3_finds_a_false_clause_about_a_state(cli, monkeypatch):
    """The monitor looks at a node's weight only up to the level that it rises to."""
    monkeypatch.setattr(views.RUNG, "clauses", [*views.RUNG.clauses])
    statement("bch.section-3", views.RUNG, name="shallow")(lambda c, x: x[0] * 2**40 > c.one)
    assert cli(BCH.replace("--bmc", ""), "--goal bch.section-3/shallow").code == 0
    result = cli(BCH)
    assert result.code == 1
    assert "a violation of bch.section-3/shallow and explore does not" in result.json["reason"]


def test_z3_finds_a_false_clause_about_a_step(with_model):
    class StaysPut(BchModel):
        @step
        def fall(self, t, u, k):
            for line in lines_of("fall", self, t, u, k):
                if isinstance(line, Seen) and line.moment is views.DOWN_JUMP:
                    yield line._replace(view=line.view._replace(after=self.node(t, u)))
                else:
                    yield line

    result = with_model(StaysPut, "--goal bch.claim-3.2")
    assert result.code == 1
    assert "z3 finds a violation of bch.claim-3.2/" in result.json["reason"]


def test_a_power_beyond_the_table_is_neither_guessed_nor_cut_off():
    solver, unit = Solver(10), power(2, -k)
    between = (unit < Fraction(1, 2)) & (unit > Fraction(1, 32))
    assert solver.solutions(between, levels=[k]) == [(2,), (3,), (4,)]
    assert not solver.is_possible(power(2, -k - 1) * 2 != unit)
    assert solver.is_possible(unit < Fraction(1, 2**9))
    with pytest.raises(UndecidedError, match="beyond"):
        solver.is_possible(unit < Fraction(1, 2**20))


def test_a_number_may_have_thousands_of_digits():
    huge = 10**5000
    assert Solver(10).solutions(k * huge == 3 * huge, levels=[k]) == [(3,)]


def test_the_time_limit_holds_once_explore_is_done(cli):
    result = cli(BCH, "--depth 0 --seconds 0")
    assert (result.code, result.json["complete"]) == (3, True)
    assert result.json["reason"] == "the time limit was reached; z3's cross-check is unfinished"


@pytest.mark.parametrize(("owner", "name"), [(Grounding, "_unfold"), (z3.Solver, "check")])
def test_the_time_limit_stops_the_cross_check_wherever_it_is(cli, monkeypatch, owner, name):
    def stall(*arguments):
        monkeypatch.setattr(Limits, "elapsed", 9999)
        time.sleep(60)
        pytest.fail("nothing stopped it")

    monkeypatch.setattr(owner, name, stall)
    result = cli(BCH, "--seconds 999")
    assert result.code == 3
    assert result.json["reason"] == "the time limit was reached; z3's cross-check is unfinished"


def test_unknown_is_no_pass(cli, monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    result = cli(BCH)
    assert result.code == 3
    assert "z3 gave no answer" in result.json["reason"]


def test_ctrl_c_stops_z3(cli, monkeypatch):
    monkeypatch.setattr(
        z3.Solver, "check", lambda x: signal.raise_signal(signal.SIGINT) or time.sleep(60)
    )
    result = cli(BCH)
    assert result.json["verdict"] == "inconclusive"
    assert result.json["reason"].startswith("interrupted")


def test_states_that_were_not_rebuilt_are_no_disagreement(cli, monkeypatch):
    def stop(*arguments):
        raise Stopped(OUT_OF_MEMORY)

    assert cli(BCH, "--checkpoint c").code == 0
    monkeypatch.setattr(Explorer, "rebuild", stop)
    assert cli(BCH, "--checkpoint c").code == 3
