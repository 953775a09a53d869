"""What long runs share: limits, workers, progress and checkpoints."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from dyncover.errors import FileError
from dyncover_proofs.campaigns import stored
from dyncover_proofs.campaigns.limits import Limits
from dyncover_proofs.campaigns.parcels import WorkerError
from dyncover_proofs.campaigns.subject import Subject
from dyncover_proofs.campaigns.workers import Start, workers
from dyncover_spec.monitor.judge import Coverage

T = TypeVar("T")

FORMAT, VERSION = "dyncover-checkpoint", 1
_CHECKPOINT_SECONDS = 2.0


@dataclass
class Controls:
    limits: Limits = field(default_factory=Limits)
    jobs: int = 1
    scheduler: str | None = None  # the address of a Dask cluster
    checkpoint: Path | None = None
    progress: Callable[[str], None] = lambda text: None
    warn: Callable[[str], None] = lambda text: None
    _next_save: float = 0

    def workers(self) -> AbstractContextManager[Start]:
        return workers(self.jobs, self.scheduler, self.limits, self.warn)

    @contextmanager
    def saving_if_workers_fail(self, save: Callable[[], None]) -> Iterator[None]:
        """They fail only between results, so what has been absorbed is whole."""
        try:
            yield
        except WorkerError as error:
            save()
            if self.checkpoint and self.checkpoint.exists():
                raise WorkerError(f"{error}; the run can resume from {self.checkpoint}") from error
            raise

    def save(self, identity: dict[str, Any], state: Callable[[], Any], now: bool = False) -> None:
        began = self.limits.elapsed
        if self.checkpoint and (now or began >= self._next_save):
            stored.save(self.checkpoint, FORMAT, VERSION, {"run": identity, "state": state()})
            # However large the state grows, saving it takes a twentieth of the time at most.
            ended = self.limits.elapsed
            self._next_save = ended + max(_CHECKPOINT_SECONDS, 19 * (ended - began))

    def resume(self, identity: dict[str, Any], restore: Callable[[Any], None]) -> None:
        """Raises Stopped, if the checkpoint is too large to read within the limits."""

        def take(content: dict[str, Any]) -> None:
            for key, value in identity.items():
                if (theirs := content["run"].get(key)) != value:
                    raise self.foreign_checkpoint(f"its {key} is {theirs}, not {value}")
            restore(content["state"])

        self._read(take)

    def stored_stage(self) -> int:
        """How many explorations had ended before the one that the checkpoint holds."""
        return self._read(lambda x: stored.typed(x["run"].get("stage", 0), int, "the stage")) or 0

    def _read(self, take: Callable[[dict[str, Any]], T]) -> T | None:
        """What `take` makes of the checkpoint, if there is one."""

        def read(path: Path) -> T:
            with stored.loading(path, FORMAT, VERSION) as content:
                return take(content)

        path = self.checkpoint
        return self.limits.within(lambda: read(path)) if path and path.exists() else None

    def foreign_checkpoint(self, difference: str) -> FileError:
        return FileError(str(self.checkpoint), f"this is another run's: {difference}")


def identity_of(command: str, subject: Subject, **options: Any) -> dict[str, Any]:
    plugin = subject.plugin.digest if subject.plugin else None
    own = {"plugin": plugin, "variant": subject.variant, "waived": list(subject.waived) or None}
    return {"command": command, **subject.to_json(), **own, **options}


def coverage_to_json(coverage: Coverage) -> dict[str, Any]:
    return {name: dict(part) for name, part in vars(coverage).items()}


def coverage_from_json(content: dict[str, Any]) -> Coverage:
    coverage = Coverage(outside_parameters=dict(content["outside_parameters"]))
    coverage.failed = dict.fromkeys(map(str, content.get("failed", ())))
    for name in ("premises", "reached", "unclaimed"):
        part = content.get(name, {}) if name == "unclaimed" else content[name]
        counts = {key: stored.typed(count, int, key) for key, count in part.items()}
        getattr(coverage, name).update(counts)
    return coverage
