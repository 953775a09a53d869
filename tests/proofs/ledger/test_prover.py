import pytest


def statuses(result):
    return {item["id"]: item["status"] for item in result.json["statements"]}


def test_everything_is_proved(cli, tmp_path):
    result = cli("prove --json --smt2 smt")
    obligations = result.json["obligations"]
    assert result.code == 0
    assert set(statuses(result).values()) == {x["outcome"] for x in obligations} == {"proved"}
    assert len(list((tmp_path / "smt").iterdir())) == len(obligations) > 200


def test_cvc5_confirms_theorem_6_3(cli):
    obligations = cli("prove bhn.theorem-6.3 --preset paper --json --cvc5").json["obligations"]
    assert {x["cvc5"] for x in obligations} == {"unsat"}


def test_theorem_6_3_at_the_papers_constants(cli):
    result = cli("prove bhn.theorem-6.3 --preset paper")
    assert result.code == 0
    assert "proved       bhn.theorem-6.3" in result.out
    assert " s  proved    bhn.theorem-6.3/up-b.neighbour-pivot" in result.out
    assert "beta=5, K=20" in result.out


def test_the_printed_theorem_halts_at_k_20(cli):
    result = cli("prove bhn.theorem-6.3 --preset paper --reading printed --json")
    assert (result.code, statuses(result)) == (1, {"bhn.theorem-6.3": "refuted"})
    assert "Symbolic: the 76,293,945,312,480 leaves" in result.json["statements"][0]["reason"]
    failed = {
        x["name"]: x["counter_model"] for x in result.json["obligations"] if x["outcome"] == "fails"
    }
    assert failed["bhn.theorem-6.3/up-b.deletion-and-round"]["start_up_marks"] == "1"


def test_k_1_is_refuted_so_2_is_the_least(cli):
    assert statuses(cli("prove bhn.theorem-6.3 --set K=1 --set beta=5 --json")) == {
        "bhn.theorem-6.3": "refuted"
    }


@pytest.mark.parametrize(
    ("arguments", "status", "code"),
    [
        ("bch.claim-4.10 --set beta=4", "proved", 0),
        ("bch.claim-4.10 --set beta=2", "open", 3),
        ("bch.claim-3.2 --set beta=1.01 --set alpha=1", "proved", 0),
        ("bch.lemma-4.5 --preset paper", "proved", 0),
        ("bch.lemma-4.5 --preset small", "open", 3),
        ("bch.claim-4.11 --reading printed", "refuted", 1),
        ("bhi.theorem-4.1 --reading printed", "refuted", 1),
        ("bhi.lemma-2.18 --set epsilon=0.1", "proved", 0),
        ("bch.theorem-2.1", "open", 3),
    ],
)
def test_does_it_hold_for_my_constants(cli, arguments, status, code):
    result = cli("prove --json", arguments)
    assert (list(statuses(result).values()), result.code) == ([status], code)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("bhn.theorem-63", "try bhn.theorem-6.3"),
        ("bhn --set alpha=2", "no parameter 'alpha'"),
        ("bhn --set beta=3", "too small"),
        ("bch --preset huge", "paper, small"),
    ],
)
def test_bad_requests(cli, arguments, complaint):
    result = cli("prove", arguments)
    assert result.code == 2
    assert complaint in result.err
