"""From bytes to numbered lines: standard input, compression, encodings and limits."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import shutil
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from dyncover.errors import FileError
from dyncover_spec.common.exact import Number, exact
from dyncover_spec.errors import ParameterError

MAX_LINE = 2**24
MAX_COUNT = 10**18

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
    **{b"BZh%d\x17rE8P" % level: bz2.open for level in range(1, 10)},
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; only gzip, bzip2 and xz are read",
}
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")
_UNDECODED = re.compile("[\udc80-\udcff]")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))

Lines = Iterator[tuple[int, str]]


class Source:
    """A text file that can be read more than once, with notes on how it was understood."""

    def __init__(self, path: Path, name: str | None = None, encoding: str | None = None) -> None:
        self.path = path
        self.name = name or str(path)
        self.notes: dict[str, None] = {}
        self.trusts_headers = False  # while a format is tried out, a wrong count rules it out
        self.encoding = encoding
        if encoding:
            try:
                "".encode(encoding)
            except LookupError:
                raise ParameterError(f"there is no text encoding {encoding!r}") from None

    @property
    def file_name(self) -> str:
        """In lower case, and without the ending of a compressed file."""
        path = Path(self.name.lower())
        return path.stem if path.suffix in _COMPRESSED_SUFFIXES else path.name

    def note(self, text: str) -> None:
        self.notes[text] = None

    def compare_count(self, what: str, declared: int, found: int) -> None:
        if declared != found:
            problem = f"the header declares {declared:,} {what}, but the file has {found:,}"
            if self.trusts_headers:
                raise self.error(problem)
            self.note(problem)

    def rows(self, comments: str = "#%") -> Iterator[tuple[int, list[str]]]:
        """The words of each line that has any, up to a comment."""
        for number, line in self.lines():
            words = (line.partition("#")[0] if "#" in line else line).split()
            if words and words[0][0] not in comments:
                yield number, words

    def node(self, word: str, line: int, declared: int | None = None) -> str:
        """A numbered node. Its label is the number as written, less leading zeros."""
        if not (word.isascii() and word.isdigit()) or len(word) > 30:
            raise self.error(f"a node must be a whole number, not {shorten(word)}", line)
        if declared is not None and not 1 <= int(word) <= declared:
            raise self.error(f"node {word} is not between 1 and the declared {declared}", line)
        return word if word[0] != "0" else str(int(word))

    def error(self, problem: str, line: int | None = None) -> FileError:
        return FileError(self.name, problem, line)

    def lines(self) -> Lines:
        """Each line with its number, less its line ending."""
        number = 0
        try:
            with ExitStack() as stack:
                text = self._open(stack)
                while line := text.readline(MAX_LINE + 1):
                    number += 1
                    if len(line) > MAX_LINE:
                        raise self.error(f"the line is over {MAX_LINE} characters long", number)
                    if "\0" in line:
                        raise self.error("a NUL byte: this is not text, or set --encoding", number)
                    if not line.isascii():
                        line = self._checked(line, number)
                    yield number, line.rstrip("\n\x1a")
        except UnicodeError as error:
            raise self.error(f"cannot decode the text ({error})", number + 1) from None
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            reason = getattr(error, "strerror", None) or f"damaged compressed data ({error})"
            raise self.error(f"cannot read: {reason}", number + 1 if number else None) from None

    def _open(self, stack: ExitStack) -> IO[str]:
        data: Any = stack.enter_context(self.path.open("rb"))
        for magic, decompress in _DECOMPRESSORS.items():
            if data.peek(16).startswith(magic):
                data = stack.enter_context(io.BufferedReader(decompress(data)))
                break
        start = data.peek(512)[:512]
        for magic, kind in _NOT_TEXT.items():
            if start.startswith(magic):
                raise self.error(f"this is {kind}")
        if start[257:262] == b"ustar":
            raise self.error("this is a tar archive; unpack it first")
        return io.TextIOWrapper(data, self.encoding or _encoding_of(start), "surrogateescape")

    def _checked(self, line: str, number: int) -> str:
        if found := _UNDECODED.search(line):
            byte = ord(found.group()) - 0xDC00
            problem = f"byte 0x{byte:02x} is not {self.encoding or 'UTF-8'}"
            raise self.error(f"{problem}; name the encoding, as in --encoding cp1252", number)
        return line.translate(_INVISIBLE)

    def count(self, word: str, what: str, line: int, least: int = 0, most: int = MAX_COUNT) -> int:
        """A whole number from the file, such as an id or a declared size."""
        if not (word.isascii() and word.isdigit()):
            raise self.error(f"{what} must be a whole number, not {shorten(word)}", line)
        if len(word) > 30 or not least <= int(word) <= most:
            raise self.error(f"{what} must be from {least} to {most}, not {shorten(word)}", line)
        return int(word)

    def amount(self, word: str, what: str, line: int) -> Number:
        """An exact number from the file, such as a cost."""
        try:
            value = exact(what, word)
        except ParameterError as error:
            raise self.error(str(error), line) from None
        if value < 0:
            raise self.error(f"{what} must not be negative, but is {word}", line)
        return value


def shorten(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def _encoding_of(start: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero half of its first, plain characters.
    if len(start) >= 4 and start[1] == start[3] == 0 != start[0]:
        return "utf-16-le"
    if len(start) >= 4 and start[0] == start[2] == 0 != start[1]:
        return "utf-16-be"
    return "utf-8-sig"


@contextmanager
def open_source(name: str, encoding: str | None = None) -> Iterator[Source]:
    """The file `name`. Standard input ("-") and pipes are copied to a temporary file first."""
    path = Path(name)
    if name != "-" and not (path.is_fifo() or path.is_char_device()):
        yield Source(path, encoding=encoding)
        return
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        copy = Path(folder, "input")
        try:
            piped = sys.stdin.buffer if name == "-" else stack.enter_context(path.open("rb"))
            with copy.open("wb") as stream:
                shutil.copyfileobj(piped, stream)
        except OSError as error:
            raise FileError(name, f"cannot read: {error.strerror}") from None
        yield Source(copy, "standard input" if name == "-" else name, encoding)
