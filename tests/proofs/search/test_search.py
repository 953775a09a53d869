from fractions import Fraction

import pytest

from dyncover_proofs.search.reach import proved_too_large
from dyncover_proofs.witnesses.findings import FINDINGS, Severity
from support import subject

HALT = "search bhn --reading printed --set K=2 --goal bhn.theorem-6.3"


def test_the_halt_is_found_shrunk_replayed_and_repaired(cli):
    found = cli(HALT, "--updates 50000 --witness w.json --json")
    assert (found.code, found.json["updates"]) == (1, 42)
    shown = cli("replay w.json")
    assert shown.code == 1
    assert "HALT: bhn.theorem-6.3/case-1-up-b" in shown.out
    assert "up_marks 1 -> 0" in shown.out
    assert cli("replay w.json --reading repaired").code == 0


def test_at_the_papers_constants_the_search_says_why_it_cannot_tell(cli):
    result = cli("search bhn --reading printed --preset paper --goal bhn.theorem-6.3")
    assert result.code == 3
    assert "no node can leave SLACK" in result.out


@pytest.mark.parametrize(
    "finding", [x for x in FINDINGS if x.severity is not Severity.LIMIT], ids=lambda x: x.name
)
def test_each_finding_is_found_again_by_its_command(cli, finding, monkeypatch):
    monkeypatch.setattr("dyncover_proofs.search.shrink.EFFORT", 2000)
    result = cli(finding.command, "--updates 60000 --json")
    assert (result.code, result.json["violations"][0]["statement"]) == (1, finding.statement)


def test_a_spent_budget_is_proved_to_need_more_edges_than_an_episode_has(cli):
    branches = {f"bhn.{fix}.spends-budget" for fix in ("fix-up-b", "fix-down-b", "fix-down")}
    assert cli("search bhn --updates 1 --json").json["too_large"] == dict.fromkeys(branches, 67_608)
    aimed = cli("search bhn --goal bhn.fix-down.spends-budget")
    assert aimed.code == 3
    assert "impossible below 67,608 edges" in aimed.out


@pytest.mark.parametrize("setting", [{"probes": 1}, {"K": 5}, {"reading": "printed"}])
def test_no_branch_is_excused_where_the_lemma_does_not_apply(setting):
    assert proved_too_large(subject("bhn", **setting), ["bhn.fix-up-b.spends-budget"]) == {}


def test_the_lemma_does_not_need_theorem_6_3():
    branch = "bhn.fix-up-b.spends-budget"
    assert proved_too_large(subject("bhn", K=1), [branch]) == {branch: 32_552}


def test_goals_of_each_kind(cli):
    reached = cli("search bhn --goal bhn.pivot-down.undone-by-UP --updates 20000 --json").json
    assert reached["verdict"] == "holds"
    assert 0 < reached["updates"] < 80
    assert cli("search bch --goal bch.fall.to-above-0 --updates 500").code == 3
    assert cli("search bch --goal bch.claim-4.10 --updates 500").code == 3
    assert cli("search bch --goal bch.claim-4.9 --updates 500").code == 0
    best = cli("search bk --preset small --goal ratio --updates 500 --json").json["best"]
    assert best["bound"] == "6"
    assert 2 < Fraction(best["value"]) <= 6
    assert "try bch.claim-4.9" in cli("search bch --goal bch.claim-49").err
