"""The one place where an exit code is settled. Only `Concluded` gives 1."""

import io
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from dyncover_cli.terminal.signals import Termination
from dyncover_cli.terminal.text import OutputLost, warn, write_out
from dyncover_spec.errors import InputError

BAD_INPUT, FAILED = 2, 4
_BY_SIGNAL = 128
INTERRUPTED = _BY_SIGNAL + signal.SIGINT
_TRACEBACK = "DYNCOVER_TRACEBACK"


class Concluded(SystemExit):
    """The command has printed its verdict or usage. Any other SystemExit is an accident."""

    code: int


def exit_code_of(work: Callable[[], None]) -> int:
    """Work that returns has printed plain output, and gives 0."""
    termination = Termination()
    try:
        _prepare_streams()
        with termination.unwinding():
            code = _concluded(work)
    except BaseException as error:
        code = FAILED
        with suppress(BaseException):  # there may be no memory or no stream to say it with
            code, complaint = _diagnosis(error)
            if complaint and not termination.number:
                _complain(error, complaint)
        _drop_unwritable_output()
    return _BY_SIGNAL + termination.number if termination.number else code


def _concluded(work: Callable[[], None]) -> int:
    code = 0
    try:
        work()
    except Concluded as end:
        code = end.code
    write_out(())
    sys.stderr.flush()
    return code


def _diagnosis(error: BaseException) -> tuple[int, str]:
    match error:
        case KeyboardInterrupt():
            return INTERRUPTED, ""
        case BrokenPipeError() | OutputLost(__cause__=BrokenPipeError()):
            return _BY_SIGNAL + signal.SIGPIPE, ""
        case OutputLost(__cause__=OSError(strerror=reason)):
            return BAD_INPUT, f"error: standard output: cannot write: {reason}"
        case InputError():
            return BAD_INPUT, f"error: {error}"
        case OSError(strerror=str(reason), filename=name):
            return BAD_INPUT, f"error: {name}: {reason}" if name else f"error: {reason}"
        case MemoryError():
            traceback.clear_frames(error.__traceback__)  # they hold what filled it
            return FAILED, "failed: out of memory"
    what = f"{type(error).__name__}: {error}".removesuffix(": ")
    return FAILED, f"failed: {what}{_place(error)}; {_TRACEBACK}=1 shows the traceback"


def _place(error: BaseException) -> str:
    *_, (frame, line) = traceback.walk_tb(error.__traceback__)
    return f" ({Path(frame.f_code.co_filename).name}, line {line})"


def _complain(error: BaseException, complaint: str) -> None:
    details = list(getattr(error, "__notes__", ()))
    if os.environ.get(_TRACEBACK):
        details = traceback.format_exception(error)
    warn(complaint, *(line for text in details for line in text.splitlines()))


def _prepare_streams() -> None:
    for descriptor in range(3):
        try:
            os.fstat(descriptor)
        except OSError:
            # Else the next file opened would take its number. A folder refuses reads and writes.
            os.open("/", os.O_RDONLY)
    if sys.stderr is None:  # `print` would fall back on standard output
        sys.stderr = io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def _drop_unwritable_output() -> None:
    """Python would try it again on its way out, and change the exit code."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except (OSError, ValueError):
            with suppress(OSError, ValueError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
