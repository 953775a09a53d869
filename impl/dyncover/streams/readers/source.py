"""From bytes to numbered lines: standard input, encodings and limits."""

import codecs
import io
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from copy import copy
from functools import cached_property
from itertools import chain, starmap
from operator import itemgetter
from pathlib import Path, PurePath
from typing import IO, Literal, NamedTuple

from dyncover.errors import FileError
from dyncover.streams.readers.unpacking import COMPRESSED_SUFFIXES, DAMAGE, PackingError, Unpacker
from dyncover_spec.common.exact import Number, exact
from dyncover_spec.errors import ParameterError

MAX_LINE = 2**24
MAX_DOCUMENT = 2**30
MAX_COUNT = 10**18

_PAGE = 4096  # characters. Most pages are plain, and their lines need no look of their own.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']((?i:iso|windows|cp|latin)[\w-]+)""")
_NOT_A_CHARACTER = re.compile("[\0\udc80-\udcff]")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b"))

Lines = Iterator[tuple[int, str]]


class Hints(NamedTuple):
    """What the user has said about a file."""

    encoding: str | None = None
    delimiter: str | None = None
    columns: str | None = None
    timed: bool = False  # the times of the edges are needed
    strict: bool = False  # a header that disagrees with its file is an error, not a note


class Column(NamedTuple):
    number: int  # from 1
    name: str | None = None

    def __str__(self) -> str:
        return f"{self.number} ({self.name})" if self.name else str(self.number)


class Columns(NamedTuple):
    nodes: tuple[Column, Column] = (Column(1), Column(2))
    time: Column | None = None
    operation: Column | None = None


class Source:
    """A text file that can be read more than once, with notes on how it was understood."""

    def __init__(self, path: Path, name: str | None = None, hints: Hints | None = None) -> None:
        self.name = self._given_name = name or str(path)
        self.hints = hints or Hints()
        self._unpacker = Unpacker(path)
        # What a reader has found out. It says so before it yields its first record.
        self.notes: dict[str, None] = {}
        self.columns: Columns | None = None
        self.copies: Literal["directed", "undirected"] | None = None  # if parallel edges count
        if self.hints.encoding and not _is_encoding(self.hints.encoding):
            raise ParameterError(f"there is no text encoding {self.hints.encoding!r}")

    def on_trial(self) -> "Source":
        """The same file, to try a format on: a wrong count rules it out, and no note stays."""
        trial = copy(self)
        trial.hints, trial.notes = self.hints._replace(strict=True), {}
        return trial

    @cached_property
    def start(self) -> str:
        """The first few pages, however long their lines are."""
        with self._text() as text:
            return text.read(2**16).translate(_INVISIBLE).lstrip()

    @property
    def file_name(self) -> str:
        """In lower case, less the ending of a compressed file. For an archive, its member's."""
        self.start  # noqa: B018 - an archive has to be opened to know its member
        path = PurePath([self._given_name, *self._unpacker.members.values()][-1].lower())
        return path.stem if path.suffix in COMPRESSED_SUFFIXES else path.name

    def note(self, text: str) -> None:
        self.notes[text] = None

    def dispute(self, problem: str, line: int | None = None) -> None:
        """The file is not what its header declares, though it can be read."""
        if self.hints.strict:
            raise self.error(problem, line)
        self.note(problem if line is None else f"line {line}: {problem}")

    def compare_count(self, what: str, declared: int, found: int) -> None:
        if declared != found:
            self.dispute(f"the header declares {declared:,} {what}, but the file has {found:,}")

    def rows(self, comments: str = "#%") -> Iterator[tuple[int, list[str]]]:
        """The words of each line that has any, up to a comment."""

        def rows_of(first: int, page: str) -> Iterator[tuple[int, list[str]]]:
            lines = self._lines_of(first, page)
            if any(map(page.__contains__, f"#{comments}")):
                rows = ((number, line.partition("#")[0].split()) for number, line in lines)
                return (row for row in rows if row[1] and row[1][0][0] not in comments)
            words = map(str.split, map(itemgetter(1), lines))
            return filter(itemgetter(1), enumerate(words, first))

        return chain.from_iterable(starmap(rows_of, self._pages()))

    def node(self, word: str, line: int, declared: int | None = None) -> str:
        """A numbered node. Its label is the number as written, less leading zeros."""
        if not (word.isascii() and word.isdigit()) or len(word) > 30:
            raise self.error(f"a node must be a whole number, not {shorten(word)}", line)
        if declared is not None and not 1 <= int(word) <= declared:
            raise self.error(f"node {word} is not between 1 and the declared {declared}", line)
        return word if word[0] != "0" else str(int(word))

    def error(self, problem: str, line: int | None = None) -> FileError:
        return FileError(self.name, problem, line or None)

    def lines(self) -> Lines:
        """Each line with its number, less its line ending."""
        return chain.from_iterable(starmap(self._lines_of, self._pages()))

    def _pages(self) -> Iterator[tuple[int, str]]:
        """Runs of whole lines, each with the number of its first."""
        first = 1
        with self._text(lambda: first if first > 1 else None) as text:
            while page := text.read(_PAGE):
                page += text.readline(MAX_LINE + 1)
                yield first, page
                first += page.count("\n")

    def _lines_of(self, first: int, page: str) -> Lines:
        if page.isascii() and "\0" not in page and "\x1a" not in page and len(page) <= MAX_LINE:
            return enumerate(page.removesuffix("\n").split("\n"), first)
        return starmap(self._checked_line, enumerate(io.StringIO(page), first))

    def _checked_line(self, number: int, line: str) -> tuple[int, str]:
        if len(line) > MAX_LINE:
            raise self.error(f"the line is over {MAX_LINE} characters long", number)
        if "\0" in line or not line.isascii():
            line = self._checked(line, number)
        return number, line.rstrip("\n\x1a")

    def document(self) -> str:
        """The whole text, for the formats that cannot be read line by line."""
        with self._text() as text:
            whole = text.read(MAX_DOCUMENT + 1)
        if len(whole) > MAX_DOCUMENT:
            raise self.error(f"the document is over {MAX_DOCUMENT} characters long")
        return self._checked(whole, 1).rstrip("\n\x1a")

    @contextmanager
    def _text(self, place: Callable[[], int | None] = lambda: None) -> Iterator[IO[str]]:
        try:
            with ExitStack() as stack:
                data = self._unpacker.open(stack)
                self._name_members()
                encoding = self.hints.encoding or _encoding_of(data.peek(512))
                yield stack.enter_context(io.TextIOWrapper(data, encoding, "surrogateescape"))
        except PackingError as error:
            raise self.error(str(error)) from None
        except UnicodeError as error:
            raise self.error(f"cannot decode the text ({error})", place() or 1) from None
        except (OSError, *DAMAGE) as error:
            reason = getattr(error, "strerror", None) or f"damaged compressed data ({error})"
            raise self.error(f"cannot read: {reason}", place()) from None

    def _name_members(self) -> None:
        self.name = ":".join([self._given_name, *self._unpacker.members.values()])
        if others := self._unpacker.passed_over:
            listed = ", ".join(others[:3]) + ", ..." * (len(others) > 3)
            self.note(f"the archive's other files are not read: {listed}")

    def _checked(self, text: str, number: int) -> str:
        if found := _NOT_A_CHARACTER.search(text):
            number += text.count("\n", 0, found.start())
            if "\0" in text:
                raise self.error("a NUL byte: this is not text, or set --encoding", number)
            byte = ord(found.group()) - 0xDC00
            problem = f"byte 0x{byte:02x} is not {self.hints.encoding or 'UTF-8'}"
            raise self.error(f"{problem}; name the encoding, as in --encoding cp1252", number)
        return text.translate(_INVISIBLE)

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
    declared = _XML_ENCODING.match(start)
    return declared[1].decode() if declared and _is_encoding(declared[1].decode()) else "utf-8-sig"


def _is_encoding(name: str) -> bool:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        return False
    return True


def _is_read_once(path: Path) -> bool:
    try:
        return path.is_fifo() or path.is_char_device()
    except OSError:
        return False  # opening it will say what is wrong


@contextmanager
def open_source(name: str, hints: Hints | None = None) -> Iterator[Source]:
    """The file `name`. Standard input ("-") and pipes are copied to a temporary file first."""
    path = Path(name)
    if name == "-" and sys.stdin is None:
        raise FileError("standard input", "cannot read: it is closed")
    if name != "-" and not _is_read_once(path):
        yield Source(path, hints=hints)
        return
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        kept = Path(folder, "input")
        try:
            piped = sys.stdin.buffer if name == "-" else stack.enter_context(path.open("rb"))
            with kept.open("wb") as stream:
                shutil.copyfileobj(piped, stream)
        except OSError as error:
            raise FileError(name, f"cannot read: {error.strerror}") from None
        yield Source(kept, "standard input" if name == "-" else name, hints)
