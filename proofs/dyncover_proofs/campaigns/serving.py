"""The life of a worker process: one task at a time, until it is dismissed or its parent dies."""

import fcntl
import os
import signal
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import NoReturn

from dyncover_proofs.campaigns.parcels import answer_to


class Dismissed(BaseException):
    """Unwinds the task, so that the programs that it has started are ended too."""


def serve(channel: int, lifeline: int) -> NoReturn:
    is_dismissed = False

    def leave(number: int, frame: object) -> None:
        nonlocal is_dismissed
        is_dismissed = True
        raise Dismissed

    try:
        os.set_inheritable(channel, False)
        _die_with_parent(lifeline)
        signal.signal(signal.SIGINT, lambda number, frame: None)  # Ctrl-C is for the parent
        signal.signal(signal.SIGTERM, leave)
        sys.unraisablehook = lambda lost: None if is_dismissed else sys.__unraisablehook__(lost)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
        parent = Connection(channel)
        while not is_dismissed:
            answer = answer_to(parent.recv_bytes())
            for stream in (sys.stdout, sys.stderr):
                with suppress(Exception):
                    stream.flush()
            # A task may have swallowed its dismissal, and gone on from half-done work.
            if not is_dismissed:
                parent.send_bytes(answer)
    finally:
        os._exit(128 + signal.SIGTERM if is_dismissed else 1)


def _die_with_parent(lifeline: int) -> None:
    """Only the parent holds the pipe's other end, and it writes nothing."""

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    os.set_inheritable(lifeline, False)
    threading.Thread(target=watch, daemon=True).start()
    # No thread runs while native code holds the interpreter. On Linux, SIGIO kills even then.
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    with suppress(OSError):
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
