"""A researcher's own file: its classes, its statements, and the blame for its crashes."""

import hashlib
import linecache
import sys
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from dyncover.algorithms import ALGORITHMS, algorithm_named
from dyncover.errors import FileError
from dyncover.structure import AnyCover, DynamicCover
from dyncover_spec.common.ownership import is_users, is_users_module
from dyncover_spec.errors import InputError
from dyncover_spec.readings import Reading
from dyncover_spec.statements import MOMENTS, Clause


class CrashError(FileError):
    """The file's code has raised an exception, or made ours raise one."""


class Loaded(NamedTuple):
    module: ModuleType
    clauses: tuple[str, ...]  # those that it registered
    imports: tuple[str, ...]  # the user's other modules


_loaded: dict[str, Loaded] = {}  # by digest, and only once the last line has run
_loading = threading.RLock()


@dataclass(frozen=True)
class Plugin:
    """A Python file that the user named on the command line. Nothing stored can name one."""

    name: str
    text: str = field(repr=False)  # so that a remote worker needs no copy of the file

    @classmethod
    def read(cls, path: Path) -> "Plugin":
        try:
            return cls(str(path), path.read_text(encoding="utf-8-sig"))
        except (OSError, UnicodeError) as error:
            raise FileError(path, f"cannot read: {getattr(error, 'strerror', error)}") from None

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()

    def load(self) -> ModuleType:
        return self.loaded().module

    def loaded(self) -> Loaded:
        """Half a file would pass for one without a class, and ours would run in its place."""
        with _loading:
            if self.digest not in _loaded:
                _loaded[self.digest] = self._executed()
            return _loaded[self.digest]

    def _executed(self) -> Loaded:
        name = f"dyncover_plugin_{self.digest[:16]}"
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = self.name
        # Proofs read the source, which must be the text that ran.
        lines = [f"{line}\n" for line in self.text.split("\n")]
        linecache.cache[self.name] = (len(self.text), None, lines, self.name)
        clauses, modules = set(users_clauses()), set(sys.modules)
        try:
            with blaming(self):
                exec(compile(self.text, self.name, "exec"), vars(module))
        except BaseException:
            del sys.modules[name]
            raise
        imports = (x for x in list(sys.modules) if x not in modules and not _is_installed(x))
        return Loaded(
            module,
            tuple(x.key for x in users_clauses() if x not in clauses),
            tuple(filter(source_digest, imports)),
        )

    @property
    def algorithms(self) -> list[type[AnyCover]]:
        """Its classes, and any that it imports from another file of the user's, but for bases."""
        found = (x for x in vars(self.load()).values() if isinstance(x, type) and is_users(x))
        own = [x for x in dict.fromkeys(found) if issubclass(x, DynamicCover)]
        return [x for x in own if all(name_of(y) != name_of(x) for y in x.__subclasses__())]

    def algorithm(self, name: str) -> type[AnyCover]:
        """Under a name of ours, that is its one subclass of our class, or else our class."""
        own = self.algorithms
        found = [x for x in own if name_of(x) == name]
        if name in ALGORITHMS:
            base = ALGORITHMS[name]
            found = found or [x for x in own if issubclass(x, base) and not x.__subclasses__()]
            if len(found) > 1 or (own and not found):
                others = " or ".join(x for x in map(name_of, own) if x and x not in ALGORITHMS)
                advice = f"; or ask for {others}" * bool(others)
                raise FileError(
                    self.name, f"define one subclass of {base.__name__}, or none{advice}"
                )
            return found[0] if found else base
        if len(found) != 1:
            known = ", ".join(dict.fromkeys([*ALGORITHMS, *filter(None, map(name_of, own))]))
            problem = f"{len(found)} algorithms are called {name!r}" if found else ""
            raise FileError(
                self.name, problem or f"there is no algorithm {name!r}; choose from {known}"
            )
        return found[0]


def source_digest(name: str) -> str | None:
    """Of a user's module that this process has imported from a Python file."""
    module = sys.modules.get(name)
    is_own = is_users_module(name) and name.partition(".")[0] not in sys.stdlib_module_names
    return _digest_at_first(module) if is_own and getattr(module, "__spec__", None) else None


@cache
def _digest_at_first(module: ModuleType) -> str | None:
    """The file may be edited later, and the module stays as it was."""
    with suppress(OSError):
        if (path := Path(getattr(module, "__file__", None) or "")).suffix == ".py":
            return hashlib.sha256(path.read_text("utf-8", "replace").encode()).hexdigest()
    return None


def _is_installed(name: str) -> bool:
    """Which of its modules a library imports can depend on the machine."""
    parts = Path(getattr(sys.modules.get(name), "__file__", None) or "").parts
    return "site-packages" in parts or "dist-packages" in parts


def name_of(algorithm: type[AnyCover]) -> str:
    return getattr(algorithm, "name", "")


def algorithm_in(plugin: Plugin | None, name: str) -> type[AnyCover]:
    return plugin.algorithm(name) if plugin else algorithm_named(name)


def paper_behind(algorithm: type[AnyCover]) -> str:
    """Whose statements it is held to: those of the class that it extends, or else its own."""
    return algorithm.make_parameters(None, Reading.REPAIRED, {}).algorithm


def users_clauses() -> list[Clause[Any]]:
    """In the order in which they were registered."""
    found = (x for moment in MOMENTS for x in moment.clauses if x.is_users)
    return sorted(found, key=lambda clause: clause.serial)


@contextmanager
def blaming(plugin: Plugin | None) -> Iterator[None]:
    """Report a crash in, or caused by, a user's file as an error in that file."""
    try:
        yield
    except (Exception, SystemExit) as error:
        if plugin is None or isinstance(error, InputError):
            raise
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == plugin.name]
        line = error.lineno if isinstance(error, SyntaxError) else lines[-1] if lines else None
        raise CrashError(plugin.name, f"{type(error).__name__}: {error}", line) from None
