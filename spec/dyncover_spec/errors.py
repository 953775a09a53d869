"""The ways in which a request can be refused or a run can fail."""

import difflib
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field


class InputError(ValueError):
    """The caller's input was refused. The message names the cause and the place."""


class ParameterError(InputError):
    """A constant, preset or reading is unknown or out of range."""


@dataclass(frozen=True)
class Violation:
    """A statement that failed, with the place and the exact values."""

    statement: str
    clause: str
    says: str
    update: int
    step: int | None = None
    node: Hashable | None = None
    values: Mapping[str, str] = field(default_factory=dict)
    line: int | None = None  # in an event log
    expected: str | None = None  # what the log should have had there
    came: str | None = None
    hint: str | None = None  # a likely cause

    @property
    def key(self) -> str:
        return f"{self.statement}/{self.clause}"

    @property
    def place(self) -> str:
        step = "" if self.step is None else f", step {self.step}"
        node = "" if self.node is None else f", node {self.node!r}"
        line = "" if self.line is None else f"line {self.line}, "
        return f"{line}update {self.update}{step}{node}"

    @property
    def message(self) -> str:
        values = ", ".join(f"{name} = {value}" for name, value in self.values.items())
        parts = (
            f"{self.key} fails at {self.place}: {self.says}",
            values and f"[{values}]",
            self.expected and f"Expected: {self.expected}.",
            self.came and f"Came: {self.came}.",
            self.hint,
        )
        return " ".join(filter(None, parts))


class ViolationError(Exception):
    """Raised by a checked structure when a statement fails, and by any structure that halts."""

    def __init__(self, violation: Violation) -> None:
        super().__init__(violation)
        self.violation = violation

    def __str__(self) -> str:
        return self.violation.message


def unknown_name(what: str, name: str, known: Iterable[str]) -> InputError:
    near = difflib.get_close_matches(name, list(dict.fromkeys(known)), n=3)
    return InputError(
        f"there is no {what} {name!r}" + (f"; try {' or '.join(near)}" if near else "")
    )
