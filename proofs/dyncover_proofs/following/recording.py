"""A run's events, and the views that its monitor judged, in the order in which they came."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple
from unittest.mock import patch

from dyncover.structure import AnyCover
from dyncover_spec.events import EdgeDeleted, Event, Label, UpdateFinished
from dyncover_spec.monitor.judge import Ruling
from dyncover_spec.statements import Moment


class Judged(NamedTuple):
    moment: Moment[Any]
    view: Any
    node: Label


class Forgotten(NamedTuple):
    """The monitor has dropped a node that lost its last edge."""

    node: Label


Entry = Event | Judged | Forgotten


class Recorder:
    """Stands in front of a monitor's class."""

    mirror: Any

    def __init__(self, *arguments: Any) -> None:
        self.entries: list[Entry] = []
        self._bereft: tuple[Label, ...] = ()
        super().__init__(*arguments)

    def __call__(self, event: Event) -> None:
        self.entries.append(event)
        super().__call__(event)  # type: ignore[misc]
        if type(event) is EdgeDeleted:
            self._bereft = event.nodes
        elif type(event) is UpdateFinished:
            self.entries += [Forgotten(x) for x in self._bereft if x not in self.mirror.nodes]
            self._bereft = ()

    def judge(self, moment: Moment[Any], view: Any, node: Label = None) -> Ruling:
        self.entries.append(Judged(moment, view, node))
        ruling: Ruling = super().judge(moment, view, node)  # type: ignore[misc]
        return ruling


@contextmanager
def recording(algorithm: type[AnyCover]) -> Iterator[None]:
    """A structure of this class that is made meanwhile keeps a record for as long as it lives."""
    monitor = algorithm.monitor_type
    with patch.object(algorithm, "monitor_type", type(monitor.__name__, (Recorder, monitor), {})):
        yield
