"""What a tool is pointed at: an algorithm, its constants and perhaps a researcher's own file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from pathlib import Path
from typing import Any

from dyncover.runs.runner import Request
from dyncover.structure import AnyCover
from dyncover_proofs.campaigns.likeness import Likeness
from dyncover_proofs.campaigns.plugin import Plugin, algorithm_in, blaming
from dyncover_spec.common.exact import exact
from dyncover_spec.common.parameters import UNIT_COSTS, Costs, Parameters


@dataclass(frozen=True)
class Subject:
    name: str  # of the paper whose statements apply
    reading: str
    settings: Mapping[str, str]
    costs: Mapping[Any, str] = field(default_factory=dict)
    plugin: Plugin | None = None
    variant: str | None = None  # the plugin's own name for the algorithm
    waived: tuple[str, ...] = ()  # beside those that the algorithm waives itself

    @classmethod
    def of(
        cls,
        name: str,
        request: Request | None = None,
        rank: int | None = None,
        costs: Costs = UNIT_COSTS,
        plugin: Plugin | None = None,
    ) -> "Subject":
        request = request or Request()
        with blaming(plugin):
            chosen = request.parameters(algorithm_in(plugin, name), rank, costs)
        settings = {key: str(value) for key, value in chosen.settings.items()}
        priced = {node: str(cost) for node, cost in chosen.costs.items()}
        paper, variant = chosen.algorithm, None if name == chosen.algorithm else name
        return cls(paper, chosen.reading.value, settings, priced, plugin, variant, request.waived)

    @cached_property
    def algorithm(self) -> type[AnyCover]:
        return algorithm_in(self.plugin, self.variant or self.name)

    @cached_property
    def parameters(self) -> Parameters[Any]:
        costs = {node: exact("a cost", cost) for node, cost in self.costs.items()}
        request = Request(None, self.reading, self.settings, self.waived)
        return request.parameters(self.algorithm, costs=costs)

    def __reduce__(self) -> tuple[Any, ...]:
        values = tuple(getattr(self, x.name) for x in fields(self))
        return _arrived, (values, self._likeness)

    @cached_property
    def _likeness(self) -> Likeness | None:
        return Likeness.of(self.plugin, self.algorithm) if self.plugin else None

    def to_json(self) -> dict[str, Any]:
        own = {"variant": self.variant, "waived": list(self.waived)}
        return {
            "algorithm": self.name,
            "reading": self.reading,
            "parameters": dict(self.settings),
            "costs": [[node, cost] for node, cost in self.costs.items()],
            "plugin": Path(self.plugin.name).name if self.plugin else None,
            **{key: value for key, value in own.items() if value},
        }


def _arrived(values: tuple[Any, ...], likeness: Likeness | None) -> Subject:
    """No process gets a subject without showing that it runs what the sender runs."""
    subject = Subject(*values)
    if subject.plugin and likeness:
        likeness.require(subject.plugin, subject.algorithm)
        vars(subject)["_likeness"] = likeness
    return subject
