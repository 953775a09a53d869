import json
import os
import socket
import threading
import time
from pathlib import Path

import psutil
import pytest

from dyncover_proofs.campaigns import cluster as clusters
from dyncover_proofs.campaigns.limits import Limits, Stopped
from dyncover_proofs.campaigns.workers import workers
from dyncover_spec.errors import InputError
from support import ROOT, dawdle

distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")

STATEMENTS = "len(__import__('importlib').import_module('dyncover_proofs.campaigns.plugin')"
STATEMENTS += ".users_clauses())"


@pytest.fixture
def cluster():
    """Its one worker has two threads, in this process."""
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    ) as cluster:
        yield cluster


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("it never came about")


def test_a_run_leaves_nothing_to_the_next(cluster):
    plugin = (ROOT / "examples" / "lazy_fall.py").read_text()
    with workers(1, cluster.scheduler_address) as start:
        assert start(os.getpid)() != os.getpid()
        start(exec, plugin, {"__name__": "own"})()
        assert start(eval, STATEMENTS, {})() == 2
    with workers(1, cluster.scheduler_address) as start:
        assert start(eval, STATEMENTS, {})() == 0


def test_a_task_ends_with_its_run(cluster, tmp_path):
    with workers(1, cluster.scheduler_address) as start:
        process = start(os.getpid)()
        _awaited = start(dawdle, tmp_path)
        wait_for((tmp_path / "started").exists)
    wait_for(lambda: not psutil.pid_exists(process))
    assert not (tmp_path / "finished").exists()


@pytest.mark.parametrize("name", ["dyncover", "igraph"])
def test_a_worker_with_other_code_is_refused(cluster, monkeypatch, name):
    monkeypatch.setitem(clusters._fingerprint(), name, "0")
    with workers(1, cluster.scheduler_address) as start:
        result = start(pow, 2, 5)
        with pytest.raises(InputError, match=f"has another {name} than this command"):
            result()


def test_a_worker_without_dyncover_is_reported(cluster, monkeypatch):
    monkeypatch.setattr(clusters, "_RELAY", "__import__('no_dyncover')")
    with workers(1, cluster.scheduler_address) as start:
        result = start(pow, 2, 5)
        with pytest.raises(InputError, match=r"No module named .* need the same dyncover"):
            result()


def test_an_empty_cluster_is_not_awaited_for_ever(cluster, cli, monkeypatch):
    monkeypatch.setattr(clusters, "_PATIENCE_SECONDS", 0)
    cluster.scale(0)
    wait_for(lambda: not cluster.scheduler.workers)
    result = cli("search bch --updates 100 --scheduler", cluster.scheduler_address)
    assert result.code == 2
    assert "waiting for a worker" in result.err
    assert "waited 0 s for a worker" in result.err

    limits = Limits()

    def press_ctrl_c(warning):
        limits.interrupted = True

    with workers(1, cluster.scheduler_address, limits, press_ctrl_c) as start:
        result = start(pow, 2, 5)
        with pytest.raises(Stopped, match="interrupted while the cluster had no worker"):
            limits.within(result)


def test_a_lost_scheduler_leaves_a_checkpoint_that_resumes(cluster, cli):
    def close():
        wait_for(Path("c.json").exists)
        cluster.close()

    closing, search = threading.Thread(target=close), "search bch --preset small --json --updates"
    closing.start()
    lost = cli(search, "999999999 --checkpoint c.json --scheduler", cluster.scheduler_address)
    closing.join()
    assert (lost.code, lost.out) == (2, "")
    assert "lost the scheduler" in lost.err
    assert "can resume from c.json" in lost.err
    more = str(json.loads(Path("c.json").read_text())["state"]["updates"] + 200)
    assert cli(search, more, "--checkpoint c.json").json == cli(search, more).json


def test_the_time_limit_holds_while_connecting(cli):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        result = cli("explore bch --nodes 3 --seconds 2 --scheduler", address)
    assert result.code == 3
    assert "the time limit was reached" in result.out
