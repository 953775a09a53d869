"""A hash of all that a paper's results depend on.

A file is a paper's own if its path names that paper, and is shared otherwise. A paper depends on
the shared files, on its own, and on those of any paper that it imports or that imports it. So a
shared file must use what it imports from a paper for that paper's work alone.
"""

import hashlib
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import dyncover
import dyncover_proofs
import dyncover_spec
from dyncover_spec.catalogue import PAPERS

PACKAGES = tuple(Path(str(x.__file__)).parent for x in (dyncover_spec, dyncover, dyncover_proofs))

_IMPORT = re.compile(
    r"^[ \t]*(?:from[ \t]+\S+[ \t]+)?import[ \t]*(?:\([^)]*\)|(?:.*\\\n)*.*)", re.M
)


def papers_named(text: str) -> set[str]:
    return PAPERS.keys() & re.findall("[a-z0-9]+", text.lower())


class Sources:
    def __init__(self, packages: Sequence[Path] = PACKAGES) -> None:
        """Raises OSError, if they cannot all be read."""
        self._packages = packages
        self._stamps = self._stamped()
        hashes, kin = [], {paper: {paper} for paper in PAPERS}
        for name, (path, _) in self._stamps.items():
            content, owners = path.read_bytes(), papers_named(name)
            hashes.append((owners, f"{name} {hashlib.sha256(content).hexdigest()}"))
            if owners and path.suffix == ".py":
                imports = _IMPORT.findall(content.decode(errors="replace"))
                linked = set[str]().union(
                    *(kin[x] for x in owners | papers_named(" ".join(imports)))
                )
                kin |= dict.fromkeys(linked, linked)
        setting = list(_setting())
        self.digests = {
            paper: _digest([*setting, *(x for owners, x in hashes if owners <= kin[paper])])
            for paper in PAPERS
        }
        self.kin = kin

    def are_unchanged(self) -> bool:
        """Since they were hashed. A change that was undone again counts too."""
        with suppress(OSError):
            return self._stamped() == self._stamps
        return False

    def _stamped(self) -> dict[str, tuple[Path, tuple[int, ...]]]:
        files = (
            (str(x.relative_to(package.parent)), x)
            for package in self._packages
            for x in _in(package)
        )
        return {name: (path, _stamp(path)) for name, path in files}


def _in(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.name != "__pycache__" and not path.name.startswith("."):
            yield from _in(path) if path.is_dir() else [path]


def _stamp(path: Path) -> tuple[int, ...]:
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _setting() -> Iterator[str]:
    """Python, every installed package with its version, and which z3 would be loaded."""
    yield f"{sys.version} -O{sys.flags.optimize} {sys.get_int_max_str_digits()}"
    yield from sorted({x.name for folder in sys.path for x in Path(folder).glob("*.*-info")})
    if (z3 := find_spec("z3")) and z3.origin:
        for path in (Path(z3.origin), *sorted(Path(z3.origin).parent.glob("lib/*"))):
            yield f"{path} {_stamp(path)}"
    yield from sorted(f"{name}={x}" for name, x in os.environ.items() if name.startswith("Z3_"))


def _digest(lines: Iterable[str]) -> str:
    return hashlib.sha256(ascii(list(lines)).encode()).hexdigest()
