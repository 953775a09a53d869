"""What a tool is pointed at: an algorithm, its constants and perhaps a researcher's own file."""

import hashlib
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

from dyncover.algorithms import algorithm_named
from dyncover.errors import FileError
from dyncover.runs.runner import Request
from dyncover.structure import AnyCover, DynamicCover
from dyncover_spec.common.exact import exact
from dyncover_spec.common.parameters import UNIT_COSTS, Costs, Parameters
from dyncover_spec.errors import InputError
from dyncover_spec.statements import MOMENTS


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
        name = f"dyncover_plugin_{self.digest[:16]}"
        if name not in sys.modules:
            module = sys.modules[name] = ModuleType(name)
            module.__file__ = self.name
            try:
                with blaming(self):
                    exec(compile(self.text, self.name, "exec"), vars(module))
            except FileError:
                del sys.modules[name]
                raise
        return sys.modules[name]

    def variant_of(self, base: type[AnyCover]) -> type[AnyCover]:
        """The class may be one that the file imports from another of the user's."""
        classes = {x for x in vars(self.load()).values() if isinstance(x, type)}
        variants = [x for x in classes if issubclass(x, DynamicCover) and _is_users(x)]
        leaves = [x for x in variants if issubclass(x, base) and not x.__subclasses__()]
        if len(leaves) > 1 or (variants and not leaves):
            raise FileError(self.name, f"define one subclass of {base.__name__}, or none")
        return leaves[0] if leaves else base


def _is_users(thing: object) -> bool:
    return getattr(thing, "__module__", "").partition(".")[0] not in ("dyncover", "dyncover_spec")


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
        raise FileError(plugin.name, f"{type(error).__name__}: {error}", line) from None


@dataclass(frozen=True)
class Subject:
    name: str
    reading: str
    settings: Mapping[str, str]
    costs: Mapping[Any, str] = field(default_factory=dict)
    plugin: Plugin | None = None

    @classmethod
    def of(
        cls,
        name: str,
        request: Request | None = None,
        rank: int | None = None,
        costs: Costs = UNIT_COSTS,
        plugin: Plugin | None = None,
    ) -> "Subject":
        chosen = (request or Request()).parameters(algorithm_named(name), rank, costs)
        settings = {key: str(value) for key, value in chosen.settings.items()}
        priced = {node: str(cost) for node, cost in chosen.costs.items()}
        return cls(name, chosen.reading.value, settings, priced, plugin)

    @cached_property
    def algorithm(self) -> type[AnyCover]:
        base = algorithm_named(self.name)
        return self.plugin.variant_of(base) if self.plugin else base

    @cached_property
    def parameters(self) -> Parameters[Any]:
        costs = {node: exact("a cost", cost) for node, cost in self.costs.items()}
        return self.algorithm.make_parameters(None, self.reading, self.settings, costs)

    @property
    def overridden(self) -> list[str]:
        """The algorithm's methods that the plugin replaces."""
        base, own = algorithm_named(self.name), filter(_is_users, self.algorithm.__mro__)
        names = (name for kind in own if issubclass(kind, base) for name in vars(kind))
        return sorted(
            {x for x in names if not x.startswith("__") and callable(getattr(base, x, 0))}
        )

    @property
    def unchecked_clauses(self) -> list[str]:
        """Those of the user's that no run of this algorithm meets."""
        elsewhere = [x for x in MOMENTS if x.paper != self.name or not x.is_monitored]
        return [x.key for moment in elsewhere for x in moment.clauses if _is_users(x.holds)]

    def __reduce__(self) -> tuple[Any, ...]:
        return Subject, (self.name, self.reading, self.settings, self.costs, self.plugin)

    def to_json(self) -> dict[str, Any]:
        return {
            "algorithm": self.name,
            "reading": self.reading,
            "parameters": dict(self.settings),
            "costs": [[node, cost] for node, cost in self.costs.items()],
            "plugin": Path(self.plugin.name).name if self.plugin else None,
        }
