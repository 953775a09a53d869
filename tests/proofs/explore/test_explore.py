import itertools
import json
import signal
import subprocess
import time

import pytest

from dyncover.streams.updates import deletion, insertion
from dyncover_proofs.campaigns.controls import Controls
from dyncover_proofs.explore.branching import Branching
from dyncover_proofs.explore.exploration import explore
from dyncover_proofs.explore.planning import Extent, plan
from dyncover_proofs.witnesses.player import Step
from support import COMMAND, subject

COUNTS = [(3, 2, 2, 58), (4, 2, 2, 1954), (4, 2, 3, 1109), (4, 3, 3, 63_071), (5, 2, 3, 119_473)]


def bch(nodes, rank, beta):
    return f"explore bch --nodes {nodes} --rank {rank} --set alpha=2 --set beta={beta} --json"


@pytest.mark.parametrize(("nodes", "rank", "beta", "states"), COUNTS)
def test_orbits_add_up_to_the_independent_counts(cli, nodes, rank, beta, states):
    result = cli(bch(nodes, rank, beta)).json
    assert (result["verdict"], result["complete"], result["labelled_states"]) == (
        "holds",
        True,
        states,
    )
    assert result["states"] < states


@pytest.mark.parametrize(("nodes", "rank", "beta", "states"), COUNTS[:3])
def test_labelled_states_match_the_independent_counts(cli, nodes, rank, beta, states):
    assert cli(bch(nodes, rank, beta), "--no-symmetry").json["states"] == states


def test_the_violation_is_a_shortest_one(cli):
    explore = (
        "explore bmatching --nodes 3 --preset small --reading printed --goal bhi.theorem-4.1 --json"
    )
    length = cli(explore, "--witness w.json").json["updates"]
    assert cli(explore, f"--depth {length - 1}").code == 0
    assert cli("replay w.json --json").json["reproduced"]


def test_a_repair_loop_that_can_cycle_is_found(cli, tmp_path):
    (tmp_path / "flip.py").write_text(
        "from dyncover import BCH\nclass Flip(BCH):\n    def level_to_rise_to(self, v): return 5\n"
        "    def level_to_fall_to(self, v): return 0"
    )
    result = cli("explore bch --nodes 2 --preset small --plugin flip.py --witness w.json")
    assert result.code == 1
    assert "repair-loop-ends" in cli("replay w.json --plugin flip.py").out


GRUDGING = """
from collections import deque
from dyncover import BCH
class Grudging(BCH):
    def start(self):
        super().start()
        self.deleted = {kind}()
    def handle_deletion(self, key, nodes):
        self.deleted.append(nodes)
        super().handle_deletion(key, nodes)
    def level_to_rise_to(self, v):
        return super().level_to_rise_to(v) + (list(self.deleted) == [(1, 2)])
    def node_state(self, label):
        return (*super().node_state(label), tuple(label in x for x in self.deleted))
"""


@pytest.mark.parametrize("kind", ["list", "deque"])
def test_a_plugin_is_found_out_by_its_own_state_and_its_labels(cli, tmp_path, kind):
    (tmp_path / "grudging.py").write_text(GRUDGING.format(kind=kind))
    explore = "explore bch --nodes 3 --preset small --no-symmetry --plugin grudging.py --json"
    assert (cli(explore, "--depth 2").code, cli(explore, "--depth 4").json["updates"]) == (0, 3)


def test_a_plugins_marks_on_edges_tell_states_apart(cli, tmp_path):
    (tmp_path / "marking.py").write_text(
        "from dyncover import BCH\nclass Marking(BCH):\n    def edge_states(self):\n"
        "        return [tuple((x, i) for x in key) for i, key in enumerate(self.edge_table)]"
    )
    explore = "explore bch --nodes 3 --depth 2 --preset small --no-symmetry --json"
    assert cli(explore, "--plugin marking.py").json["states"] > cli(explore).json["states"]


def test_hubs_reach_deep_states_and_the_halt(cli):
    result = cli("explore bhn --hubs 1 --depth 4 --json").json
    assert (result["verdict"], result["complete"], result["closed"]) == ("holds", True, False)
    assert all(result["coverage"]["reached"][f"bhn.status.case-2{x}"] for x in "ab")
    assert "bhn.lemma-3.2" in result["path_dependent"]
    printed = cli("explore bhn --hubs 2 --start up-marking --depth 5 --reading printed --json").json
    assert printed["violations"][0]["clause"] == "case-1-up-b"


def test_one_node_edges_and_other_algorithms(cli):
    assert cli("explore bch --nodes 1 --singletons --preset small --json").json["states"] == 2
    assert cli("explore bk --nodes 3 --singletons").code == 2
    for name in ("bk", "bhi15", "bmatching"):
        assert cli("explore", name, "--nodes 3 --preset small --json").json["closed"]


@pytest.mark.parametrize("limit", ["--seconds 0", "--memory 1"])
def test_a_limit_ends_in_inconclusive(cli, limit):
    result = cli(bch(5, 2, 3), limit)
    assert (result.code, result.json["complete"]) == (3, False)
    assert result.json["states"] > 1


def test_killing_and_resuming_gives_the_same_counts(cli, tmp_path):
    command, checkpoint = f"{bch(5, 2, 3)} --depth 8", tmp_path / "c.json"
    visited = 0
    for _ in range(2):
        with subprocess.Popen([*COMMAND, *command.split(), "--checkpoint", checkpoint]) as process:
            while process.poll() is None:
                if (
                    checkpoint.exists()
                    and (now := json.loads(checkpoint.read_text())["state"]["visited"]) > visited
                ):
                    visited = now
                    process.kill()
                time.sleep(0.02)
    assert visited > 0
    assert cli(command, "--checkpoint c.json --jobs 2").out == cli(command).out
    refused = cli(bch(5, 2, 2), "--depth 8 --checkpoint c.json")
    assert refused.code == 2
    assert "another run's" in refused.err


@pytest.mark.parametrize("transition", [0, 7, 25])
def test_a_run_that_is_cut_inside_a_state_resumes_to_the_same_answer(cli, monkeypatch, transition):
    calls, real = itertools.count(), Branching.choose
    command = f"{bch(4, 2, 2)} --depth 5"

    def choose(branch, options):
        if next(calls) == transition:
            signal.raise_signal(signal.SIGINT)
            time.sleep(60)
            pytest.fail("nothing stopped it")
        return real(branch, options)

    monkeypatch.setattr(Branching, "choose", choose)
    cut = cli(command, "--checkpoint c").json
    assert (cut["verdict"], cut["reason"]) == ("inconclusive", "interrupted")
    resumed, whole = cli(command, "--checkpoint c").json, cli(command).json
    assert cut["transitions"] < whole["transitions"]
    assert resumed == whole


def test_a_start_that_fails_on_its_way_is_not_merged_into_one_that_does_not():
    problem = plan(subject("bch", reading="printed"), Extent(nodes=2), ["bch.claim-3.3"]).problem
    starts = {"plain": [], "roundabout": [Step(insertion(0, 1)), Step(deletion(0, 1))]}
    assert explore(problem, Controls(), starts, depth=0).verdict == "violated"
