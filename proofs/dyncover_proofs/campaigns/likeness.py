"""What a plugin has come to in one process, for another to check that it came to the same."""

from typing import NamedTuple

from dyncover.errors import FileError
from dyncover.structure import AnyCover
from dyncover.structure.overrides import replaced_members
from dyncover_proofs.campaigns.plugin import Plugin, source_digest, users_clauses


class Likeness(NamedTuple):
    """The same text can give another class, by what it imports or reads."""

    algorithm: str
    clauses: tuple[str, ...]
    modules: dict[str, str | None]  # the user's other files, by their digests

    @classmethod
    def of(cls, plugin: Plugin, algorithm: type[AnyCover]) -> "Likeness":
        loaded = plugin.loaded()
        names = [*loaded.imports, *(x.__module__ for x in algorithm.__mro__)]
        return cls(_described(algorithm), loaded.clauses, {x: source_digest(x) for x in names})

    def require(self, plugin: Plugin, algorithm: type[AnyCover]) -> None:
        keys = {x.key for x in users_clauses()}
        changed = (x for x, digest in self.modules.items() if source_digest(x) != digest)
        differences = [
            *(
                f"runs {x}, not {self.algorithm}"
                for x in {_described(algorithm)} - {self.algorithm}
            ),
            *(f"lacks {key}" for key in self.clauses if key not in keys),
            *(f"has another text of the module {name}" for name in changed),
        ]
        if differences:
            raise FileError(plugin.name, f"in another process of this run, it {differences[0]}")


def _described(algorithm: type[AnyCover]) -> str:
    bases = ", ".join(x.__qualname__ for x in algorithm.__bases__)
    overridden = ", ".join(x for x in replaced_members(algorithm) if not x.startswith("__"))
    return f"{algorithm.__qualname__}({bases}) overriding {overridden or 'nothing'}"
