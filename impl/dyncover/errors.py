"""Errors of the implementations and the file readers."""

from dyncover_spec.errors import InputError
from dyncover_spec.events import Label


class UpdateError(InputError):
    """An insertion or deletion was refused. The structure is as it was."""


class FileError(InputError):
    """A file cannot be read or written."""

    def __init__(self, name: object, problem: str, line: int | None = None) -> None:
        super().__init__(f"{name}{'' if line is None else f', line {line}'}: {problem}")
        self._parts = (str(name), problem, line)

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can come back from a worker."""
        return type(self), self._parts, vars(self)


class HaltError(Exception):
    """The pseudocode cannot go on, which a clause of the paper says will never happen."""

    def __init__(self, key: str, node: Label, says: str) -> None:
        super().__init__(says)
        self.key = key
        self.node = node

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.key, self.node, str(self)), vars(self)
