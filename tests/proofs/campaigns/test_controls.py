import json
import signal
import subprocess
import time

import pytest

from released.interface import local_cluster
from support import COMMAND


def test_workers_and_checkpoints_do_not_change_the_result(cli):
    pytest.importorskip("distributed", reason="the dask extra is not installed")
    search = "search bch --preset small --seed 5 --json --updates"
    alone = cli(search, "16000").out
    assert cli(search, "16000 --jobs 2").out == alone
    assert cli(search, "6000 --checkpoint c.json").out != alone
    assert cli(search, "16000 --checkpoint c.json").out == alone
    assert "its seed is 5, not 6" in cli(search, "16000 --checkpoint c.json --seed 6").err
    with local_cluster() as address:
        assert cli(search, "16000 --scheduler", address).out == alone
        explored = cli("explore bch --nodes 4 --preset small --json --scheduler", address)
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
