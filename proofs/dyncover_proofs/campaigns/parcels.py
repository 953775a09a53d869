"""Tasks, results and errors as bytes. Whatever a task does, something comes back."""

import gc
import pickle
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from dyncover_spec.errors import InputError


class WorkerError(InputError):
    """A task has no result, for a reason that says nothing of the algorithm."""


def packed(task: Callable[..., Any], *arguments: Any) -> bytes:
    settings = sys.get_int_max_str_digits(), gc.get_threshold()
    return pickle.dumps((*settings, partial(task, *arguments)))


def performed(parcel: bytes) -> Any:
    digits, thresholds, task = pickle.loads(parcel)
    gc.set_threshold(*thresholds)
    sys.set_int_max_str_digits(digits)
    return task()


def answer_to(parcel: bytes) -> bytes:
    try:
        return pickle.dumps((performed(parcel), None))
    except BaseException as error:
        return failure(error)


def failure(error: BaseException) -> bytes:
    """The error itself if it arrives unchanged, and else its description."""
    trace = "".join(traceback.format_exception(error))
    # One such as SystemExit would end the main process, with a code of the task's choosing.
    if isinstance(error, Exception):
        with suppress(Exception):
            answer = pickle.dumps((error, trace))
            if _described(pickle.loads(answer)[0]) == _described(error):
                return answer
    return pickle.dumps((WorkerError(f"a worker's task ended with {_described(error)}"), trace))


def unpacked(answer: bytes) -> Any:
    try:
        result, trace = pickle.loads(answer)
    except Exception as error:
        raise WorkerError(f"a worker's answer cannot be read: {_described(error)}") from error
    if trace is None:
        return result
    raise result from WorkerError(f"in the worker:\n{trace}")


def _described(error: BaseException) -> str:
    with suppress(Exception):
        return f"{type(error).__name__}: {error}".removesuffix(": ")
    return type(error).__name__
