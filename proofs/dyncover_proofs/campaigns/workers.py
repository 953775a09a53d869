"""Where the tasks of a long run execute: here, in local processes or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from queue import SimpleQueue
from typing import Any, Protocol, TypeVar

from dyncover_proofs.campaigns.cluster import cluster_at
from dyncover_proofs.campaigns.crew import Crew
from dyncover_proofs.campaigns.limits import Limits
from dyncover_proofs.campaigns.parcels import failure, packed, unpacked

T = TypeVar("T")


class Start(Protocol):
    """Starts a task, and returns what to call, once, for its result."""

    def __call__(self, task: Callable[..., T], /, *arguments: Any) -> Callable[[], T]: ...


def workers(
    jobs: int,
    scheduler: str | None,
    limits: Limits | None = None,
    warn: Callable[[str], None] = lambda text: None,
) -> AbstractContextManager[Start]:
    if scheduler:
        return cluster_at(scheduler, limits or Limits(), warn)
    return local_workers(jobs) if jobs > 1 else nullcontext(partial)


@contextmanager
def local_workers(jobs: int) -> Iterator[Start]:
    crew, threads, is_over = Crew(), ThreadPoolExecutor(jobs), threading.Event()

    def run(parcel: bytes, answers: SimpleQueue[bytes]) -> None:
        try:
            answers.put(crew.run(parcel, lambda: not is_over.is_set()))
        except BaseException as error:
            answers.put(failure(error))

    def start(task: Callable[..., Any], /, *arguments: Any) -> Callable[[], Any]:
        # A limit may cut the wait anywhere, which could leave a Future locked for good.
        answers = SimpleQueue[bytes]()
        threads.submit(run, packed(task, *arguments), answers)
        return lambda: unpacked(answers.get())

    try:
        yield start
    finally:
        is_over.set()
        threads.shutdown(cancel_futures=True)
        crew.dismiss()
