"""The processes that do one run's tasks, on this machine or beneath a worker of a cluster.

A plugin adds statements to its whole process, imports modules and may patch ours. So no process
serves two runs, or two tasks at once. The standard pools cannot start beneath a Dask worker, nor
end a process that does not listen.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from multiprocessing import Pipe

from dyncover_proofs.campaigns.parcels import WorkerError

_POLL_SECONDS = 0.05
_PARTING_SECONDS = 1.0
_IDLE_SECONDS = 5.0  # nobody tells a cluster's worker that a run is over
_PROGRAM = """
import sys
sys.path[:] = sys.argv[3:]
from dyncover_proofs.campaigns.serving import serve
serve(*map(int, sys.argv[1:3]))
"""


class Crew:
    """Any number of threads may call `run`. Each gets a process to itself."""

    def __init__(self) -> None:
        self._idle: dict[_Process, threading.Timer] = {}

    def run(self, parcel: bytes, is_wanted: Callable[[], bool] = lambda: True) -> bytes:
        try:
            process, timer = self._idle.popitem()
            timer.cancel()
        except KeyError:
            process = _Process()
        try:
            answer = process.run(parcel, is_wanted)
        except BaseException:
            process.end()
            raise
        self._idle[process] = timer = threading.Timer(_IDLE_SECONDS, self._retire, [process])
        timer.daemon = True
        timer.start()
        return answer

    def dismiss(self) -> None:
        """Those that are idle."""
        for process in list(self._idle):
            self._retire(process)

    def _retire(self, process: "_Process") -> None:
        if timer := self._idle.pop(process, None):
            timer.cancel()
            process.end()


class _Process:
    def __init__(self) -> None:
        # Ctrl-C goes to the whole group. The process inherits this mask, until it is ready.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            self._start()
        except OSError as error:
            raise WorkerError(f"cannot start a worker process: {error.strerror}") from None
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _start(self) -> None:
        self._channel, channel = Pipe()
        lifeline, self._lifeline = Pipe(duplex=False)
        with channel, lifeline:
            ends = (channel.fileno(), lifeline.fileno())
            words = [sys.executable, "-c", _PROGRAM, *map(str, ends), *map(os.fspath, sys.path)]
            self._process = subprocess.Popen(words, stdin=subprocess.DEVNULL, pass_fds=ends)

    def run(self, parcel: bytes, is_wanted: Callable[[], bool]) -> bytes:
        with suppress(EOFError, OSError):
            self._channel.send_bytes(parcel)
            while self._process.poll() is None:
                if self._channel.poll(_POLL_SECONDS):
                    return self._channel.recv_bytes()
                if not is_wanted():
                    raise CancelledError
        self.end()
        raise WorkerError(f"a worker process died{_cause(self._process.returncode)}")

    def end(self) -> None:
        try:
            self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_PARTING_SECONDS)
        finally:
            self._process.kill()
            self._process.wait()
            self._channel.close()
            self._lifeline.close()


def _cause(status: int) -> str:
    if status == -signal.SIGKILL:
        return " of SIGKILL, perhaps for lack of memory"
    return f" of signal {-status}" if status < 0 else f" with exit code {status}"
