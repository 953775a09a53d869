"""The first line of a log: the algorithm, the form and the constants."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from dyncover.algorithms import ALGORITHMS
from dyncover.bhi15 import OriginalScale
from dyncover.structure import AnyCover
from dyncover_spec.common.exact import Number, exact, whole
from dyncover_spec.common.parameters import (
    DEFAULT_NODES,
    MAX_NODES,
    Costs,
    Parameters,
    option,
    read_settings,
)
from dyncover_spec.errors import InputError, ParameterError
from dyncover_spec.events import Label
from dyncover_spec.monitor import log
from dyncover_spec.readings import Reading

LIGHT_ALGORITHMS = ("bch", "bhn", "bhi", "bk", "bhi15")
_USUAL_COST = {"cover": "cost", "matching": "capacity"}


def answer_of(algorithm: str) -> str:
    """What the algorithm keeps."""
    return "matching" if algorithm in ("matching", "bmatching") else "cover"


@dataclass(frozen=True)
class Header:
    algorithm: str
    form: str
    reading: str = "repaired"
    settings: Mapping[str, Any] = field(default_factory=dict)  # as the log gives them
    costs: Costs = field(default_factory=dict)
    preset: str | None = None

    @property
    def has_steps(self) -> bool:
        return self.form != "answers"

    @property
    def answer(self) -> str:
        return answer_of(self.algorithm)

    @cached_property
    def reference(self) -> type[AnyCover]:
        """Our own implementation, for a log that has steps."""
        if self.algorithm != "bhi15" or "scale" not in self.settings:
            return ALGORITHMS[self.algorithm]
        if self.settings["scale"] != "original":
            raise ParameterError(f'"scale" can only be "original", not {self.settings["scale"]!r}')
        return OriginalScale

    @cached_property
    def parameters(self) -> Parameters[Any]:
        numbers = dict(self.settings)
        if self.reference is OriginalScale:
            del numbers["scale"]
        return self.reference.make_parameters(self.preset, self.reading, numbers, self.costs)

    @cached_property
    def numbers(self) -> Mapping[str, Number]:
        """The constants, with the defaults filled in."""
        return self.parameters.settings if self.has_steps else _read_problem(self)

    @property
    def takes_costs(self) -> bool:
        return not self.has_steps or self.reference.takes_costs

    @property
    def takes_names(self) -> bool:
        return self.reference.takes_names if self.has_steps else self.answer == "cover"

    @property
    def rank(self) -> int:
        return int(self.numbers.get("f", 2))

    @property
    def room(self) -> int:
        """For how many nodes."""
        return int(self.numbers.get("n", DEFAULT_NODES))

    @cached_property
    def usual_cost(self) -> Number:
        return self.numbers.get(_USUAL_COST[self.answer], 1)

    def cost(self, label: Label) -> Number:
        return self.costs.get(label, self.usual_cost)

    @property
    def values(self) -> dict[str, str]:
        if not self.has_steps:
            return {name: str(value) for name, value in self.numbers.items()}
        return self._scale | self.parameters.values

    @property
    def _scale(self) -> dict[str, str]:
        return {"scale": "original"} if self.reference is OriginalScale else {}

    def __str__(self) -> str:
        kind = f"{self.reading} reading" if self.has_steps else "answers only"
        return ", ".join([self.algorithm, kind, *map("=".join, self.values.items())])

    def to_json(self) -> dict[str, Any]:
        line = log.header(self.parameters, self.form)
        return line | {"algorithm": self.algorithm, "parameters": self._scale | line["parameters"]}

    def is_like(self, other: "Header") -> bool:
        """The values of the constants may follow the input."""
        ours, theirs = ((x.algorithm, x.form, set(x.values)) for x in (self, other))
        return ours == theirs

    def changed(self, **fields: Any) -> "Header":
        return replace(self, **fields).checked()

    def checked(self) -> "Header":
        if self.has_steps and self.algorithm not in ALGORITHMS:
            raise ParameterError(
                f"there is no algorithm {self.algorithm!r}; choose from {', '.join(ALGORITHMS)}, "
                'or in the form "answers" from cover and matching'
            )
        if not self.has_steps and self.algorithm not in log.ANSWERS:
            raise InputError('in the form "answers", "algorithm" is cover or matching')
        if self.form == "light" and self.algorithm not in LIGHT_ALGORITHMS:
            raise InputError(
                f"levels alone do not fix the state of {self.algorithm}; use the full form"
            )
        if self.costs and not self.takes_costs:
            raise InputError(f"{self.algorithm} has no costs")
        _ = self.numbers
        return self


def _read_problem(header: Header) -> dict[str, Number]:
    usual = _USUAL_COST[header.algorithm]
    given = read_settings(header.algorithm, header.settings, ("ratio", "f", "n", usual))
    numbers = {"f": 2, "n": DEFAULT_NODES, **given}
    whole("f", numbers["f"], 1, MAX_NODES)
    whole("n", numbers["n"], 1, MAX_NODES)
    if numbers.get("ratio", 1) < 1:
        raise ParameterError(
            f"ratio must be at least 1, not {numbers['ratio']}; write 2 for half of the optimum"
        )
    amounts = {f"the {usual} of {node!r}": amount for node, amount in header.costs.items()}
    for what, amount in {usual: numbers.get(usual, 1), **amounts}.items():
        if header.algorithm == "matching":
            whole(what, amount, 0, MAX_NODES)
        elif amount < 0:
            raise ParameterError(f"{what} must not be negative, but is {amount}")
    return numbers


def read_header(line: Any) -> Header:
    if not isinstance(line, dict) or line.get("format") != log.FORMAT:
        raise InputError(f'an event log starts with a header that has "format": "{log.FORMAT}"')
    if (version := line.get("version")) != log.VERSION or version is True:
        raise InputError(f"this release reads version {log.VERSION}, not {version!r}")
    algorithm, settings = str(line.get("algorithm")), line.get("parameters", {})
    form = line.get("form", "answers" if algorithm in log.ANSWERS else "full")
    if not isinstance(settings, dict) or form not in log.FORMS:
        raise InputError('"parameters" is an object, and "form" full, light or answers')
    costs, capacities = _amounts(line, "costs"), _amounts(line, "capacities")
    priced = capacities if algorithm == "matching" and "capacities" in line else costs
    reading = option(Reading, line.get("reading", "repaired")).value
    return Header(algorithm, form, reading, settings, priced).checked()


def _amounts(line: dict[str, Any], key: str) -> Costs:
    pairs = line.get(key, [])
    if not isinstance(pairs, list) or not all(
        type(x) is list and len(x) == 2 and log.is_label(x[0]) for x in pairs
    ):
        raise InputError(f'"{key}" is a list of [node, cost]')
    return {node: exact(f"the cost of {node!r}", cost) for node, cost in pairs}
