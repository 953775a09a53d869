"""Runs a Python function down every path.

An `if` on an unknown has to be answered at once. So the function is run again and again, with each
combination of answers that it can ask for.
"""

import threading
from collections.abc import Callable
from typing import Any

_MAX_PATHS = 200_000


class _Path:
    """One run of a function: the first answers are prescribed, and later ones are True."""

    def __init__(self, prescribed: list[bool]) -> None:
        self.prescribed = prescribed
        self.tests: list[Any] = []
        self.answers: dict[int, bool] = {}


_paths: list[_Path] = []
_tracing = threading.RLock()  # monitors on different threads may compile at once


def answer(test: Any) -> bool:
    if not _paths:
        raise TypeError("an unknown is true or false only inside a predicate")
    path = _paths[-1]
    if id(test) not in path.answers:
        position = len(path.tests)
        path.answers[id(test)] = position >= len(path.prescribed) or path.prescribed[position]
        path.tests.append(test)
    return path.answers[id(test)]


def decided(test: Any) -> bool | None:
    """The answer that the test has already had on this path, if any."""
    return _paths[-1].answers.get(id(test))


def depth() -> int:
    """How many traces are under way, one within another."""
    return len(_paths)


def answers() -> list[tuple[Any, bool]]:
    """Every test that has led here, with its answer."""
    return [(test, path.answers[id(test)]) for path in _paths for test in path.tests]


def joined(function: Callable[[], Any], join: Callable[[Any, Any, Any], Any]) -> Any:
    """The function's values on all paths, put together by `join(test, if_true, if_false)`."""
    runs = 0

    def explore(prescribed: list[bool]) -> Any:
        nonlocal runs
        runs += 1
        if runs > _MAX_PATHS:
            raise RuntimeError("the predicate has too many paths; split it")
        path = _Path(prescribed)
        _paths.append(path)
        try:
            value = function()
        finally:
            _paths.pop()
        for position in reversed(range(len(prescribed), len(path.tests))):
            otherwise = [*prescribed, *[True] * (position - len(prescribed)), False]
            value = join(path.tests[position], value, explore(otherwise))
        return value

    with _tracing:
        return explore([])
