"""Where the tasks of a long run execute: here, in local processes or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable, Collection, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.queues import SimpleQueue
from types import SimpleNamespace
from typing import Any, Protocol, TypeVar

from dyncover.extras import require_extra
from dyncover_spec.errors import InputError

T = TypeVar("T")

_worker = SimpleNamespace(is_dismissed=False, is_in_task=False)


class Start(Protocol):
    """Starts a task, and returns what to call for its result."""

    def __call__(self, task: Callable[..., T], /, *arguments: Any) -> Callable[[], T]: ...


@contextmanager
def workers(jobs: int, scheduler: str | None) -> Iterator[Start]:
    if scheduler:
        distributed = require_extra("distributed", "dask", "--scheduler")
        try:
            client = distributed.Client(scheduler, timeout=10)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler {scheduler}: {error}") from None
        with client:
            yield lambda task, *items: client.submit(partial(task, *items), pure=False).result
    elif jobs > 1:
        context = multiprocessing.get_context("spawn")
        listening, leash = context.Pipe(duplex=False)
        reported, others = context.SimpleQueue(), multiprocessing.active_children()
        pool = ProcessPoolExecutor(jobs, context, _serve, (os.getpid(), listening, reported))
        try:
            yield lambda task, *items: pool.submit(_until_dismissed, task, *items).result
        except BrokenExecutor:
            raise InputError(
                "a worker process died, perhaps for lack of memory; a checkpoint is still good"
            ) from None
        finally:
            leash.close()
            _kill_latecomers(reported, others)
            pool.shutdown(cancel_futures=True)
            listening.close()
    else:
        yield partial


def _kill_latecomers(reported: "SimpleQueue[int]", others: Collection[object]) -> None:
    """A worker that is still starting cannot be dismissed, and has no result on its way."""
    serving = set()
    while not reported.empty():
        serving.add(reported.get())
    for process in multiprocessing.active_children():
        if process not in others and process.pid not in serving:
            process.kill()


def _serve(parent: int, leash: Connection, reported: "SimpleQueue[int]") -> None:
    """A worker leaves Ctrl-C to its parent, drops its task when dismissed, and dies with it."""

    def drop_task(number: int, frame: object) -> None:
        # Only within a task: a result that was cut off half sent would hang the parent.
        if _worker.is_dismissed and _worker.is_in_task:
            _worker.is_in_task = False
            raise CancelledError

    def watch() -> None:
        leash.poll(None)
        _worker.is_dismissed = True
        signal.pthread_kill(main, signal.SIGINT)  # a real signal also ends a sleep
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    main = threading.get_ident()
    signal.signal(signal.SIGINT, drop_task)
    threading.Thread(target=watch, daemon=True).start()
    reported.put(os.getpid())


def _until_dismissed(task: Callable[..., T], *arguments: Any) -> T:
    try:
        _worker.is_in_task = True
        if _worker.is_dismissed:
            raise CancelledError
        return task(*arguments)
    finally:
        _worker.is_in_task = False
