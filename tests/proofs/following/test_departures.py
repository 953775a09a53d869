"""The follower fails when the model, the monitor or the code is wrong."""

import inspect
import textwrap
from types import CodeType

import pytest

from dyncover import BCH, BHN
from dyncover.streams.updates import deletion, insertion
from dyncover_proofs.following.follower import MODELS, follow, follow_run
from dyncover_proofs.following.recording import recording
from dyncover_proofs.witnesses.findings import witness_path
from dyncover_proofs.witnesses.player import Step
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_proofs.witnesses.witness import Witness
from dyncover_spec.bch import model as bch
from dyncover_spec.bhi.bank_model import BankModel
from dyncover_spec.bhn import status
from dyncover_spec.bhn.model.graph import ShadowGraph
from dyncover_spec.bhn.model.repairs import BhnModel
from dyncover_spec.bhn.model.updates import Updates
from dyncover_spec.bmatching.model import BMatchingModel
from dyncover_spec.events import AnswerSet
from dyncover_spec.levels.stepwise_model import Stepwise, StepwiseGraph
from dyncover_spec.monitor.levels.bch import BchMonitor
from support import subject

Bch = bch.BchModel
CHURN, SPENDS = "churn", "fix-down-b.spends-budget"


@pytest.fixture
def mutate(monkeypatch):
    """Changes the text of a function, a step or a definition for the length of a test."""

    def change(member, old, new):
        function = member
        if hasattr(member, "func"):
            function = inspect.getclosurevars(member.func).nonlocals["method"]
        source = textwrap.dedent(inspect.getsource(function))
        assert source.count(old) == 1
        # Inside a class, so that `super()` works.
        text = "class _:\n" + textwrap.indent(source.replace(old, new), " ")
        code = compile(text, "<mutant>", "exec")
        for name in ("_", function.__name__):
            (code,) = (x for x in code.co_consts if type(x) is CodeType and x.co_name == name)
        monkeypatch.setattr(function, "__code__", code)

    return change


def failure_of(witness):
    """In a model that is built afresh."""
    kind = MODELS[witness.subject.name][0]
    return follow(witness, type("Fresh", (kind,), {})).failure or "none"


def tour(name, title):
    return tours_of(name, long=False)[title]


# fmt: off
MUTANTS = {
    "narrow-guard": ("bch", "fall.to-above-0", Bch.fall, "k >= 0", "k == 0", "guard is false"),
    "narrow-assumption": ("bch", CHURN, Bch.assumptions, ">= 1", ">= 3", "assumption"),
    "narrow-graph": ("bch", "hypergraph", Bch.rank.fget, "self.c.f", "2", "assumption"),
    "wrong-level": ("bch", CHURN, Bch.rise, "becomes(k, u)", "becomes(k + 1, u)", "in the model"),
    "wrong-tally": ("bch", CHURN, Bch.delete, "losses(t, e) + 1", "losses(t, e)", "like Epoch"),
    "wrong-view": ("bch", CHURN, Bch.node, "v, level)", "v, level + 1)", "like Node"),
    "rare-view": ("bch", CHURN, Bch.state_views, "k >= node", "k > node", "like Rung"),
    "wrong-top": ("bch", CHURN, Bch.declare, "(beta, f, n),", "(beta, f, n) - 1,", "its L is"),
    "never-rests": ("bch", CHURN, Bch.may_stop, "rest(time)", "rest(time) & False", "not at rest"),
    "graph-top": ("bhi15", CHURN, StepwiseGraph.hierarchy, "n), one,", "n) - 1, one,", "its L is"),
    "all-move": ("bk", CHURN, Stepwise.move, "becomes(k, u)", "becomes(k)", "no event does"),
    "wrong-count": ("bhi", CHURN, BankModel.moving, "+ move.moved", "+ 1", "like Balance"),
    "one-answer": ("bmatching", "answer.h-b", BMatchingModel.announce, "s(k)", "s(1)", "answer[]"),
    "wrong-gap": ("bhn", SPENDS, ShadowGraph._declare_constants, "unit(1)", "unit(2)", "its gap"),
    "stays-dirty": ("bhn", SPENDS, BhnModel.fix, "(False, u)", "(True, u)", "dirty["),
    "stray-dirt": ("bhn", SPENDS, Updates.take_round, "), u)", ") | True, u)", "no event does"),
    "wrong-turn": ("bhn", SPENDS, Updates.turn, "first(t)) !=", "first(t)) ==", "guard is false"),
    "wrong-work": ("bhn", SPENDS, BhnModel.answer, "pivots(t) + 1", "pivots(t)", "like Work"),
    "drops-c-down": ("bch", CHURN, BchMonitor._judge_fall, "+= charged", "+= 0", "Counters"),
    "no-status": (
        "bhn", "fix-down.runs-out", BHN.activate_endpoints,
        "change < 0 and not self.is_fit(blind)", "False", "update_status(",
    ),
}
# fmt: on


@pytest.mark.parametrize("mutant", MUTANTS)
def test_a_mutant_is_not_followed(mutant, mutate):
    name, title, member, old, new, complaint = MUTANTS[mutant]
    mutate(member, old, new)
    assert complaint in failure_of(tour(name, title))


def test_a_model_that_drops_a_node_past_its_one_lower_edge_fails(mutate):
    """No tour has that case. Here node 0 joins 24 other hubs, and loses all but one leaf."""
    hubs, leaves = range(25), range(100, 152)
    updates = [insertion(hub, leaf) for hub in hubs for leaf in leaves]
    updates += [insertion(0, hub) for hub in hubs[1:]]
    updates += [deletion(0, other) for other in (*leaves[1:], *hubs[1:])]
    witness = Witness(subject("bhn", beta=4, K=1), tuple(map(Step, updates)))
    mutate(status.case_2b.holds, "edges_below > 0", "edges_below > 1")
    assert "update_status(i=1, k=2), its guard is false" in failure_of(witness)


def test_a_model_that_does_not_halt_with_the_run_fails(mutate):
    mutate(Updates.may_stop, " | self.halts(time)", "")
    assert "the run halts" in failure_of(Witness.load(witness_path("bhn-halts")))


def test_an_event_that_no_step_accounts_for_fails():
    with recording(BCH):
        structure = BCH([(1, 2)], check=True)
    assert follow_run(structure).failure is None
    structure.monitor.entries.insert(1, AnswerSet("M_S"))
    assert "no step accounts for AnswerSet" in follow_run(structure).failure


def test_a_run_that_was_not_recorded_is_refused():
    with pytest.raises(TypeError, match="not recorded"):
        follow_run(BCH([(1, 2)], check=True))
