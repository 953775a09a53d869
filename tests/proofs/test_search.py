import json
import signal
import subprocess
import time
from fractions import Fraction

import itf_py
import pytest

from dyncover.algorithms import ALGORITHMS
from dyncover.runs.runner import Request
from dyncover_proofs.kernel.obligation import OBLIGATIONS
from dyncover_proofs.ledger.prover import Prover
from dyncover_proofs.ledger.statistics import Trial, trials
from dyncover_proofs.search.reach import proved_too_large
from dyncover_proofs.theorems.bhn.budgets import SPENT_BUDGET
from dyncover_proofs.witnesses.findings import FINDINGS, Severity
from dyncover_proofs.witnesses.tours import tours_of
from dyncover_spec.bmatching import likely
from dyncover_spec.monitor.judge import Coverage
from support import COMMAND, ROOT, subject

HALT = "search bhn --reading printed --set K=2 --goal bhn.theorem-6.3"
EXAMPLE = ROOT / "examples" / "lazy_fall.py"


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


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_tours_reach_every_state_transition_and_branch(name):
    coverage = Coverage()
    for tour in tours_of(name, long=False).values():
        structure = tour.play().structure
        assert structure.inspector.violations == []
        coverage.add(structure.monitor.coverage())
    assert [branch for branch, count in coverage.reached.items() if not count] == []


def test_a_spent_budget_is_proved_to_need_more_edges_than_an_episode_has(cli):
    branches = {f"bhn.{fix}.spends-budget" for fix in ("fix-up-b", "fix-down-b", "fix-down")}
    assert cli("search bhn --updates 1 --json").json["too_large"] == dict.fromkeys(branches, 67_608)
    aimed = cli("search bhn --goal bhn.fix-down.spends-budget")
    assert aimed.code == 3
    assert "impossible below 67,608 edges" in aimed.out


@pytest.mark.parametrize(
    "setting",
    [{"probes": 1}, {"K": 1}, {"K": 5}, {"beta": 4, "probes": 9999}, {"reading": "printed"}],
)
def test_no_branch_is_excused_where_the_lemma_does_not_apply(setting):
    assert proved_too_large(subject("bhn", **setting), ["bhn.fix-up-b.spends-budget"]) == {}


def test_the_lemma_on_spent_budgets_holds_for_unknown_constants():
    prover = Prover(Request())
    attempts = [prover.attempt(x) for x in OBLIGATIONS if x.lemma == SPENT_BUDGET]
    assert [attempt.outcome for attempt in attempts] == ["proved"] * 4


def test_bch_falls_to_above_level_0_with_the_papers_alpha():
    structure = tours_of("bch")["staircase"].play().structure
    assert (structure.c.alpha, structure.updates, structure.inspector.violations) == (
        4033,
        16_849,
        [],
    )
    assert structure.monitor.coverage().reached["bch.fall.to-above-0"] == 1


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


def test_workers_and_checkpoints_do_not_change_the_result(cli):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    search = "search bch --preset small --seed 5 --json --updates"
    alone = cli(search, "16000").out
    assert cli(search, "16000 --jobs 2").out == alone
    assert cli(search, "6000 --checkpoint c.json").out != alone
    assert cli(search, "16000 --checkpoint c.json").out == alone
    assert "its seed is 5, not 6" in cli(search, "16000 --checkpoint c.json --seed 6").err
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        **options,
    ) as cluster:
        assert cli(search, "16000 --scheduler", cluster.scheduler_address).out == alone
        explored = cli(
            "explore bch --nodes 4 --preset small --json --scheduler", cluster.scheduler_address
        )
    assert explored.json["labelled_states"] == 1109


def test_ctrl_c_keeps_the_result_so_far(tmp_path):
    checkpoint = tmp_path / "c.json"
    command = [
        *COMMAND,
        "search",
        "bch",
        "--updates",
        "999999999",
        "--json",
        "--checkpoint",
        checkpoint,
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        while not checkpoint.exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=120)[0])
    assert (process.returncode, result["reason"]) == (3, "interrupted")
    assert result["searched"] == json.loads(checkpoint.read_text())["state"]["updates"] > 0


def test_a_witness_exports_to_itf(cli, tmp_path):
    cli("replay bhn-halts --itf t.json")
    text = (tmp_path / "t.json").read_text()
    trace = itf_py.trace_from_json(json.loads(text))
    last = trace.states[-1].values
    assert len(trace.states) == 43
    assert "bhn.theorem-6.3/case-1-up-b" in last["violated"]
    assert [node.state for node in last["nodes"].values() if node.dirty] == ["UP-B"]
    bare = []
    json.loads(text, parse_int=bare.append)
    assert bare == [str(index) for index in range(43)]  # only the states' own indices


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        ({"version": 2}, "reads version 1"),
        ({"algorithm": "os.system"}, "no algorithm"),
        ({"parameters": {"K": [1]}}, "K must be a number"),
        ({"updates": [{"op": "-", "nodes": [1, 2]}]}, "update 1 of the witness"),
        ({"updates": [{"op": "+", "nodes": [1, {}]}]}, "update 1: a node"),
        ({"plugin": "trap.py"}, "pass it with --plugin"),
    ],
)
def test_a_damaged_witness_is_refused_and_runs_no_code(cli, tmp_path, damage, complaint):
    (tmp_path / "trap.py").write_text("open('sprung', 'w')")
    (tmp_path / "w.json").write_text(json.dumps(json.loads(FINDINGS[0].path.read_text()) | damage))
    result = cli("replay w.json")
    assert (result.code, (tmp_path / "sprung").exists()) == (2, False)
    assert complaint in result.err


def test_a_researchers_own_rule(tmp_path):
    def run(*words):
        return subprocess.run([*COMMAND, *words], capture_output=True, text=True, cwd=tmp_path)

    options = ["--preset", "small", "--plugin", EXAMPLE, "--json"]
    broken = run(
        "explore", "bch", "--nodes", "4", "--goal", "bch.claim-3.2", "--witness", "w.json", *options
    )
    assert json.loads(broken.stdout)["violations"][0]["statement"] == "bch.claim-3.2"
    assert run("replay", "w.json", "--plugin", EXAMPLE).returncode == 1
    kept = run(
        "search", "bch", "--goal", "mine.conjecture-1", "--updates", "3000", "--jobs", "2", *options
    )
    assert kept.returncode == 0
    assert json.loads(kept.stdout)["coverage"]["premises"]["mine.conjecture-1/lands-light"] > 0
    (tmp_path / "bad.py").write_text(EXAMPLE.read_text().replace("v.level - 1", "v.level / 0"))
    crashed = run("search", "bch", "--preset", "small", "--plugin", "bad.py")
    assert crashed.returncode == 2
    assert "bad.py, line 16: ZeroDivisionError" in crashed.stderr


def test_the_statistics_tell_the_readings_apart():
    assert Trial(likely.h_b_fits, 300, 0).highest_rate == 0.01
    assert [x.clause.key for x in trials("repaired", 40) if x.is_often_false or x.draws < 40] == []
    assert likely.big_node_keeps_its_weight in [
        x.clause for x in trials("printed", 40) if x.is_often_false
    ]
