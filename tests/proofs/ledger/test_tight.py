import pytest

from dyncover import BCH, BHN
from dyncover.runs.runner import Request
from dyncover_proofs.ledger.prover import Prover
from dyncover_spec.catalogue import PAPERS
from support import subject


def test_theorem_6_3_is_proved_outright():
    """Of the model alone, which takes a third of the time."""
    proof = Prover(Request("tight"), of_the_code=False).prove("bhn.theorem-6.3")
    assert (proof.status, proof.needs) == ("proved", [])


def test_so_is_all_of_bch(cli):
    result = cli("prove bch --preset tight --json")
    assert (result.code, "left_out" in result.json) == (0, False)
    assert not any(x["needs"] for x in result.json["statements"])


@pytest.mark.parametrize(
    ("name", "clause"),
    [("bch", "bch.lemma-4.5/c-up-per-update"), ("bhn", "bhn.theorem-6.3/keeps-its-margin")],
)
def test_a_run_checks_every_clause_and_holds(cli, name, clause):
    cli("generate power-law --updates 400 --out input.trace")
    result = cli("run input.trace --preset tight --check step --json --algorithm", name)
    assert (result.code, result.json["coverage"]["outside_parameters"]) == (0, {})
    assert result.json["coverage"]["premises"][clause] > 0


def test_alpha_and_the_budget_follow_the_other_constants():
    alphas = [BCH(preset="tight", **x).c.alpha for x in ({}, {"beta": 2}, {"f": 3})]
    assert alphas == [1499, 379, 3368]
    assert [BHN(preset="tight", **x).c.probes for x in ({}, {"beta": 6})] == [64, 216]


@pytest.mark.parametrize("name", sorted(set(PAPERS) - {"bch", "bhn"}))
def test_elsewhere_it_is_the_papers_preset(name):
    assert subject(name, "tight") == subject(name, "paper")
