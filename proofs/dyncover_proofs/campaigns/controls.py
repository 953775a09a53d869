"""What long runs share: limits, Ctrl-C, progress and checkpoints."""

import resource
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from dyncover.errors import FileError
from dyncover_proofs.campaigns import stored
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.campaigns.workers import Start, workers
from dyncover_spec.monitor.judge import Coverage

FORMAT, VERSION = "dyncover-checkpoint", 1
OUT_OF_TIME = "the time limit was reached"
_CHECKPOINT_SECONDS = 2.0
_GRACE_SECONDS = 1.0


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

    @property
    def deadline(self) -> float | None:
        """The time of day at which a worker drops its task. Most tasks end within the grace."""
        if self.seconds is None:
            return None
        return time.time() + self.seconds - self.elapsed + _GRACE_SECONDS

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
            with workers(self.jobs, self.scheduler) as start:
                yield start
        finally:
            if on_main:
                signal.signal(signal.SIGINT, previous)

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
