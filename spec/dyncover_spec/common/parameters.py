"""The constants in force for one run, and how a user's settings become them."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from types import MappingProxyType
from typing import Generic, NamedTuple, Protocol, TypeVar

from dyncover_spec.common.exact import Number, NumberLike, exact
from dyncover_spec.errors import ParameterError
from dyncover_spec.readings import Reading, Repair

# The papers fix the node set in advance. A stream does not, so n is a generous ceiling.
DEFAULT_NODES = 2**32
MAX_NODES = 2**64

Costs = Mapping[Hashable, Number]
UNIT_COSTS: Costs = MappingProxyType({})


class Preset(StrEnum):
    PAPER = "paper"
    SMALL = "small"
    TIGHT = "tight"  # the smallest whole constants at which all of a paper's proofs go through


class AnyConstants(Protocol):
    @property
    def one(self) -> int: ...
    @property
    def n(self) -> int: ...
    @property
    def repairs(self) -> frozenset[Repair]: ...


C = TypeVar("C", bound=AnyConstants, covariant=True)
Option = TypeVar("Option", bound=StrEnum)


class Bounds(NamedTuple):
    """What the paper promises at these constants. None where it gives no number."""

    ratio: Number
    work: Number | None = None  # per update, in the algorithm's own steps
    worst_case: bool = False  # else `work` is amortized
    chain: int | None = None


@dataclass(frozen=True)
class Parameters(Generic[C]):
    algorithm: str
    reading: Reading
    settings: Mapping[str, Number]  # enough to build these parameters again
    derived: Mapping[str, Number]
    constants: C  # what predicates read
    units: tuple[int, ...]  # units[level] is β^-level on the common scale
    edge_sizes: range
    bounds: Bounds
    costs: Costs = field(default_factory=dict)  # where the algorithm has them; 1 if not listed
    waived: tuple[str, ...] = ()  # clauses that nothing checks, and that no proof may use

    @property
    def values(self) -> dict[str, str]:
        return {name: str(value) for name, value in {**self.settings, **self.derived}.items()}

    def __str__(self) -> str:
        values = ", ".join(f"{name}={value}" for name, value in self.values.items())
        return f"{self.algorithm}, {self.reading} reading, {values}"


def option(kind: type[Option], value: str) -> Option:
    try:
        return kind(value)
    except ValueError:
        name = kind.__name__.lower()
        raise ParameterError(f"{name} must be one of {', '.join(kind)}, not {value!r}") from None


def read_settings(
    algorithm: str, settings: Mapping[str, NumberLike], known: Collection[str]
) -> dict[str, Number]:
    for name in settings:
        if name not in known:
            raise ParameterError(
                f"{algorithm} has no parameter {name!r}; it has {', '.join(known)}"
            )
    return {name: exact(name, value) for name, value in settings.items()}
