"""Writing files so that a reader sees the old content or the new, never a part."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from dyncover.errors import FileError


@contextmanager
def atomic_writer(path: Path) -> Iterator[TextIO]:
    try:
        if path.exists() and not stat.S_ISREG(path.stat().st_mode):
            # A pipe or a device cannot be replaced, only written to.
            with path.open("w", encoding="utf-8", newline="\n") as stream:
                yield stream
            return
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            with draft.open("w", encoding="utf-8", newline="\n") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(path, f"cannot write: {error.strerror}") from None


def write_text(path: Path, text: str) -> None:
    with atomic_writer(path) as stream:
        stream.write(text)


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(path, f"cannot make the folder: {error.strerror}") from None


def require_writable(*outputs: Path | None, inputs: tuple[Path | None, ...] = ()) -> None:
    """Refuse before the work what would fail, or destroy something, after it."""
    taken = {path.resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if path.is_dir():
            raise FileError(path, "cannot write: it is a folder")
        if path.exists() and not path.is_file():
            continue
        target = path.resolve()
        if target in taken:
            raise FileError(path, "cannot write: this command already reads or writes that file")
        if not target.parent.is_dir() or not os.access(target.parent, os.W_OK):
            raise FileError(path, "cannot write: its folder is missing or read-only")
        taken.add(target)
