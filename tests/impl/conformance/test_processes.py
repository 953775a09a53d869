"""Programs that end badly, or not at all."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import psutil
import pytest

from dyncover.conformance.inputs.composing import Composed, Extent
from dyncover.conformance.programs.pace import Pace
from dyncover.conformance.programs.process import Command, Run
from dyncover.conformance.programs.trials import run_trial
from dyncover.streams.updates import insertion
from support import COMMAND, ROOT

GREEDY = f"{sys.executable} -S {ROOT / 'examples/greedy.py'}"
HEADER = '{"format": "dyncover-events", "version": 1, "algorithm": "cover"}'
INSERT = '{"event": "insert", "nodes": [8, 9]}'


def script(text):
    Path("program.sh").write_text(text)
    return "--witness w.trace --json -- sh program.sh"


def survivors():
    """Those of the processes that a script has listed in the file `pids`."""
    alive = []
    for pid in map(int, Path("pids").read_text().split()):
        with suppress(psutil.NoSuchProcess):
            alive += [pid] * (psutil.Process(pid).status() != psutil.STATUS_ZOMBIE)
    return alive


def eventually(is_so):
    deadline = time.monotonic() + 60
    while not is_so() and time.monotonic() < deadline:
        time.sleep(0.02)
    return is_so()


@pytest.mark.parametrize(
    ("text", "clause", "came"),
    [
        (f"{GREEDY}; exit 7", "exits-with-0", "exit status 7"),
        ("exit 7", "exits-with-0", "exit status 7"),
        (f"{GREEDY}; printf '{{\"eve'; kill -9 $$", "exits-with-0", "signal 9"),
        (f"{GREEDY}; yes ''", "output-ends", "lines"),
        (f'{GREEDY}; yes \'{{"event": "finish"}}\'', "output-ends", "lines"),
        (f"{GREEDY}; yes | tr -d '\\n'", "output-ends", "bytes"),
        (f"{GREEDY}; yes '{INSERT}'", "has-the-same-updates", "the update + 8 9"),
        (f"echo '{HEADER}'", "has-the-same-updates", "the end of the log"),
        (f"{GREEDY}; echo done", "is-well-formed", "done"),
    ],
)
def test_a_bad_ending_fails(cli, text, clause, came):
    result = cli("test", script(f"echo last words >&2; {text}"))
    first = result.json["violations"][0]
    assert (result.code, first["clause"], result.json["updates"]) == (1, clause, 1)
    assert came in first["came"]
    assert result.json["stderr"].startswith("last words\n")


@pytest.mark.parametrize(
    "text",
    ["sleep 600", "exec >&-; sleep 600", "yes >&2", "while echo; do sleep 0.05; done"],
)
def test_a_hang_fails_however_it_looks(cli, text):
    result = cli("test --timeout 0.3", script(text))
    assert (result.code, result.json["violations"][0]["clause"]) == (1, "does-not-hang")


def test_a_hang_is_shrunk_and_outlasts_the_time_limit(cli, subject):
    result = cli("test --json --witness w --timeout 1 --", *subject("bch.c hangs-at-degree-3")).json
    assert (result["violations"][0]["clause"], result["updates"]) == ("does-not-hang", 3)
    is_probe = "test $(grep -c '^[-+]' in) = 1"
    late = f"cat > in; {GREEDY} < in; {is_probe} || sleep 600"
    assert cli("test --seconds 0.5 --timeout 1", script(late)).code == 1


def test_only_the_end_of_standard_error_is_shown(cli):
    Path("program.sh").write_text("seq 100000 >&2; exit 1")
    result = cli("test --witness w -- sh program.sh")
    assert "\n             100000\n" in result.out
    assert "\n             99900\n" not in result.out


def test_a_failure_that_does_not_repeat_is_still_one(cli):
    result = cli("test", script(f"{GREEDY}; echo >> runs; test $(wc -l < runs) != 6")).json
    assert (result["verdict"], result["repeats"]) == ("violated", False)


CHILDREN = """
sleep 600 & echo $! >> pids
env -i sleep 600 >&- 2>&- & echo $! >> pids
"""
DAEMON = f"""{sys.executable} -S >> pids <<END
import os, time
if pid := os.fork():
    print(pid)
else:
    os.setsid()
    time.sleep(600)
END
"""


def test_children_neither_outlive_a_run_nor_hold_it_up(cli):
    result = cli("test", script(f"{CHILDREN}{DAEMON}{GREEDY}; exit 7"))
    assert result.json["violations"][0]["clause"] == "exits-with-0"
    assert len(Path("pids").read_text().split()) > 6
    assert eventually(lambda: survivors() == [])


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (signal.SIGINT, DAEMON + CHILDREN),
        (signal.SIGTERM, DAEMON + CHILDREN),
        (signal.SIGHUP, DAEMON + CHILDREN),
        (signal.SIGKILL, CHILDREN),
    ],
    ids=["INT", "TERM", "HUP", "KILL"],
)
def test_children_die_with_us(tmp_path, monkeypatch, number, text):
    monkeypatch.chdir(tmp_path)
    arguments = script(f"{text}echo $$ >> pids; touch ready; exec sleep 600").split()
    ignorable = signal.SIGHUP if number == signal.SIGHUP else signal.SIGINT
    heed = partial(signal.signal, ignorable, signal.SIG_DFL)
    with subprocess.Popen(
        [*COMMAND, "test", "--timeout", "600", *arguments], preexec_fn=heed
    ) as ours:
        assert eventually(Path("ready").exists)
        assert len(survivors()) >= 3
        os.kill(ours.pid, number)
    assert ours.returncode == {signal.SIGINT: 3, signal.SIGKILL: -9}.get(number, 128 + number)
    assert eventually(lambda: survivors() == [])


@pytest.mark.parametrize(
    "seconds",
    [lambda x: 1e-4 * x.length, lambda x: 1e-6 * x.size, lambda x: 1e-7 * x.size**1.5],
    ids=["linear", "quadratic", "cubic"],
)
def test_a_silent_program_is_never_given_more_than_it_can_do_in_time(seconds):
    pace, waits = Pace(timeout=5), []
    for turn in range(40):
        size, length = pace.allowance
        if turn % 8 < 7:  # a star
            length = min(length, 2 * size**0.5)
            extent = Extent(length**2 / 4, length)
        else:  # churn on a few edges
            length = min(length, size / 10)
            extent = Extent(10 * length, length)
        waits.append(0.03 + seconds(extent))
        pace.note(extent, waits[-1])
    assert 0.5 < max(waits) < 2.5


def test_a_run_that_is_cut_still_answers_for_a_crash(monkeypatch):
    """The deadline has passed, and the log is read only once the program is dead."""
    lines = Run.lines

    def late(run):
        assert eventually(run._has_exited)
        return lines(run)

    monkeypatch.setattr(Run, "lines", late)
    trace = Composed((), [insertion(0, 1), insertion(0, 2)])
    for status in (0, 7):
        trial = run_trial(Command(["sh", "-c", f"{GREEDY}; exit {status}"]), trace, None, 60, 0)
        assert (trial.was_cut, len(trial.violations)) == (not status, bool(status))
