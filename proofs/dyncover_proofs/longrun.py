"""What long runs share: limits, Ctrl-C, progress, workers and checkpoints."""

import multiprocessing
import os
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Protocol, TypeVar

from dyncover.errors import FileError
from dyncover.extras import require_extra
from dyncover_proofs import stored
from dyncover_proofs.subject import Subject
from dyncover_spec.errors import InputError
from dyncover_spec.judge import Coverage

T = TypeVar("T")
FORMAT, VERSION = "dyncover-checkpoint", 1
OUT_OF_TIME = "the time limit was reached"
_CHECKPOINT_SECONDS = 2.0


class Start(Protocol):
    """Starts a task, and returns what to call for its result."""

    def __call__(self, task: Callable[..., T], /, *arguments: Any) -> Callable[[], T]: ...


@dataclass
class Controls:
    seconds: float | None = None
    megabytes: int | None = None
    jobs: int = 1
    scheduler: str | None = None  # the address of a Dask cluster
    checkpoint: Path | None = None
    progress: Callable[[str], None] = lambda text: None
    started: float = field(default_factory=time.monotonic)
    interrupted: bool = False
    _next_save: float = 0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def reason_to_stop(self) -> str | None:
        if self.interrupted:
            return "interrupted"
        if self.seconds is not None and self.elapsed >= self.seconds:
            return OUT_OF_TIME
        if self.megabytes is not None and _peak_megabytes() >= self.megabytes:
            return "the memory limit was reached"
        return None

    @contextmanager
    def running(self) -> Iterator[Start]:
        """Within this, a first Ctrl-C only asks the run to stop."""

        def ask_to_stop(number: int, frame: object) -> None:
            if self.interrupted:
                raise KeyboardInterrupt
            self.interrupted = True

        on_main = threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, ask_to_stop) if on_main else None
        try:
            with self._workers() as start:
                yield start
        finally:
            if on_main:
                signal.signal(signal.SIGINT, previous)

    @contextmanager
    def _workers(self) -> Iterator[Start]:
        if self.scheduler:
            distributed = require_extra("distributed", "dask", "--scheduler")
            try:
                client = distributed.Client(self.scheduler, timeout=10)
            except (OSError, ValueError) as error:
                raise InputError(f"cannot reach the scheduler {self.scheduler}: {error}") from None
            with client:
                yield (
                    lambda task, *arguments: (
                        client.submit(partial(task, *arguments), pure=False).result
                    )
                )
        elif self.jobs > 1:
            context = multiprocessing.get_context("spawn")
            pool = ProcessPoolExecutor(self.jobs, context, _serve, (os.getpid(),))
            try:
                yield lambda task, *arguments: pool.submit(task, *arguments).result
            finally:
                pool.shutdown(cancel_futures=True)
        else:
            yield partial

    def save(self, identity: dict[str, Any], state: Callable[[], Any], now: bool = False) -> None:
        if self.checkpoint and (now or self.elapsed >= self._next_save):
            began = self.elapsed
            stored.save(self.checkpoint, FORMAT, VERSION, {"run": identity, "state": state()})
            # However large the state grows, saving it takes a tenth of the time at most.
            self._next_save = self.elapsed + max(_CHECKPOINT_SECONDS, 9 * (self.elapsed - began))

    def resume(self, identity: dict[str, Any], restore: Callable[[Any], None]) -> None:
        if self.checkpoint and self.checkpoint.exists():
            with stored.loading(self.checkpoint, FORMAT, VERSION) as content:
                for key, value in identity.items():
                    if content["run"].get(key) != value:
                        difference = f"its {key} is {content['run'].get(key)}, not {value}"
                        raise FileError(self.checkpoint, f"this is another run's: {difference}")
                restore(content["state"])


def identity_of(command: str, subject: Subject, **options: Any) -> dict[str, Any]:
    plugin = subject.plugin.digest if subject.plugin else None
    return {"command": command, **subject.to_json(), "plugin": plugin, **options}


def coverage_to_json(coverage: Coverage) -> dict[str, Any]:
    return {name: dict(part) for name, part in vars(coverage).items()}


def coverage_from_json(content: dict[str, Any]) -> Coverage:
    coverage = Coverage(outside_parameters=dict(content["outside_parameters"]))
    for name in ("premises", "reached"):
        counts = {key: stored.typed(count, int, key) for key, count in content[name].items()}
        getattr(coverage, name).update(counts)
    return coverage


def _peak_megabytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak // (2**20 if sys.platform == "darwin" else 2**10)


def _serve(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
