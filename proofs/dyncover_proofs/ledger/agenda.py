"""The tasks of one command. Each is answered from the cache, or else performed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import partial
from importlib import import_module
from typing import Any

from dyncover_proofs.campaigns.workers import Start, local_workers
from dyncover_proofs.ledger.caching.store import Cache, Task


def perform(task: Task) -> Any:
    return getattr(import_module("dyncover_proofs.ledger.evidence"), task.name)(*task.arguments)


def _perform_each(tasks: Sequence[Task]) -> list[Any]:
    return [perform(task) for task in tasks]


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
        self._results: dict[Task, Any] = {}  # None until it is there
        self._under_way: dict[Task, tuple[list[Task], Callable[[], list[Any]]]] = {}

    def recall(self, task: Task) -> Any:
        """A task's result if the cache has it, and else None."""
        result = self._cache and self._cache.recall(task)
        if result is not None:
            self.recalled[task.paper] = None
        return result

    def begin(self, paper: str, name: str, *arguments: str | bool) -> Callable[[], Any]:
        """Returns what to call for the task's result."""
        self.begin_in_turn([task := Task(paper, name, arguments)])
        return partial(self._result_of, task)

    def begin_in_turn(self, tasks: Sequence[Task]) -> None:
        """In one process, so that each finds the terms and the solver's answers of those before."""
        new = [x for x in tasks if x not in self._results]
        self._results |= {x: self.recall(x) for x in new}
        if due := [x for x in new if self._results[x] is None]:
            self.performed |= dict.fromkeys(x.paper for x in due)
            self._under_way |= dict.fromkeys(due, (due, self._start(_perform_each, due)))

    def _result_of(self, task: Task) -> Any:
        if self._results[task] is None:
            words = (x for x in task.arguments if isinstance(x, str))
            self._progress(" ".join([task.name.replace("_", " "), *words]))
            due, wait = self._under_way[task]
            for done, result in zip(due, wait(), strict=True):
                self._results[done] = result
                if self._cache:
                    self._cache.keep(done, result)
        return self._results[task]


@contextmanager
def agenda_for(jobs: int, cache: Cache | None, progress: Callable[[str], None]) -> Iterator[Agenda]:
    """What is to be kept comes from new processes, where no mutant, plugin or old import lives."""
    with local_workers(jobs) if cache or jobs > 1 else nullcontext(partial) as start:
        yield Agenda(progress, cache, start)
