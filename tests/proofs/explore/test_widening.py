import itertools
from pathlib import Path

import pytest

from dyncover_proofs.campaigns.limits import Limits
from dyncover_proofs.explore import planning

HALT = "explore bhn --reading printed --goal bhn.theorem-6.3"


@pytest.fixture
def stop_at(monkeypatch):
    """The time ends as the exploration with this number begins."""

    def arrange(number):
        begun, real = itertools.count(), planning.explore

        def explore(*arguments):
            if next(begun) == number:
                monkeypatch.setattr(Limits, "elapsed", 9999)
            return real(*arguments)

        monkeypatch.setattr(planning, "explore", explore)

    return arrange


def test_the_halt_needs_no_other_flag(cli):
    result = cli(HALT, "--json").json
    assert (result["violations"][0]["clause"], result["updates"]) == ("case-1-up-b", 42)
    assert [(x["hubs"], x["depth"]) for x in result["covered"]] == [(1, 2)]
    assert "symbolic" not in result


def test_at_the_papers_constants_leaves_are_counted_within_n(cli):
    result = cli(HALT, "--preset paper --witness w.json --json").json
    assert (result["parameters"]["K"], result["parameters"]["n"]) == ("20", str(2**64))
    assert "76,293,945,312,480 leaves" in result["symbolic"]
    again = cli("replay w.json --json --report w.html").json
    assert (again["reproduced"], again["violations"][0]) == (True, result["violations"][0])
    assert cli("replay w.json --reading repaired").code == 0
    assert "and n is 1,000" in cli(HALT, "--preset paper --set n=1000").err


def test_counted_and_built_leaves_reach_the_same_states(cli, monkeypatch):
    def explored():
        starts = "--start leaving-slack --start becoming-idle --start up-marking"
        result = cli("explore bhn --set K=3 --hubs 2 --depth 2 --json", starts).json
        return "symbolic" in result, result["labelled_states"], result["transitions"]

    built = explored()
    monkeypatch.setattr("dyncover_proofs.explore.states.starts._MAX_DEGREE", 600)
    counted = explored()
    assert (built[0], counted[0]) == (False, True)
    assert built[1:] == counted[1:]


def test_running_out_of_time_is_no_pass_and_states_the_bound(cli, stop_at):
    stop_at(2)
    result = cli("explore bch --preset small --seconds 999")
    assert (result.code, "covered      all graphs on 3 nodes\n" in result.out) == (3, True)


def test_it_resumes_in_the_stage_where_it_stopped(cli, stop_at, monkeypatch):
    command = "explore bch --preset small --set n=4 --seconds 999 --json"
    whole = cli(command).json
    assert (whole["verdict"], whole["covered"][0]["nodes"]) == ("holds", 4)
    with monkeypatch.context():
        stop_at(2)
        assert cli(command, "--checkpoint c").code == 3
    monkeypatch.setattr(Limits, "elapsed", 1)
    assert cli(command, "--checkpoint c").json == whole


def test_a_small_n_bounds_the_widening(cli):
    assert cli("explore bhn --set n=25 --reading printed --goal bhn.section-3.1").code == 1
    assert cli("explore bhn --set n=25 --json").json["covered"][0]["depth"] == 4
    assert "and n is 10" in cli("explore bhn --set n=10").err


def test_a_bound_that_misses_a_finding_says_so(cli):
    result = cli(HALT, "--hubs 1 --depth 1 --junit out.xml")
    assert 'name="bhn.theorem-6.3">\n      <skipped' in Path("out.xml").read_text()
    assert (result.code, "dyncover replay bhn-halts" in result.out.splitlines()[-1]) == (0, True)


def test_a_limit_between_two_bounds_is_no_pass(cli, monkeypatch):
    def explore(*arguments):
        result = real(*arguments)
        monkeypatch.setattr(Limits, "elapsed", 9999)
        return result

    real = planning.explore
    monkeypatch.setattr(planning, "explore", explore)
    result = cli("explore bch --preset small --seconds 999 --json").json
    assert (result["verdict"], result["complete"]) == ("inconclusive", False)
    assert [x["nodes"] for x in result["covered"]] == [2]
