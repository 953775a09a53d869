"""Time, memory and Ctrl-C. A timer stops the work wherever it is, so no loop has to ask."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import FrameType
from typing import Any, TypeVar

import psutil

T = TypeVar("T")

OUT_OF_TIME = "the time limit was reached"
OUT_OF_MEMORY = "the memory limit was reached"
INTERRUPTED = "interrupted"
GRACE_SECONDS = 0.3  # past the limit, for the replays that a verdict needs

_TICK_SECONDS = 0.004
_CENSUS_SECONDS = 0.1
_REPEAT_SECONDS = 0.05
# Under a limit that is spent from the start, a run still gets this much, to read its checkpoint.
_LEAST_SECONDS, _LEAST_MEGABYTES = 0.5, 4


class Stopped(BaseException):
    """Work was dropped half done. It is no Exception, so that handlers of errors let it pass."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason


class Limits:
    def __init__(
        self,
        seconds: float | None = None,
        megabytes: int | None = None,
        started: float | None = None,
    ) -> None:
        self.seconds, self.megabytes = seconds, megabytes
        self.interrupted = False
        self._started = time.monotonic() if started is None else started
        self._processes: list[psutil.Process] = []
        self._next_census = 0.0
        self._least_seconds = self.elapsed + _LEAST_SECONDS
        self._least_megabytes = self._resident() + _LEAST_MEGABYTES if megabytes else 0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    def reason_to_stop(self) -> str | None:
        """Whether to begin no more work."""
        return self._passed(self.seconds, self.megabytes)

    def within(self, work: Callable[[], T], grace: float = 0) -> T:
        """The work's result, or Stopped. It may be cut anywhere, so it must change nothing kept."""
        seconds = None if self.seconds is None else max(self.seconds + grace, self._least_seconds)
        megabytes = self.megabytes and max(self.megabytes, self._least_megabytes)
        reasons: list[str] = []

        def tick(number: int, frame: FrameType | None) -> None:
            if _is_under(_stoppable, frame) and (reason := self._passed(seconds, megabytes)):
                reasons.append(reason)
                raise Stopped(reason)

        if reason := self._passed(seconds, megabytes):
            raise Stopped(reason)
        with _ticking(tick, is_quiet=lambda: bool(reasons)):
            try:
                result = _stoppable(work)
            except BaseException as error:
                if not reasons:
                    raise
                if isinstance(error, Stopped):  # the work may have added to the reason
                    reasons[0] = error.reason
        # On its way out the stop may have been swallowed, or turned into another error.
        if reasons:
            raise Stopped(reasons[0])
        return result

    @contextmanager
    def catching_ctrl_c(self) -> Iterator[None]:
        """Within this, a first Ctrl-C is one more limit."""

        def ask_to_stop(number: int, frame: FrameType | None) -> None:
            if self.interrupted:
                raise KeyboardInterrupt
            self.interrupted = True

        with _handling(signal.SIGINT, ask_to_stop):
            yield

    def _passed(self, seconds: float | None, megabytes: float | None) -> str | None:
        if self.interrupted:
            return INTERRUPTED
        if seconds is not None and self.elapsed >= seconds:
            return OUT_OF_TIME
        return OUT_OF_MEMORY if megabytes and self._resident() >= megabytes else None

    def _resident(self) -> float:
        """Megabytes in this process and its workers."""
        if self.elapsed >= self._next_census:
            self._next_census = self.elapsed + _CENSUS_SECONDS
            self._processes = [psutil.Process(), *psutil.Process().children()]
        total = 0
        for process in self._processes:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / 2**20


@contextmanager
def repeating_lost_ctrl_c() -> Iterator[None]:
    """Python drops what is raised in a finaliser, and a KeyboardInterrupt can land in one."""

    def report(lost: Any) -> None:
        if isinstance(lost.exc_value, KeyboardInterrupt):
            # Later, since it would be lost here too.
            repeats.append(threading.Timer(_REPEAT_SECONDS, os.kill, [os.getpid(), signal.SIGINT]))
            repeats[-1].start()
        else:
            hook(lost)

    hook, repeats = sys.unraisablehook, list[threading.Timer]()
    sys.unraisablehook = report
    try:
        yield
    finally:
        sys.unraisablehook = hook
        for timer in repeats:
            timer.cancel()
    if repeats:
        raise KeyboardInterrupt


def _stoppable(work: Callable[[], T]) -> T:
    return work()


def _is_under(function: Callable[..., Any], frame: FrameType | None) -> bool:
    """Only there may the timer raise. Elsewhere it could cut short its own removal."""
    while frame and frame.f_code is not function.__code__:
        frame = frame.f_back
    return frame is not None


@contextmanager
def _handling(number: int, handler: Callable[[int, FrameType | None], None]) -> Iterator[bool]:
    """Says whether it could: only the main thread gets signals."""
    if threading.current_thread() is not threading.main_thread():
        yield False
        return
    previous = signal.signal(number, handler)
    # A mask is inherited, so whoever started this process may have blocked the signal.
    was_blocked = number in signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
    try:
        yield True
    finally:
        if was_blocked:
            signal.pthread_sigmask(signal.SIG_BLOCK, [number])
        signal.signal(number, previous)


@contextmanager
def _ticking(
    tick: Callable[[int, FrameType | None], None], is_quiet: Callable[[], bool]
) -> Iterator[None]:
    def report(lost: Any) -> None:
        # A stop that lands in a finaliser is lost, and the next tick repeats it.
        # One that lands in a constructor leaves an object whose finaliser fails.
        if not is_quiet():
            hook(lost)

    hook = sys.unraisablehook
    with _handling(signal.SIGALRM, tick) as is_handled:
        if is_handled:
            signal.setitimer(signal.ITIMER_REAL, _TICK_SECONDS, _TICK_SECONDS)
        sys.unraisablehook = report
        try:
            yield
        finally:
            sys.unraisablehook = hook
            if is_handled:
                signal.setitimer(signal.ITIMER_REAL, 0)
