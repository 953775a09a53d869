"""The files of the cache: one for each task, which a newer result replaces."""

import hashlib
import os
import pickle
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from platformdirs import user_cache_path

from dyncover_proofs.ledger.caching.sources import PACKAGES, Sources

_SEAL_SIZE = hashlib.sha256().digest_size


class Task(NamedTuple):
    """A function of `evidence.py`. It goes by name, since finding a result needs no solver."""

    paper: str
    name: str
    arguments: tuple[str | bool, ...]


class Cache:
    """An entry is a seal and a pickle. The seal hashes the sources, the task and that pickle.

    So one test turns away an entry that is stale, damaged or another task's, before it is read.
    """

    def __init__(self, folder: Path, sources: Sources, warn: Callable[[str], None]) -> None:
        self._folder, self._sources, self._warn = folder, sources, warn
        self._is_writable = True

    def _path(self, task: Task) -> Path:
        name = hashlib.sha256(ascii((PACKAGES, task)).encode()).hexdigest()
        return self._folder / f"{task.paper}-{name[:32]}"

    def _seal(self, task: Task, content: bytes) -> bytes:
        key = ascii((self._sources.digests[task.paper], task))
        return hashlib.sha256(key.encode() + content).digest()

    def recall(self, task: Task) -> Any:
        """The result, or else None."""
        path = self._path(task)
        with suppress(Exception):
            # Unpickling runs code, so it must be this user's alone.
            if path.is_file() and _is_private(path.stat()):
                entry = path.read_bytes()
                if entry[:_SEAL_SIZE] == self._seal(task, entry[_SEAL_SIZE:]):
                    return pickle.loads(entry[_SEAL_SIZE:])
        return None

    def keep(self, task: Task, result: object) -> None:
        """For a result from a process that began after the sources were hashed."""
        if self._is_writable and self._sources.are_unchanged():
            content = pickle.dumps(result)
            try:
                self._write(self._path(task), self._seal(task, content) + content)
            except OSError as error:
                self._is_writable = False
                self._warn(f"results are not kept: {self._folder}: {error.strerror}")

    def _write(self, path: Path, entry: bytes) -> None:
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        descriptor, name = tempfile.mkstemp(dir=self._folder)
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(entry)
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)


def _is_private(status: os.stat_result) -> bool:
    return status.st_uid == os.getuid() and not status.st_mode & 0o022


def users_cache(warn: Callable[[str], None]) -> Cache | None:
    """None in CI, whose verdict must come from its own run."""
    if os.environ.get("CI", "").lower() not in ("", "0", "false"):
        return None
    try:
        folder = Path(os.environ.get("DYNCOVER_CACHE") or user_cache_path("dyncover"))
        return Cache(folder, Sources(), warn)
    except (OSError, RuntimeError) as error:
        warn(f"the cache is not used: {error}")
        return None
