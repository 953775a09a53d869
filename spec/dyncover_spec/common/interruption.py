"""Calls to a solver that Ctrl-C can stop."""

import _thread
import time
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")

_PATIENCE_SECONDS, _REPEAT_SECONDS = 1.0, 0.005


def interruptibly(new_context: Callable[[], Any], work: Callable[[Any], T]) -> T:
    """The work's result in a new context of z3, or else whatever a signal's handler raises.

    Handlers run only in the main thread. Amid z3's bindings, what they raise would come late, be
    lost in a finaliser or turn into another error. So the work gets a thread of its own. It must
    return nothing of z3's, and set `ctrl_c=False`, or z3 takes the signal and answers `unknown`.
    """
    contexts: list[Any] = []
    endings = SimpleQueue[tuple[Any, BaseException | None]]()
    is_running = True

    def run() -> None:
        nonlocal is_running
        ending: tuple[Any, BaseException | None]
        try:
            contexts.append(new_context())
            ending = work(contexts[0]), None
        except BaseException as error:
            ending = None, error
        contexts.clear()
        is_running = False
        endings.put(ending)

    try:
        _thread.start_new_thread(run, ())  # a Thread has a finaliser too
        result: T
        result, error = endings.get()
    except BaseException:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while is_running and time.monotonic() < deadline:
            with suppress(BaseException):  # a limit repeats its stop
                for context in contexts:
                    context.interrupt()  # which a check that has not yet begun forgets
                time.sleep(_REPEAT_SECONDS)
        raise
    if error:
        raise error
    return result
