"""Tasks on a Dask cluster. Its workers only pass them on, to processes that serve this one run."""

import hashlib
import itertools
import logging
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import Any

import dyncover
import dyncover_proofs
import dyncover_spec
from dyncover.extras import require_extra
from dyncover_proofs.campaigns.crew import Crew
from dyncover_proofs.campaigns.limits import Limits, Stopped
from dyncover_proofs.campaigns.parcels import WorkerError, packed, performed, unpacked

_CONNECTING_SECONDS, _SILENT_SECONDS, _CLOSING_SECONDS = 10, 30, 1
_PATIENCE_SECONDS = 60  # with no worker, unless there is a time limit
_POLL_SECONDS, _CENSUS_SECONDS = 0.002, 0.5
# As text, since a worker without dyncover would shut down on failing to unpickle a function.
_RELAY = f"__import__('importlib').import_module({__name__!r})._relay(run, parcel)"


@contextmanager
def cluster_at(
    address: str, limits: Limits, warn: Callable[[str], None]
) -> Iterator[Callable[..., Callable[[], Any]]]:
    try:
        client = limits.within(lambda: _connected(address))
    except Stopped as stop:
        raise Stopped(f"{stop.reason} before the scheduler {address} answered") from None
    try:
        yield _Cluster(client, address, limits, warn).start
    finally:
        with suppress(Exception):  # the scheduler may be gone
            client.close(timeout=_CLOSING_SECONDS)


def _connected(address: str) -> Any:
    distributed = require_extra("distributed", "dask", "--scheduler")
    # They would tell with tracebacks, even after the run, what is reported here in a line.
    for name in list(logging.root.manager.loggerDict):
        if name.partition(".")[0] in ("distributed", "tornado", "asyncio"):
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    # A client that failed to connect or to close would try for 20 s more in its finaliser.
    client = type("Client", (distributed.Client,), {"__del__": lambda self: None})
    try:
        return client(address, timeout=_CONNECTING_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(f"cannot reach the scheduler {address}: {error}") from None


class _Cluster:
    def __init__(
        self, client: Any, address: str, limits: Limits, warn: Callable[[str], None]
    ) -> None:
        self._client, self._address, self._limits, self._warn = client, address, limits, warn
        self._run, self._numbers = uuid.uuid4().hex, itertools.count()
        self._empty_since: float | None = None

    def start(self, task: Callable[..., Any], /, *arguments: Any) -> Callable[[], Any]:
        parcel = packed(_if_same_code, _fingerprint(), packed(task, *arguments))
        relay = partial(eval, _RELAY, {"run": self._run, "parcel": parcel})
        number = next(self._numbers)  # results are awaited in this order
        key = f"dyncover-{self._run}-{number}"
        with self._reporting():
            # A worker that is being shut down may see its process die first, hence the retry.
            future = self._client.submit(relay, key=key, priority=-number, retries=1)
        return lambda: unpacked(self._answer(future))

    def _answer(self, future: Any) -> bytes:
        next_census = time.monotonic() + _CENSUS_SECONDS
        with self._reporting():
            while True:
                if future.done():
                    with suppress(TimeoutError):  # its worker may have left since
                        answer: bytes = future.result(timeout=_SILENT_SECONDS)
                        self._empty_since = None
                        return answer
                if time.monotonic() >= next_census:
                    self._count_workers()
                    next_census = time.monotonic() + _CENSUS_SECONDS
                time.sleep(_POLL_SECONDS)

    def _count_workers(self) -> None:
        """Only with tasks waiting, since a cluster may start workers on seeing them."""
        waits = f"a worker to join the cluster at {self._address}"
        has_limit = self._limits.seconds is not None
        if self._client.nthreads(callback_timeout=_SILENT_SECONDS):
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            until = "until the time limit" if has_limit else f"for {_PATIENCE_SECONDS} s at most"
            self._warn(f"waiting for {waits}, {until}")
        elif not has_limit and time.monotonic() - self._empty_since > _PATIENCE_SECONDS:
            raise WorkerError(f"waited {_PATIENCE_SECONDS} s for {waits}; --seconds waits longer")

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        """A task's own errors come as its answer, so any that is raised here is the cluster's."""
        try:
            yield
        except Stopped as stop:
            if self._empty_since is not None:
                stop.reason += " while the cluster had no worker"
            raise
        except WorkerError:
            raise
        except Exception as error:
            raise WorkerError(self._complaint(error)) from error

    def _complaint(self, error: Exception) -> str:
        from distributed import KilledWorker

        if isinstance(error, KilledWorker):
            return f"the workers of the cluster at {self._address} died, one after another"
        if isinstance(error, OSError | CancelledError) or self._client.status != "running":
            return f"lost the scheduler {self._address}"
        said = str(error).strip().partition("\n")[0]
        return (
            f"the cluster at {self._address} cannot run a task ({type(error).__name__}: {said}); "
            "its workers need the same dyncover as this command"
        )


def _relay(run: str, parcel: bytes) -> bytes:
    """This is all that runs in a thread of Dask's."""
    from distributed import get_worker

    worker: Any = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    return _crew_of(run).run(parcel, lambda: task is not None and task.state != "cancelled")


@lru_cache
def _crew_of(run: str) -> Crew:
    return Crew()


def _if_same_code(fingerprint: dict[str, str], parcel: bytes) -> Any:
    for name, own in _fingerprint().items():
        if own != (wanted := fingerprint.get(name)):
            raise WorkerError(
                f"a worker of the cluster has another {name} than this command: {own}, not {wanted}"
            )
    return performed(parcel)


@cache
def _fingerprint() -> dict[str, str]:
    """Edits share a version number. Two releases of igraph may give one state two forms."""
    from importlib.metadata import version

    digest = hashlib.sha256()
    for package in (dyncover_spec, dyncover, dyncover_proofs):
        for path in sorted(Path(package.__path__[0]).rglob("[!.]*.py")):
            digest.update(hashlib.sha256(path.read_text(encoding="utf-8").encode()).digest())
    return {"dyncover": f"source {digest.hexdigest()[:12]}", "igraph": version("igraph")}
