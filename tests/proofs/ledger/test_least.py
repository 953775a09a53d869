import json
import subprocess
from unittest.mock import patch

import pytest

from dyncover.runs.runner import Request
from dyncover_proofs.ledger import next_down as below
from dyncover_proofs.ledger.least import Least
from dyncover_proofs.ledger.next_down import next_down
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.ledger.results import Proof
from dyncover_proofs.ledger.status import Status
from dyncover_spec.bch import accounting, invariants
from dyncover_spec.catalogue import kind_of
from dyncover_spec.statements import Needs
from support import COMMAND

PLUGIN = """
from dyncover_spec.bch import views
from dyncover_spec.statements import statement

@statement("mine.lands-light", views.DOWN_JUMP)
def lands_light(c, jump):
    return jump.after.weight * c.beta <= c.one
"""


@pytest.fixture(autouse=True)
def brief_searches(monkeypatch):
    monkeypatch.setattr(below, "UPDATES", 300)


def searched(names, constant, is_proved, needs=None, preset=None, **settings):
    """With a script in the solver's place. Witnesses still go through the real code."""

    class Scripted(Prover):
        def prove(self, name):
            self.needs[name] = (needs or {}).get(name, [])
            if is_proved(name, self.request.settings[constant]):
                return Proof(name, kind_of(name), Status.PROVED)
            return Proof(name, kind_of(name), lost=[x.key for x in self.clauses(name)])

    least = Least(names, constant, Request(preset, settings=settings), Scripted)
    least.search()
    return least


@pytest.mark.parametrize("threshold", [1, 4, 5, 9, 1499, 4033, 100_000])
def test_it_ends_on_a_proved_value_above_one_that_is_not(threshold):
    least = searched(["bch.claim-3.2"], "alpha", lambda name, x: x >= threshold)
    assert least.best.value == threshold
    assert threshold == 1 or not least.trials[threshold - 1].is_proved
    assert least.untried == len(set(range(1, threshold)) - set(least.trials))
    assert len(least.trials) < 30


def test_a_proof_in_a_gap_is_found_or_the_gap_is_owned_up_to():
    near = searched(["bch.claim-3.2"], "beta", lambda name, x: x == 6 or x >= 10)
    assert (near.best.value, near.untried) == (6, 0)
    far = searched(["bch.claim-3.2"], "alpha", lambda name, x: x == 6 or x >= 1000)
    assert (far.best.value, far.untried > 0) == (1000, True)


def test_a_paper_keeps_the_bounds_that_it_does_not_claim():
    least = searched(["bch"], "alpha", lambda x, y: x != "bch.theorem-2.1" or y > 2, preset="small")
    assert least.best.value == 3
    assert "bch.theorem-2.1/takes-few-steps" in least.best.unchecked


def test_the_conditions_must_be_met_all_at_once():
    needs = {"bch.lemma-4.5": [accounting.AMPLE_ALPHA], "bch.claim-4.10": [accounting.BETA_FROM_4]}
    least = searched(list(needs), "alpha", lambda name, x: True, needs, f=2)
    assert least.best.value == 1499
    assert "at once" in next_down(least, least.best).reason


def test_a_recorded_finding_refutes_the_next_value():
    least = searched(["bhn.theorem-6.3"], "K", lambda name, x: x >= 2)
    fate = next_down(least, least.best)
    assert (fate.value, fate.fate, fate.looked) == (1, "refuted", "the finding bhn-k-1-halts")
    assert fate.witness.is_reproduced_by(fate.witness.play())


def test_no_input_counts_at_constants_that_miss_the_conditions():
    large = {"bhn.theorem-6.3": [Needs("beta > 9", lambda c: c.beta > 9)]}
    least = searched(list(large), "K", lambda name, x: x >= 2, large)
    fate = next_down(least, least.best)
    assert (fate.fate, "miss the conditions" in fate.looked) == ("unproved", True)


def test_a_search_refutes_the_next_value_and_its_witness_replays(cli):
    clause = invariants.edge_is_covered
    with patch.dict(vars(clause), holds=lambda c, x, holds=clause.holds: holds(c, x) and c.f > 1):
        found = cli("prove bch.corollary-2.3 --least f --json").json
        replayed = cli("replay --json", found["witness"])
    fate = found["least"]["next_down"]
    assert (found["least"]["value"], fate["fate"], fate["clause"]) == (2, "refuted", clause.key)
    assert (replayed.code, replayed.json["parameters"]["f"]) == (1, "1")


def test_a_counter_model_alone_refutes_nothing(cli, tmp_path):
    result = cli("prove bch.claim-4.10 --least beta --junit out.xml")
    assert result.code == 0
    assert "not proved at 2, 3; proved at 4" in result.out
    assert "beta = 4, of all whole values" in result.out
    assert "beta = 3 is unproved: the step bch.claim-4.10/long-rise-has-up-weight" in result.out
    assert [x.name for x in tmp_path.iterdir()] == ["out.xml"]


def test_the_range_can_end_first_and_a_plugin_is_heeded(tmp_path):
    """In its own process, where the plugin's statements can stay registered."""
    (tmp_path / "mine.py").write_text(PLUGIN)
    words = ["prove", "mine.lands-light", "--least", "beta", "--json", "--plugin"]
    printed = subprocess.check_output([*COMMAND, *words, tmp_path / "mine.py"])
    found = json.loads(printed)["least"]
    assert (found["value"], found["next_down"]["fate"]) == (2, "undefined")


def test_no_proof_is_no_pass(cli, tmp_path):
    result = cli("prove bhi.definition-1.1 --least f --json --junit out.xml")
    assert (result.code, result.json["least"]["value"]) == (3, None)
    assert 'skipped="1"' in (tmp_path / "out.xml").read_text()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("bk --least epsilon", "whole values"),
        ("bch --least gamma", "try alpha or beta or f"),
        ("bch --least n", "symbolic"),
        ("bch --least beta --set beta=4", "do not set it"),
        ("bhn --least beta --set epsilon=1/2", "epsilon fixes beta"),
        ("bch bhi15 --least beta", "one algorithm"),
        ("bch --least beta --smt2 out", "one value"),
    ],
)
def test_bad_requests(cli, arguments, complaint):
    result = cli("prove", arguments)
    assert (result.code, complaint in result.err) == (2, True)
