"""A recorded run as steps of a model, each with what the events say that it changed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from dyncover_proofs.following.recording import Entry, Forgotten, Judged
from dyncover_spec.common.parameters import Parameters
from dyncover_spec.events import EdgeDeleted, EdgeInserted, Label, UpdateFinished
from dyncover_spec.models.evaluation.cells import Place
from dyncover_spec.models.evaluation.execution import Graph, NotARunError


@dataclass(slots=True)
class Act:
    step: str
    choices: dict[str, Any]
    update: int
    leaves: dict[tuple[str, Place], Any] = field(default_factory=dict)  # by variable and place
    views: dict[Judged, None] = field(default_factory=dict)  # with the model's nodes for labels
    ends_update: bool = False


class Script(ABC):
    """A node that the monitor has forgotten is a new one if it returns."""

    reported: ClassVar[tuple[str, ...]]  # the variables of which events tell every change
    handlers: ClassVar[Mapping[type, Callable[[Any, Any], None]]]

    def __init__(self, parameters: Parameters[Any], entries: Iterable[Entry]) -> None:
        self.parameters = parameters
        self.acts: list[Act] = []
        self.labels: list[Label] = []
        self.ends: list[tuple[int, ...]] = []
        self.nodes: dict[Label, int] = {}
        self._edges: dict[Hashable, int] = {}
        self.updates = 0
        self.start()
        for entry in entries:
            if type(entry) is Judged:
                self.judged(entry)
            elif type(entry) is Forgotten:
                del self.nodes[entry.node]
            elif type(entry) in self.handlers:
                self.updates += type(entry) in (EdgeInserted, EdgeDeleted)
                self.handlers[type(entry)](self, entry)
            else:
                raise NotARunError(f"update {self.updates}: no step accounts for {entry}")

    @abstractmethod
    def start(self) -> None: ...

    @abstractmethod
    def meanings(self) -> dict[str, Any]:
        """Of the model's unknown functions, by name."""

    @property
    def graph(self) -> Graph:
        return Graph(len(self.labels), self.ends)

    def node(self, label: Label) -> int:
        if label not in self.nodes:
            raise NotARunError(f"update {self.updates}: there is no node {label!r}")
        return self.nodes[label]

    def meet(self, labels: Iterable[Label]) -> None:
        for label in labels:
            if label not in self.nodes:
                self.nodes[label] = len(self.labels)
                self.labels.append(label)

    def edge(self, labels: Iterable[Label], name: Label = None) -> int:
        ends = tuple(map(self.node, labels))
        edge = self._edges.setdefault((frozenset(ends), name), len(self.ends))
        if edge == len(self.ends):
            self.ends.append(ends)
        return edge

    def act(self, step: str, **choices: Any) -> None:
        self.acts.append(Act(step, choices, self.updates))

    def expect(self, name: str, value: Any, *place: int) -> None:
        self.acts[-1].leaves[name, place] = value

    def judged(self, entry: Judged) -> None:
        if self.acts:  # an audit may come before the first update
            node = None if entry.node is None else self.node(entry.node)
            self.acts[-1].views[Judged(entry.moment, entry.view, node)] = None

    def finished(self, event: UpdateFinished) -> None:
        self.acts[-1].ends_update = True
