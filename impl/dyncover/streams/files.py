"""Writing files so that a reader sees the old content or the new, and nothing else is lost."""

import os
import secrets
import stat
import sys
import weakref
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import TextIO

from dyncover.errors import FileError

_STANDARD_INPUT, _STANDARD_OUTPUTS = 0, (1, 2)
_MOST_LINKS = 40
_TAKEN = "cannot write: this command already reads or writes that file"

# Kept for the files that get their names only during the work, such as those in a folder.
_inputs: ContextVar[tuple[Path, ...]] = ContextVar("inputs", default=())


@contextmanager
def atomic_writer(path: Path) -> Iterator[TextIO]:
    with _naming(path):
        if _identity(path) in _identities(_inputs.get()):
            raise FileError(path, _TAKEN)
        if (descriptor := _descriptor_behind(path)) is not None:
            for standard in filter(None, (sys.stdout, sys.stderr)):
                standard.flush()
            with _opened(os.dup(descriptor), "w") as stream:
                yield stream
        elif _is_special(path):
            with _opened(path, "w") as stream:
                yield stream
        else:
            with _replacing(path.resolve()) as stream:
                yield stream


def write_text(path: Path, text: str) -> None:
    with atomic_writer(path) as stream:
        stream.write(text)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(path, f"cannot make the folder: {error.strerror}") from None


def require_writable(*outputs: Path | None, inputs: tuple[Path | None, ...] = ()) -> None:
    """Refuse before the work what would fail, or destroy something, after it.

    An input "-" is standard input. No later write in this context replaces an input either.
    """
    _inputs.set((*_inputs.get(), *filter(None, inputs)))
    read, replaced = _identities(_inputs.get()), set[Hashable]()
    for path in filter(None, outputs):
        with _naming(path):
            if path.is_dir():
                raise FileError(path, "cannot write: it is a folder")
            if _identity(path) in read:
                raise FileError(path, _TAKEN)
            if _descriptor_behind(path) is not None or _is_special(path):
                continue
            target = path.resolve()
            if target in replaced:
                raise FileError(path, _TAKEN)
            if not target.parent.is_dir() or not os.access(target.parent, os.W_OK):
                raise FileError(path, "cannot write: its folder is missing or read-only")
            replaced.add(target)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(path, f"cannot write: {error.strerror}") from None


def _opened(file: Path | int, mode: str) -> TextIO:
    stream: TextIO = open(  # type: ignore[assignment]  # noqa: SIM115, PTH123
        file, mode, encoding="utf-8", errors="backslashreplace", newline="\n"
    )
    return stream


@contextmanager
def _replacing(target: Path) -> Iterator[TextIO]:
    # Not after the target, whose name may be as long as a name can be.
    draft = target.with_name(f".dyncover-{secrets.token_hex(8)}.tmp")
    remove = weakref.finalize(_replacing, draft.unlink, missing_ok=True)  # also at a forced exit
    try:
        with _opened(draft, "x") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        remove()


def _status(file: Path | int) -> os.stat_result | None:
    try:
        return os.stat(file)  # noqa: PTH116
    except FileNotFoundError:
        return None


def _is_special(path: Path) -> bool:
    """A pipe or a device cannot be replaced, only written to."""
    status = _status(path)
    return status is not None and not stat.S_ISREG(status.st_mode)


def _identity(file: Path | int) -> Hashable:
    """The same under every name of a file, even a missing one. None for a pipe or a device."""
    status = _status(file)
    if status is None and isinstance(file, Path):
        return file.resolve()
    return (status.st_dev, status.st_ino) if status and stat.S_ISREG(status.st_mode) else None


def _identities(inputs: Iterable[Path]) -> set[Hashable]:
    found = set()
    for path in inputs:
        for file in (path, _STANDARD_INPUT) if path == Path("-") else (path,):
            with suppress(OSError):  # its reader will say what is wrong with it
                found.add(_identity(file))
    return found - {None}


def _descriptor_behind(path: Path) -> int | None:
    """Writing through it keeps what is there already, and what else is written to it."""
    link, own = path, {Path(x).resolve() for x in ("/dev/fd", "/proc/thread-self/fd")}
    for _ in range(_MOST_LINKS):
        if link.name.isdecimal() and link.exists() and link.parent.resolve() in own:
            if not os.get_inheritable(int(link.name)):  # so we have opened it for something else
                raise FileError(path, "cannot write: it is not open")
            return int(link.name)
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    identity = _identity(path)
    for descriptor in _STANDARD_OUTPUTS if identity else ():
        with suppress(OSError):
            if _identity(descriptor) == identity:
                return descriptor
    return None
