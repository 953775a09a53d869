"""The tasks of one command. Each is answered from the cache, or else performed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from importlib import import_module
from typing import Any

from dyncover_proofs.campaigns.workers import Start, local_workers
from dyncover_proofs.ledger.caching.store import Cache, Task


def perform(task: Task) -> Any:
    return getattr(import_module("dyncover_proofs.ledger.evidence"), task.name)(*task.arguments)


class Agenda:
    def __init__(
        self,
        progress: Callable[[str], None] = lambda text: None,
        cache: Cache | None = None,
        start: Start = partial,
    ) -> None:
        self._progress, self._cache, self._start = progress, cache, start
        self.recalled: dict[str, None] = {}  # the papers that have a result from the cache
        self.performed: dict[str, None] = {}  # and those that have a new one

    def recall(self, paper: str, name: str, *arguments: str | bool) -> Any:
        """A task's result if the cache has it, and else None."""
        result = self._cache and self._cache.recall(Task(paper, name, arguments))
        if result is not None:
            self.recalled[paper] = None
        return result

    def begin(self, paper: str, name: str, *arguments: str | bool) -> Callable[[], Any]:
        """Returns what to call, once, for the task's result."""
        if (known := self.recall(paper, name, *arguments)) is not None:
            return lambda: known
        task = Task(paper, name, arguments)
        self.performed[paper], wait = None, self._start(perform, task)

        def finish() -> Any:
            words = (x for x in arguments if isinstance(x, str))
            self._progress(" ".join([name.replace("_", " "), *words]))
            result = wait()
            if self._cache:
                self._cache.keep(task, result)
            return result

        return finish


@contextmanager
def agenda_for(jobs: int, cache: Cache | None, progress: Callable[[str], None]) -> Iterator[Agenda]:
    """What is to be kept comes from new processes, where no mutant, plugin or old import lives."""
    with local_workers(jobs) if cache or jobs > 1 else nullcontext(partial) as start:
        yield Agenda(progress, cache, start)
