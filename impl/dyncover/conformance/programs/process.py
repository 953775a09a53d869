"""One run of a program: its output as lines, how it ended, and nothing of it left afterwards."""

import os
import secrets
import selectors
import shlex
import signal
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Protocol

import psutil

from dyncover.streams.readers.source import MAX_LINE
from dyncover_spec.errors import InputError

_MARK = "DYNCOVER_RUN"  # in the environment, by which a process that left its group is found
_KEPT_ERROR_BYTES = 2000
_TICK = 0.05


class Launch(NamedTuple):
    streams: tuple[int, int, int]  # standard input, output and error
    group: int
    environment: Mapping[str, str]
    private: tuple[int, ...] = ()  # descriptors that the program must not hold


class Program(Protocol):
    @property
    def asks_for_costs(self) -> bool:
        """Whether that is known without running it."""

    def start(self, launch: Launch) -> int:
        """Returns the id of a child process."""


@dataclass(frozen=True)
class Command:
    words: Sequence[str]
    asks_for_costs = False

    def __str__(self) -> str:
        return shlex.join(self.words)

    def start(self, launch: Launch) -> int:
        name = self.words[0]
        try:
            return os.posix_spawnp(
                name,
                list(self.words),
                launch.environment,
                file_actions=[(os.POSIX_SPAWN_DUP2, x, i) for i, x in enumerate(launch.streams)],
                setpgroup=launch.group,
                setsigdef=(signal.SIGPIPE, signal.SIGXFSZ),
            )
        except (OSError, ValueError) as error:
            is_here = (
                isinstance(error, FileNotFoundError) and "/" not in name and Path(name).exists()
            )
            reason = getattr(error, "strerror", error)
            raise InputError(
                f"cannot run {name!r}: {reason}" + f"; try ./{name}" * is_here
            ) from None


# It leads the program's process group, and kills it when its input closes, as it does if we die.
_GUARD = Command(("/bin/sh", "-c", "read -r _; kill -s KILL 0"))


class RunError(Exception):
    """The program broke one of these clauses."""

    EXITS, ENDS, OUTPUT_ENDS = "exits-with-0", "does-not-hang", "output-ends"

    def __init__(self, clause: str, came: str) -> None:
        self.clause, self.came = clause, came


class Run:
    """The time limit is on our waiting for the next update, so a long trace is not a hang."""

    def __init__(self, pid: int, output: int, errors: int, timeout: float) -> None:
        self._pid, self._output, self._timeout = pid, output, timeout
        self._selector = selectors.PollSelector()
        for stream in (output, errors):
            self._selector.register(stream, selectors.EVENT_READ)
        self._status: int | None = None
        self._errors = b""
        self.longest_wait = 0.0
        self.advance()

    def advance(self, most_lines: int = 5000) -> None:
        """The program has begun another update, which may take so many lines."""
        self._waited, self._bytes, self._lines, self._most_lines = 0.0, 0, 0, most_lines

    @property
    def errors(self) -> str:
        """The end of its standard error."""
        return self._errors.decode(errors="replace")

    def lines(self) -> Iterator[bytes]:
        """Ends only if the program has exited with 0. Raises RunError otherwise."""
        unfinished: list[bytes] = []
        while chunk := self._read():
            *whole, rest = chunk.split(b"\n")
            if whole:
                whole[0], unfinished = b"".join([*unfinished, whole[0]]), []
            unfinished.append(rest)
            for line in whole:
                self._lines += 1
                if self._lines > self._most_lines:
                    raise RunError(RunError.OUTPUT_ENDS, f"over {self._most_lines:,} lines")
                yield line
            self._bytes += len(chunk)
            if self._bytes > MAX_LINE:
                raise RunError(RunError.OUTPUT_ENDS, f"over {MAX_LINE:,} bytes")
        self.require_no_crash()
        if last := b"".join(unfinished):
            yield last

    def _read(self) -> bytes:
        """More of its output, or nothing once it has exited."""
        pause, grace = 0.0002, 2 * _TICK
        while self._waited <= self._timeout:
            began, is_open = time.monotonic(), self._output in self._selector.get_map()
            chunk = self._take(_TICK if is_open else pause)
            waited, pause = time.monotonic() - began, min(2 * pause, _TICK)
            if self._status is None:
                self._waited += waited
                self.longest_wait = max(self.longest_wait, self._waited)
            if chunk:
                return chunk
            if self._has_exited():
                grace -= waited  # a child of its own may keep the stream open
                if not is_open or grace < 0:
                    return self._take(0)
        raise RunError(RunError.ENDS, f"neither, in {self._timeout:g} s")

    def _take(self, patience: float) -> bytes:
        output = b""
        for key, _ in self._selector.select(patience):
            if not (chunk := os.read(key.fd, 2**16)):
                self._selector.unregister(key.fd)
            elif key.fd == self._output:
                output = chunk
            else:
                self._errors = (self._errors + chunk)[-_KEPT_ERROR_BYTES:]
        return output

    def _has_exited(self) -> bool:
        if self._status is None:
            pid, status = os.waitpid(self._pid, os.WNOHANG)
            self._status = os.waitstatus_to_exitcode(status) if pid else None
        return self._status is not None

    def stop(self) -> None:
        if not self._has_exited():
            os.kill(self._pid, signal.SIGKILL)
            status = os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
            self._status = 0 if status == -signal.SIGKILL else status
        self._take(0)

    def require_no_crash(self) -> None:
        """Our own stopping of it is none."""
        if self._status:
            raise RunError(RunError.EXITS, _ending(self._status))


def _ending(status: int) -> str:
    if status > 0:
        return f"exit status {status}"
    return f"death by signal {-status} ({signal.strsignal(-status)})"


@contextmanager
def running(program: Program, text: str, timeout: float) -> Iterator[Run]:
    """Its input is a file, so it may read and write in any order, and need not flush."""
    with ExitStack() as stack:
        trace = stack.enter_context(tempfile.TemporaryFile())
        trace.write(text.encode())
        trace.seek(0)
        mark = secrets.token_hex(8)
        stack.callback(_kill_marked, mark, set(psutil.pids()))
        with ExitStack() as handed_over:
            guarded, leash = _pipe(handed_over, stack)
            guard = _GUARD.start(Launch((guarded, guarded, guarded), 0, {}))
            stack.callback(_kill_group, guard)
            output, to_output = _pipe(stack, handed_over)
            errors, to_errors = _pipe(stack, handed_over)
            streams, marked = (trace.fileno(), to_output, to_errors), {**os.environ, _MARK: mark}
            pid = program.start(Launch(streams, guard, marked, (leash, output, errors)))
        run = Run(pid, output, errors, timeout)
        stack.callback(run.stop)
        yield run


def _pipe(reader: ExitStack, writer: ExitStack) -> tuple[int, int]:
    """Each end is closed with its stack."""
    ends = os.pipe()
    reader.callback(os.close, ends[0])
    writer.callback(os.close, ends[1])
    return ends


def _kill_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)
    os.waitpid(leader, 0)


def _kill_marked(mark: str, older: set[int]) -> None:
    """Again and again, since one may start another before it dies."""
    found = True
    while found:
        found = False
        for pid in set(psutil.pids()) - older:
            with suppress(psutil.Error):
                process = psutil.Process(pid)
                if process.environ().get(_MARK) == mark:
                    process.kill()
                    found = True
