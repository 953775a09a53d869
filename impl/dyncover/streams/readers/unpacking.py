"""From a file to the bytes of its one table or graph: compression and archives."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO, Any

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

DAMAGE = (
    EOFError,
    NotImplementedError,  # what zipfile makes of a garbled version number
    zlib.error,
    lzma.LZMAError,
    zstd.ZstdError,
    tarfile.TarError,
    zipfile.BadZipFile,
)
COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz", ".zst")

_MOST_LAYERS = 6
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": zstd.open,
}
_ZIP, _TAR = rb"PK(\x03\x04|\x05\x06)", rb"(?s).{257}ustar(\x00|  \x00)"
_NOT_TEXT = {
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    rb"PAR1\x15|ARROW1\x00": "a Parquet or Arrow table; save it as CSV",
    rb"SQLite format 3\x00": "an SQLite database; export its edges as CSV",
    rb"\x93NUMPY": "a NumPy array; save it as CSV",
    rb"\x89HDF|MATLAB \d\.\d MAT-file": "an HDF5 or MATLAB file; save it as Matrix Market",
    rb"\x80[\x02-\x05]": "a pickle, which is never opened; save the graph as GraphML",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive; unpack it first",
    rb"%PDF-\d": "a PDF document",
    rb"\{\\rtf": "rich text; save it as plain text",
}
_SPREADSHEET_PARTS = {"[Content_Types].xml", "META-INF/manifest.xml"}
_BESIDE_THE_DATA = re.compile(
    r"(.*/)?(\..*|(readme|licen[cs]e|citation|copying).*|(meta|ent|rel)\..*|.*\.(md|html|pdf|bib))"
    r"|__macosx/.*",
    re.IGNORECASE,
)
_LIKE_A_GRAPH = re.compile(
    r"(.*/)?(out\.[^/]*|[^/]*\.(mtx|graphml|gexf|gml|net|hif|trace)(\.\w+)?"
    r"|(?![^/]*(attr|label|feat|num))([^/]*[_.-])?(edge|link)s?(_?list)?([_.-][^/]*)?)",
    re.IGNORECASE,
)


class PackingError(Exception):
    """The file holds no text, or more than one."""


class Unpacker:
    """Opens a file again and again. Nothing is extracted to the disk."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self.members: dict[int, str] = {}  # the file chosen in the archive at each layer
        self.passed_over: list[str] = []

    def open(self, stack: ExitStack) -> io.BufferedReader:
        data = stack.enter_context(self._path.open("rb"))
        for layer in range(_MOST_LAYERS):
            inner = self._inside(data, layer, stack)
            if inner is None:
                return data
            data = stack.enter_context(io.BufferedReader(inner))
        raise PackingError(f"it is packed {_MOST_LAYERS} times over, or more")

    def _inside(self, data: io.BufferedReader, layer: int, stack: ExitStack) -> Any:
        # A peek may stop at the end of a compressed block, short of a tar file's mark.
        start = data.read(512)
        data.seek(0)
        for magic, decompress in _DECOMPRESSORS.items():
            if re.match(magic, start):
                return decompress(data)
        if re.match(_ZIP, start):
            return self._in_zip(stack.enter_context(zipfile.ZipFile(data)), layer)
        if re.match(_TAR, start):
            return self._in_tar(stack.enter_context(tarfile.TarFile(fileobj=data)), data, layer)
        for magic, kind in _NOT_TEXT.items():
            if re.match(magic, start):
                raise PackingError(f"this is {kind}")
        return None

    def _in_zip(self, archive: zipfile.ZipFile, layer: int) -> IO[bytes]:
        names = [name for name in archive.namelist() if not name.endswith("/")]
        if _SPREADSHEET_PARTS.intersection(names):
            raise PackingError("this is a spreadsheet or an office document; save it as CSV")
        if layer not in self.members:
            self.members[layer] = self._choose(names)
        try:
            return archive.open(self.members[layer])
        except (RuntimeError, NotImplementedError):
            problem = "the zip archive is encrypted, or packed by a rare method; unpack it first"
            raise PackingError(problem) from None

    def _in_tar(self, archive: tarfile.TarFile, data: IO[bytes], layer: int) -> IO[bytes] | None:
        if layer not in self.members:
            self.members[layer] = self._choose([x.name for x in archive if x.isfile()])
            while data.read(2**20):  # the checksum of a compressed archive is at its very end
                pass
        name = self.members[layer]
        return archive.extractfile(next(x for x in archive if x.isfile() and x.name == name))

    def _choose(self, names: list[str]) -> str:
        paths = [str(PurePosixPath(name)) for name in names]
        data = [x for x in zip(names, paths, strict=True) if not _BESIDE_THE_DATA.fullmatch(x[1])]
        graphs = [x for x in data if _LIKE_A_GRAPH.fullmatch(x[1])] or data
        if not graphs:
            raise PackingError("the archive holds no data file")
        if len(graphs) > 1:
            listed = ", ".join(path for _, path in graphs[:5]) + ", ..." * (len(graphs) > 5)
            raise PackingError(
                f"the archive holds {len(graphs)} files that may be the graph ({listed}); "
                "unpack it, and name one"
            )
        self.passed_over += [x[1] for x in data if x not in graphs]
        return graphs[0][0]
