"""Exit 1 is a violation and exit 0 a pass, whatever goes wrong."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import typer

from dyncover.streams import workloads
from support import COMMAND

TRACE = "+ x y\n+ y z\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.trace").write_text(TRACE)


def shell(line, **options):
    """In the line, "$@" is dyncover."""
    return subprocess.run(
        ["sh", "-c", line, "sh", *COMMAND], capture_output=True, text=True, **options
    )


@pytest.mark.parametrize(
    ("error", "code"),
    [
        (SystemExit(0), 4),
        (SystemExit(1), 4),
        (SystemExit("bye"), 4),
        (typer.Exit(0), 4),
        (typer.Abort(), 4),
        (EOFError(), 4),
        (MemoryError(), 4),
        (RecursionError("too deep"), 4),
        (GeneratorExit(), 4),
        (ExceptionGroup("several", [ValueError()]), 4),
        (KeyError("two\nlines"), 4),
        (OSError(5, "Input/output error", "a file"), 2),
    ],
    ids=repr,
)
def test_whatever_is_raised_gives_one_line_and_no_verdict(cli, monkeypatch, error, code):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(workloads, "generate", fail)
    result = cli("generate star")
    assert (result.code, result.out, result.err.count("\n")) == (code, "", 1)


def test_the_traceback_is_shown_on_request(cli, monkeypatch):
    monkeypatch.setattr(workloads, "generate", lambda *arguments: 1 / 0)
    assert "ZeroDivisionError: division by zero (test_exits.py, line" in cli("generate star").err
    monkeypatch.setenv("DYNCOVER_TRACEBACK", "1")
    assert "Traceback" in cli("generate star").err


@pytest.mark.parametrize("words", ["--help", "run in.trace", "prove bhi15 --plugin empty.py"])
def test_a_closed_pipe_gives_141(words):
    Path("empty.py").touch()
    reader, writer = os.pipe()
    os.close(reader)
    finished = subprocess.run([*COMMAND, *words.split()], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (finished.returncode, finished.stderr) == (141, b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
@pytest.mark.parametrize(
    ("line", "code", "complaint"),
    [
        ('"$@" generate star --updates 1 >/dev/full', 2, "standard output: cannot write"),
        ('"$@" replay bch-recurrence --json >/dev/full', 2, "standard output: cannot write"),
        ('"$@" run absent 2>/dev/full', 2, ""),
        ('"$@" run 2>/dev/full', 2, ""),
        ('"$@" generate star >&-', 2, "it is closed"),
        ('"$@" run in.trace >&- 2>&- <&-', 0, ""),
        ('"$@" run absent 2>&-', 2, ""),
        ('"$@" run /dev/stdin <&-', 2, "/dev/stdin: cannot read"),
        ('"$@" run in.trace --cover-out /dev/stdout >&-', 2, "cannot write"),
        ('mkdir gone; cd gone; rmdir ../gone; "$@" generate star --out x', 2, "x: cannot write"),
    ],
)
def test_broken_streams_and_folders(line, code, complaint):
    finished = shell(line)
    assert (finished.returncode, finished.stdout) == (code, "")
    assert complaint in finished.stderr
    assert finished.stderr.count("\n") == bool(complaint)


@pytest.mark.parametrize("module", ["typer", "psutil"])
def test_a_broken_installation_is_no_violation(module):
    Path("broken").mkdir()
    Path("broken", f"{module}.py").write_text("raise ImportError('half installed')")
    finished = shell('PYTHONPATH=broken "$@" test -- true')
    assert (finished.returncode, finished.stderr.count("\n")) == (4, 1)
    assert "half installed" in finished.stderr


@pytest.mark.parametrize(
    "words", ["run {}", "check {}", "replay {}", "run in.trace --junit {}", "vectors bk --out {}"]
)
@pytest.mark.parametrize("name", ["ring", "ring/x", "n" * 400, "a\0b", "in.trace/x"], ids=len)
def test_an_odd_path_is_bad_input(cli, words, name):
    Path("ring").symlink_to("ring")
    result = cli(words.format(name))
    assert (result.code, result.err.count("\n")) == (2, 1)
    assert name.replace("\0", r"\x00") in result.err


def test_the_longest_name_can_be_written(cli):
    assert cli("generate star --updates 1 --out", "n" * 255).code == 0
    assert Path("n" * 255).exists()


STUCK = """
import hashlib, pathlib, time
from dyncover import BCH

class Stuck(BCH):
    def apply(self, update):
        pathlib.Path("ready").touch()
        while True:
            try:
                {}
            except {}:
                pass
"""


@pytest.mark.parametrize(
    ("number", "plugin"),
    [
        (signal.SIGTERM, STUCK.format("time.sleep(600)", "Exception")),
        (signal.SIGHUP, STUCK.format("time.sleep(600)", "Exception")),
        (signal.SIGTERM, STUCK.format("hashlib.pbkdf2_hmac('md5', b'', b'', 2**31 - 1)", "()")),
    ],
    ids=["TERM", "HUP", "TERM in native code"],
)
def test_a_signal_leaves_no_file_behind(number, plugin):
    Path("stuck.py").write_text(plugin)
    Path("scratch").mkdir()
    Path("scratch/log").write_text("old")
    with subprocess.Popen(
        [*COMMAND, "run", "-", "--plugin", "stuck.py", "--events", "scratch/log"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env={**os.environ, "TMPDIR": str(Path("scratch").resolve())},
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as ours:
        ours.stdin.write(TRACE.encode())
        ours.stdin.close()
        while ours.poll() is None and not Path("ready").exists():
            time.sleep(0.02)
        assert len(list(Path("scratch").iterdir())) > 1
        ours.send_signal(number)
        assert ours.stderr.read() == b""
    assert ours.returncode == 128 + number
    assert [(x.name, x.read_text()) for x in Path("scratch").iterdir()] == [("log", "old")]


def test_an_ignored_hangup_stays_ignored():
    Path("hangs_up.py").write_text("import os, signal\nos.kill(os.getpid(), signal.SIGHUP)")
    assert shell('trap "" HUP; "$@" run in.trace --plugin hangs_up.py').returncode == 0


def test_a_swallowed_signal_gives_no_pass():
    text = "import os\ntry:\n    os.kill(os.getpid(), 15)\nexcept BaseException:\n    pass"
    Path("deaf.py").write_text(text)
    assert shell('"$@" run in.trace --plugin deaf.py').returncode == 143


def test_main_leaves_the_interpreter_as_it_was(cli):
    def state():
        return sys.get_int_max_str_digits(), signal.getsignal(signal.SIGTERM)

    before = state()
    assert cli("run in.trace").code == 0
    assert state() == before
