"""SIGTERM and SIGHUP unwind the stack, so that drafts, copies and child processes are removed."""

import fcntl
import os
import signal
import sys
import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

_SIGNALS = (signal.SIGTERM, signal.SIGHUP)
_TICK_SECONDS, _MOST_TICKS = 0.05, 60
_HIGH_DESCRIPTOR = 64  # above those that a user might name, as in /dev/fd/3


class Terminated(BaseException):
    """It is no Exception, so that handlers of errors let it pass."""


class Termination:
    def __init__(self) -> None:
        self.number = 0  # of the first signal that came
        self._is_over = threading.Event()

    @contextmanager
    def unwinding(self) -> Iterator[None]:
        with ExitStack() as stack:
            if threading.current_thread() is threading.main_thread():
                self._start_watching(stack)
                # One that is ignored, as under nohup, stays so.
                for number in (x for x in _SIGNALS if signal.getsignal(x) is signal.SIG_DFL):
                    stack.callback(signal.signal, number, signal.signal(number, self._unwind))
            try:
                yield
            finally:
                self._is_over.set()

    def _unwind(self, number: int, frame: object) -> None:
        self.number = self.number or number
        sys.unraisablehook = lambda lost: None  # a finaliser may be where it lands
        if not self._is_over.is_set() and not _is_unwinding():
            raise Terminated

    def _start_watching(self, stack: ExitStack) -> None:
        arrivals, wakeup = map(_moved_up, os.pipe())
        os.set_blocking(wakeup, False)
        stack.callback(os.close, wakeup)
        threading.Thread(target=self._watch, args=(arrivals,), daemon=True).start()
        stack.callback(
            signal.set_wakeup_fd, signal.set_wakeup_fd(wakeup, warn_on_full_buffer=False)
        )

    def _watch(self, arrivals: int) -> None:
        """An exception can be swallowed, and within a solver's call none is raised at all."""
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        while numbers := os.read(arrivals, 4096):
            for number in _SIGNALS:
                if number in numbers and signal.getsignal(number) == self._unwind:
                    self._insist(number)
            time.sleep(_TICK_SECONDS)  # a timer's signals come here too, hundreds a second
        os.close(arrivals)

    def _insist(self, number: int) -> None:
        for _ in range(_MOST_TICKS):
            if self._is_over.wait(_TICK_SECONDS):
                return
            os.kill(os.getpid(), number)
        try:
            weakref.finalize._exitfunc()  # type: ignore[attr-defined]  # removes temporary files
        finally:
            os._exit(128 + number)


def _is_unwinding() -> bool:
    """A second signal must not cut short the cleaning up."""
    error = sys.exception()
    while error and not isinstance(error, Terminated):
        error = error.__context__
    return error is not None


def _moved_up(descriptor: int) -> int:
    moved = fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, _HIGH_DESCRIPTOR)
    os.close(descriptor)
    return moved
