"""Bounds on running time, as `prove`, `run` and `search` show them."""

from fractions import Fraction
from xml.etree import ElementTree

TITLES = "bch.theorem-2.1 bhn.theorem-3.3 bhi.corollary-2.4 bk.work-bound bk.theorem-1.1"


def test_the_title_theorems_are_proved_with_their_bounds(cli):
    result = cli("prove --json", TITLES)
    rows = {row["id"]: row for row in result.json["statements"]}
    assert result.code == 0
    assert {(row["status"], *row["hypotheses"]) for row in rows.values()} == {("proved",)}
    assert all(Fraction(row["bound"]["value"]) > 0 for row in rows.values())
    assert rows["bch.theorem-2.1"]["bound"]["value"] == str(2**2 * 6**2 * (12 + 21 * 6))
    assert rows["bhn.theorem-3.3"]["bound"]["unit"].endswith("in the worst case")
    assert rows["bhi.corollary-2.4"]["needs"] == ["mu <= 8 c_min"]
    assert "The rest does not need mu <= 8 c_min" in rows["bhi.corollary-2.4"]["reason"]
    assert "bhn.theorem-6.3" in rows["bhn.theorem-3.3"]["uses"]


def test_the_value_follows_the_constants(cli):
    (row,) = cli("prove bch.lemma-2.7 --set f=5 --json").json["statements"]
    assert (row["bound"]["formula"], row["bound"]["value"], row["bound"]["at"]["f"]) == (
        "f",
        "5",
        "5",
    )
    assert "no run can have these constants" in cli("prove bch.lemma-2.7 --set beta=1.01").out


def test_a_whole_paper_leaves_out_a_bound_that_is_not_claimed(cli):
    for constants, is_claimed in (
        ("alpha=1", False),
        ("alpha=2 --set beta=3", False),
        ("beta=2", True),
    ):
        result = cli("prove bhi15 --json --set", constants)
        names = [row["id"] for row in result.json["statements"]]
        assert (result.code, "bhi15.work-bound" in names) == (0, is_claimed)
        assert ("left_out" in result.json) != is_claimed


def test_a_run_shows_its_steps_beside_the_bound(cli, tmp_path):
    (tmp_path / "star.txt").write_text("0 1\n0 2\n")
    command = "run star.txt --algorithm bk --set epsilon=1/2"
    data = cli(command, "--json").json
    assert (data["work"], data["steps"], data["most_steps"]) == (2, 9, 7)
    assert (
        f"bk.work-bound allows {int(data['bound']['value']):,} steps per update" in cli(command).out
    )
    assert "bch.theorem-2.1 claims no bound" in cli("run star.txt --preset small").out


def test_a_search_for_work_shows_its_steps_beside_the_bound(cli):
    data = cli("search bk --goal work --updates 300 --json").json
    assert 2 * int(data["best"]["value"]) < data["most_steps"] <= data["steps"]
    assert data["best"]["bound"] == data["bound"]["value"] is not None


def test_a_goal_fails_with_any_of_its_parts(cli):
    result = cli("search bhn --reading printed --goal bhn.theorem-3.3 --seed 1 --json")
    assert (result.code, result.json["violations"][0]["statement"]) == (1, "bhn.theorem-6.3")


def test_a_part_that_is_not_claimed_does_not_keep_a_goal_from_passing(cli):
    result = cli("search bhi --preset small --set mu=100 --goal bhi.theorem-2.3 --updates 200")
    assert result.code == 0


def cases_in(path):
    """By statement: "failure", "skipped" or "passed"."""
    cases = ElementTree.parse(path).iter("testcase")
    return {case.get("name"): case[0].tag if len(case) else "passed" for case in cases}


def test_junit_gives_a_statement_the_result_of_its_weakest_part(cli, tmp_path):
    (tmp_path / "star.txt").write_text("0 1\n0 2\n")
    report, log = tmp_path / "report.xml", tmp_path / "log.jsonl"
    cli("run star.txt --algorithm bhi --events", log, "--junit", report)
    assert cases_in(report)["bhi.theorem-2.3"] == cases_in(report)["bhi.corollary-2.4"] == "passed"
    cli("run star.txt --algorithm bhi --check final --junit", report)
    assert cases_in(report)["bhi.theorem-2.3"] == "skipped"
    log.write_text("".join(x for x in log.read_text().splitlines(True) if '"level"' not in x))
    cli("check", log, "--junit", report)
    assert cases_in(report)["bhi.theorem-2.11"] == "failure"
    cli("search bhn --goal bhn.property-2.4 --updates 200 --junit", report)
    assert cases_in(report)["bhn.property-2.4"] == "passed"
    assert cases_in(report)["bhn.theorem-3.3"] == "skipped"


def test_a_subclass_has_no_count_and_may_pass_a_search_all_the_same(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from dyncover import BMatching\nclass Mine(BMatching): ...\n"
    )
    command = "search bmatching --preset small --plugin mine.py --updates 4000 --goal"
    passed = cli(command, "bmatching.theorem-4.8")
    assert (passed.code, "1 clause never fired" in passed.out) == (0, True)
    assert cli(command, "bmatching.cost-model").code == 3
