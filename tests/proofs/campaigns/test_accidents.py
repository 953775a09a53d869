import json
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from support import COMMAND

# Each update is one call to native code, in which no handler or thread of Python's runs.
STUCK = """
import os, pathlib
from dyncover import BCH
class Stuck(BCH):
    def fix_dirty(self):
        pathlib.Path(f"{os.getpid()}.pid").touch()
        sum(range(10**13))
"""
DOOMED = """
import os, pathlib
from dyncover import BCH
class Doomed(BCH):
    def fix_dirty(self):
        if len(self.edges) > 3 and pathlib.Path("doom").exists():
            os.kill(os.getpid(), 9)
        super().fix_dirty()
"""


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere SIGIO does not kill")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_worker_outlives_the_command(tmp_path, number):
    (tmp_path / "stuck.py").write_text(STUCK)
    words = [*COMMAND, "search", "bch", "--plugin=stuck.py", "--jobs=2", "--updates=99"]
    command = psutil.Popen(words, cwd=tmp_path, stdout=subprocess.DEVNULL)
    while not list(tmp_path.glob("*.pid")) and command.poll() is None:
        time.sleep(0.01)
    family = [command, *command.children()]
    try:
        command.send_signal(number)
        assert command.wait(30) in ([3] if number == signal.SIGINT else [-number, 128 + number])
        for _ in range(1000):
            if any(map(is_alive, family)):
                time.sleep(0.01)
        assert len(family) > 1
        assert not any(map(is_alive, family))
    finally:
        for process in filter(is_alive, family):
            process.kill()


def test_a_killed_worker_loses_no_finished_batch(cli):
    Path("doomed.py").write_text(DOOMED)
    explore = "explore bch --nodes 4 --preset small --plugin doomed.py --json"
    whole = cli(explore).json
    Path("doom").touch()
    killed = cli(explore, "--jobs 2 --checkpoint c.json")
    assert (killed.code, killed.out) == (2, "")
    assert "died of SIGKILL" in killed.err
    assert 1 < json.loads(Path("c.json").read_text())["state"]["visited"] < whole["states"]
    Path("doom").unlink()
    assert cli(explore, "--checkpoint c.json").json == whole


def test_a_limit_holds_though_its_signal_was_blocked():
    words = [*COMMAND, "explore", "bch", "--nodes=12", "--rank=12", "--seconds=1.5"]
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])
    try:
        finished = subprocess.run(words, capture_output=True, text=True, timeout=30)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    assert finished.returncode == 3
    assert "the time limit was reached" in finished.stdout
