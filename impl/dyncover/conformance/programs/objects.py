"""A Python class as a program. Each run is a forked process, so it may crash or hang as one."""

import inspect
import json
import os
import sys
import traceback
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dyncover.conformance.headers import answer_of
from dyncover.conformance.programs.process import Launch
from dyncover.structure import DynamicCover
from dyncover_spec.monitor import log

Line = dict[str, Any]


class _UnclearError(Exception):
    pass


@dataclass(frozen=True)
class Factory:
    make: Callable[..., Any]
    algorithm: str | None
    parameters: Mapping[str, Any]

    def __str__(self) -> str:
        return getattr(self.make, "__qualname__", repr(self.make))

    @property
    def asks_for_costs(self) -> bool:
        return self._cost_argument is not None

    @property
    def _cost_argument(self) -> inspect.Parameter | None:
        try:
            arguments = inspect.signature(self.make).parameters
        except ValueError:  # as for many a compiled class
            return None
        return arguments.get("costs") or arguments.get("capacities")

    def start(self, launch: Launch) -> int:
        if pid := os.fork():
            with suppress(OSError):
                os.setpgid(pid, launch.group)
            return pid
        status = 1
        try:
            os.setpgid(0, launch.group)
            for descriptor in launch.private:
                os.close(descriptor)
            os.environ.update(launch.environment)
            trace, output, errors = launch.streams
            os.dup2(errors, 1)  # what it prints is no part of the log
            os.dup2(errors, 2)
            sys.stdout = sys.stderr = os.fdopen(errors, "w", 1, errors="backslashreplace")
            stream = os.fdopen(output, "w", 1)
            for line in self._log([line.split() for line in os.fdopen(trace)]):
                stream.write(json.dumps(line, default=_plain) + "\n")
            status = 0
        except _UnclearError as error:  # with no header, this is bad usage
            print(error)
            status = 0
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(status)

    def _log(self, trace: list[list[str]]) -> Iterator[Line]:
        costs = {int(x[1]): int(x[2]) for x in trace if x[0] not in "+-"}
        given = {}
        if (argument := self._cost_argument) and (costs or argument.default is argument.empty):
            given[argument.name] = defaultdict(lambda: 1, costs)
        subject, steps = self.make(**given), list[Line]()
        is_ours = isinstance(subject, DynamicCover) and self.algorithm not in log.ANSWERS
        if is_ours and (self.algorithm or self.parameters):
            raise _UnclearError("a structure of dyncover's has its own algorithm and parameters")
        if not (is_ours or self.algorithm) and all(hasattr(subject, x) for x in log.ANSWERS):
            raise _UnclearError('it has both answers; pass algorithm="cover" or "matching"')
        if is_ours:
            algorithm = subject.name
            subject.emit = lambda event: steps.append(log.encode(event))
            yield log.header(subject.parameters)
        else:
            algorithm = self.algorithm or ("matching" if hasattr(subject, "matching") else "cover")
            yield self._header(algorithm, costs if given else {})
        answer, kept = answer_of(algorithm), set[Any]()
        for sign, *words in (x for x in trace if x[0] in "+-"):
            kind, nodes = "insert" if sign == "+" else "delete", [int(word) for word in words]
            if not is_ours:
                yield {"event": kind, "nodes": nodes}
            getattr(subject, kind)(*nodes)
            if not is_ours and algorithm not in log.ANSWERS:
                steps = subject.events
            yield from steps
            steps.clear()
            if algorithm in log.ANSWERS or hasattr(subject, answer):
                before, kept = kept, _answer(subject, answer)
                yield {"event": answer, "add": kept - before, "remove": before - kept}

    def _header(self, algorithm: str, costs: Mapping[int, int]) -> Line:
        return {
            "format": log.FORMAT,
            "version": log.VERSION,
            "algorithm": algorithm,
            "form": "answers" if algorithm in log.ANSWERS else "light",
            "parameters": {name: str(value) for name, value in self.parameters.items()},
            "costs": list(costs.items()),
        }


def _answer(subject: Any, kind: str) -> set[Any]:
    items = getattr(subject, kind)
    items = items() if callable(items) else items
    return set(items if kind == "cover" else map(frozenset, items))


def _plain(value: Any) -> Any:
    """Sets as lists, and NumPy's integers as Python's."""
    return list(value) if isinstance(value, Iterable) else value.__index__()
